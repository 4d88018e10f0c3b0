"""Each format of a graph, against networkx where it can write that format."""

import io
import random

import networkx as nx
import numpy as np
import pytest
from scipy.io import mmwrite

from harness.scenarios import ROOT
from ringfence.files.graphs import Options, read
from tests.support.in_process import first_error

CASES = ROOT / "tests" / "cases" / "edges"
RIGHT = {"mtx": (8, 4), "na-hub": (7, 2), "empty-from": (4, 2)}
RIGHT |= {"zero-weight": (4, 3), "infector-case-id": (4, 3)}
GRAPH = nx.gnm_random_graph(40, 90, seed=1)
nx.set_edge_attributes(GRAPH, {edge: 1 + sum(edge) % 30 for edge in GRAPH.edges}, "weight")


def size(text, **options):
    graph = read(text, Options(**options)).graph
    return graph.nodes, graph.edges


def refused(text, **options):
    return first_error(read, text, Options(**options))


@pytest.mark.parametrize("file", sorted(CASES.iterdir()), ids=lambda file: file.stem)
def test_files_that_were_once_misread(file):
    options = {}
    if file.stem == "time-first":
        assert refused(file.read_text())["pointer"] == "/edge_list_columns"
        assert size(file.read_text(), format="proximity_log") == (4, 4)
        options = {"columns": ("2", "3")}
    assert size(file.read_text(), **options) == RIGHT.get(file.stem, (4, 4))


def matrix(delimiter, above, beside, corner=("",)):
    cells = nx.to_numpy_array(GRAPH, dtype=int).astype(str).tolist()
    names = [f"p{node}" for node in GRAPH]
    rows = [[name] * beside + row for name, row in zip(names, cells, strict=True)]
    return "\n".join(map(delimiter.join, [[*corner[:beside], *names]] * above + rows))


def market(dense, **options):
    out, entries = io.BytesIO(), nx.to_scipy_sparse_array(GRAPH)
    mmwrite(out, entries.toarray() if dense else entries, **options)
    return out.getvalue().decode()


def table(heading, pattern):
    rows = enumerate(GRAPH.edges(data="weight"), start=1)
    return heading + "".join(pattern.format(n=n, a=a, b=b, w=w) + "\n" for n, (a, b, w) in rows)


WEIGHTED = {
    "gml": "\n".join(nx.generate_gml(GRAPH)),
    "gml, directed": "\n".join(nx.generate_gml(GRAPH.to_directed())),
    "graphml": "\n".join(nx.generate_graphml(GRAPH)),
    "pajek": "\n".join(nx.generate_pajek(GRAPH)),
    "pajek, as a matrix": "*Vertices 40\n*Matrix\n" + matrix(" ", False, False),
    "matrix_market": market(False, symmetry="symmetric"),
    "matrix_market, general": market(False, symmetry="general"),
    "matrix_market, dense": market(True, symmetry="symmetric"),
    "matrix_market, dense and general": market(True, symmetry="general"),
    "adjacency_matrix": matrix(" ", False, False),
    "adjacency_matrix, from pandas": matrix(",", True, True),
    "adjacency_matrix, from write.table": matrix("\t", True, True, ()),
    "adjacency_matrix, under a title": "Contacts\n\n" + matrix(";", True, True, ("id",)),
    "adjacency_matrix, labelled above": matrix(",", True, False),
    "adjacency_matrix, labelled beside": matrix(",", False, True),
    "edge_list": table("Weight|To|From\n", "{w}|{b}|{a}"),
    "edge_list, from Gephi": table("Source,Target,Type,Id,Weight\n", "{a},{b},Undirected,{n},{w}"),
    "edge_list, with ages": table("age1,age2,id1,id2,weight\n", "{n},{n},{a},{b},{w}"),
    "edge_list, with floats for ids": table("case_id,infector,weight\n", "{a},{b}.0,{w}"),
    "edge_list, lined up by tabs": table("from\t\tto\tweight\n", "{a}\t\t\t{b}\t{w}"),
    "edge_list, under a comment": table(
        "# id\tFromNodeId\tToNodeId\tweight\n", "{n}\t{a}\t{b}\t{w}"
    ),
}
UNWEIGHTED = {
    "adjacency_list": "\n".join(nx.generate_adjlist(GRAPH)),
    "adjacency_list, both ways": "\n".join(nx.generate_adjlist(GRAPH.to_directed(), ",")),
    "adjacency_list, with colons": "\n".join(
        f"{n}: {', '.join(map(str, GRAPH[n]))}" for n in GRAPH
    ),
    "pajek, as lists": "*vertices 40\n*edgeslist\n"
    + "\n".join(" ".join(str(m + 1) for m in (n, *GRAPH[n])) for n in GRAPH),
    "edge_list, with nameless weights": table("", "{a} {b} {w}"),
    "edge_list, with times last": table("", "{a} {b} {n}\n{b} {a} {w}"),
    "edge_list, with attributes": "\n".join(nx.generate_edgelist(GRAPH)),
    "edge_list, from write.table unquoted": table("from to\n", "{n} p{a} p{b}"),
    "edge_list, pasted twice": table("from,to\n", "a{a},a{b}") * 2
    + "Total,180\nSee the notes above\n",
    "proximity_log": table("t,i,j,Ci,Cj\n", "{n}0,{a},{b},MED,ADM"),
    "proximity_log, with dates": table("", "2021-03-01 09:{w:02},{a},{b}"),
}


