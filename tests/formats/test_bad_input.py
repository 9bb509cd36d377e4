"""Limits, and fuzzing: only our own error may come out."""

import gzip
import io
import json
import random
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from mwm_ilp import InputError, read
from mwm_ilp.formats.reading import FORMATS
from mwm_ilp.formats.writing import WRITERS, to_text
from tests.helpers import seeds

SAMPLES = sorted((Path(__file__).parent / "samples").iterdir())
SPLINTERS = [
    *(bytes([byte]) for byte in b"\0\xff\"'\n,;-.[]{}<>()#\\ "),
    *b'null true -1 0 4.0 1e999 NaN 1-8 193,1 "" [] {} [[]] "\\ud800" &#0; &x; all'.split(),
    *("²".encode(), "٣".encode(), b"9" * 25, b"9" * 5000, b"1e-300", b"1e299"),
]
VALUES = [
    None,
    True,
    -1,
    0,
    2.5,
    1e299,
    10**400,
    "",
    "x",
    "\ud800",
    [],
    [None],
    [[1]],
    {},
    {"x": 1},
]


def mutated(data, rng):
    pieces = re.findall(rb"(?s)\w+|.", data)
    for _ in range(rng.choice([1, 1, 2, 4])):
        i = rng.randrange(len(pieces) + 1)
        span = rng.choice([0, 1, 1, 1, 1, 5, len(pieces)])
        pieces[i : i + span] = rng.choice(
            [[], [rng.choice(SPLINTERS)], pieces[i // 2 : i // 2 + 1]]
        )
    return b"".join(pieces)


def reshaped(value, rng):
    """Valid JSON with one value of another kind."""
    if not isinstance(value, dict | list) or not value or rng.random() < 0.1:
        return rng.choice(VALUES)
    key = rng.choice(list(value)) if isinstance(value, dict) else rng.randrange(len(value))
    value[key] = reshaped(value[key], rng)
    return value


def accepts(path, **options):
    try:
        instance = read(path, **options)
    except InputError:
        return False
    return all(to_text(instance, format).encode() for format in WRITERS)


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.name)
def test_fuzzed_samples(saved, sample):
    outcomes = set()
    for seed in seeds(120):
        rng, data = random.Random(seed), sample.read_bytes()
        if sample.suffix == ".json" and seed % 2:
            path = saved(json.dumps(reshaped(json.loads(data), rng)))
        else:
            path = saved(mutated(data, rng))
        if sample.name == "gnpy-response.json":
            outcomes.add(accepts(sample.with_name("gnpy.json"), response=path))
        else:
            outcomes.add(accepts(path, format=None if seed % 8 else rng.choice(list(FORMATS))))
    assert outcomes == {True, False}


def repacked(path, change):
    packed = io.BytesIO()
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name)))
    return packed.getvalue()


def test_fuzzed_workbooks(saved, workbook):
    book = workbook(Links=[["source", "target", "channels"], ["a", 4, "1-3"], [4, "b", 2]])
    outcomes = set()
    for seed in seeds(40):
        rng = random.Random(seed)
        part = rng.choice(["sheet1", "sheet1", "workbook", "styles", "Types"])
        data = repacked(book, lambda n, d, part=part, rng=rng: mutated(d, rng) if part in n else d)
        outcomes.add(accepts(saved(data if seed % 4 else mutated(data, rng))))
    assert outcomes == {True, False}


ENTITIES = '<!DOCTYPE x [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]>'


def test_xml_expands_no_entities(load, saved, workbook):
    outside = f'<!DOCTYPE x [<!ENTITY b SYSTEM "{saved("text", "other").as_uri()}">]>'
    for doctype in (ENTITIES, outside):
        with pytest.raises(InputError, match="entities"):
            load(f'{doctype}<graphml><graph><node id="x"/>&b;</graph></graphml>')
    book = workbook(Links=[["source", "target"], ["a", "b"]])
    with pytest.raises(InputError, match="entities"):
        load(repacked(book, lambda name, data: ENTITIES.encode() * ("sheet1" in name) + data))


def test_a_path_that_is_no_file(tmp_path):
    for path, cause in [
        (tmp_path, "folder"),
        (tmp_path / "x", "no such file"),
        (3, "path of a file"),
    ]:
        with pytest.raises(InputError, match=cause):
            read(path)


TOO_MUCH = {
    "unpacked": lambda: gzip.compress(b" " * 10**6) * 2000,
    "JSON nesting": lambda: "[" * 100_000,
    "JSON objects": lambda: gzip.compress(b'{"edges": [') + gzip.compress(b"{}," * 10**6) * 9,
    "XML nesting": lambda: "<graphml>" + "<a>" * 100_000,
    "GML nesting": lambda: "graph [ " * 100_000,
    "range": lambda: "source,target,channels\na,b,1-99999999999\n",
    "many ranges": lambda: "source,target,channels\n" + "a,b,1-9999\n" * 100_000,
    "cell": lambda: "source,target,channels\na,b," + "1 " * 10**6,
    "rows": lambda: "source,target\n" + "\n" * 3_000_000,
    "Steiner nodes": lambda: "SECTION Graph\nNodes 99999999999\nEND\n",
    "edge-list nodes": lambda: "99999999999\n1\n1 2 3\n",
}
CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
import mwm_ilp
for path in sys.argv[1:]:
    try:
        print(mwm_ilp.read(path))
    except mwm_ilp.InputError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory needs Linux")
def test_limits_hold_within_a_gigabyte(saved):
    paths = [saved(make(), name) for name, make in TOO_MUCH.items()]
    with open(saved("", "huge"), "wb") as huge:
        huge.truncate(5 * 10**9)
    command = [sys.executable, "-c", CAPPED, *paths, huge.name]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    assert len(lines) == len(paths) + 1
    assert [line for line in lines if "the limit is" not in line] == []


def test_an_airline_route_table_is_ordinary(load):
    rows = (f"L{i % 500},P{i % 3400},P{i * 7 % 3391}\n" for i in range(67_000))
    instance = load("airline,source airport,destination airport\n" + "".join(rows))
    assert (len(instance.nodes), len(instance.wavelengths)) == (3400, 500)
