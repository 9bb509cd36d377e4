"""Link tables in every shape, and as people save them."""

import datetime

import pytest

from mwm_ilp import InputError, read

CLEAN = 'source,target,wavelengths,length\nKöln,4,"1-3, 12",25.5\n4,NA,3,1200\nNA,007,4,510\n'
HEAD, ROWS = CLEAN.split("\n", 1)
SEMICOLONS = "source;target;wavelengths;length\nKöln;4;1-3,12;25,5\n4;NA;3;1.200\nNA;007;4;510\n"


def column(header, *cells):
    """A path 0 - 1 - 2 ... whose links have these cells."""
    return f"source\ttarget\t{header}\n" + "".join(
        f"{i}\t{i + 1}\t{c}\n" for i, c in enumerate(cells)
    )


def test_clean_table(load):
    instance = load(CLEAN)
    assert [link[:4] for link in instance.links] == [
        ("Köln", 4, (1, 2, 3, 12), 25.5),
        (4, "NA", (3,), 1200),
        ("NA", "007", (4,), 510),
    ]
    assert instance.notes == ()


SAVED_AS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-le"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "separate accents": CLEAN.replace("ö", "o\u0308"),
    "semicolons and decimal commas": SEMICOLONS,
    "separator line": "sep=;\n" + SEMICOLONS,
    "title": "Links; as of May, 2024\n\n" + CLEAN,
    "year as a title": "2024\n" + CLEAN,
    "title with an open quote": '19" racks\n' + CLEAN,
    "empty rows": f"\n{HEAD}\n\n,,,\n  \n{ROWS},,,\n",
    "units": f"{HEAD}\n,,,(km)\n{ROWS}",
    "totals": CLEAN + "Total,8,,1735.5\n",
    "comment": f"{HEAD}\n# checked, twice\n{ROWS}",
    "header twice": CLEAN + HEAD,
    "other headers": f"Node A , NODE B,Free channels,Distance [km]\n{ROWS}",
    "stray spaces": CLEAN.replace("4,NA,3", "\xa04 , NA\u200b , 3 "),
    "4.0 for 4": CLEAN.replace("4,NA,3", "4.0,NA,3.0"),
    "letter case": CLEAN.replace("NA,007", "na,007"),
    "trailing separator": CLEAN.replace("\n", ",\n"),
    "thousands": CLEAN.replace("1200", '"1,200"'),
    "fence": f"```csv\n{CLEAN}```\n",
    "Markdown": "|source|target|channels|km|\n|---|--:|--|-|\n|Köln|4|1-3, 12|25.5|\n"
    "|4|NA|3|1200|\n|NA|007|4|510|",
    "spaces": "source target  channels km\nKöln 4 1-3,12 25.5\n4    NA 3 1200\nNA 007 4 510\n",
}


@pytest.mark.parametrize("way", SAVED_AS)
def test_same_result_however_saved(load, way):
    assert load(SAVED_AS[way]) == load(CLEAN)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1 2 5-7"], [{1, 2, 5, 6, 7}]),
        (["1 – 3; 9", "4..5", "7 to 8"], [{1, 2, 3, 9}, {4, 5}, {7, 8}]),
        (["[1, 2]", "{3}", "['a', 'b c']", "[]"], [{1, 2}, {3}, {"a", "b c"}, set()]),
        (["ch1-ch3", "CH2 ch5"], [{"ch1", "ch2", "ch3"}, {"ch2", "ch5"}]),
        (["01-03", "02"], [{1, 2, 3}, {2}]),
        (["007", "7"], [{"007"}, {7}]),
        (["red | Circle Line", "A-1"], [{"red", "Circle Line"}, {"A-1"}]),
        (["193.10 THz", "193.1, 193.15"], [{193.1}, {193.1, 193.15}]),
        (["193,1", "193,1; 193,125", "194"], [{193.1}, {193.1, 193.125}, {194}]),
        (["193,1, 193,2", "1550,12"], [{193.1, 193.2}, {1550.12}]),
        (["193,1", "5,6,7"], [{193, 1}, {5, 6, 7}]),
        (["193,194", "1,2"], [{193, 194}, {1, 2}]),
        (["4,0", "5,0", "7"], [{4}, {5}, {7}]),
        (["1", "", "none", "n/a"], [{1}, set(), set(), set()]),
        (["NA", "BA"], [{"NA"}, {"BA"}]),
    ],
)
def test_lists(load, offers, cells, expected):
    assert list(offers(load(column("wavelengths", *cells))).values()) == expected