@pytest.mark.parametrize("kind", WEIGHTED | UNWEIGHTED)
def test_each_format_gives_the_same_graph(kind):
    found = read((WEIGHTED | UNWEIGHTED)[kind], Options())
    assert np.trim_zeros(found.graph.degree_counts(), "b").tolist() == nx.degree_histogram(GRAPH)
    assert found.reading.format == kind.partition(",")[0]


@pytest.mark.parametrize("kind", WEIGHTED)
def test_a_least_weight_drops_pairs_and_keeps_their_nodes(kind):
    heavy = sum(weight >= 15 for *_, weight in GRAPH.edges(data="weight"))
    found = read(WEIGHTED[kind], Options(min_weight=15))
    assert (found.graph.nodes, found.graph.edges) == (40, heavy)
    assert found.reading.pairs_below_min_weight == 90 - heavy


def test_a_pairs_weight_is_the_sum_of_its_rows_either_way_round():
    log = "time,a,b,minutes\n1,x,y,10\n2,y,x,5\n3,y,z,14\n4,z,w,NA\n5,z,w,20\n"
    assert refused(log, min_weight=15)["pointer"] == "/edge_list_weight"
    found = read(log, Options(weight="minutes", min_weight=15))
    assert [(edge.source, edge.target) for edge in found.reading.first_edges] == [
        ("x", "y"),
        ("y", "x"),
        ("z", "w"),
    ]
    assert found.reading.rows_left_out[0].rows == [5]
    assert size(log, weight="rows", min_weight=2) == (4, 2)
    assert size((CASES / "time-header.txt").read_text(), min_weight=3) == (4, 1)


def test_the_reading_says_what_was_used_and_what_was_not():
    reading = read((CASES / "bluetooth.csv").read_text(), Options()).reading
    assert (reading.format, reading.delimiter, reading.header_row) == ("proximity_log", ",", 1)
    assert (reading.columns_used, reading.columns_ignored) == (
        ["user_a", "user_b"],
        ["timestamp", "rssi"],
    )
    assert (reading.rows_left_out[-1].count, reading.rows_left_out[-1].rows) == (2, [3, 5])
    assert [edge.source + edge.target for edge in reading.first_edges] == ["12", "23", "31", "34"]
    numbered = read("70 5\n5 9000\n", Options()).reading.first_edges
    assert [(edge.source, edge.target) for edge in numbered] == [("70", "5"), ("5", "9000")]


def test_who_is_nobody_can_be_said():
    countries = "from,to\nNA,ZA\nZA,BW\nBW,none\n"
    assert size(countries) == (2, 1)
    assert size(countries, missing=("none",)) == (3, 2)
    assert size("-1 2\n2 3\n") == (3, 2)


def test_a_log_whose_times_look_like_ids_is_not_guessed_at():
    rng = random.Random(1)
    meetings = sorted(
        (rng.randint(1, 60), *sorted(rng.sample(range(1, 50), 2))) for _ in range(900)
    )
    log = "".join(f"{time},{a},{b},{rng.randint(0, 50)}\n" for time, a, b in meetings)
    assert "[2, 3]" in refused(log)["detail"]
    assert size(log, columns=("2", "3")) == (49, len({meeting[1:] for meeting in meetings}))


