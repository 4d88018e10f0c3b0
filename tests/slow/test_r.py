"""The R snippets of the docs. Their comparisons run where `tti` and `ringbp` are installed."""

import subprocess

from tests.support.docs import blocks, pointed_at


def test_the_snippets_run(api, tmp_path):
    (script := tmp_path / "docs.R").write_text(
        pointed_at(api, "\n".join(code for _, code, _ in blocks("r")))
    )
    done = subprocess.run(["Rscript", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    r = api.evaluate("general", {"disease": {"preset": "sars"}, "testing": {"coverage": 0.8}})[
        "r_effective"
    ]
    assert float(done.stdout.split()[1]) == float(f"{r:.7g}")
