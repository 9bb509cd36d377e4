"""No reader drops a part of a file in silence."""

import pytest

from mwm_ilp import InputError
from mwm_ilp.formats.reading import FORMATS

# For each format: a clean sample, a piece of it, and that piece with a part that no reader knows.
STRANGERS = {
    "json": [
        ("stored-1.json", '"format": 1,', '"format": 1, "zebra": 1,'),
        ("stored-1.json", '"name": "stored"', '"name": "stored", "zebra": 1'),
        ("stored-1.json", '"id": "alone"', '"id": "alone", "zebra": 1'),
        ("stored-1.json", '"length": 7', '"length": 7, "zebra": 1'),
    ],
    "graphml": [
        ("stored-1.graphml", "</edge>", '<data key="zebra">1</data></edge>'),
        ("stored-1.graphml", "</edge>", '<data key="zebra"><a>1</a></data></edge>'),
        ("stored-1.graphml", "</node>", '<data key="zebra">1</data></node>'),
        ("stored-1.graphml", "</graph>", '<data key="zebra">1</data></graph>'),
        ("stored-1.graphml", "</graph>", "<zebra/></graph>"),
    ],
    "gml": [
        ("network.gml", "graph [", "zebra 1 graph ["),
        ("network.gml", "graph [", "graph [ zebra 1"),
        ("network.gml", "node [", "node [ zebra 1"),
        ("network.gml", "edge [", "edge [ zebra 1"),
    ],
    "sndlib": [
        ("sndlib.txt", "LINKS (", "ZEBRA (\n a\n)\nLINKS ("),
        ("sndlib.txt", "LINKS (", "zebra\nLINKS ("),
        ("sndlib.xml", "</link>", "<zebra/></link>"),
    ],
    "stp": [("steiner.gr", "EOF", "SECTION Zebra\nZ 1\nEND\nEOF")],
    "edge-list": [("edges.txt", "100", "100 zebra"), ("networkx.txt", "}", ", 'zebra': 1}")],
    "labelled": [("labelled.txt", "2 3 2", "2 3 2 zebra")],
    "mlst": [("matrices.txt", "0 1", "0 zebra")],
    "table": [("lists.csv", "length", "zebra")],
    "openroadm": [
        ("openroadm.json", '"XPONDER"', '"ZEBRA"'),
        ("openroadm.json", '"link-id"', '"zebra": 1, "link-id"'),
    ],
    "gnpy": [
        ("gnpy.json", '"Edfa"', '"Zebra"'),
        ("gnpy.json", '"elements"', '"zebra": 1, "elements"'),
    ],
}


def test_every_format_is_tried():
    assert {format for format, cases in STRANGERS.items() if cases} == set(FORMATS)


@pytest.mark.parametrize(
    ("format", "name", "piece", "grown"),
    [(format, *case) for format, cases in STRANGERS.items() for case in cases],
)
def test_an_unknown_part_is_reported_or_refused(samples, load, format, name, piece, grown):
    clean = (samples / name).read_text("utf-8")
    assert piece in clean
    assert "zebra" not in " ".join(load(clean, format=format).notes).lower()
    try:
        said = " ".join(load(clean.replace(piece, grown, 1), format=format).notes)
    except InputError as error:
        said = str(error).partition("network: ")[2]
    assert "zebra" in said.lower()
