"""The band of a GNPy link: from its amplifiers, from its design bands, or by default."""

import json
import random

import pytest

from mwm_ilp import InputError
from tests.formats.optical.documents import amplifier, band, fibre, gnpy, noted, served
from tests.formats.test_bad_input import reshaped
from tests.helpers import seeds

C, L = band(191.5, 195), band(187, 190)
EQUIPMENT = {
    "Edfa": [
        {"type_variety": "plain", "allowed_for_design": True},
        {"type_variety": "narrow", "other_name": ["slim"]} | band(191.4, 195.5),
        {"type_variety": "long", "allowed_for_design": True} | band(186.5, 190.1),
        {"type_variety": "measured", "advanced_config_from_json": "measured.json"},
        {
            "type_variety": "both",
            "type_def": "multi_band",
            "amplifiers": ["plain", "long"],
            "allowed_for_design": True,
        },
    ],
    "SI": [band(192, 195)],
    "Span": [{"max_length": 100, "length_units": "km"}],
    "Roadm": [{"type_variety": "old", "restrictions": {"preamp_variety_list": ["narrow"]}}],
}
FUSED = {"type": "Fused"}
DEFAULT, NARROW, LONG = (191.3, 196.1), (191.425, 195.475), (186.525, 190.075)
BOTH = [(186.525, 190.1), (191.275, 196.1)]
MULTI = "Multiband_amplifier"


def between(element, km=50):
    return [element, fibre(km), element]


def everywhere(**params):
    return {"A": params, "B": params}


def bands(link):
    """The edges of the runs of 50 GHz slots on a link."""
    steps = {round(w / 0.00625) for w in link.wavelengths}
    lows = sorted(round(s * 0.00625 - 0.025, 5) for s in steps if s - 1 not in steps)
    highs = sorted(round(s * 0.00625 + 0.025, 5) for s in steps if s + 1 not in steps)
    return list(zip(lows, highs, strict=True))


@pytest.mark.parametrize(
    ("along", "roadms", "expected"),
    [
        ([fibre()], {}, [DEFAULT]),
        (between(amplifier("slim")), {}, [NARROW]),
        (between(amplifier("plain", params=band(192, 193))), {}, [(192.025, 192.975)]),
        # Design adds a plain amplifier at the far end or mid-way, which moves the guard bands out.
        ([amplifier("narrow"), fibre()], {}, [(191.4, 195.5)]),
        (between(amplifier("narrow"), km=100), {}, [(191.4, 195.5)]),
        (between(amplifier(variety_list=["narrow"])), {}, [NARROW]),
        ([fibre()], everywhere(design_bands=[L]), [LONG]),
        ([fibre()], everywhere(restrictions={"booster_variety_list": ["slim"]}), [(191.4, 195.5)]),
        ([fibre()], everywhere(design_bands=[C, L]), BOTH),
        (between(amplifier("both", MULTI)), {}, BOTH),
        (between(amplifier("both", MULTI, amplifiers=[amplifier("long")])), {}, [LONG]),
        (between(FUSED), {}, [(192, 195)]),
    ],
)
def test_a_link_carries_what_its_amplifiers_pass(load, along, roadms, expected):
    instance = load(gnpy({"AB": along}, **roadms), equipment=EQUIPMENT, width=50)
    assert bands(instance.links[0]) == expected and noted(instance)


def test_guard_bands_lie_at_the_ends_of_the_whole_network(load):
    network = gnpy({"AB": between(amplifier("long")), "BC": between(amplifier("narrow"))})
    instance = load(network, equipment=EQUIPMENT, width=50)
    assert list(map(bands, instance.links)) == [[(186.525, 190.1)], [(191.4, 195.475)]]


def test_a_roadm_inherits_the_restrictions_of_its_variety(load):
    network = gnpy({"AB": [FUSED, fibre()]})
    for roadm in network["elements"][:2]:
        roadm["type_variety"] = "old"
    assert bands(load(network, equipment=EQUIPMENT, width=50).links[0]) == [NARROW]


def test_equipment_limits_the_numbered_channels_too(load):
    instance = load(gnpy({"AB": [fibre()]}), equipment={"x:equipment": EQUIPMENT})
    assert instance.wavelengths == tuple(range(2, 97)) and noted(instance)


def test_a_library_beside_the_topology_is_used(load):
    request = {"topology": gnpy({"AB": between(amplifier("long"))}), "equipment": EQUIPMENT}
    assert bands(load({"gnpy-api:api": request}, width=50).links[0]) == [LONG]


