"""Every kind of data gives the command line's communities, in the caller's own objects."""

import itertools
import subprocess
import sys

import coterie
import igraph
import networkx
import numpy
import pandas
import polars
import pytest
from scipy import sparse

TRIANGLES = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 5), (5, 3)]
HALVES = {frozenset({0, 1, 2}), frozenset({3, 4, 5})}


def groups(result):
    return {frozenset(community.members) for community in result.communities}


def named(communities):
    return [(each["label"], each["members"]) for each in communities]


def as_networkx(edges, nodes):
    graph = networkx.from_pandas_edgelist(edges)
    graph.add_nodes_from(nodes.set_index("id").to_dict("index").items())
    return (graph,)


def as_matrix(edges, nodes):
    return networkx.to_scipy_sparse_array(as_networkx(edges, nodes)[0], nodes["id"]), nodes


KINDS = {
    "pandas": lambda edges, nodes: (edges, nodes),
    "pandas with an index": lambda edges, nodes: (edges, nodes.set_index("id")),
    "pandas, shuffled": lambda edges, nodes: (edges[::-1], nodes.sample(frac=1, random_state=1)),
    "polars": lambda *frames: [polars.DataFrame(frame.to_dict("list")) for frame in frames],
    "networkx": as_networkx,
    "networkx with a frame": lambda edges, nodes: (networkx.from_pandas_edgelist(edges), nodes),
    "igraph": lambda edges, nodes: (igraph.Graph.DataFrame(edges, False, nodes, use_vids=False),),
    "scipy": as_matrix,
    "pairs": lambda edges, nodes: (zip(edges["source"], edges["target"], strict=True), nodes),
}


@pytest.mark.parametrize("method", ["auto", "cesna"])
@pytest.mark.parametrize("kind", KINDS)
def test_the_communities_are_the_command_lines(kind, method, planted, detected):
    edges, nodes = map(pandas.read_csv, planted[:2])
    expected = detected(*planted[:2], "--method", method, "--seed=3")
    result = coterie.detect(*KINDS[kind](edges, nodes), method=method, seed=3)
    assert len(expected["communities"]) > 1
    assert named(result.to_dict()["communities"]) == named(expected["communities"])
    own = dict(zip(map(str, nodes["id"]), nodes["id"], strict=True))
    assert result.communities[0].members == [
        own[id] for id in expected["communities"][0]["members"]
    ]


@pytest.mark.parametrize("method", [each["id"] for each in coterie.methods()])
def test_paths_give_the_command_lines_json(method, planted, detected):
    expected = detected(*planted[:2], "--truth", planted[2], "--method", method)
    result = coterie.detect(planted[0], str(planted[1]), method, truth=planted[2], threads=1)
    assert result.to_dict() == expected


def test_a_folder_is_read_whole(planted, detected):
    assert coterie.detect(planted[0].parent).to_dict() == detected(planted[0].parent)


def test_nodes_that_look_alike_stay_apart_and_come_back_as_they_were():
    class Person:
        def __str__(self):
            return "1 (2)"

    left, right = [1, "1", "", ("a", 1), " 1"], [Person(), Person(), "007", 7, frozenset({2})]
    graph = networkx.Graph([*itertools.combinations(left, 2), *itertools.combinations(right, 2)])
    assert groups(coterie.detect(graph, method="leiden")) == {frozenset(left), frozenset(right)}


def test_a_frames_ids_come_back_as_they_were():
    ids = ["#a", "007", "7", "NA", "Lima, Peru", 'say "é"']
    edges = pandas.DataFrame([(ids[a], ids[b]) for a, b in TRIANGLES], columns=["from", "to"])
    assert groups(coterie.detect(edges, method="leiden")) == {
        frozenset(ids[:3]),
        frozenset(ids[3:]),
    }


@pytest.mark.parametrize(
    "data",
    [
        pandas.DataFrame(TRIANGLES),
        pandas.DataFrame(TRIANGLES, columns=["source", "target"], dtype=float),
        pandas.DataFrame(TRIANGLES, columns=["a", "b"]).value_counts().to_frame(),
        networkx.to_pandas_adjacency(networkx.Graph(TRIANGLES)),
        networkx.to_numpy_array(networkx.Graph(TRIANGLES)),
        sparse.triu(networkx.to_scipy_sparse_array(networkx.Graph(TRIANGLES))),
        networkx.MultiDiGraph(TRIANGLES),
        networkx.MultiGraph(TRIANGLES).edges,
        networkx.to_pandas_adjacency(networkx.Graph(TRIANGLES[::-1])).sort_index(),
        pandas.DataFrame(TRIANGLES, columns=[7, 9]),
        igraph.Graph(TRIANGLES),
    ],
    ids=type,
)
def test_other_shapes_of_one_network(data):
    result = coterie.detect(data, method="leiden")
    assert groups(result) == HALVES
    assert result.scores["modularity"] == pytest.approx(5 / 14, abs=1e-4)


