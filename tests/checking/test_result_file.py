"""Solutions are read as people save them."""

import json
from pathlib import Path

import openpyxl
import pytest

import mwm_ilp
from mwm_ilp import InputError
from mwm_ilp.instance import Instance, Link
from mwm_ilp.reports.answer_files import read_solution, read_wavelengths

NETWORK = Instance.build(
    ["NA", "007", 4],
    [Link("NA", "007", (1, 193.1)), Link("007", 4, (2, 3)), Link("NA", 4, (4,))],
    "all",
    names={4: "Köln, West"},
)
TREE = [("NA", "007", 193.1), ("007", 4, 2)]


@pytest.fixture
def read(tmp_path):
    def from_content(content):
        path = tmp_path / "answer"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_solution(path, NETWORK)

    return from_content


def test_a_stored_result_still_opens():
    path, instance = Path(__file__).with_name("nsfnet-result-format-1.json"), mwm_ilp.read("nsfnet")
    assert sorted(read_wavelengths(path, instance)) == [4, 8, 12, 13]
    assert mwm_ilp.verify(instance, path).gap == 0


@pytest.mark.parametrize(
    "content",
    [
        "source,target,wavelength\nNA,007,193.1\n007,4,2\n",
        "\ufeffMy tree\r\n\r\nFrom;To;Channel\r\n na ;007;193,1\r\n;;\r\n007;4.0;2.0\r\n",
        'λ,Node A,Node B,km\n193.1 THz,NA,007,5\n02,007,"Köln, West",6\n'.encode("utf-16"),
        "u\tv\twavelength\nNA\t007\t193.10\n007\tKöln, West\t2".encode("cp1252"),
        "NA,007,193.1\n007,4,2\n",
        "source,target,wavelength\nＮＡ,007,193.1\n007,4,2\nTotal,11,195.1\n",
        "# links\nNA 007 193.1\n007 4 2\n",
        json.dumps(TREE),
        json.dumps(
            {"tree": [{"source": u, "target": str(v), "wavelength": w} for u, v, w in TREE]}
        ),
    ],
)
def test_trees(read, content):
    assert read(content).links == TREE


@pytest.mark.parametrize(
    "content",
    [
        "1,2,3",
        "1-3\n",
        "1 2 3",
        "1\n2\n\n3.0\n",
        "Best so far\nWavelength\n1\n2\n3\n",
        "wavelengths\n1, 2; 3",
        "[1, 2, 3]",
        "channel,remarks\n1,ok\n2,\n3,new\n",
        '#mine\nwavelength\n1\n""\n2\n3\n',
        "{1, 2, 3}",
        '{"wavelengths": ["1", 2, 3]}',
    ],
)
def test_sets(read, content):
    solution = read(content)
    assert (solution.links, solution.wavelengths) == (None, [1, 2, 3])


@pytest.mark.parametrize(
    ("rows", "used"),
    [([("From", "To", "Channel"), *TREE], [193.1, 2]), ([("Channel",), (1,), (2,)], [1, 2])],
)
def test_workbooks(tmp_path, rows, used):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(tmp_path / "answer.xlsx")
    assert read_wavelengths(tmp_path / "answer.xlsx", NETWORK) == used


def test_a_link_with_no_choice_needs_no_wavelength(read):
    assert read("source,target\nNA,4\n").links == [("NA", 4, 4)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("wavelength\n1\n#DIV/0!\n", "spreadsheet error"),
        ("target,wavelength\n4,1\n", "name the columns"),
        ("source,target\nNA,007\n", "row 2: the link offers a choice"),
        ("source,target,wavelength\nNA,,1\n", "row 2: a link needs both"),
        ("source,target,wavelength\n007,4,2-3\n", "row 2: a tree's link has one wavelength"),
        ("p,q,r\nNA,007,1\n", "name the columns"),
        ("1\n3-Jan\n", "row 2: .* date"),
        ('{"tree": [', "not valid JSON"),
        ('{"format": 2, "tree": []}', "format 2 is unknown"),
        ('{"tree": 3}', "'tree' must be a list"),
        ('{"tree": [{"source": 1}]}', "link 1 of the tree"),
        ('{"wavelengths": [true]}', "cannot be a name"),
        ('{"wavelengths": [1], "objective": -1}', "'objective' must be a number, 0 or more"),
        ('{"wavelengths": [1], "status": "best"}', "'status' must be"),
        ('{"nodes": [], "edges": []}', "looks like a network"),
        ('{"wavelengths": [1], "steps": []}', "--certificate"),
    ],
)
def test_faulty_files_name_the_place_and_the_cause(read, content, message):
    with pytest.raises(InputError, match=f"answer: .*{message}"):
        read(content)


def test_a_named_encoding(tmp_path):
    network = Instance.build([], [Link("Омск", "Томск", (1,))], "all")
    (tmp_path / "tree.csv").write_bytes("from,to,channel\nОмск,Томск,1\n".encode("cp1251"))
    assert mwm_ilp.verify(network, tmp_path / "tree.csv", encoding="cp1251").gap == 0
