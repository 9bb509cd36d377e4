"""GraphML's own ways: nested graphs, edge ids, defaults and several graphs."""

import networkx as nx
import pytest

from mwm_ilp import InputError, read

KEY = '<key id="w" for="edge" attr.name="wavelengths"/>'
NODES = '<node id="a"/><node id="b"/>'


def edge(u, v, free, more=""):
    return f'<edge source="{u}" target="{v}" {more}><data key="w">{free}</data></edge>'


def graph(body, default="undirected"):
    return f'<graph edgedefault="{default}">{body}</graph>'


def document(*graphs, keys=KEY):
    return f"<graphml>{keys}{''.join(graphs)}</graphml>"


@pytest.mark.parametrize(
    ("outer", "inner", "free"),
    [("undirected", "directed", {2}), ("directed", "undirected", {1, 2, 3})],
)
def test_a_nested_graph_has_its_own_default(load, offers, outer, inner, free):
    nested = graph(NODES + edge("a", "b", "1, 2") + edge("b", "a", "2, 3"), inner)
    instance = load(document(graph(f'<node id="group">{nested}</node>', outer)), "all")
    assert (offers(instance), instance.terminals) == ({("a", "b"): free}, ("a", "b"))
    assert "'group'" in instance.notes[0]


def test_a_group_with_a_link_is_a_node(load):
    body = f'<node id="group">{graph(NODES)}</node>' + edge("group", "a", 1)
    assert load(document(graph(body))).nodes == ("group", "a", "b")


def test_an_edge_overrides_the_default(load, offers):
    arcs = edge("a", "b", "1, 2", 'directed="true"') + edge("b", "a", "2", 'directed="true"')
    assert offers(load(document(graph(NODES + arcs)))) == {("a", "b"): {2}}


@pytest.mark.parametrize("keys", [(0, 1), ("north", "south")])
def test_a_directed_multigraph_is_the_same_in_every_form(load, offers, keys):
    multi = nx.MultiDiGraph()
    for key, forth, back in zip(keys, ("1, 5", "2"), ("2, 5", "1"), strict=True):
        multi.add_edge("a", "b", key, wavelengths=forth)
        multi.add_edge("b", "a", key, wavelengths=back)
    forms = [load("\n".join(write(multi))) for write in (nx.generate_graphml, nx.generate_gml)]
    assert [instance.wavelengths for instance in (*forms, read(multi))] == [(5,)] * 3


def test_an_edge_id_is_the_users_unless_networkx_counted_it(load):
    body = NODES + edge("a", "b", 1, 'id="duct 7"') + edge("a", "b", 2, 'id="12"')
    assert [id for _, id in load(document(graph(body))).link_ids] == ["duct 7", 12]
    multi = nx.MultiGraph([("a", "b"), ("a", "b"), ("b", "c")])
    assert load("\n".join(nx.generate_graphml(multi))).link_ids == ()


def test_a_default_serves_only_its_own_kind_and_only_where_data_are_absent(load, offers):
    keys = "".join(f'<key id="k{i}" for="edge"><default>0</default></key>' for i in range(120))
    keys += '<key id="w" for="edge" attr.name="wavelengths"><default>7</default></key>'
    keys += '<key id="w" for="node" attr.name="name"><default>site</default></key>'
    body = NODES + '<node id="c"/><edge source="a" target="b"/>' + edge("b", "c", "")
    instance = load(document(graph(body), keys=keys))
    assert (offers(instance), instance.label("a")) == ({("a", "b"): {7}, ("b", "c"): set()}, "site")


def test_several_graphs_are_several_instances(load):
    text = document(*(graph(NODES + edge("a", "b", free)) for free in (4, 5)))
    assert (load(text).wavelengths, load(text, index=1).wavelengths) == ((4,), (5,))
    assert "first of the file's 2" in load(text).notes[0]


def test_a_label_drawn_in_yed_can_hold_the_wavelengths(load):
    keys = '<key id="g" for="edge" yfiles.type="edgegraphics"/>'
    drawn = '<data key="g"><PolyLineEdge><EdgeLabel>3-4</EdgeLabel></PolyLineEdge></data>'
    text = document(graph(f'{NODES}<edge source="a" target="b">{drawn}</edge>'), keys=keys)
    instance = load(text, columns="wavelengths=label")
    assert (instance.wavelengths, instance.notes) == ((3, 4), ())


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (document(graph(NODES + "<hyperedge/>")), "hyperedge.*a node of its own"),
        (document(graph(NODES, "Directed")), "edgedefault must be"),
        (document(graph(NODES + edge("a", "b", '1</data><data key="w">2'))), "two values"),
        (document(graph(NODES + edge("a", "b", "<ch>4</ch>"))), "'ch'"),
        (
            document(
                graph(NODES + edge("a", "b", "true")),
                keys=KEY.replace("/", ' attr.type="boolean"/'),
            ),
            "True cannot",
        ),
    ],
)
def test_what_cannot_be_a_network_is_refused(load, text, cause):
    with pytest.raises(InputError, match=cause):
        load(text)
