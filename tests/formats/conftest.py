"""Ways to make a file and read it."""

from pathlib import Path

import openpyxl
import pytest

from mwm_ilp import read


@pytest.fixture
def samples():
    return Path(__file__).parent / "samples"


@pytest.fixture
def saved(tmp_path):
    """Save text or bytes under a name that gives no format away."""

    def save(content, name="network"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def load(saved):
    return lambda content, *terminals, **options: read(saved(content), *terminals, **options)


@pytest.fixture
def offers():
    """What each link has free, by its ends."""
    return lambda instance: {(u, v): set(free) for u, v, free, *_ in instance.links}


@pytest.fixture
def workbook(tmp_path):
    """Save sheets given as lists of rows; ``edit`` may change the last one first."""

    def save(edit=lambda sheet: None, **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        edit(sheet)
        book.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return save
