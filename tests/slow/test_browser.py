"""The explorer in real Chromium, as its users would work it."""

import csv
import io
import json
import re
import subprocess

import pytest
from playwright.sync_api import expect

from harness.line_lists import as_text, rows, with_dates
from harness.server import Server
from harness.workbooks import workbook
from tests.support.browser import (
    downloaded,
    enter,
    picture,
    scenario_shown,
    settled,
    table,
    text,
    visit,
)
from tests.support.proxy import under_prefix


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def pages(page, paper):
    return len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper)))


def test_we_have_measles(api, page):
    """How fast must we trace, is backward tracing worth it, what will it cost, and a chart."""
    visit(page, api.url, "answer")
    page.get_by_label("Start from", exact=True).select_option("measles")
    expect(page.locator("#warnings")).to_contain_text("no immunity")
    enter(page, "People who are already immune", 88, "page")
    assert "no immunity" not in text(page, "warnings")

    scenario = scenario_shown(page)
    assert (scenario["disease"]["r0"], scenario["tracing"]["follow_up"]["days"]) == (
        pytest.approx(1.8),
        21,
    )
    slowest = float(re.search(r"up to ([\d.]+) days", text(page, "advice"))[1])
    enter(page, "Time to reach a contact", round(slowest + 0.1, 1))
    assert text(page, "verdict").startswith("Not under control")
    enter(page, "Time to reach a contact", 1, "page")

    assert re.match(r"Backward tracing takes R from 0.93 to 0.8\d", text(page, "comparison-note"))
    promised = table(page, "comparison")["Backward tracing"][0]
    saved = list(
        csv.DictReader(io.StringIO(downloaded(page, "comparison-csv").decode("utf-8-sig")))
    )
    work = {"contacts_per_day": 3, "regular_contacts": 3}
    solved = api.evaluate("general", scenario | {"tracing": scenario["tracing"] | work})
    hours = 1.5 * solved["index_fraction"] + 0.5 * solved["contacts_per_case"]
    assert float(saved[1]["Cost per case"]) == pytest.approx(
        30 * hours + 50 * solved["quarantine_days_per_case"], rel=1e-6
    )
    assert float(saved[1]["Staff"]) == pytest.approx(hours * 10 * 7 / 40, rel=1e-6)

    press(page, "Simulate outbreaks")
    expect(page.locator("#workload-csv")).to_be_visible()
    assert "full-time staff" in text(page, "work-note")
    for name in "bars", "timing", "map", "weeks", "workload":
        assert downloaded(page, f"{name}-png").startswith(b"\x89PNG")
        assert b"Measles, 88% immune" in downloaded(page, f"{name}-svg")
        assert downloaded(page, f"{name}-csv").count(b"\n") > 3
    picture(page, "explorer")
    assert (pages(page, "A4"), pages(page, "Letter")) == (2, 2)
    page.emulate_media(media="print")
    expect(page.locator("#sources")).to_contain_text("Guerra 2017")
    expect(page.locator("img.print:visible")).to_have_count(4)
    page.emulate_media(media="screen")

    press(page, "Backward tracing")
    expect(page.locator("#verdict")).to_contain_text(promised)


