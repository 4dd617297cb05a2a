"""What can be done with a result."""

import itertools
import json
import math
import pickle
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import coterie
import networkx
import pytest

SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture(scope="module")
def overlapping():
    """Two cliques that share the node 7, and a node without links."""
    graph = networkx.Graph()
    for clique in range(8), range(7, 16):
        graph.add_edges_from(itertools.combinations(clique, 2))
    graph.add_node("<b>&alone")
    return coterie.detect(graph, method="bigclam", communities=2)


def test_the_frame_has_a_row_for_each_membership_and_each_other_node(overlapping):
    frame = overlapping.to_pandas()
    assert list(frame.columns) == ["node", "community", "label", "strength"]
    assert len(frame) == 8 + 9 + 1
    assert frame[frame["node"] == 7]["community"].to_list() == [1, 2]
    assert frame[frame["community"].isna()]["node"].to_list() == ["<b>&alone"]


def test_a_notebook_shows_the_picture_and_the_cards(overlapping):
    root = ElementTree.fromstring(overlapping._repr_html_())
    titled = [group for group in root.iter(f"{SVG}g") if group[0].tag == f"{SVG}title"]
    nodes = {group[0].text: group[1:] for group in titled}
    assert set(nodes) == {*map(str, range(16)), "<b>&alone"}
    cards = [div for div in root.iter("div") if "border-left" in div.get("style", "")]
    colours = [re.search("#[0-9a-f]{6}", card.get("style"))[0] for card in cards]
    assert [nodes[node][0].get("fill") for node in ("15", "0")] == colours
    assert {shape.get("fill") for shape in nodes["7"]} == set(colours)
    assert cards[0][0].text == f"1. {overlapping.communities[0].label}"

    def distance(a, b):
        return math.dist(*([float(nodes[n][0].get(c)) for c in ("cx", "cy")] for n in (a, b)))

    assert distance("0", "1") < distance("0", "15")


def test_the_users_text_stays_text_in_the_cards():
    graph = networkx.ring_of_cliques(2, 10)
    for node in graph:
        graph.nodes[node]["<i>"] = ["<script>", "a&b"][node // 10]
    root = ElementTree.fromstring(coterie.detect(graph)._repr_html_())
    assert "<script>" in "".join(root.itertext())
    assert not [*root.iter("script"), *root.iter("i")]


def test_a_large_network_is_not_drawn():
    shown = coterie.detect([(n, n + 1) for n in range(20_000)], method="leiden")._repr_html_()
    assert "too large to draw" in shown and "smaller communities" in shown and "<svg" not in shown


def test_a_saved_project_opens_with_its_result(tmp_path, detected):
    result = coterie.detect(networkx.les_miserables_graph(), method="leiden", seed=5)
    path = tmp_path / "work.coterie"
    path.write_text("An earlier file")
    result.save(path)
    assert detected(path) == result.to_dict()
    assert list(tmp_path.iterdir()) == [path]


def test_exports_are_the_command_lines(tmp_path, planted, command_line):
    command_line("detect", *planted[:2], "-o", tmp_path / "theirs", "--format=summary")
    result = coterie.detect(planted[:2])
    result.save(tmp_path / "ours", "summary")
    assert (tmp_path / "ours").read_bytes() == (tmp_path / "theirs").read_bytes()
    with pytest.raises(coterie.Error, match="must end in"):
        result.save(tmp_path / "ours.pdf")


def test_a_result_crosses_between_processes(overlapping, tmp_path):
    copy = pickle.loads(pickle.dumps(overlapping))
    assert copy.communities == overlapping.communities
    copy.save(tmp_path / "copy.json")
    assert json.loads((tmp_path / "copy.json").read_text()) == overlapping.to_dict()


def test_the_guides_examples_print_what_it_says(tmp_path):
    guide = (Path(__file__).parents[2] / "docs/python.md").read_text()
    code, printed = (
        re.findall(f"```{kind}\n(.*?)```", guide, re.DOTALL) for kind in ("python", "text")
    )
    assert len(code) > 4
    output = subprocess.check_output([sys.executable, "-c", "".join(code)], cwd=tmp_path, text=True)
    assert output == "".join(printed)


def test_the_stubs_match_the_extension(tmp_path):
    check = [sys.executable, "-m", "mypy.stubtest", "coterie._engine"]
    assert subprocess.run(check, cwd=tmp_path, check=False).returncode == 0
