"""Over a grid of scenarios, each sentence of the explorer is held to what the API says."""

import re

import pytest

from harness.scenarios import changed
from tests.support.browser import scenario_shown, table, text, visit
from tests.support.share import share

ADDRESSES = [
    *(
        f"disease={disease}&traced={traced}&tested={tested}"
        for disease in ("sars", "covid19")
        for traced, tested in ((0, 0), (20, 60), (90, 95))
    ),
    "disease=mers",
    "disease=measles&tracing_delay=3",
    "disease=ebola&traced=80&tested=62&testing_delay=4",
    "disease=smallpox&traced=100&tested=100&tracing_delay=0&testing_delay=0",
    "disease=influenza_h1n1&programme=daily&traced=30",
]
# What each phrase of advice asks for: a path, and the divisor of its number.
PHRASES = {
    r"diagnose (\d+)%": ("testing.coverage", 100),
    r"isolate \w+ ([\d.]+) days? after": ("testing.delay.mean", 1),
    r"isolate \w+ at onset()": ("testing.delay.mean", 1),
    r"reach (\d+)%": ("tracing.coverage", 100),
    r"within ([\d.]+) day": ("tracing.delay.mean", 1),
    r"at once()": ("tracing.delay.mean", 1),
}
MARGINS = {
    "Contacts reached": ("tracing.coverage", 100, -1),
    "Time to reach a contact": ("tracing.delay.mean", 1, 0.1),
    "Symptomatic cases diagnosed": ("testing.coverage", 100, -1),
    "From onset to isolation": ("testing.delay.mean", 1, 0.1),
}
BEST = {
    "tracing.coverage": 1,
    "tracing.delay.mean": 0,
    "testing.coverage": 1,
    "testing.delay.mean": 0,
}


def numbers(sentence):
    return [float(number) for number in re.findall(r"\d+\.?\d*", sentence.replace(",", ""))]


def following(advice):
    found = {phrase: re.search(phrase, advice.lower()) for phrase in PHRASES}
    return {PHRASES[p][0]: float(m[1] or 0) / PHRASES[p][1] for p, m in found.items() if m}


def check_advice(page, r):
    ways = table(page, "ways")
    assert list(ways) == ["Tracing alone", "Testing alone", "Both together"]
    for way, (advice, shown, _) in ways.items():
        own = {
            path: best for path, best in BEST.items() if way[:7].lower() in path or "Both" in way
        }
        if advice.startswith("Not enough"):
            assert r(own) >= 0.99
        else:
            assert following(advice).keys() <= own.keys()
            assert r(following(advice)) == pytest.approx(float(shown), abs=0.0051)
            assert float(shown) < 1
    said = text(page, "advice")
    if "To get below 1" in said:
        assert r(following(said)) < 1
    else:
        assert numbers(said.partition("R is")[2]) == pytest.approx([r(BEST)], abs=0.011)
    assert ("tracing alone is not" in said or "Neither" in said or "Even" in said) == ways[
        "Tracing alone"
    ][0].startswith("Not")


def check_margins(page, r):
    for label, (now, limit) in table(page, "ways").items():
        path, scale, step = MARGINS[label]
        (value,) = numbers(limit)
        if limit.startswith("still"):
            assert r({path: value and value + numbers(now)[0]}) < 1
        else:
            assert r({path: value / scale}) < 1.001
            assert r({path: (value + step) / scale}) > 0.999


@pytest.mark.parametrize("address", ADDRESSES[:: share(1, 2)])
def test_each_sentence_is_true(api, page, address):
    visit(page, f"{api.url}/#{address}")
    scenario, said = scenario_shown(page), text(page, "advice")
    result = api.evaluate("general", scenario)
    r0, isolated, found = (result[name] for name in ("r0", "r_isolation", "r_effective"))

    def r(changes):
        return api.evaluate("general", changed(scenario, changes))["r_effective"]

    change = (
        f"stays at {found:.2f}"
        if f"{r0:.2f}" == f"{found:.2f}"
        else f"falls from {r0:.2f} to {found:.2f}"
    )
    assert text(page, "verdict") == f"{'Under' if found < 1 else 'Not under'} control: R {change}"
    assert ("even with no control" in said) == (r0 < 1)
    assert ("are enough alone" in said) == (isolated < 1 <= r0)
    assert ("makes the difference" in said) == (found < 1 <= isolated)
    if found >= 1:
        assert numbers(said)[0] == pytest.approx(result["doubling_time"], rel=0.03)
    (check_margins if found < 1 else check_advice)(page, r)

    early, *rest = text(page, "timing-note").split("onset.")
    assert numbers(early) == [round(100 * result["presymptomatic_fraction"])]
    if scenario["testing"]["coverage"]:
        everyone = changed(scenario, {"testing.coverage": 1, "testing.asymptomatic_coverage": 1})
        prevented = 1 - api.evaluate("general", everyone)["r_isolation"] / r0
        assert numbers(rest[0])[-1] == pytest.approx(100 * prevented, abs=0.7)

    current = page.locator("#comparison tr[aria-current] td").first.inner_text()
    assert float(current) == pytest.approx(found, abs=0.0061)
    programmes = table(page, "comparison")
    assert programmes["Isolation only"][0] == f"{isolated:.2f}"
    assert float(programmes["Backward tracing"][0]) in numbers(text(page, "comparison-note"))

    corners = [r({"tracing.coverage": c, "tracing.delay.mean": 0}) for c in (0, 1)]
    has_line = page.evaluate("map.data.some((trace) => trace.name === 'R = 1')")
    assert has_line == ("thick line" in text(page, "map-note")) == (corners[1] < 1 <= corners[0])
    assert page.evaluate("map.data[0].z[0]")[::10] == pytest.approx(corners, abs=1e-6)
    # The curl command is JSON, where a null is in order.
    prose = re.sub(r"-d '.*", "", text(page, "page"))
    assert not re.findall(r"(?<![\d.,])1 (?:cases|days)|at least 0%|NaN|undefined|null", prose)
