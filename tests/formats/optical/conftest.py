"""Ways to read the controllers' documents."""

import json

import pytest

from mwm_ilp import read


@pytest.fixture
def load(saved):
    """Read a document; ``responses`` and ``equipment`` are saved as files beside it."""

    def load(document, *responses, terminals=None, equipment=None, **options):
        if "network" not in document and "response" not in options:
            options["response"] = saved(json.dumps({"response": responses}), "response.json")
        if equipment is not None:
            options["equipment"] = saved(json.dumps(equipment), "equipment.json")
        return read(saved(json.dumps(document)), terminals, **options)

    return load
