"""The code blocks of the README and the docs."""

import re

from harness.scenarios import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(language):
    """Each block's page, its code, and the JSON block that follows it, if one does."""
    pattern = rf"^```{language}\n((?:(?!```).*\n)*)```\n(?:\n```json\n((?:(?!```).*\n)*)```)?"
    return [
        (page.name, code, answer)
        for page in PAGES
        for code, answer in re.findall(pattern, page.read_text(encoding="utf-8"), re.MULTILINE)
    ]


def pointed_at(server, code):
    return code.replace("http://127.0.0.1:8000", server.url)
