"""Clients generated from openapi.yaml, against a live server. Needs Java, Node.js and npm."""

import re
import shutil
import sys
from pathlib import Path

from harness.scenarios import ROOT
from tests.support.programs import run

HERE, SPEC = Path(__file__).parent, ROOT / "openapi.yaml"


def test_python(api, tmp_path):
    options = "--path", SPEC, "--output-path", "generated", "--meta", "none", "--fail-on-warning"
    run(tmp_path, "openapi-python-client", "generate", *options)
    models = "".join(file.read_text() for file in (tmp_path / "generated" / "models").glob("*.py"))
    fields = re.findall(r"^    (?!additional_properties)\w+: (.+)$", models, re.MULTILINE)
    assert len(fields) > 400
    assert not [field for field in fields if "Any" in field]
    shutil.copy(HERE / "generated_client.py", tmp_path)
    assert run(tmp_path, sys.executable, "generated_client.py", api.url) == "all well\n"


def test_typescript(api, tmp_path):
    options = "-i", SPEC, "-g", "typescript-fetch", "-o", "generated"
    assert not re.findall(
        r".*(?:WARN|ERROR).*", run(tmp_path, "openapi-generator-cli", "generate", *options)
    )
    models = "".join(file.read_text() for file in (tmp_path / "generated" / "models").glob("*.ts"))
    fields = re.findall(r"^    \w+\??: (.+);$", models, re.MULTILINE)
    assert len(fields) > 400
    assert not [field for field in fields if re.search(r"\b(any|object)\b", field)]
    assert not re.findall(r"export interface \w+ \{\s*\}", models)

    program = (HERE / "generated_client.ts").read_text().replace('"URL"', f'"{api.url}"')
    (tmp_path / "program.ts").write_text(program)
    run(tmp_path, "npm", "install", "--prefix", ".", "--no-audit", "--no-fund", "typescript@5.9.3")
    strict = "--strict", "--target", "es2020", "--module", "commonjs", "--outDir", "built"
    run(tmp_path, "node_modules/.bin/tsc", *strict, "program.ts")
    assert run(tmp_path, "node", "built/program.js") == "all well\n"
