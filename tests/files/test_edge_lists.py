import numpy as np
import pytest

from harness.scenarios import NETWORK
from tests.support.checks import codes
from tests.support.in_process import refusal, simulate

SPREAD = {name: value for name, value in NETWORK.items() if name != "degrees"}
EDGES = [("1", "2"), ("2", "3"), ("3", "1"), ("3", "4"), ("4", "5")]


def listed(pattern, before="", end="\n"):
    return before + "".join(pattern.format(a, b) + end for a, b in EDGES)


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
def test_edge_lists_as_people_write_them(text):
    result = simulate("network", SPREAD, edge_list=text, runs=20)
    assert result["scenario"]["degrees"]["counts"] == [0, 1, 3, 1]


@pytest.mark.parametrize("spacing", [2, 10**6])
def test_numbers_and_names_for_the_same_graph_give_the_same_runs(spacing):
    pairs = spacing * np.random.default_rng(1).integers(300, size=(900, 2))
    numbers, names = (
        simulate("network", SPREAD, edge_list="".join(pattern.format(*pair) for pair in pairs))
        for pattern in ("{},{}\n", "n{} n{}\n")
    )
    assert numbers | {"reading": None} == names | {"reading": None}


def test_dropped_edges_and_lone_nodes_are_counted():
    result = simulate("network", SPREAD, edge_list=listed("{} {}") + "2 1\n5 5\n6\n", runs=20)
    assert result["graph"] == {
        "nodes": 6,
        "edges": 5,
        "self_loops_dropped": 1,
        "duplicates_dropped": 1,
    }


def test_labels_that_differ_only_in_case_are_flagged():
    assert "similar_labels" in codes(simulate("network", SPREAD, edge_list="Ann Bo\nbo Cy", runs=2))


def test_an_unclear_header_is_flagged_and_can_be_declared():
    text = listed("n{},n{}", "caller,callee\n")
    guessed = simulate("network", SPREAD, edge_list=text, runs=20)
    declared = simulate("network", SPREAD, edge_list=text, edge_list_header=True, runs=20)
    assert "edge_list_header" in codes(guessed) - codes(declared)
    assert declared["graph"]["nodes"] == 5


@pytest.mark.parametrize(
    "text", ["", "# nothing\n", "1\n2\n", "1,2\n,3\n", '"a\nb",c', "1\0 \0002\0"]
)
def test_edge_lists_that_cannot_be_read_are_refused_at_once(text):
    error = refusal("/v1/network/simulate", {"scenario": SPREAD, "edge_list": text})
    assert error["pointer"] == "/edge_list"
