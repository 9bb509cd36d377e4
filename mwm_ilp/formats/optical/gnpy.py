"""GNPy topologies, less the spectrum that a file of path responses has taken."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from ...errors import InputError
from ...instance import Link
from ...support.garbage_collection import collector_paused
from ..cells import as_name, parse_position
from ..documents import member, objects_with
from ..draft import Draft
from ..options import Options
from ..parts import FileParts
from ..source import Source
from .gnpy_bands import ASK_FOR_EQUIPMENT, Band, names_amplifiers, with_equipment, without_equipment
from .gnpy_equipment import Equipment, library_in
from .gnpy_lines import Line, Topology
from .gnpy_response import Lightpath, lightpaths
from .grid import NARROWEST, Grid, edges
from .records import Record, Remarks, account, identity
from .spectrum import Spectrum

OPTIONS = ("response", "width", "equipment")

_ROLES = {
    "roadm": "a node",
    "transceiver": "a node, or a name for its ROADM",
    **dict.fromkeys(
        ("fiber", "ramanfiber", "fused", "edfa", "multibandamplifier"), "part of a link"
    ),
}
# Power, loss and dispersion decide the quality of a signal, which is outside our problem.
_PHYSICS = """
    add_drop_osnr att_in con_in con_out dispersion dispersion_per_frequency dispersion_slope
    effective_area gamma loss loss_coef loss_coef_per_frequency lumped_losses operational pdl
    per_degree_impairments per_degree_pch_out_db per_degree_power_targets
    per_degree_psd_out_mWperGHz per_degree_psd_out_mWperSlotWidth pmd pmd_coef raman_coefficient
    ref_frequency ref_wavelength system_margin target_out_mWperSlotWidth target_pch_out_db
    target_psd_out_mWperGHz
"""
_CHANNEL_1 = Spectrum.of(edges(1))


def recognises(source: Source) -> bool:
    """``elements`` with ``connections``, or responses, which need their topology."""
    if not source.is_json or not ("connections" in source.text or "response" in source.text):
        return False
    return _topology(source.json) is not None or member(source.json, "response") is not None


def _topology(document: Any) -> Record | None:
    found = objects_with(document, "connections")
    return next((record for record in found if member(record, "elements") is not None), None)


@collector_paused()
def read(source: Source, options: Options) -> Draft:
    """Read a bare topology or, given responses, the wavelengths that they leave free."""
    record = _topology(source.json)
    if record is None:
        raise InputError(
            "no GNPy topology ('elements' and 'connections'); a file of responses goes with its "
            "topology, as in: TOPOLOGY.json --response RESPONSES.json"
        )
    name = str(as_name(member(record, "network_name") or ""))
    draft, remarks = Draft(FileParts(), name=name, bare=options.response is None), Remarks()
    grid = Grid(draft, options.width)
    topology = Topology(record, remarks)
    draft.notes += topology.notes
    _add_nodes(topology, draft)
    _account_for_parts(record, topology, draft.parts, remarks)
    equipment = _equipment(source, options, draft.parts, remarks)
    if options.response is None:
        draft.notes.append("a GNPy topology does not tell what is free; --response FILE does")
        for line in topology.lines:
            draft.add_arc(_arc(line), line.pair, topology.name(line))
    else:
        responses = Source.open(options.response, options.encoding)
        with responses.blamed():
            for path in lightpaths(responses, draft.parts):
                _take(path, topology)
        draft.notes += [f"{responses.path}: {note}" for note in responses.notes]
        if equipment is None:
            bands = without_equipment(topology, remarks)
        else:
            bands = with_equipment(topology, equipment, remarks)
        _add_lines(topology, bands, grid, draft, remarks)
    draft.notes += remarks.notes()
    return draft


def _equipment(
    source: Source, options: Options, parts: FileParts, remarks: Remarks
) -> Equipment | None:
    """A request to GNPy's API holds its library beside its topology."""
    if options.equipment is not None:
        return Equipment(Source.open(options.equipment, options.encoding), parts, remarks)
    if "equipment" in source.text and library_in(source) is not None:
        return Equipment(source, parts, remarks)
    return None


