"""Cells that stand where channels or lengths should, and mean something else."""

import pytest

from mwm_ilp import InputError, Instance, read, write
from mwm_ilp.instance import Link


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("channels|used|free", ["40|31|9", "40|38|2"]),
        ("total channels|available channels", ["80|3", "80|5"]),
        ("capacity|free", ["96|7", "48|0"]),
        ("used|free", ["30|10"]),
        ("wavelengths|free", ["1-3|3", "4, 9|2"]),
        ("channels|used", ["96|7", "96|9"]),
    ],
)
def test_counts_are_refused(path, header, cells):
    with pytest.raises(InputError, match="holds counts of channels"):
        path(header, *cells)


@pytest.mark.parametrize("header", ["# free channels", "Free (%)", "number of channels", "n_free"])
def test_header_that_says_count_gives_no_wavelengths(path, header):
    instance = path(header, 7, 9)
    assert instance.bare
    assert "holds counts" in instance.notes[0]


def test_counts_with_no_witness_are_noted_and_the_user_has_the_last_word(path, free):
    assert "not as a count" in path("free channels", 13, 57).notes[0]
    assert free(path("used|free", "30|10", columns="wavelengths=free")) == [{10}]


def test_counts_beside_a_list_are_quiet(path, free):
    instance = path("channels|used|free channels|free count", "4|2|1-2|2", "4|3|3|1")
    assert (free(instance), instance.notes) == ([{1, 2}, {3}], ())


@pytest.mark.parametrize("word", ["full", "FULL", "no free channels", "voll", "keine", "blocked"])
@pytest.mark.parametrize("header", ["free channels", "wavelengths"])
def test_words_for_nothing_free_close_the_link(path, free, header, word):
    assert free(path(header, word, word, "C21")) == [set(), set(), {"C21"}]


@pytest.mark.parametrize("word", ["any", "*", "All free", "alle", "unused"])
def test_words_for_everything_need_the_number_of_channels(path, free, word):
    with pytest.raises(InputError, match="--channels N"):
        path("free channels", word, 2)
    assert free(path("free channels", word, 2, channels=2)) == [{1, 2}, {2}]


def test_words_turn_round_among_occupied_channels(path, free):
    instance = path("occupied", "full", "free", "none", 0, 1, channels=2)
    assert free(instance) == [set(), {1, 2}, {1, 2}, {1, 2}, {2}]


@pytest.mark.parametrize(
    "cell", ["empty", "all except 5", "1-8 (not 3)", "5 reserved", "12 free", ">40", "C-band"]
)
def test_remarks_in_place_of_a_list_are_refused(path, cell):
    with pytest.raises(InputError, match="row 3, column 'free channels'"):
        path("free channels", "1-2", cell)


def test_table_may_be_full_throughout(path, free):
    assert free(path("free channels", "Full", "full!")) == [set(), set()]


def test_unknown_is_no_wavelength(path, free):
    assert free(path("channels", "C21", "tbd", "n/a")) == [{"C21"}, set(), set()]


def test_lines_may_have_any_name(path, free):
    assert free(path("line", "Full", "Open")) == [{"Full"}, {"Open"}]


def test_lone_zero_is_noted(path):
    assert "may mean none" in path("free channels", 0, "2-3").notes[0]
    assert path("free channels", 0, "0-3").notes == path("channel", 0, 2).notes == ()


@pytest.mark.parametrize(("cell", "typed"), [(3.7, "3,7"), (2.5, "2,5"), (101102, "101,102")])
def test_list_that_a_spreadsheet_made_a_number_of(workbook, path, cell, typed):
    book = workbook(Links=[["from", "to", "channels"], ["a", "b", "1-3"], ["b", "c", cell]])
    with pytest.raises(InputError, match=f"row 3.*typed as {typed}"):
        read(book)
    assert f"typed as {typed}" in path("channels", "1-3", cell).notes[0]


@pytest.mark.parametrize("cells", [("20-21", 21.5), (193.1, 193), ("[3.7]", "1-3")])
def test_half_channels_and_frequencies_are_numbers(workbook, cells):
    rows = [["from", "to", "channels"], ["a", "b", cells[0]], ["b", "c", cells[1]]]
    assert read(workbook(Links=rows)).notes == ()


@pytest.mark.parametrize(
    ("header", "cells", "options"),
    [
        ("wavelengths", ["[1, 0, 0]", "[0, 1, 1]", "[0, 0, 0]"], {}),
        ("free slots", ["100", "011", "full"], {}),
        ("used channels", ["011", "100", "full"], {}),
        ("occupancy", ["0 1 1", "1 0 0", "1 1 1"], {}),
        ("spectrum mask|free", ["100|1", "011|2", "000|0"], {}),
        ("label", ["100", "011", ""], {"columns": "mask=label"}),
    ],
)
def test_masks_in_a_column(path, free, header, cells, options):
    instance = path(header, *cells, **options)
    assert free(instance) == [{1}, {2, 3}, set()]
    assert len(instance.notes) == 1


