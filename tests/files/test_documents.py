import pytest

from harness.scenarios import GENERAL, changed
from ringfence.files import documents
from tests.support.in_process import evaluate, first_error, refusal


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("testing:\n  delay: 1\n  delay: 2\n", "line 3: 'delay' appears twice"),
        ('{"axes": [1, {"count": 1, "count": 2}]}', "appears twice"),
        ("a: &a [*a]", "aliases"),
        (
            "a0: &a0 [1]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(40)),
            "aliases",
        ),
    ],
)
def test_what_would_be_lost_or_endless_is_refused(text, advice):
    assert advice in first_error(documents.read, text.encode(), "request")["detail"]


def test_a_merged_mapping_may_be_overridden():
    text = b"a: &usual {delay: 1, coverage: 0.5}\nb: {<<: *usual, delay: 2}"
    assert documents.read(text, "request")["b"] == {"delay": 2, "coverage": 0.5}


def test_the_server_refuses_a_repeated_key_too(api):
    body = '{"scenario": {"model": "dqc"}, "axes": [{"values": [1], "values": [2]}]}'
    error = api.refusal("/v1/sweep", body, headers={"Content-Type": "application/json"})
    assert (error["pointer"], error["detail"]) == ("/axes/0/values", "appears twice; keep one")


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("coverage: 80%", "for 80% write 0.8"),
        ("delay: 2 days", "for 2 days write 2"),
        ("delay: 1,5", "decimal point"),
    ],
)
def test_a_number_with_a_unit_gets_the_real_cause(line, advice):
    scenario = GENERAL | documents.read(f"testing:\n  {line}".encode(), "request")
    assert advice in refusal("/v1/general/evaluate", scenario)["detail"]


@pytest.mark.parametrize(("typed", "r0"), [("COVID-19", 2.5), ("Mpox clade I", 0.32)])
def test_a_preset_may_be_spelled_as_people_do(typed, r0):
    assert evaluate("general", {"disease": {"preset": typed}})["r0"] == r0


@pytest.mark.parametrize(
    ("path", "advice"),
    [
        ("tracing.covergae", "the nearest is 'coverage'"),
        ("disease.R0", "the nearest is 'r0'"),
        ("testing.delay.median", "use one of"),
        ("disease.symptomatic_fraction", "use one of"),
        ("testing.presymptomatic_coverage", "use one of"),
    ],
)
def test_a_hint_is_given_only_for_a_likely_typo(path, advice):
    assert advice in refusal("/v1/general/evaluate", changed(GENERAL, {path: 1}))["detail"]


def test_a_like_name_with_another_meaning_is_not_hinted_at():
    error = refusal("/v1/general/outbreak", {"scenario": GENERAL, "testing_capacity": 5})
    assert "use one of" in error["detail"]


def test_a_refusal_does_not_quote_the_whole_of_a_long_value():
    error = first_error(documents.read, b"r0: !!float x" + b"9" * 5000, "request")
    assert "could not convert" in error["detail"]
    assert len(error["detail"]) < 700