def test_a_line_list_is_dropped_confirmed_fitted_and_shared(api, page):
    cases = with_dates(rows(seed=2), lambda day: day.strftime("%d/%m/%Y"))
    sheet = [["id", "infector", "Début", "exposure_start", "exposure_end", "isolation", "traced"]]
    visit(page, api.url, "answer")
    data = list(workbook({"Cases": sheet + [list(case.values()) for case in cases]}))
    dropped = page.evaluate_handle(
        """(bytes) => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([new Uint8Array(bytes)], "<b>.xlsx"));
            return transfer;
        }""",
        data,
    )
    page.dispatch_event("body", "drop", {"dataTransfer": dropped})
    expect(page.locator("#file-name")).to_contain_text("<b>.xlsx")
    expect(page.locator("#reading-notes")).to_contain_text("name one of 'Début'")
    press(page, "Fit")
    expect(page.locator("#fit-error")).to_contain_text("columns.onset")
    page.get_by_label("Onset", exact=True).select_option("Début")
    expect(page.locator("#role-cases-onset-cells")).to_contain_text(cases[0]["onset"])
    expect(page.locator("#reading-notes")).to_be_empty()
    page.get_by_label("Last day of the list").fill("15/03/2026")
    press(page, "Fit")
    expect(page.locator("#interval")).to_contain_text("95% interval")

    fit = api.post("/v1/fit", {"cases": as_text(cases), "as_of": "15/03/2026", "seed": 1})
    r = api.post("/v1/uncertainty", {"scenario": fit["scenario"], "draws": fit["draws"]})[
        "r_effective"
    ]
    assert f"{r['lower']:.2f} to {r['upper']:.2f}" in text(page, "interval")
    shown = float(text(page, "verdict").split()[-1])
    assert shown == pytest.approx(api.evaluate("general", fit["scenario"])["r_effective"], abs=0.01)
    expect(page.locator("#histograms .barlayer .trace")).to_have_count(4)
    settled(page)
    picture(page, "line-list")
    assert pages(page, "Letter") == 2

    other = page.context.new_page()
    visit(other, page.url, "answer")
    assert other.locator(".bar").all_inner_texts() == page.locator(".bar").all_inner_texts()
    assert "not their uncertainty" in text(other, "warnings")


def test_your_own_figures(api, page):
    visit(page, f"{api.url}/#disease=own", "answer")
    assert "25% of transmission comes before onset" in text(page, "timing-note")
    enter(page, "Serial interval, sd", 1)
    expect(page.locator("#serial-error")).to_contain_text("needs an sd above")


def test_the_sources_do_not_cite_a_figure_that_was_overridden(api, page):
    visit(page, f"{api.url}/#disease=sars", "answer")
    assert "Riley 2003" in text(page, "sources")
    enter(page, "R with no control", 2)
    assert "Riley" not in text(page, "sources")
    assert "R with no control: your own figure" in text(page, "sources")


def test_tracing_is_advised_where_it_is_enough(api, page):
    visit(page, f"{api.url}/#disease=sars&traced=20&tracing_delay=5", "answer")
    assert re.search(r"To get below 1, reach \d+% of contacts within", text(page, "advice"))
    press(page, "Try it: Tracing alone")
    expect(page.locator("#verdict")).to_contain_text("Under control")


def test_stale_requests_are_cancelled(api, page):
    visit(page, f"{api.url}/#disease=sars&traced=5&programme=backward", "answer")
    failed = []
    page.on("requestfailed", lambda request: failed.append(request.url))
    with page.expect_request("**/v1/optimise"):
        page.get_by_label("Contacts reached", exact=True).fill("6")
    page.get_by_label("Contacts reached", exact=True).fill("95")
    expect(page.locator("#verdict")).to_contain_text("Under control")
    assert any(url.endswith("/v1/optimise") for url in failed)


def test_the_bands_of_a_growing_outbreak_end_together(api, page):
    visit(page, f"{api.url}/#disease=sars&traced=0&tested=30", "answer")
    page.get_by_label("First cases").fill("1")
    press(page, "Simulate outbreaks")
    expect(page.locator("#weeks .scatterlayer .trace")).to_have_count(3)
    assert len(set(page.evaluate("weeks.data.map((trace) => Math.max(...trace.x))"))) == 1
    assert "from 1 first case:" in text(page, "extinction")
    assert "The charts end after week" in text(page, "weeks-note")


def test_it_works_behind_a_proxy_under_a_prefix(tmp_path, page):
    with Server(tmp_path, root_path="/tools/r") as server, under_prefix(server, "/tools/r") as url:
        visit(page, f"{url}/#disease=sars", "answer")
        assert text(page, "verdict").startswith("Under control")


def test_the_numbers_shown_are_those_that_the_copied_curl_gets(api, page):
    visit(page, api.url, "answer")
    page.get_by_label("Start from", exact=True).select_option("ebola")
    settled(page, "answer")
    page.get_by_role("button", name="Copy as curl").click()
    expect(page.locator("#copied")).to_have_text("Copied.")
    command = page.evaluate("navigator.clipboard.readText()")
    result = json.loads(subprocess.run(command, shell=True, capture_output=True, check=True).stdout)
    assert result["r0"] == 2.39
    shown = [f"{result[name]:.2f}" for name in ("r0", "r_isolation", "r_effective")]
    expect(page.locator(".bar")).to_have_text(shown)


