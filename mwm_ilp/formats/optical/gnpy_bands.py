"""The frequencies that each line of a GNPy topology carries, before any are taken.

With an equipment library they are what all amplifiers of the line pass, as in GNPy's own spectrum
assignment. Without one they are the topology's design bands, or else GNPy's default band.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce
from itertools import pairwise
from operator import and_
from typing import NamedTuple

from ...errors import InputError
from ..documents import member, members, text_member
from ..draft import at
from .gnpy_equipment import AMPLIFIER_BAND, Equipment, band_of, names
from .gnpy_lines import FIBRES, Line, Topology, metres
from .records import Record, Remarks
from .spectrum import GHZ, Spectrum

_GUARD = 25 * GHZ
_SINGLE, _MULTI = "edfa", "multibandamplifier"
ASK_FOR_EQUIPMENT = "--equipment FILE gives the amplifiers' real bands"
_ASK_FOR_DESIGN = "the topology that GNPy writes with --save-network names every amplifier"


class Band(NamedTuple):
    """What a line passes, and the part of that outside the guard bands."""

    passed: Spectrum
    usable: Spectrum
    assumed: bool = False


def _inside_guards(spectrum: Spectrum) -> Spectrum:
    return Spectrum.of((spectrum.ranges[0][0] + _GUARD, spectrum.ranges[-1][1] - _GUARD))


def without_equipment(topology: Topology, remarks: Remarks) -> dict[Line, Band]:
    """Return each line's design bands, or the default band where it has none."""
    bands = {}
    for line in topology.lines:
        design = _degree_bands(topology, line) or _node_bands(topology, line)
        kinds = {topology.kind[uid] for uid in line.elements}
        if _MULTI in kinds and len(design) < 2:
            remark = "multiband amplifiers were given one band only"
            remarks.add(remark, "line", str(line), ASK_FOR_EQUIPMENT)
        elif _SINGLE in kinds and len(design) > 1:
            design = [next((b for b in design if b & AMPLIFIER_BAND), design[0])]
            remark = f"single-band amplifiers were given the design band {design[0]}"
            remarks.add(remark, "line", str(line), ASK_FOR_EQUIPMENT)
        elif design:
            remarks.add("only the design bands were used", "line", str(line), ASK_FOR_EQUIPMENT)
        if spectrum := Spectrum.union(design):
            bands[line] = Band(spectrum, spectrum)
        else:
            bands[line] = Band(AMPLIFIER_BAND, _inside_guards(AMPLIFIER_BAND), assumed=True)
    return bands


def with_equipment(topology: Topology, equipment: Equipment, remarks: Remarks) -> dict[Line, Band]:
    """Return what each line's amplifiers have in common.

    GNPy keeps one guard band at each end of the whole network's spectrum, and none within it.
    """
    amplifiers = {line: _amplifiers(topology, line, equipment, remarks) for line in topology.lines}
    everything = Spectrum.union(band for bands in amplifiers.values() for band in bands)
    bands = {}
    for line, along in amplifiers.items():
        passed = reduce(and_, along) if along else equipment.design_bands[0]
        bands[line] = Band(passed, passed & _inside_guards(everything) if everything else passed)
    return bands


def names_amplifiers(topology: Topology, line: Line) -> bool:
    """Tell whether the topology gives a variety to a single-band amplifier of the line."""
    amplifiers = (uid for uid in line.elements if topology.kind[uid] == _SINGLE)
    return any(_has_variety(topology.elements[uid]) for uid in amplifiers)


def _has_variety(amplifier: Record) -> bool:
    return member(amplifier, "type_variety") not in (None, "", "default")


def _node_bands(topology: Topology, line: Line) -> list[Spectrum]:
    with at(f"element {line.source!r}"):
        return list(map(band_of, members(topology.elements[line.source], "params", "design_bands")))


def _degree_bands(topology: Topology, line: Line) -> list[Spectrum]:
    """A degree is named after its first element, or after the booster that design will add."""
    params = member(topology.elements[line.source], "params")
    first = line.elements[0] if line.elements else line.target
    booster = f"Edfa_booster_{line.source}_to_{first}"
    with at(f"element {line.source!r}"):
        legacy = member(params, "per_degree_design_bands") or {}
        if not isinstance(legacy, dict):
            raise InputError("'per_degree_design_bands' must map uids to lists of bands")
        degrees = members(params, "per_degree_design_bands_targets")
        degrees = degrees + [{"degree_uid": uid, "design_bands": b} for uid, b in legacy.items()]
        for degree in degrees:
            uid = text_member(degree, "degree_uid")
            if uid in (first, booster) or uid.startswith(f"{booster}_(1/"):
                return list(map(band_of, members(degree, "design_bands")))
    return []


