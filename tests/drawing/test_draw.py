"""Pictures show the right things, whatever the network and the caller's Matplotlib."""

import base64
import io
import itertools
import json
import re
import subprocess
import sys
from collections import Counter
from xml.etree import ElementTree

import matplotlib
import networkx as nx
import numpy as np
import pytest
from matplotlib.image import imread

import mwm_ilp
from mwm_ilp.drawing import layout
from mwm_ilp.drawing.styles import styles_of
from mwm_ilp.instance import Instance, Link
from tests.teaching.awkward import awkward_instance


def texts(path):
    """What an SVG file says; parsing it also shows that it is well formed."""
    root = ElementTree.parse(path).getroot()
    return [element.text for element in root.iter("{http://www.w3.org/2000/svg}text")]


def written(picture):
    return [text.get_text() for text in picture.figure.axes[0].texts]


@pytest.mark.parametrize(
    ("name", "start"), [("a.svg", b"<?xml"), ("a.PNG", b"\x89PNG"), ("a.pdf", b"%PDF")]
)
def test_each_kind_is_written_and_is_the_same_every_time(cli, tmp_path, name, start):
    contents = []
    for _ in range(2):
        assert cli("draw", "ring", "-o", tmp_path / name).returncode == 0
        contents.append((tmp_path / name).read_bytes())
    assert contents[0].startswith(start)
    assert contents[0] == contents[1]


def test_every_link_of_a_large_tree_has_a_badge_that_none_covers():
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(20, 25), label_attribute="pos")
    for i, link in enumerate(graph.edges):
        graph.edges[link]["wavelengths"] = [i * i % 53 + 100]
    instance = Instance.from_graph(graph, range(0, 500, 9))
    picture = mwm_ilp.draw(instance, result=instance.wavelengths)
    uses = Counter(str(w) for _, _, w in picture.results[0].tree.edges(data="wavelength"))
    assert len(uses) >= 25
    axes = picture.figure.axes[0]
    badges = Counter(text.get_text() for text in axes.texts if text.get_bbox_patch() is None)
    assert all(badges[w] == count + 1 for w, count in uses.items())  # one more in the legend
    names = [text for text in axes.texts if text.get_bbox_patch() is not None]
    assert {text.get_text() for text in names} >= set(map(str, instance.terminals))
    boxes = [item.get_window_extent() for item in (*axes.patches, *names)]
    assert not any(a.padded(-1).overlaps(b) for a, b in itertools.combinations(boxes, 2))


def test_wavelengths_differ_by_more_than_colour():
    styles = styles_of(range(27)).values()
    assert len({(style.colour, style.pattern) for style in styles}) == 27
    assert [style.badge for style in styles_of([193.125, 193.25]).values()] == ["A", "B"]
    assert len({style.badge for style in styles_of([1, "1", *range(1000, 1700)]).values()}) == 702


def test_names_stay_text(tmp_path):
    picture = mwm_ilp.draw(awkward_instance(), tmp_path / "a.svg", labels="all")
    shown = texts(tmp_path / "a.svg")
    assert {"$\\frac{1}{$", "<b>&amp;</b>", "line\\nbreak\\x1b[31m", "東京"} <= set(shown)
    assert any(text.startswith("$bad\\n<i>name</i>$") for text in shown if text)
    picture.save(tmp_path / "a.pdf")


def test_characters_that_no_font_has_are_noted_without_warnings(tmp_path, recwarn):
    instance = Instance.build([], [Link("a", "\U00013000\U0010fffd")])
    assert "fonts" in mwm_ilp.draw(instance, tmp_path / "a.png").notes[0]
    assert not recwarn.list


def test_the_callers_settings_neither_change_nor_matter(tmp_path):
    result = mwm_ilp.solve(mwm_ilp.read("ring"))
    mwm_ilp.draw(result, tmp_path / "plain.svg")
    with matplotlib.rc_context({"text.usetex": True, "savefig.bbox": "tight", "font.size": 30}):
        before = matplotlib.rcParams.copy()
        mwm_ilp.draw(result, tmp_path / "styled.svg")
        assert dict.items(matplotlib.rcParams) == dict.items(before)
    assert (tmp_path / "plain.svg").read_bytes() == (tmp_path / "styled.svg").read_bytes()


