"""Chromium on the explorer. SCREENSHOTS names a folder to keep pictures in."""

import json
import os
import shlex
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

# Other suites run beside this one, and the page waits for hundreds of solutions.
PATIENCE = 300_000
expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="session")
def browser():
    path = (
        os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    )
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def page(browser):
    viewport, permissions = {"width": 1280, "height": 900}, ["clipboard-read", "clipboard-write"]
    with browser.new_context(viewport=viewport, permissions=permissions) as context:
        page, faults = context.new_page(), []
        page.set_default_timeout(PATIENCE)
        page.on("pageerror", faults.append)
        page.on("console", lambda m: "Content Security Policy" in m.text and faults.append(m.text))
        page.on(
            "request",
            lambda r: (
                r.url.startswith(("http://127.0.0.1", "data:", "blob:")) or faults.append(r.url)
            ),
        )
        yield page
        assert not faults


def settled(page, part="page"):
    """`answer` is the verdict with its advice, which comes sooner."""
    expect(page.locator(f"#{part}")).to_have_attribute("aria-busy", "false")


def visit(page, url, part="page"):
    page.goto("about:blank")
    page.goto(url)
    settled(page, part)


def enter(page, label, value, part="answer"):
    page.get_by_label(label, exact=True).fill(str(value))
    settled(page, part)


def text(page, name):
    return page.locator(f"#{name}").inner_text().replace("\xa0", " ")


def table(page, name):
    """Its rows' cells, by their headings."""
    rows = [
        row.locator("th, td").all_inner_texts() for row in page.locator(f"#{name} tbody tr").all()
    ]
    return {first: rest for first, *rest in rows}


def scenario_shown(page):
    page.get_by_role("button", name="Copy as curl").click()
    return json.loads(shlex.split(text(page, "curl"))[-1])


def downloaded(page, name):
    with page.expect_download() as started:
        page.locator(f"#{name}").click()
    return started.value.path().read_bytes()


def picture(page, name):
    if folder := os.environ.get("SCREENSHOTS"):
        page.evaluate("scrollTo(0, 0)")
        page.screenshot(path=f"{folder}/{name}.png", full_page=True)
