"""A short way to write a table and see what it leaves free."""

import pytest


@pytest.fixture
def table(load):
    """Read rows given as ``a | b | 1-4``, the first of them the header."""

    def read(*rows, **options):
        return load("".join(row.replace("|", "\t") + "\n" for row in rows), **options)

    return read


@pytest.fixture
def path(table):
    """Read a path n0 - n1 - n2 ... whose links have these further columns."""

    def read(header, *cells, **options):
        rows = (f"n{i}|n{i + 1}|{cell}" for i, cell in enumerate(cells))
        return table(f"from|to|{header}", *rows, **options)

    return read


@pytest.fixture
def free():
    """What each link has free, in the order of the links."""
    return lambda instance: [set(link.wavelengths) for link in instance.links]
