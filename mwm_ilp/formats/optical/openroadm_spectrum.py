"""What an OpenROADM degree has free: its frequency maps, or an older model's list."""

from __future__ import annotations

import base64
import re
from functools import lru_cache

from ...errors import InputError
from ..cells import parse_number
from ..documents import member, members
from ..draft import at
from ..parts import FileParts
from .grid import CHANNEL_WIDTH, CHANNELS, centre
from .records import Record, Remarks, identity, word
from .spectrum import ANCHOR, GHZ, STEP, THZ, Spectrum, band, hertz

_C_BAND_START = 191_325 * GHZ
_CENTRES = frozenset(map(centre, CHANNELS))


class Degrees:
    """Reads the free spectrum of a topology's degrees."""

    def __init__(self, degrees: dict[str, Record], parts: FileParts, remarks: Remarks) -> None:
        self._degrees, self._parts, self._remarks = degrees, parts, remarks
        listed = []
        for name, degree in degrees.items():
            with at(f"node {name!r}"):
                entries = members(degree, "degree-attributes", "available-wavelengths")
                listed += [(entry, _index(entry)) for entry in entries]
        self._index_counts_steps = _counts_steps(listed)

    def free(self, name: str) -> Spectrum:
        """Return what a degree has free, in every band."""
        attributes = member(self._degrees[name], "degree-attributes")
        free, mapped = self._from_maps(members(attributes, "avail-freq-maps"), name)
        listed = members(attributes, "available-wavelengths")
        if listed and not mapped & Spectrum.of((min(_CENTRES), max(_CENTRES))):
            free |= Spectrum.union(self._from_list(entry, name) for entry in listed) - mapped
        elif not mapped:
            self._remark("links are closed for lack of a frequency map", name)
        if self._taken_at_line_ports(name) & free:
            self._remark(
                "the line port counts spectrum as taken that its degree has free",
                name,
                "the degree was believed, as TransportPCE does",
            )
        return free

    def _remark(self, remark: str, name: str, advice: str = "") -> None:
        self._remarks.add(remark, "degree", name, advice)

    def _from_maps(self, entries: list[Record], name: str) -> tuple[Spectrum, Spectrum]:
        """Return what the maps have free, and what they cover."""
        free = covered = Spectrum()
        for entry in sorted(entries, key=lambda entry: not _is_c_band(entry)):
            title = identity(member(entry, "map-name")) or "unnamed"
            if not member(entry, "freq-map"):
                continue
            if not _is_placed(entry):
                self._remark(f"the map {title!r} has no start-edge-freq and was left out", name)
                continue
            with at(f"map {title!r}"):
                own, extent, miscounted = _decoded(entry)
            self._parts.use("frequency map", title, f"free spectrum from {extent}")
            if miscounted:
                self._remark("effective-bits disagrees with the map and was ignored", name)
            if own & covered != free & extent:
                self._remark(
                    "two frequency maps overlap and disagree",
                    name,
                    "cband was believed, or else the first",
                )
            free, covered = free | (own - covered), covered | extent
        return free, covered

    def _from_list(self, entry: Record, name: str) -> Spectrum:
        if member(entry, "frequency") is None:
            if self._index_counts_steps:
                assumed = "193.1 THz + index × 6.25 GHz, as the current model defines it"
            else:
                assumed = (
                    "the channel number of older TransportPCE, 196.1 THz − (index − 1) × 50 GHz, "
                    "and not as the current model's 193.1 THz + index × 6.25 GHz,"
                )
            remark = f"a wavelength's index was read as {assumed}"
            self._remark(remark, name, "a 'frequency' in each entry settles it")
        return self._wavelength(entry)

    def _wavelength(self, entry: Record) -> Spectrum:
        index = _index(entry)
        if member(entry, "frequency") is not None:
            middle = hertz(member(entry, "frequency"), "frequency", THZ)
        elif index is None:
            raise InputError("a wavelength has neither an index nor a frequency")
        elif self._index_counts_steps:
            middle = ANCHOR + index * STEP
        elif index in CHANNELS:
            middle = centre(index)
        else:
            raise InputError(f"the wavelength index {index} has no frequency and is not 1 to 96")
        given = member(entry, "width")
        width = CHANNEL_WIDTH if given is None else hertz(given, "width", GHZ)
        if middle in _CENTRES:
            # On the fixed grid, a smaller width is that of the signal and not of its channel.
            width = max(width, CHANNEL_WIDTH)
        return band(middle - width // 2, middle + width // 2, "a wavelength")

    def _taken_at_line_ports(self, name: str) -> Spectrum:
        taken = Spectrum()
        for port in members(self._degrees[name], "termination-point"):
            for direction in ("tx-ttp-attributes", "rx-ttp-attributes"):
                try:
                    for entry in members(port, direction, "avail-freq-maps"):
                        if member(entry, "freq-map") and _is_placed(entry):
                            own, extent, _ = _decoded(entry)
                            taken |= extent - own
                    used = members(port, direction, "used-wavelengths")
                    taken |= Spectrum.union(map(self._wavelength, used))
                except InputError:
                    self._remark("a line port's own spectrum is faulty and was not compared", name)
        return taken


def _index(entry: Record) -> int | None:
    index = parse_number(member(entry, "index"), "a wavelength's index")
    if index is not None and index != int(index):
        raise InputError(f"a wavelength's index must be a whole number, not {index}")
    return None if index is None else int(index)


def _counts_steps(listed: list[tuple[Record, int | None]]) -> bool:
    """Tell whether a file's indices count steps of 6.25 GHz, and not the 96 channels.

    Entries that also have a frequency show it. So do indices that are no channel numbers, if they
    are spaced as slots are.
    """
    numbered = [(entry, index) for entry, index in listed if index is not None]
    proofs = [
        hertz(frequency, "frequency", THZ) == ANCHOR + index * STEP
        for entry, index in numbered
        if (frequency := member(entry, "frequency")) is not None
    ]
    if proofs:
        return all(proofs)
    return any(index not in CHANNELS for _, index in numbered) and all(
        index % 4 == 0 or member(entry, "width") for entry, index in numbered
    )


def _is_c_band(entry: Record) -> bool:
    return word(member(entry, "map-name")) == "cband"


def _is_placed(entry: Record) -> bool:
    """The model recommends a start for the C band alone."""
    return _is_c_band(entry) or member(entry, "start-edge-freq") not in (None, "")


def _decoded(entry: Record) -> tuple[Spectrum, Spectrum, bool]:
    """Return what a map has free, what it covers, and whether it miscounts its bits."""
    try:
        data = base64.b64decode("".join(str(member(entry, "freq-map")).split()), validate=True)
    except ValueError:
        raise InputError("its freq-map is not valid base64") from None
    start = _frequency(entry, "start-edge-freq", THZ, _C_BAND_START)
    step = _frequency(entry, "freq-map-granularity", GHZ, STEP)
    stated = parse_number(member(entry, "effective-bits"), "effective-bits")
    miscounted = stated is not None and not 0 <= 8 * len(data) - stated < 8
    count = 8 * len(data) if stated is None or miscounted else int(stated)
    extent = band(start, start + count * step, "it")
    return _ones(data, start, step) & extent, extent, miscounted


def _frequency(entry: Record, name: str, unit: int, default: int) -> int:
    given = parse_number(member(entry, name), name)
    return default if given is None else hertz(given, name, unit)


@lru_cache(maxsize=64)
def _ones(data: bytes, start: int, step: int) -> Spectrum:
    """Slot i is bit i mod 8 of byte i div 8, least significant first, and 1 is free."""
    runs = re.finditer("1+", f"{int.from_bytes(data, 'little'):b}"[::-1])
    return Spectrum(tuple((start + run.start() * step, start + run.end() * step) for run in runs))