def _add_nodes(topology: Topology, draft: Draft) -> None:
    for uid, node in topology.node_of.items():
        place = member(topology.elements[uid], "metadata", "location")
        if uid == node:
            position = parse_position(member(place, "longitude"), member(place, "latitude"))
            draft.add_node(uid, position=position)
        else:
            draft.aliases[uid] = node


def _arc(line: Line) -> Link:
    return Link(line.source, line.target, (), line.length)


def _add_lines(
    topology: Topology, bands: dict[Line, Band], grid: Grid, draft: Draft, remarks: Remarks
) -> None:
    for line, band in bands.items():
        taken = Spectrum.of(*line.taken)
        free = band.usable - taken
        role = "GNPy's default, assumed" if band.assumed else "carried by links"
        draft.parts.use("band", str(band.usable), role)
        # GNPy's own slots may pass the top of a band by one step, which is too narrow to count.
        if (taken - band.passed).centres(NARROWEST):
            remark = f"responses take spectrum outside the band that was used, {band.passed},"
            remarks.add(remark, "line", str(line), "give GNPy's own library with --equipment")
        if band.assumed and not grid.width:
            free |= Spectrum() if taken & _CHANNEL_1 else _CHANNEL_1
        elif band.assumed and names_amplifiers(topology, line):
            remark = f"the named amplifiers were given GNPy's default band, {band.usable},"
            remarks.add(remark, "line", str(line), ASK_FOR_EQUIPMENT)
        grid.add_arc(_arc(line), free, line.pair, topology.name(line))
    grid.finish()
    if not grid.width and any(band.assumed for band in bands.values()) and grid.stands_alone(1):
        draft.notes.append(
            "with its default amplifiers GNPy refuses channel 1 (196.1 THz), which reaches into a "
            "guard band of 25 GHz; --width 50 or --equipment FILE keeps to what GNPy assigns"
        )


def _take(path: Lightpath, topology: Topology) -> None:
    """Take a lightpath's slots on its fibres, and on the fibres back."""
    for u, v, passed in _legs(path, topology):
        # A regenerator may change the label, so those stated on this link come first.
        slots = {slot for uid in passed for slot in path.slots_after.get(uid, ())} or path.slots
        for line in topology.lines_along(u, v, passed, path.id):
            line.taken += slots


def _legs(path: Lightpath, topology: Topology) -> Iterator[tuple[str, str, list[str]]]:
    node_of = topology.node_of
    for uid in path.route[:1] + path.route[-1:]:
        if uid not in node_of:
            raise InputError(f"response {path.id} ends at {uid!r}: is it for another topology?")
    last, passed = node_of[path.route[0]], []
    for previous, uid in pairwise(path.route):
        if uid not in node_of:
            passed.append(uid)
            continue
        if node_of[uid] != last and not topology.adds_or_drops(previous, uid):
            yield last, node_of[uid], passed
        last, passed = node_of[uid], []


def _account_for_parts(
    record: Record, topology: Topology, parts: FileParts, remarks: Remarks
) -> None:
    used = {"elements": "nodes and links", "connections": "links", "network_name": "name"}
    account(parts, "section", [record], used, "metadata")
    for uid, element in topology.elements.items():
        kind, role = identity(member(element, "type")), _ROLES.get(topology.kind[uid])
        parts.use("element type", kind, role or "passes all light, assumed")
        if role is None:
            remarks.add(f"the unknown type {kind!r} was taken to pass all light", "element", uid)
    elements = list(topology.elements.values())
    used = dict.fromkeys(("uid", "type", "params"), "the element") | {"metadata": "position"}
    used |= dict.fromkeys(("length", "length_units"), "length")
    for name in ("design_bands", "per_degree_design_bands", "per_degree_design_bands_targets"):
        used[name] = "band"
    for name in ("type_variety", "amplifiers", "variety_list", "restrictions", "f_min", "f_max"):
        used[name] = "band, with --equipment"
    records = elements + [member(element, "params") for element in elements]
    account(parts, "element attribute", records, used, f"name {_PHYSICS}")
