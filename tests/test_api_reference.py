"""The API reference is complete, and says what the docstrings say today."""

import inspect

import pytest
from docstring_parser import numpydoc

import heuristics
import mwm_ilp
from scripts import api_reference


def described(thing):
    entries = numpydoc.parse(thing.__doc__).params
    return {name.lstrip("*") for entry in entries for name in entry.arg_name.split(", ")}


def test_the_page_is_up_to_date():
    is_fresh = api_reference.PAGE.read_text(encoding="utf-8") == api_reference.page()
    assert is_fresh, "docs/api.md is stale; renew it with: python scripts/api_reference.py"


@pytest.mark.parametrize("package", [mwm_ilp, heuristics], ids=lambda package: package.__name__)
def test_every_parameter_is_described_by_its_function_or_its_package(package):
    missing = [
        f"{name}({parameter})"
        for name, thing in api_reference.public(package).items()
        if inspect.isfunction(thing)
        for parameter in inspect.signature(thing).parameters
        if parameter not in described(thing) | described(package)
    ]
    assert missing == []
