"""``--width`` and the numbered channels against plain enumeration, on random spectrum."""

import random
from fractions import Fraction

import pytest

from mwm_ilp import InputError, solve
from mwm_ilp.formats.optical.spectrum import Spectrum
from mwm_ilp.instance import Instance, Link
from tests.formats.optical.documents import (
    C_START,
    L_START,
    amplifier,
    band,
    degree,
    fibre,
    frequency_map,
    gnpy,
    noted,
    openroadm,
    served,
    terahertz,
)
from tests.helpers import connects, optimum, seeds

# Three narrow bands keep enumeration quick: one in L, and one at each end of the numbered grid.
BANDS = {"lband": L_START, "cband": C_START - 3, "top": 464}
STEPS = 24
EVERY_STEP = {start + i for start in BANDS.values() for i in range(STEPS)}
EMPTY = openroadm([degree(v, frequency_map(range(768))) for v in "AB"], "AB")


def random_load(rng):
    """Links by name, each with the ranges of steps that its two directions have taken."""
    nodes = "ABCDE"[: rng.randint(2, 5)]
    pairs = [rng.choice(nodes[:i]) + v for i, v in enumerate(nodes) if i]
    pairs += ["".join(rng.sample(nodes, 2)) for _ in range(rng.randint(0, 2))]
    most = rng.choice([2, 4, 6])

    def ranges():
        lows = rng.sample(sorted(EVERY_STEP), rng.randint(1, most))
        return [(low, low + 2 * rng.randint(1, 6)) for low in lows]

    return {f"{pair}{i}": (ranges(), ranges()) for i, pair in enumerate(pairs)}


def free_steps(*directions):
    return EVERY_STEP - {s for ranges in directions for a, b in ranges for s in range(a, b)}


def as_openroadm(load, taken, **options):
    nodes, pairs = [], []
    for name, directions in taken.items():
        pairs.append([f"{v}-DEG{name[2:]}" for v in name[:2]])
        for end, ranges in zip(pairs[-1], directions, strict=True):
            maps = []
            for title, start in BANDS.items():
                bits = [s - start for s in free_steps(ranges) if 0 <= s - start < STEPS]
                maps.append(frequency_map(bits, title, *terahertz(start), count=STEPS))
            nodes.append(degree(end, *maps))
    return load(openroadm(nodes, *pairs), terminals="all", **options)


def as_gnpy(load, taken, **options):
    edges = {title: [start, start + STEPS] for title, start in BANDS.items()}
    edges["lband"][0] -= 4  # the guard bands
    edges["top"][1] += 4
    library = [{"type_variety": t} | band(*sorted(terahertz(*e))) for t, e in edges.items()]
    library.append({"type_variety": "all", "type_def": "multi_band", "amplifiers": list(BANDS)})
    wide = amplifier("all", "Multiband_amplifier")
    responses = [
        served(f"{u} {u}{v}{name[2:]}.1 {v}", *ranges)
        for name, directions in taken.items()
        for (u, v), ranges in zip((name[:2], name[1::-1]), directions, strict=True)
    ]
    network = gnpy({name: [wide, fibre(), wide] for name in taken})
    return load(network, *responses, terminals="all", equipment={"Edfa": library}, **options)


def enumerated(taken, slots):
    """The network in which a link offers each named set of steps that it has wholly free."""
    links = []
    for name, directions in taken.items():
        free = free_steps(*directions)
        links.append(Link(*name[:2], tuple(w for w, steps in slots.items() if free >= set(steps))))
    return Instance.build([], links, "all")


def flexible_slots(m):
    return {terahertz(n).pop(): range(n - m, n + m) for n in EVERY_STEP}


def offered(instance):
    return {frozenset(link[:2]): set(link.wavelengths) for link in instance.links}


@pytest.mark.parametrize("reader", [as_openroadm, as_gnpy])
def test_slots_and_optimum_agree_with_enumeration(load, reader):
    optima = set()
    for seed in seeds(60):
        rng = random.Random(seed)
        taken, m = random_load(rng), rng.randint(2, 7)
        instance, expected = (
            reader(load, taken, width=12.5 * m),
            enumerated(taken, flexible_slots(m)),
        )
        assert offered(instance) == offered(expected), seed
        best = optimum(expected) if connected(expected) else None
        assert solve(instance, solver="cpsat").objective == best, seed
        optima.add(best)
    assert optima >= {None, 1, 2}


def connected(instance):
    return connects(instance, instance.wavelengths)


@pytest.mark.parametrize("reader", [as_openroadm, as_gnpy])
def test_numbered_channels_agree_and_are_quiet_only_if_nothing_is_lost(load, reader):
    """With no note, every slot's links are among those of one channel, so no width does better."""
    channels = {k: range(484 - 8 * k, 492 - 8 * k) for k in range(1, 97)}
    outcomes = set()
    for seed in seeds(60):
        taken = random_load(random.Random(seed))
        for forth, _ in taken.values():
            forth.append((L_START, L_START + STEPS))
        instance = reader(load, taken)
        assert offered(instance) == offered(enumerated(taken, channels)), seed
        quiet = not any("--width" in note for note in instance.notes)
        outcomes.add(quiet)
        if quiet:
            slots = links_by_wavelength(enumerated(taken, flexible_slots(1)))
            assert all(any(s <= c for c in links_by_wavelength(instance)) for s in slots), seed
    assert outcomes == {True, False}


def links_by_wavelength(instance):
    return [{e for e, free in offered(instance).items() if w in free} for w in instance.wavelengths]


def test_sets_of_frequencies_behave_as_sets():
    def points(ranges):
        return {f for low, high in ranges for f in range(low, high)}

    for seed in seeds(300):
        rng = random.Random(seed)
        one, other = ([sorted(rng.sample(range(20), 2)) for _ in range(seed % n)] for n in (4, 5))
        a, b = (Spectrum.of(*map(tuple, ranges)) for ranges in (one, other))
        for operation in ("__and__", "__or__", "__sub__"):
            expected = getattr(points(one), operation)(points(other))
            assert getattr(a, operation)(b) == Spectrum.of(*((f, f + 1) for f in expected)), seed


@pytest.mark.parametrize(
    ("width", "steps", "notes"),
    [(Fraction(75, 2), 6, []), (40, 8, ["40 GHz is given 50 GHz"]), (0.05, 2, ["given 12.5"])],
)
def test_a_width_is_rounded_up_to_whole_slots(load, width, steps, notes):
    instance = load(EMPTY, width=width)
    assert len(instance.wavelengths) == 768 - steps + 1 and noted(instance, *notes)


@pytest.mark.parametrize("width", [0, -50, True, False, "50", float("nan"), float("inf"), 50e9])
def test_a_width_must_be_a_positive_number_of_gigahertz(load, width):
    for network in (EMPTY, gnpy({"AB": [fibre()]})):
        with pytest.raises(InputError, match="--width must be a number of GHz"):
            load(network, width=width)
