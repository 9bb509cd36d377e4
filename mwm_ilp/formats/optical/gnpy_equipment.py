"""GNPy's equipment library, as far as it decides which frequencies a line carries."""

from __future__ import annotations

from functools import cache
from pathlib import Path
from typing import Any

from ...errors import InputError
from ..documents import brief, member, members, objects_with, text_member
from ..draft import at
from ..parts import FileParts
from ..source import Source
from .gnpy_lines import metres
from .records import Record, Remarks, account, word
from .spectrum import GHZ, HZ, Spectrum, band, hertz

# GNPy's own defaults: for an amplifier, for the reference signal (SI), and for the longest span.
AMPLIFIER_BAND = Spectrum.of((191_275 * GHZ, 196_125 * GHZ))
_SIGNAL = {"f_min": 191.35e12, "f_max": 196.1e12}
_LONGEST_SPAN_METRES = 150_000


def band_of(record: Any) -> Spectrum:
    """Read the range from ``f_min`` to ``f_max``."""
    low, high = (hertz(member(record, name), name, HZ) for name in ("f_min", "f_max"))
    return band(low, high, "f_min to f_max")


def names(record: Any, *path: str) -> list[str]:
    """Return the list of names at a path; empty if there is none."""
    found = member(record, *path) or []
    if not isinstance(found, list) or not all(isinstance(name, str) for name in found):
        raise InputError(f"{path[-1]!r} must be a list of names, not {brief(found)}")
    return [" ".join(name.split()) for name in found]


def library_in(source: Source) -> Record | None:
    """Return the equipment library that a file holds, under any wrappers."""
    return next(objects_with(source.json, "Edfa"), None) if source.is_json else None


class Equipment:
    """The amplifiers of a library by their variety, and its defaults for automatic design."""

    def __init__(self, source: Source, parts: FileParts, remarks: Remarks) -> None:
        self._source, self._remarks = source, remarks
        self._band = cache(self._read_band)
        with source.blamed():
            library = library_in(source)
            if library is None:
                raise InputError("this is no GNPy equipment file: it has no 'Edfa' list")
            self._amplifiers = {
                name: entry
                for entry in members(library, "Edfa")
                for name in (text_member(entry, "type_variety"), *names(entry, "other_name"))
            }
            self._roadms = _by_variety(members(library, "Roadm"))
            with at("SI"):
                signals = _by_variety(members(library, "SI")) or {"default": {}}
                first = signals.pop("default" if "default" in signals else next(iter(signals)))
                self.design_bands = [band_of(_SIGNAL | si) for si in (first, *signals.values())]
            with at("Span"):
                span = next(iter(members(library, "Span")), None)
                self.longest_span = metres(span, "max_length") or _LONGEST_SPAN_METRES
        used = {"Edfa": "the amplifiers' bands"}
        used |= dict.fromkeys(("SI", "Roadm", "Span"), "which amplifiers automatic design adds")
        irrelevant = "Fiber RamanFiber Transceiver library-information"
        account(parts, "equipment section", [library], used, irrelevant)

    def restrictions(self, roadm: Record, name: str) -> list[str]:
        """Return a ROADM's ``booster_variety_list`` or ``preamp_variety_list``."""
        if member(roadm, "params", "restrictions", name) is not None:
            return names(roadm, "params", "restrictions", name)
        variety = str(member(roadm, "type_variety") or "default")
        return names(self._roadms.get(variety), "restrictions", name)

    def varieties(self, multiband: bool) -> list[str]:
        """Return the names of the multiband amplifiers, or of the others."""
        return [v for v, entry in self._amplifiers.items() if _is_multiband(entry) == multiband]

    def choices(self, allowed: list[str], multiband: bool) -> list[str]:
        """Return the varieties from which automatic design may choose."""
        return [
            v
            for v in self.varieties(multiband)
            if (v in allowed if allowed else member(self._amplifiers[v], "allowed_for_design"))
        ]

    def stages(self, variety: str) -> list[Spectrum]:
        """Return the band of an amplifier, or one for each part of a multiband amplifier."""
        entry = self._entry(variety)
        parts = names(entry, "amplifiers") if _is_multiband(entry) else [variety]
        return list(map(self._band, parts))

    def _entry(self, variety: str) -> Record:
        if variety not in self._amplifiers:
            raise InputError(
                f"the amplifier variety {variety!r} is not in {self._source.path}: add it there, "
                "or give the equipment file that GNPy used"
            )
        return self._amplifiers[variety]

    def _read_band(self, variety: str) -> Spectrum:
        entry = self._entry(variety)
        with self._source.blamed(), at(f"amplifier {variety!r}"):
            if member(entry, "f_min") is not None:
                return band_of(entry)
        name = member(entry, "advanced_config_from_json")
        if not (name := name or member(entry, "default_config_from_json")):
            return AMPLIFIER_BAND
        try:
            config = Source.open(Path(self._source.path).with_name(Path(str(name)).name))
        except (InputError, ValueError):
            remark = f"{brief(name)} cannot be opened, so GNPy's default band was assumed"
            self._remarks.add(remark, "amplifier type", variety, "put it beside the equipment file")
            return AMPLIFIER_BAND
        with config.blamed():
            return band_of(next(objects_with(config.json, "f_min"), None))


def _is_multiband(entry: Record) -> bool:
    return word(member(entry, "type_def")) == "multiband"


def _by_variety(entries: list[Record]) -> dict[str, Record]:
    return {str(member(entry, "type_variety") or "default"): entry for entry in entries}