@pytest.mark.parametrize(
    "with_ids",
    [
        lambda frame: frame.assign(age=numpy.arange(20)[::-1] + 5),
        lambda frame: frame.assign(rank=numpy.arange(20) * 7 % 20),
        lambda frame: frame.assign(node=range(20))[::-1].reset_index(drop=True),
        lambda frame: frame.assign(who=range(20)).set_axis(range(90, 110)).rename_axis("row"),
        lambda frame: frame.assign(id=[*map(str, range(20))]).iloc[[0, *range(20)]],
    ],
)
def test_attributes_reach_the_right_nodes(with_ids):
    nodes = with_ids(pandas.DataFrame({"office": ["Oslo"] * 10 + ["Lima"] * 10}))
    scope = {"min_degree": numpy.int64(1)}
    result = coterie.detect(networkx.ring_of_cliques(2, 10), nodes, "leiden", scope=scope)
    assert "out_of_scope" not in result.to_dict()
    assert "office = Oslo: 100% here, 0% elsewhere" in result.communities[0].facts


def test_a_matrix_takes_its_nodes_from_a_list():
    matrix = networkx.to_scipy_sparse_array(networkx.Graph(TRIANGLES))
    result = coterie.detect(matrix, numpy.array([*"fedcba"]), "leiden")
    assert groups(result) == {frozenset("abc"), frozenset("def")}


@pytest.mark.parametrize("weight", ["weight", "calls", None])
def test_modularity_is_networkxs_with_the_chosen_weight(weight):
    graph = networkx.karate_club_graph()
    for source, target, attributes in graph.edges(data=True):
        attributes["calls"] = 1 + source * target % 5
    for data in graph, networkx.to_pandas_edgelist(graph):
        result = coterie.detect(data, method="leiden", weight=weight)
        expected = networkx.community.modularity(graph, groups(result), weight=weight)
        assert result.scores["modularity"] == pytest.approx(expected, abs=1e-4)


def test_a_bipartite_graph_has_two_modes():
    assert any(
        "two modes" in note for note in coterie.detect(networkx.davis_southern_women_graph()).notes
    )


def test_pythons_types_decide_what_a_column_is():
    graph = networkx.ring_of_cliques(2, 12)
    for node, attributes in graph.nodes(data=True):
        side = node // 12
        attributes |= {"zip": ["1050", "2000"][side], "likes": {["a;b", "c"][side], "tea"}}
        attributes["pos"] = (node / 7, 0.5)
    frame = pandas.DataFrame.from_dict(dict(graph.nodes(data=True)), orient="index")
    from_frames = coterie.detect(networkx.to_pandas_edgelist(graph), frame.drop(columns="pos"))
    for result in coterie.detect(graph), from_frames:
        first = next(each for each in result.to_dict()["communities"] if "0" in each["members"])
        facts = {(fact["column"], fact["value"]) for fact in first["attributes"]}
        assert facts == {("zip", "1050"), ("likes", "a;b")}
    assert '"pos"' in coterie.detect(graph).notes[0]


def test_ground_truth_is_scored_against_and_explains_nothing():
    graph = networkx.karate_club_graph()
    assert any(community.facts for community in coterie.detect(graph).communities)
    result = coterie.detect(graph, truth="club")
    assert result.scores["nmi"] > 0.5
    assert not any(community.facts for community in result.communities)


def test_no_library_is_needed():
    program = f"""
import sys, coterie
assert coterie.detect({TRIANGLES})._repr_html_()
assert not {{"numpy", "pandas", "networkx", "igraph", "scipy"}} & set(sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0


@pytest.mark.parametrize(
    ("data", "options", "error", "message"),
    [
        (TRIANGLES, {"method": "magic"}, coterie.Error, "magic"),
        (TRIANGLES, {"method": "leiden", "resolutoin": 1}, coterie.Error, "resolutoin"),
        (TRIANGLES, {"method": "leiden", "resolution": -1}, coterie.Error, "resolution"),
        (TRIANGLES, {"seed": -1}, coterie.Error, "seed must be a whole number"),
        (TRIANGLES, {"scope": {"node": "x"}}, coterie.Error, "`node`"),
        (TRIANGLES, {"weight": "calls"}, coterie.Error, '"calls"'),
        (TRIANGLES, {"truth": "club"}, coterie.Error, '"club"'),
        (TRIANGLES, {"nodes": 3}, TypeError, "nodes must be"),
        ([("a", "b", "heavy")], {}, coterie.Error, "between 'a' and 'b'"),
        ([(1,)], {}, TypeError, "A link must be"),
        (networkx.Graph(), {}, coterie.Error, "no nodes"),
        (numpy.ones((2, 3)), {}, coterie.Error, "square"),
        (numpy.ones((2, 2)), {"nodes": ["a"]}, coterie.Error, "2 different nodes"),
        ("absent.csv", {}, FileNotFoundError, "absent.csv"),
        (3, {}, TypeError, "not int"),
    ],
)
def test_bad_input_says_what_is_wrong(data, options, error, message):
    with pytest.raises(error, match=message):
        coterie.detect(data, **options)


def test_a_bad_file_has_the_command_lines_message(tmp_path, command_line, capfd):
    path = tmp_path / "broken.graphml"
    path.write_text("<graphml><graph><node id='a'></graph>")
    with pytest.raises(subprocess.CalledProcessError):
        command_line("detect", path)
    with pytest.raises(ValueError, match="broken.graphml") as raised:
        coterie.detect(path)
    assert capfd.readouterr().err == f"error: {raised.value}\n"