def test_the_map_has_the_line_and_the_point_and_can_be_clicked(api, page):
    visit(page, f"{api.url}/#traced=35&tracing_delay=2")
    assert page.evaluate("map.data.at(-1).x.concat(map.data.at(-1).y)") == [35, 2]
    assert {"1", "1.1"} <= set(page.locator("#map .contourlabels text").all_text_contents())
    area = page.locator("#map .nsewdrag")
    box = area.bounding_box()
    area.click(position={"x": 0.9 * box["width"], "y": box["height"] / 2})
    expect(page.get_by_label("Contacts reached", exact=True)).to_have_value("90")
    expect(page.get_by_label("Time to reach a contact", exact=True)).to_have_value("4")
    page.get_by_label("Up", exact=True).select_option("testing_delay")
    expect(page.locator("#map .ytitle")).to_contain_text("From onset to isolation")


def test_a_comparison_can_be_simulated_and_shared(api, page):
    visit(page, f"{api.url}/#traced=30&tracing_delay=3")
    page.get_by_role("button", name="Pin to compare").click()
    enter(page, "Contacts reached", 70)
    enter(page, "Time to reach a contact", 1)
    expect(page.locator("#pinned-note")).to_contain_text("Contacts reached: 30%")
    page.get_by_role("button", name="Simulate outbreaks").click()
    expect(page.locator("#extinction")).to_contain_text("died out")
    expect(page.locator("#weeks .scatterlayer .trace")).to_have_count(3)
    expect(page.get_by_role("progressbar")).to_be_hidden()
    settled(page)
    assert list(table(page, "comparison"))[:2] == ["This programme", "Pinned"]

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
    assert page.locator("img:not(.print)").count() == 0
    page.get_by_label("How far").select_option("recursive")
    enter(page, "Symptomatic cases diagnosed", 50)
    expect(page.locator(".error:visible")).to_have_count(0)
    expect(page.locator("#verdict")).to_contain_text("control")


def test_every_control_is_reached_by_tab(api, page):
    visit(page, f"{api.url}/#disease=sars")
    page.evaluate("for (const folded of document.querySelectorAll('details')) folded.open = true")
    reached = set()
    for _ in range(110):
        page.keyboard.press("Tab")
        reached.add(page.evaluate("document.activeElement.id"))
    controls = page.locator("input:visible, select:visible, button:visible").all()
    assert {control.get_attribute("id") for control in controls} <= reached


def test_the_verdict_stays_in_view(api, page):
    visit(page, f"{api.url}/#disease=sars", "answer")
    page.locator("#simulate").scroll_into_view_if_needed()
    expect(page.locator("#verdict")).to_be_in_viewport()


def test_it_fits_a_phone_and_keeps_r_in_view(api, page):
    page.set_viewport_size({"width": 360, "height": 700})
    visit(page, f"{api.url}/#disease=covid19&r0=1.5&lookback=2")
    page.get_by_label("Symptomatic cases diagnosed, slider").scroll_into_view_if_needed()
    expect(page.locator("#glance")).to_be_in_viewport()
    page.get_by_role("button", name="Simulate outbreaks").click()
    expect(page.locator("#workload .scatterlayer .trace")).to_have_count(3)
    expect(page.locator("#glance")).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    picture(page, "phone")


def test_a_key_is_asked_for_and_kept_out_of_the_address(tmp_path, page):
    with Server(tmp_path, api_keys="sesame") as server:
        page.goto(server.url)
        expect(page.locator("#key-error")).to_be_visible()
        page.keyboard.type("sesame\n")
        expect(page.locator("#verdict")).to_contain_text("control")
        page.get_by_role("button", name="Copy as curl").click()
        assert "sesame" not in page.url + page.locator("#curl").inner_text()


def test_the_docs_page_runs_an_example(api, page):
    page.goto(f"{api.url}/docs")
    page.get_by_text("Any disease and programme, solved exactly").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text("r_effective")