@pytest.mark.parametrize("date", ["08-Jan", "Jan-08", "1/8/2024", "2024-01-08", "08. Jan", "45299"])
def test_range_turned_into_a_date(load, date):
    with pytest.raises(InputError, match=r"row 3, column 'channels'.*date"):
        load(column("channels", "1-4", date))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (column("channels", "8-1"), "row 2.*runs backwards"),
        (column("channels", "1-"), "no range"),
        (column("channels", "193.1-193.4"), "no known step"),
        (column("channels", "193,1", "5"), "decimal comma"),
        (column("channels", "193,1,193,2"), "decimal comma"),
        (column("channels", "193.1 THz", "1550 nm"), "mixed"),
        (column("channels", "#REF!"), "spreadsheet error"),
        (column("channels", "all"), "--channels N"),
        (column("occupied", "1"), "--channels N"),
        (column("Channels (used)", "1"), "--channels N"),
        (column("length", "-3"), "negative"),
        (column("channel\twavelength", "1\t2"), "choose with --columns"),
        (column("ch1\tch2", "1\tmaybe"), "row 2, column 'ch2'.*no mark"),
        ("source,target,channels\na,b,1,2\n", "row 2 has 4 cells.*quotes"),
        ("source,target,frequency,,\na,b,193,1,\n", "row 2.*beside the wavelengths"),
        ('source,target,channels\na,b,"1\nb,c,2\n', "row 2.*never closed"),
        ("source,target,channels\na,,1\n", "row 2: 'target' is empty"),
        ("source,target,channels\na,b,1\nA,c,1\n", "letter case"),
        ("source,target,channels\n", "no rows"),
        ("x,y,z\na,b,1\n", "--columns"),
        (column("channel", "Москва").encode("cp1251"), "line 2.*--encoding"),
    ],
)
def test_message_names_the_cause(load, text, cause):
    with pytest.raises(InputError, match=cause):
        load(text)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (column("channels", 80, 96), "not as a count"),
        (column("channels", "red blue"), "counts as one wavelength"),
        (column("channels", 1, 2, "tbd"), "'tbd' among the channel numbers"),
        (column("channels", 1, ""), "empty in 1 row"),
        (column("label", "x"), "'label' was read as the wavelengths"),
        (column("band", 1), "--columns wavelengths="),
        (column("channel", 1) + "Bonn\tBonn.\t1", "look alike"),
    ],
)
def test_doubts_are_noted(load, text, note):
    assert note in " ".join(load(text).notes)


def test_named_encoding(load):
    data = column("channel", "Москва").encode("cp1251")
    assert load(data, encoding="cp1251").wavelengths == ("Москва",)


def test_rows_of_a_pair_are_united(load, offers):
    instance = load("from,to,channel\na,b,1\nb,a,2\na,a,3\n")
    assert offers(instance) == {("a", "b"): {1, 2}}


def test_one_label_may_hold_a_comma(load):
    assert load(column("line", "Hammersmith, City", "Circle")).wavelengths == (
        "Circle",
        "Hammersmith, City",
    )


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (column("1\t2\t3", "1\t0\t1", "0\t1.0\t"), {}, [{1, 3}, {2}]),
        (column("193,1\t193,2\tnote", "x\t\tnew", "\tX\t"), {}, [{193.1}, {193.2}]),
        (column("red\tblue", "yes\tno", "TRUE\tTRUE"), {}, [{"red"}, {"red", "blue"}]),
        (column("ch1\tch2", "free\tused"), {}, [{"ch1"}]),
        (column("ch1\tch2", "\tused"), {}, [{"ch1"}]),
        (column("ch1\tch2", "1\t0"), {"columns": "occupied=ch1..ch2"}, [{"ch2"}]),
        (column("occupied", "1-2, ch4", "", "all"), {"channels": 4}, [{3}, {1, 2, 3, 4}, set()]),
        (column("used", 1) + "1\t0\t2\n", {"channels": 3}, [{3}]),
        (column("channel\tstatus", "1\tfree", "2\tused"), {}, [{1}, set()]),
        (column("channel\tstatus", "1\tfree", "2\tused"), {"channels": 2}, [{1, 2}, {1}]),
        (column("channel\toccupied", "1\t0", "2\t1"), {}, [{1}, set()]),
        (column("channels", "all", "2"), {"channels": 2}, [{1, 2}, {2}]),
        (column("x", "1"), {"columns": {"occupied": "X"}, "channels": 2}, [{2}]),
        ("p,q,r\na,b,7\n", {"columns": "source=q,target=p,wavelengths=r"}, [{7}]),
        (
            "BA,LHR,JFK\nAF,CDG,JFK\n",
            {"columns": "source=2,target=3,wavelengths=1"},
            [{"BA"}, {"AF"}],
        ),
        ("airline,from,to\nBA,LHR,JFK\n", {"columns": "source=2,target=3,wavelengths=1"}, [{"BA"}]),
    ],
)
def test_shapes(load, offers, text, options, expected):
    assert list(offers(load(text, **options)).values()) == expected


