import numpy as np
import pytest

from tests.support.scenarios import NETWORK, agrees, codes

SPREAD = {name: value for name, value in NETWORK.items() if name != "degrees"}
EXACT = "r0", "r_effective", "mean_degree_forward", "mean_degree_backward", "outbreak_probability"
EDGES = [("1", "2"), ("2", "3"), ("3", "1"), ("3", "4"), ("4", "5")]


def listed(pattern, before="", end="\n"):
    return before + "".join(pattern.format(a, b) + end for a, b in EDGES)


@pytest.mark.parametrize(
    "degrees",
    [
        {"family": "poisson", "mean": 6},
        {"family": "negative_binomial", "mean": 5, "dispersion": 1},
        {"family": "power_law", "exponent": 2.2, "min": 2, "max": 40},
        {"family": "empirical", "counts": [1, 0, 2, 0, 0, 0, 0, 5]},
    ],
)
def test_a_large_random_graph_agrees_with_the_theory(api, degrees):
    result = api.simulate("network", NETWORK | {"degrees": degrees}, runs=1500)
    assert all(agrees(result[name], result["theory"][name]) for name in EXACT)
    if degrees["family"] == "poisson":
        assert result["final_size"]["estimate"] == pytest.approx(
            result["theory"]["final_size"], abs=0.01
        )
        assert not result["warnings"]


def test_small_outbreaks_have_the_predicted_mean_size(api):
    result = api.simulate("network", NETWORK | {"tracing_coverage": 0.6}, runs=50_000)
    assert agrees(result["mean_outbreak_size"], result["theory"]["mean_outbreak_size"])
    assert result["final_size"] is None


def test_a_clustered_graph_gets_a_warning(api):
    rng, n = np.random.default_rng(1), 20_000
    a = np.repeat(np.arange(n), 3)
    b = np.where(
        rng.random(3 * n) < 0.1, rng.integers(n, size=3 * n), (a + np.tile([1, 2, 3], n)) % n
    )
    ring = "\n".join(f"{i} {j}" for i, j in zip(a, b, strict=True))
    result = api.simulate("network", SPREAD | {"tracing_failure": 0.3}, edge_list=ring)
    assert "theory_disagrees" in codes(result)
    assert result["outbreak_probability"]["estimate"] == pytest.approx(0.16, abs=0.06)
    assert result["theory"]["outbreak_probability"] == pytest.approx(0.59, abs=0.02)


def test_a_long_power_law_matches_its_own_counts(api):
    law = {"family": "power_law", "exponent": 2.5, "min": 1, "max": 5000}
    counts = {"family": "empirical", "counts": [0] + [k**-2.5 for k in range(1, 5001)]}
    first, second = (api.evaluate("network", NETWORK | {"degrees": d}) for d in (law, counts))
    k, t, p, f = np.arange(1, 5001), 0.4, 0.2, 0.1
    weights = k**-2.5 * k * (k - 1) / np.sum(k**-1.5)
    by_hand = t * weights @ (f + (1 - f) * (1 - p) * (1 - p * t) ** (k - 2.0))
    assert first["r_effective"] == pytest.approx(by_hand)
    assert first["final_size"] == pytest.approx(second["final_size"])


def test_just_above_the_threshold_the_probability_is_small_and_right(api):
    barely = {
        "degrees": {"family": "poisson", "mean": 1.000001},
        "transmissibility": 1,
        "tracing_coverage": 0,
    }
    result = api.evaluate("network", NETWORK | barely)
    assert result["outbreak_probability"] == pytest.approx(2e-6, rel=1e-3)
    assert result["final_size"] == pytest.approx(2e-6, rel=1e-3)


@pytest.mark.parametrize(
    "text",
    [
        listed("{}\t{}", end="\r\n"),
        listed("{},{}", "\ufeffsource,target\n"),
        listed("{} ; {} ; 0,5", "Contacts in March\n\nFrom;To;Weight\n", "\r"),
        listed("  {}   {}  {{'weight': 1, 'day': 2}}", "# comment\n% another\n"),
        listed("{} {} 0,5 # why", "a b weight\n"),
        listed('"Lee, Ann {}","Lee, Ann {}",3', "Source,Target,Weight\n"),
        listed("Zoë N{}\tZoë N{}"),
        listed("node{} node{}"),
        listed("0.5,{1},{0}", "weight,target,source\n"),
        listed("Zoë{},Zoe\u0308{}", "```\n") + "```\n",
        listed('"9","p{}","p{}"', '"","from","to"\n'),
        listed("{} {}") + "2 1\n5 5\n",
        "1 2\n2,3\n3;1\n3\t4\n4 5\n",
    ],
)
def test_edge_lists_as_people_write_them(api, text):
    result = api.simulate("network", SPREAD, edge_list=text, runs=20)
    assert result["scenario"]["degrees"]["counts"] == [0, 1, 3, 1]


@pytest.mark.parametrize("spacing", [2, 10**6])
def test_numbers_and_names_for_the_same_graph_give_the_same_runs(api, spacing):
    pairs = spacing * np.random.default_rng(1).integers(300, size=(900, 2))
    numbers, names = (
        api.simulate("network", SPREAD, edge_list="".join(pattern.format(*pair) for pair in pairs))
        for pattern in ("{},{}\n", "n{} n{}\n")
    )
    assert numbers == names


def test_dropped_edges_and_lone_nodes_are_counted(api):
    result = api.simulate("network", SPREAD, edge_list=listed("{} {}") + "2 1\n5 5\n6\n", runs=20)
    assert result["graph"] == {
        "nodes": 6,
        "edges": 5,
        "self_loops_dropped": 1,
        "duplicates_dropped": 1,
    }


def test_labels_that_differ_only_in_case_are_flagged(api):
    assert "similar_labels" in codes(
        api.simulate("network", SPREAD, edge_list="Ann Bo\nbo Cy", runs=2)
    )


def test_an_unclear_header_is_flagged_and_can_be_declared(api):
    text = listed("n{},n{}", "caller,callee\n")
    guessed = api.simulate("network", SPREAD, edge_list=text, runs=20)
    declared = api.simulate("network", SPREAD, edge_list=text, edge_list_header=True, runs=20)
    assert "edge_list_header" in codes(guessed) - codes(declared)
    assert declared["graph"]["nodes"] == 5


@pytest.mark.parametrize(
    "text", ["", "# nothing\n", "1\n2\n", "1,2\n,3\n", '"a\nb",c', "1\0 \0002\0"]
)
def test_edge_lists_that_cannot_be_read_are_refused_at_once(api, text):
    error = api.refusal("/v1/network/simulate", {"scenario": SPREAD, "edge_list": text})
    assert error["pointer"] == "/edge_list"
