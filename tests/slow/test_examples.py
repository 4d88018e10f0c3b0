import subprocess
import sys

import pytest

from harness.scenarios import ROOT

PICTURES = {
    "klinkenberg": 2,
    "mueller": 2,
    "kretzschmar": 1,
    "grantz": 2,
    "kojaku": 1,
    "hellewell": 1,
}


@pytest.mark.parametrize("paper", PICTURES)
def test_it_draws_the_pictures_that_the_docs_show(api, tmp_path, paper):
    script = ROOT / "examples" / f"{paper}.py"
    subprocess.run(
        [sys.executable, script, "--quick", "--url", api.url, "--out", tmp_path], check=True
    )
    drawn = {file.name for file in tmp_path.glob("*.png")}
    assert len(drawn) == PICTURES[paper]
    assert drawn <= {file.name for file in (ROOT / "docs" / "images").iterdir()}