@pytest.mark.parametrize(
    ("text", "options", "pointer"),
    [
        ("1 2 3\n2 3\n3 4\n", {}, "_format"),
        ("a b c d\nb e f\nc g\n", {}, "_format"),
        ("0 1 5\n1 0 2\n2 1 0\n", {}, "_format"),
        ("from to\n1 2 3\n2 3 1\n3 1 2\n4 1 9\n", {}, "_columns"),
        ("day,id1,id2,user_a,user_b\n1,2,3,4,5\n", {}, "_columns"),
        ("a,b\n1,2\n", {"columns": ("a", "c")}, "_columns"),
        ("1,2\n", {"columns": ("0", "1")}, "_columns"),
        ("1 2 30\n2 3 10\n", {"min_weight": 15}, "_weight"),
        ("1 2 30\n2 3 10\n", {"weight": "3", "min_weight": 40}, "_min_weight"),
        ("1 2 long\n", {"weight": "3"}, ""),
        (WEIGHTED["gml"], {"weight": "minutes"}, "_weight"),
        (WEIGHTED["gml"], {"columns": ("1", "2")}, "_columns"),
        (WEIGHTED["gml"][:-300], {}, ""),
        (WEIGHTED["graphml"][:-300], {}, ""),
        (WEIGHTED["matrix_market"][:-30], {}, ""),
        ("%%MatrixMarket matrix coordinate pattern general\n999999999 999999999 1\n1 2\n", {}, ""),
        ("*Vertices 999999999\n*Edges\n1 2\n", {}, ""),
        ("*Vertices 2\n*Edges\n1 3\n", {}, ""),
        ("0,1,1,0,1\n1,0,1,0,0\n1,1,0,1,0\n", {}, ""),
        ('{"nodes": [1, 2], "links": [[1, 2]]}', {}, ""),
        ("graph G {\na -- b\n}", {}, ""),
        ('<?xml version="1.0"?>\n<gexf><graph/></gexf>', {}, ""),
    ],
)
def test_doubts_and_damage_are_refused_at_the_field_that_settles_them(text, options, pointer):
    assert refused(text, **options)["pointer"] == f"/edge_list{pointer}"


def test_xml_entities_are_never_resolved(tmp_path):
    (secret := tmp_path / "secret").write_text("2")
    graph = '<graphml><graph><edge source="1" target="3">&e;</edge></graph></graphml>'
    for entity in '"2"', f'SYSTEM "{secret.as_uri()}"':
        assert "entities" in refused(f"<!DOCTYPE graphml [<!ENTITY e {entity}>]>{graph}")["detail"]


def test_the_options_and_the_reading_go_through_http(api):
    spread = {"transmissibility": 0.4, "tracing_coverage": 0.2, "tracing_failure": 0.1}
    log = {"edge_list": (CASES / "time-first.txt").read_text(), "runs": 10}
    assert (
        api.refusal("/v1/network/simulate", {"scenario": spread} | log)["pointer"]
        == "/edge_list_columns"
    )
    result = api.simulate(
        "network", spread, **log, edge_list_columns=[2, 3], edge_list_min_weight=2
    )
    assert (result["graph"]["nodes"], result["graph"]["edges"]) == (4, 2)
    assert (result["reading"]["weight"], result["reading"]["columns_ignored"]) == ("rows", ["1"])


@pytest.mark.parametrize("cell", ["#DIV/0!", "many"])
def test_a_labelled_matrix_with_a_bad_cell_is_not_read_as_edges(cell):
    text = f",a,b,c\na,0,2,{cell}\nb,2,0,3\nc,5,3,0\n"
    assert "not a square matrix" in refused(text)["detail"]


def test_a_banner_below_other_text_is_not_read_as_edges():
    assert "must start as Matrix Market" in refused("Contacts\n" + market(False))["detail"]


def test_a_commented_header_wins_over_an_odd_first_row():
    assert size("# time,user_a,user_b\nnoon,1,2\n20,2,3\n40,3,\u22121\n") == (3, 2)