def test_pyplot_is_not_loaded():
    script = (
        "import sys, mwm_ilp; mwm_ilp.draw(mwm_ilp.read('demo'), view='network')._repr_png_();"
        "sys.exit('matplotlib.pyplot' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


@pytest.mark.parametrize(
    "graph", [nx.Graph(), nx.empty_graph(1), nx.empty_graph(3), nx.path_graph(2), nx.star_graph(9)]
)
def test_bare_topologies_are_drawn_unsolved(graph):
    picture = mwm_ilp.draw(graph, terminals=list(graph)[:1] if graph.edges else None)
    assert picture.results == []
    assert set(map(str, graph)) <= set(written(picture))


def test_a_network_without_terminals_shows_what_its_links_offer():
    picture = mwm_ilp.draw(mwm_ilp.read("demo"), terminals=[])
    assert {"1, 2", "2"} <= set(written(picture))


def test_coordinates_are_kept_and_the_rest_are_placed_between():
    known = {0: (0.0, 1000.0), 2: (2000.0, 1000.0), 3: (2000.0, 3000.0)}
    points = layout.place(4, [(0, 1), (1, 2), (2, 3)], known)
    shape = (points - points[0]) / (points[2, 0] - points[0, 0])
    assert shape[[2, 3]] == pytest.approx(np.array([[1, 0], [1, 1]]))
    assert all(0.4 < np.hypot(*(shape[1] - shape[v])) < 1.2 for v in (0, 2))


def test_a_ring_without_coordinates_becomes_a_circle():
    points = layout.place(30, [(i, (i + 1) % 30) for i in range(30)], {})
    radii = np.hypot(*points.T)
    assert radii.min() > 0.95 * radii.max()


def test_nodes_in_one_place_are_parted():
    points = layout.spread(np.zeros((6, 2)), np.full(6, 5.0), {})
    assert min(np.hypot(*(a - b)) for a, b in itertools.combinations(points, 2)) > 9


def test_a_link_bends_round_a_node_in_its_way():
    line = layout.route(np.zeros(2), np.array([100.0, 0]), np.array([[50.0, 0]]), 10)
    assert abs(line[10, 1]) >= 10
    assert line[-1] == pytest.approx([100, 0])


def test_infeasible_networks_show_their_groups(cli, tmp_path):
    links = [Link("a", "b", (1,)), Link("b", "c")]
    mwm_ilp.write(Instance.build("abc", links, "all"), tmp_path / "apart.json")
    done = cli("draw", tmp_path / "apart.json", "-o", tmp_path / "a.svg", "--json")
    assert (done.returncode, done.json["results"][0]["status"]) == (3, "infeasible")
    expected = {"group of 2 terminals", "group of 1 terminal", "closed link"}
    assert expected <= set(texts(tmp_path / "a.svg"))


def test_an_approximation_beside_the_optimum(cli, tmp_path):
    assert cli("draw", "ring", "--beside", "li", "-o", tmp_path / "a.svg").returncode == 0
    count = len(mwm_ilp.read("ring").nodes) - 2
    titles = {f"li: {count} wavelengths", "exact: 2 wavelengths, proven optimal"}
    assert titles <= set(texts(tmp_path / "a.svg"))


def test_the_auxiliary_graph_has_the_steiner_tree_of_lemma_1():
    instance = mwm_ilp.read("two-assumptions")
    picture = mwm_ilp.draw(instance, view="auxiliary")
    assert set(map(str, instance.wavelengths)) <= set(written(picture))
    collections = picture.figure.axes[0].collections
    inked = [len(c.get_segments()) for c in collections if c.get_color()[0][0] < 0.2]
    assert max(inked) == picture.results[0].objective + len(instance.terminals) - 1


def test_a_stored_result_is_checked_and_so_is_its_claim(cli, tmp_path):
    stored, svg = tmp_path / "r.json", tmp_path / "a.svg"
    cli("solve", "ring", "--terminals", "a,c2", "-o", stored)
    assert cli("draw", "ring", "--result", stored, "-o", svg).returncode == 0
    assert "r.json: 2 wavelengths, proven optimal" in texts(svg)

    document = json.loads(stored.read_text())
    document["tree"].pop()
    stored.write_text(json.dumps(document))
    before = svg.read_bytes()
    done = cli("draw", "ring", "--result", stored, "-o", svg)
    assert (done.returncode, svg.read_bytes()) == (2, before)
    assert "r.json" in done.stderr


def test_a_long_name_does_not_push_out_the_verdict():
    assert "1 wavelength, proven optimal" in written(
        mwm_ilp.draw(mwm_ilp.read("demo"), title="long " * 50)
    )


def test_wavelengths_that_the_tree_leaves_out_still_count():
    picture = mwm_ilp.draw(mwm_ilp.read("ring"), beside=range(1, 9))
    assert "given: 8 wavelengths, 2 in this tree" in written(picture)


def test_a_result_of_another_network_is_not_called_optimal():
    ring = mwm_ilp.read("ring")
    result = mwm_ilp.solve(ring)
    shortcut = Instance.build(ring.nodes, [*ring.links, Link("a", "b", (1,))], ring.terminals)
    shown = written(mwm_ilp.draw(shortcut, result=result))
    assert "2 wavelengths, with false claims (the optimum is 1)" in " ".join(shown)
    with pytest.raises(mwm_ilp.InputError, match="no tree of this network"):
        mwm_ilp.draw(mwm_ilp.read("demo"), result=result)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("-o", "a.jpg"), ".svg, .png or .pdf"),
        (("-o", "none/a.svg"), "cannot write"),
        (("-o", "a.svg", "--view", "x"), "tree, network, auxiliary"),
        (("-o", "a.svg", "--labels", "x"), "auto, all"),
        (("-o", "a.svg", "--beside", "x"), "neither a file nor"),
        (("-o", "a.svg", "--beside", "li", "--view", "network"), "shows no answer"),
    ],
)
def test_bad_options_are_named(cli, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    done = cli("draw", "demo", *arguments)
    assert done.returncode == 2
    assert message in done.stderr
    assert not list(tmp_path.iterdir())


def test_jupyter_gets_a_table_and_a_picture():
    result = mwm_ilp.solve(awkward_instance())
    page = result._repr_html_()
    assert page.count("<tr>") == result.objective + 1
    assert set(re.findall(r"<(\w+)", page)) == {
        "div",
        "p",
        "strong",
        "table",
        "tr",
        "th",
        "td",
        "img",
    }
    image = imread(io.BytesIO(base64.b64decode(re.search('base64,([^"]+)', page)[1])))
    assert image.std() > 0.05
