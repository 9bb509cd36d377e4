"""The templates of the pages and of Jupyter's cells."""

import subprocess
import sys

import jinja2
import pytest

from mwm_ilp.drawing.notebook import cell_html
from mwm_ilp.drawing.templates import filled
from tests.helpers import ROOT


def test_every_value_is_escaped_and_its_control_characters_are_spelled_out():
    name = '<i a="b">{{ 1 + 1 }}\x1b'
    cell = cell_html(name, 0, [name], [[name], [name]], None, "")
    assert cell.count(r"&lt;i a=&#34;b&#34;&gt;{{ 1 + 1 }}\x1b") == 4
    assert "<i " not in cell and "\x1b" not in cell


def test_a_missing_value_is_an_error_and_no_gap_in_the_page():
    with pytest.raises(jinja2.UndefinedError, match="headline"):
        filled("drawing/notebook.html", seconds=0, lines=[], rows=[], png="")


def test_what_draws_a_picture_does_not_load_jinja():
    script = "import sys, mwm_ilp.drawing.tradeoff; sys.exit('jinja2' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], cwd=ROOT).returncode == 0