def test_bands_keep_equal_numbers_apart(path, free):
    assert free(path("band|channels", "C|1", "L-band|1")) == [{"C1"}, {"L1"}]
    assert free(path("band|channels", "C|1", "L|101")) == [{1}, {101}]


def test_channel_written_in_two_ways_is_noted(path):
    assert "look alike" in path("channels", "C21", 21).notes[0]
    assert "different units" in path("frequency", 193.1, 193100).notes[0]


@pytest.mark.parametrize(
    ("header", "cells", "options"),
    [
        ("length|length_unit", ["5|km", "300|m"], {}),
        ("distance|Unit", ["5|Kilometres", "300|metres"], {}),
        ("Length (m)", [5000, 300], {}),
        ("length_m", [5000, 300], {}),
        ("lengthInMeters", [5000, 300], {}),
        ("Länge [m]", [5000, 300], {}),
        ("length", ["5 km", "300m"], {}),
        ("Length (km)", [5, "300 m"], {}),
        ("length", [5000, 300], {"columns": "unit=m"}),
        ("how far|in", ["5|km", "300|m"], {"columns": "length=how far,unit=in"}),
    ],
)
def test_lengths_end_in_km(path, header, cells, options):
    instance = path(f"channel|{header}", *(f"1|{cell}" for cell in cells), **options)
    assert ([link.length for link in instance.links], instance.notes) == ([5, 0.3], ())


def test_two_marks_in_a_length_show_that_they_group_thousands(path):
    instance = path("channel|length (m)", "1|950.000", "1|1.200.000")
    assert [link.length for link in instance.links] == [950, 1200]


@pytest.mark.parametrize("cells", [("1,200", "1.300"), ("1,5", "2.5", "1.200")])
def test_a_guess_at_the_decimal_mark_of_lengths_is_noted(path, cells):
    (note,) = path("channel|length", *(f"1|{cell}" for cell in cells)).notes
    assert "200 in 'length' was read as" in note


def test_miles_and_a_row_of_units(path, table):
    assert path("miles", 10).links[0].length == path("length", "10 mi").links[0].length == 16.09344
    assert table("from|to|length", "||(m)", "a|b|300").links[0].length == 0.3


def test_doubtful_units_are_reported(path):
    with pytest.raises(InputError, match=r"row 3.*'leagues' is no known unit"):
        path("length|unit", "1|km", "1|leagues")
    assert "first in row 2, were read as km" in path("length", 5, "300 m").notes[0]
    assert "no known unit" in path("length (ms)", 5).notes[0]


@pytest.mark.parametrize(
    "lists",
    [
        [("full",), (1, 2)],
        [("any",), ("open",), ("tbd",), (3,)],
        [(0,), (1, 2)],
        [(3.7,), (1, 2)],
        [("5 reserved",), ("yes",)],
    ],
)
def test_names_like_remarks_survive_writing(tmp_path, lists):
    instance = Instance.build([], [Link(i, i + 1, free) for i, free in enumerate(lists)], name="n")
    write(instance, tmp_path / "n.csv")
    again = read(tmp_path / "n.csv")
    assert (again, again.notes) == (instance, ())


@pytest.mark.parametrize(
    "cells", [("no", "3, 4"), ("n/a", "red"), ("TRUE", "FALSE"), ("tbd", "tbd"), ("x,o,x", "o,x,o")]
)
def test_a_remark_or_flag_under_a_neutral_header_is_never_passed_in_silence(path, cells):
    assert len(path("wavelengths", *cells).notes) == 1


def test_flags_with_their_channels_are_no_names(path):
    with pytest.raises(InputError, match="'1=1' is no list of channels"):
        path("wavelengths", "1=1, 2=0")


@pytest.mark.parametrize(
    "cell",
    [
        "[np.int64(3), np.int64(4)]",
        "array([3, 4], dtype=int32)",
        "array([3., 4.])",
        "frozenset({3, 4})",
        "range(3, 5)",
        "c(3, 4)",
        "3、4",
    ],
)
def test_a_list_as_a_program_prints_it(path, free, cell):
    instance = path("wavelengths", cell, "4, 5")
    assert (free(instance), instance.notes) == ([{3, 4}, {4, 5}], ())


@pytest.mark.parametrize("cell", ["1, 2, ..., 8", "[ 2  3  4 ... 94 95 96]"])
def test_a_list_that_is_cut_short_is_refused(path, cell):
    with pytest.raises(InputError, match="is no list of channels"):
        path("wavelengths", cell)


@pytest.mark.parametrize("header", ["wavelengths", "free channels"])
@pytest.mark.parametrize("cell", ["1:4", "1+2+3", "[(1, 4), (7, 9)]", "[[1, 4], [7, 9]]"])
def test_several_numbers_as_one_name_are_noted(path, header, cell):
    assert len(path(header, cell).notes) == 1


def test_a_placeholder_for_a_node_is_noted(table):
    assert "'?' counts as one node" in table("from|to|channel", "P|?|1", "Q|?|1").notes[0]


def test_a_second_table_below_the_first_is_refused(table):
    with pytest.raises(InputError, match="row 3 is the header of another table"):
        table("from|to|free", "P|Q|1-4", "from|to|occupied", "Q|R|1-4")