def _amplifiers(
    topology: Topology, line: Line, equipment: Equipment, remarks: Remarks
) -> list[Spectrum]:
    """Return the band of each amplifier that a line has once it is designed."""
    known, open_choices = [], []
    for amplifier, restrictions in _amplifier_sites(topology, line, equipment):
        with at(f"element {member(amplifier, 'uid')!r}"):
            if band := _chosen_band(amplifier, equipment):
                known.append(band)
            else:
                own = names(amplifier, "variety_list") or names(amplifier, "params", "variety_list")
                open_choices.append(own or restrictions)
    if not open_choices:
        return known
    kinds = {topology.kind[uid] for uid in line.elements}
    several = len(_node_bands(topology, line)) > 1
    multiband = _MULTI in kinds or (several and _SINGLE not in kinds)
    design = _degree_bands(topology, line) or _design(topology, line, equipment, known, multiband)
    design = design if multiband else design[:1]
    wanted, designed = Spectrum.union(design), []
    for allowed in open_choices:
        candidates = _covering(design, equipment.choices(allowed, multiband), equipment)
        if not candidates:
            # The library is cut short, or GNPy ran without adding amplifiers.
            nearest = (Spectrum.union(equipment.stages(v)) for v in equipment.varieties(multiband))
            candidates = known or [band for band in nearest if band & wanted]
            if not candidates:
                raise InputError(
                    f"the line from {line} needs an amplifier for {wanted}, and the equipment "
                    "file has none: is it the one that GNPy used?"
                )
            remark = (
                f"design may add no amplifier for all of {wanted}, so the others' band was used"
            )
            remarks.add(remark, "line", str(line), _ASK_FOR_DESIGN)
        elif len(set(candidates)) > 1:
            remark = "design may choose among different bands, so only their common part was used"
            remarks.add(remark, "line", str(line), _ASK_FOR_DESIGN)
        designed.append(reduce(and_, candidates))
    return known + designed


def _amplifier_sites(
    topology: Topology, line: Line, equipment: Equipment
) -> Iterator[tuple[Record, list[str]]]:
    """Yield the line's amplifiers and those that design adds, with the varieties allowed there."""
    elements, kind = topology.elements, topology.kind

    def allowed(before: str, after: str) -> list[str]:
        for uid, name in ((before, "booster_variety_list"), (after, "preamp_variety_list")):
            if kind[uid] == "roadm" and (listed := equipment.restrictions(elements[uid], name)):
                return listed
        return []

    uids = [line.source, *line.elements, line.target]
    for before, uid, after in zip(uids, uids[1:], uids[2:], strict=False):
        if kind[uid] in (_SINGLE, _MULTI):
            yield elements[uid], allowed(before, after)
        elif (metres(member(elements[uid], "params"), "length") or 0) >= equipment.longest_span:
            yield {}, []
    for before, after in pairwise(uids):
        if {kind[before], kind[after]} <= {"roadm", *FIBRES}:
            yield {}, allowed(before, after)


def _chosen_band(amplifier: Record, equipment: Equipment) -> Spectrum:
    """Return the band of an amplifier whose variety the topology names; else no spectrum."""
    varieties = [text_member(part, "type_variety") for part in members(amplifier, "amplifiers")]
    if not varieties and _has_variety(amplifier):
        if member(amplifier, "params", "f_min") is not None:
            return band_of(member(amplifier, "params"))
        varieties = [text_member(amplifier, "type_variety")]
    return Spectrum.union(band for variety in varieties for band in equipment.stages(variety))


def _design(
    topology: Topology, line: Line, equipment: Equipment, known: list[Spectrum], multiband: bool
) -> list[Spectrum]:
    """Return the bands for which GNPy designs a degree that has none of its own."""
    default = _node_bands(topology, line) or equipment.design_bands
    limits = [*known, Spectrum.union(default)] if multiband == (len(default) > 1) else known
    common = reduce(and_, limits) if limits else Spectrum()
    return [Spectrum.of(part) for part in common.ranges] or default


def _covering(design: list[Spectrum], varieties: list[str], equipment: Equipment) -> list[Spectrum]:
    """Return the bands of those varieties in which every stage covers a design band."""
    return [
        Spectrum.union(stages)
        for stages in map(equipment.stages, varieties)
        if stages and all(any(not band - stage for band in design) for stage in stages)
    ]