def test_channels_never_guesses(load):
    with pytest.raises(InputError, match="occupied=channels"):
        load(column("channels", "1-2"), channels=4)
    with pytest.raises(InputError, match="row 2: 5 is not one of the channels 1 to 4"):
        load(column("occupied", "5"), channels=4)


def test_names_are_not_paired_with_ids(load):
    header = "airline,airline ID,source airport,source airport id,"
    header += "destination airport,destination airport id"
    assert load(f"{header}\nBA,7,LHR,1,JFK,2\n").links[0][:3] == ("LHR", "JFK", ("BA",))


@pytest.mark.parametrize(
    "text", [column("length", 5), column("wavelengths", ""), column("active", 1)]
)
def test_no_wavelengths_are_invented(load, text):
    assert load(text).bare


def test_side_tables_are_found_or_named(saved):
    links = saved("station1,station2,line\n1,2,7\n", "metro.links.csv")
    stations = saved('id,name,latitude,longitude\n1,"Bank, East",51,0\n2,Oval,52,1\n', "s.csv")
    lines = saved("line,name\n7,Northern\n", "l.csv")
    assert read(links).names == {}
    named = read(links, ["oval"], node_table=stations, wavelength_table=lines)
    assert (named.terminals, named.wavelengths, named.positions[2]) == (
        (2,),
        ("Northern",),
        (1, 52),
    )
    stations.rename(links.with_name("metro.stations.csv"))
    lines.rename(links.with_name("metro.lines.csv"))
    found = read(links, ["oval"])
    assert found == named
    assert "metro.lines.csv" in " ".join(found.notes)


def test_side_table_never_merges_wavelengths(saved):
    links = saved("source,target,line\n1,2,7\n2,3,8\n", "links.csv")
    lines = saved("id,name\n7,Red\n8,Red\n", "lines.csv")
    assert read(links).wavelengths == (7, 8)
    with pytest.raises(InputError, match="two wavelengths the name 'Red'"):
        read(links, wavelength_table=lines)


SHEET = [["source", "target", "channels"], [7, "NA", 4.0], [None, 5, "1-2"]]


def test_workbook_is_read_as_it_is_shown(workbook, offers):
    def edit(sheet):
        sheet["A4"].number_format = "000"
        sheet.merge_cells("A4:A5")

    path = workbook(edit, Notes=[["Draft"]], Links=[["Our links"], [], *SHEET])
    assert offers(read(path)) == {("007", "NA"): {4}, ("007", 5): {1, 2}}


def test_choice_of_sheet(workbook):
    path = workbook(May=SHEET[:2], June=[SHEET[0], ["a", "b", 1]])
    assert "not 'June'" in read(path).notes[0]
    assert read(path, sheet="june").nodes == ("a", "b")
    with pytest.raises(InputError, match="'May', 'June'"):
        read(path, sheet="July")


@pytest.mark.parametrize(
    ("cell", "cause"),
    [(datetime.datetime(2024, 1, 8), "date"), (datetime.time(1, 8), "time"), ("=1+1", "formula")],
)
def test_workbook_cells_that_cannot_be_trusted(workbook, cell, cause):
    with pytest.raises(InputError, match=f"row 3, column 'channels'.*{cause}"):
        read(workbook(Links=[*SHEET[:2], ["a", "b", cell]]))
