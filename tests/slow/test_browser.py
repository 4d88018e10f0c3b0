"""The explorer in real Chromium. SCREENSHOTS names a folder to keep pictures in."""

import json
import os
import re
import shutil
import subprocess

import pytest
from playwright.sync_api import expect, sync_playwright

from harness.server import Server

expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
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


def settled(page):
    expect(page.locator("#answer")).to_have_attribute("aria-busy", "false")


def visit(page, url):
    page.goto(url)
    settled(page)


def enter(page, label, value):
    page.get_by_label(label, exact=True).fill(str(value))
    settled(page)


def picture(page, name):
    if folder := os.environ.get("SCREENSHOTS"):
        page.screenshot(path=f"{folder}/{name}.png", full_page=True)


def test_the_numbers_shown_are_those_that_the_copied_curl_gets(api, page):
    visit(page, api.url)
    page.get_by_label("Start from").select_option("ebola")
    settled(page)
    page.get_by_role("button", name="Copy as curl").click()
    expect(page.locator("#copied")).to_have_text("Copied.")
    command = page.evaluate("navigator.clipboard.readText()")
    result = json.loads(subprocess.run(command, shell=True, capture_output=True, check=True).stdout)
    assert result["r0"] == 2.39
    shown = [f"{result[name]:.2f}" for name in ("r0", "r_isolation", "r_effective")]
    expect(page.locator(".bar")).to_have_text(shown)


def test_following_the_advice_brings_control(api, page):
    visit(page, f"{api.url}/#disease=sars&traced=20")
    expect(page.locator("#verdict")).to_contain_text("Not under control")
    needed = int(re.search(r"at least (\d+)% of contacts", page.locator("#advice").inner_text())[1])
    enter(page, "Contacts reached", needed - 1)
    expect(page.locator("#verdict")).to_contain_text("Not under control")
    page.get_by_label("Contacts reached, slider").press("ArrowRight")
    expect(page.locator("#verdict")).to_contain_text("Under control")


def test_the_map_has_the_line_and_the_point_and_can_be_clicked(api, page):
    visit(page, f"{api.url}/#traced=35&tracing_delay=2")
    assert page.evaluate("map.data.at(-1).x.concat(map.data.at(-1).y)") == [35, 2]
    assert page.locator("#map .contourlevel path").count() == 1
    area = page.locator("#map .nsewdrag")
    box = area.bounding_box()
    area.click(position={"x": 0.9 * box["width"], "y": box["height"] / 2})
    expect(page.get_by_label("Contacts reached", exact=True)).to_have_value("90")
    expect(page.get_by_label("Time to reach a contact", exact=True)).to_have_value("4")


def test_a_comparison_can_be_simulated_and_shared(api, page):
    visit(page, f"{api.url}/#traced=30&tracing_delay=3")
    page.get_by_role("button", name="Pin to compare").click()
    enter(page, "Contacts reached", 70)
    enter(page, "Time to reach a contact", 1)
    expect(page.locator("#pinned-note")).to_contain_text("Contacts reached: 30%")
    page.get_by_role("button", name="Simulate outbreaks").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    expect(page.locator("#extinction")).to_contain_text("chance of dying out")
    expect(page.locator("#weeks .scatterlayer .trace")).to_have_count(3)
    expect(page.get_by_role("progressbar")).to_be_hidden()
    picture(page, "explorer")

    other = page.context.new_page()
    visit(other, page.url)
    assert other.locator(".bar").all_inner_texts() == page.locator(".bar").all_inner_texts()
    assert other.locator(".bar").count() == 6
    enter(page, "Contacts reached", 10)
    expect(page.locator("#weeks")).to_be_hidden()


def test_errors_appear_beside_their_field_and_text_stays_text(api, page):
    visit(page, f"{api.url}/#mode=<img src=x onerror=alert(1)>&tested=150")
    expect(page.locator("#tested-error")).to_have_text("Enter a number from 0 to 100.")
    expect(page.locator("#mode-error")).to_be_visible()
    assert page.locator("img").count() == 0
    page.get_by_label("How far").select_option("recursive")
    enter(page, "Symptomatic cases diagnosed", 50)
    expect(page.locator(".error:visible")).to_have_count(0)
    expect(page.locator("#verdict")).to_contain_text("control")


def test_every_control_is_reached_by_tab(api, page):
    visit(page, api.url)
    reached = set()
    for _ in range(30):
        page.keyboard.press("Tab")
        reached.add(page.evaluate("document.activeElement.id"))
    controls = page.locator("input:visible, select:visible, button:visible").all()
    assert {control.get_attribute("id") for control in controls} <= reached


def test_it_fits_a_phone_and_keeps_r_in_view(api, page):
    page.set_viewport_size({"width": 360, "height": 700})
    visit(page, f"{api.url}/#disease=covid19")
    page.get_by_label("Symptomatic cases diagnosed, slider").scroll_into_view_if_needed()
    expect(page.locator("#glance")).to_be_in_viewport()
    page.get_by_role("button", name="Simulate outbreaks").click()
    expect(page.locator("#weeks .scatterlayer .trace")).to_have_count(3)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    picture(page, "phone")


def test_a_key_is_asked_for_and_kept_out_of_the_address(tmp_path, page):
    with Server(tmp_path, api_keys="sesame") as server:
        page.goto(server.url)
        expect(page.locator("#key-error")).to_be_visible()
        page.keyboard.type("sesame\n")
        settled(page)
        expect(page.locator("#verdict")).to_contain_text("control")
        page.get_by_role("button", name="Copy as curl").click()
        assert "sesame" not in page.url + page.locator("#curl").inner_text()


def test_the_docs_page_runs_an_example(api, page):
    page.goto(f"{api.url}/docs")
    page.get_by_text("Any disease and programme, solved exactly").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text("r_effective")
