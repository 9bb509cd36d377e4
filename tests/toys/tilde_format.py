"""A toy file format: the line ``%tilde``, and then a line such as ``a~b~1~2`` for each link."""

from mwm_ilp import InputError, Link
from mwm_ilp.formats.cells import parse_name
from mwm_ilp.formats.draft import Draft, at
from mwm_ilp.formats.parts import FileParts


def recognises(source):
    return source.starts_with("%tilde")


def read(source, options):
    """Return a draft. A line that is listed among its parts, and never claimed, becomes a note."""
    draft = Draft(FileParts(), terminals="all")
    for number, line in source.lines():
        with at(f"line {number}"):
            if line.startswith("%"):
                draft.parts.found("directive", [line])
            elif "~" in line:
                u, v, *wavelengths = map(parse_name, line.split("~"))
                draft.add_link(Link(u, v, tuple(wavelengths)))
            else:
                raise InputError("a link needs two nodes")
    draft.parts.ignore("directive", ["%tilde"])
    return draft