def test_an_open_choice_gives_what_every_candidate_passes(load):
    network = gnpy({"AB": between(amplifier(variety_list=["plain", "narrow"]))})
    instance = load(network, equipment=EQUIPMENT, width=50)
    assert bands(instance.links[0]) == [NARROW] and noted(instance, "--save-network")


@pytest.mark.parametrize("along", [[fibre()], [amplifier("narrow"), fibre()]])
def test_a_library_that_allows_no_design_still_gives_its_band(load, along):
    instance = load(gnpy({"AB": along}), equipment={"Edfa": EQUIPMENT["Edfa"][1]}, width=50)
    assert bands(instance.links[0]) == [NARROW] and noted(instance, "may add no amplifier")


def test_an_amplifier_has_the_band_of_its_own_file(load, saved):
    network = gnpy({"AB": between(amplifier("measured"))})
    missing = load(network, equipment=EQUIPMENT, width=50)
    assert bands(missing.links[0]) == [DEFAULT] and noted(missing, "'measured.json'")
    saved(json.dumps(band(192, 194)), "measured.json")
    assert bands(load(network, equipment=EQUIPMENT, width=50).links[0]) == [(192.025, 193.975)]


def per_degree(name):
    """The L band on both directions of AB, under a ROADM whose other degrees have the C band."""
    yang = [{"degree_uid": name.format("B", "BA"), "design_bands": [L]}]
    return {
        "A": {"design_bands": [C], "per_degree_design_bands": {name.format("A", "AB"): [L]}},
        "B": {"design_bands": [C], "per_degree_design_bands_targets": yang},
    }


@pytest.mark.parametrize(
    ("along", "roadms", "expected", "notes"),
    [
        ([fibre()], {}, [DEFAULT], []),
        (between(amplifier("long")), {}, [DEFAULT], ["named amplifiers"]),
        (between(amplifier("", MULTI)), {}, [DEFAULT], ["one band only"]),
        ([fibre()], everywhere(design_bands=[C, L]), [(187, 190), (191.5, 195)], ["design bands"]),
        (between(amplifier()), everywhere(design_bands=[L, C]), [(191.5, 195)], ["single-band"]),
        ([fibre()], per_degree("{1}.0"), [(187, 190)], ["design bands"]),
        ([fibre()], per_degree("Edfa_booster_{}_to_{}.0"), [(187, 190)], ["design bands"]),
        ([fibre()], {"A": {"design_bands": [L]}}, [], ["design bands", "directions differ"]),
    ],
)
def test_without_equipment_the_design_bands_count(load, along, roadms, expected, notes):
    instance = load(gnpy({"AB": along}, **roadms), width=50)
    assert bands(instance.links[0]) == expected and noted(instance, *notes)


@pytest.mark.parametrize("width", [None, 50])
def test_a_full_l_band_link_has_no_c_band_to_offer(load, width):
    network = gnpy({"AB": [fibre()]}, **everywhere(design_bands=[L]))
    assert load(network, served("A AB.0 B", (-976, -496)), width=width).wavelengths == ()


def test_a_response_outside_the_assumed_band_is_noted(load):
    instance = load(gnpy({"AB": [fibre()]}), served("A AB.0 B", (-800, -792)))
    assert noted(instance, "outside the band")


@pytest.mark.parametrize(
    ("network", "equipment", "message"),
    [
        (gnpy({"AB": [amplifier("rare")]}), EQUIPMENT, "'AB.0'.*'rare' is not in .*equipment.json"),
        (gnpy({"AB": [fibre()]}), {"elements": []}, "equipment.json: this is no GNPy equipment"),
        (gnpy({"AB": [fibre()]}, A={"design_bands": [band(200, 201)]}), EQUIPMENT, "has none"),
        (gnpy({"AB": [fibre()]}, A={"design_bands": [band(0.191, 0.195)]}), None, "units"),
    ],
)
def test_faults_are_named(load, network, equipment, message):
    with pytest.raises(InputError, match=message):
        load(network, equipment=equipment)


def test_damaged_bands_are_read_or_refused_cleanly(load):
    along = {"AB": [fibre(120)], "BC": between(amplifier("both", MULTI))}
    network = gnpy(along | {"CD": [amplifier("measured"), fibre()]}, **per_degree("{1}.0"))
    outcomes = set()
    for seed in seeds(150):
        rng, documents = random.Random(seed), json.loads(json.dumps([network, EQUIPMENT]))
        documents[seed % 2] = reshaped(documents[seed % 2], rng)
        try:
            outcomes.add(bool(load({"x": documents[0]}, equipment=documents[1]).links))
        except InputError:
            outcomes.add(False)
    assert outcomes == {True, False}
