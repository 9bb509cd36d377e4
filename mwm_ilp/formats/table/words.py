"""The words that people type into the cells of a link table, as `as_word` spells them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from enum import Enum
from functools import lru_cache

from ..cells import folded, tidy


class State(Enum):
    """What a status says: of a channel, free or used, and of a link, up or down."""

    FREE = "free"
    USED = "used"
    UP = "up"
    DOWN = "down"


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split(", "))


FREE = _words(
    "free, available, avail, open, unused, idle, spare, vacant, unassigned, unallocated, not used, "
    "not in use, dark, unlit, frei, verfugbar, libre, livre, disponible, disponivel, libero, "
    "disponibile, vrij, 空闲"
)
USED = _words(
    "occupied, used, in use, inuse, busy, taken, reserved, blocked, allocated, assigned, lit, "
    "provisioned, booked, leased, sold, full, belegt, reserviert, gesperrt, occupe, utilise, "
    "reserve, ocupado, usado, reservado, en uso, em uso, occupato, bezet, 占用"
)
UP = _words(
    "up, ok, active, in service, inservice, operational, enabled, live, online, working, normal, "
    "unlocked, aktiv, in betrieb, actif, en service, activo, ativo, attivo"
)
DOWN = _words(
    "down, out of service, outofservice, oos, failed, faulty, fault, broken, cut, offline, outage, "
    "disabled, inactive, locked, closed, maintenance, in maintenance, under maintenance, retired, "
    "decommissioned, unavailable, not available, defekt, gestort, ausser betrieb, inaktiv, "
    "hors service, inactif, fuera de servicio, inactivo, inativo"
)
YES = _words("1, x, y, yes, true, t, ja, wahr, oui, vrai, si, sim, ✓, ✔, ok")
NO = _words(", 0, -, –, n, no, false, f, nein, falsch, non, faux, nao, nee")
MARKS = FREE | USED | YES | NO

# What may stand in place of a list of channels.
FULL = _words(
    "full, fully used, fully occupied, fully loaded, all used, all taken, all occupied, exhausted, "
    "saturated, congested, none free, none left, none available, no free channels, no capacity, "
    "voll, complet, plein, sature, completo, lleno, cheio, lotado, pieno, vol"
)
NOTHING = _words(
    "none, no, nil, nothing, zero, no channels, keine, keiner, kein, aucun, aucune, ninguno, "
    "ninguna, nenhum, nenhuma, nessuno, geen, нет, 无, ∅"
)
EVERYTHING = _words(
    "all, any, *, all channels, every, everything, full band, whole band, alle, tous, toutes, "
    "todos, todas, tutti, все, 全部"
)
ALL_FREE = _words("all free, all available, fully free, alle frei")
UNCLEAR = _words("empty, leer, vide, vacio, vazio, partial, some, yes, odd, even, c band, l band")
UNKNOWN = _words("tbd, tbc, tba, unknown, pending, n.a., k.a., ??, ???")

# Said of a site, these would change the network or the question.
OF_A_SITE = DOWN | _words("ila, ola, amplifier, amp, fused, terminal, reserved")

# What a column of terminals may hold, besides a terminal's place in the list.
_TERMINAL = YES | _words(
    "terminal, required, source, root, sender, receiver, destination, sink, member"
)
_NO_TERMINAL = (
    NO | NOTHING | _words("—, na, n/a, nan, null, transit, steiner, non terminal, nonterminal")
)

TOTAL = re.compile(r"(?:grand )?(?:totals?|sum|summe|gesamt):?", re.IGNORECASE)

_STATES = {
    word: state
    for state, words in zip(State, (FREE, USED, UP, DOWN), strict=True)
    for word in words
}
_WARNING = re.compile(
    r"(?:do not use|(?:fib(?:er|re)|cable|link) (?:is )?(?:cut|down|broken|failed)|out of service"
    r"|(?:down|cut|failed|broken) (?:since|until)|(?:in use|used|taken|occupied) by)\b"
    r"|(?:reserved|blocked|occupied|in use|used|taken|allocated|assigned)$"
)
_PLAIN_LIST = re.compile("[0-9, -]+")
ANY_WORD = "*"
BLANK = "blank"


@lru_cache(maxsize=1024)
def as_word(cell: str) -> str:
    """Return a cell in lower case, without accents or joining marks, and 1.0 as 1."""
    if ", " in cell and _PLAIN_LIST.fullmatch(cell):
        return cell
    text = unicodedata.normalize("NFKD", folded(tidy(cell[:200])))
    text = re.sub(r"(?<=[a-z])[_-](?=[a-z])", " ", re.sub("[\u0300-\u036f]", "", text))
    text = re.sub(r"(?<=[a-z]{2})[.!]+$", "", text)
    return re.sub(r"^([01])(?:[.,]0*)?(?:e[+-]?0+)?$", r"\1", text)


def is_warning(word: str) -> bool:
    """Tell whether a remark plainly says that its link or channel cannot be had."""
    return word in DOWN or _WARNING.match(word) is not None


def marks_terminal(cell: str) -> bool | None:
    """Tell whether a cell marks a terminal, or return None if it is unclear."""
    if number := re.fullmatch(r"([0-9]{1,9})(?:[.,]0*)?", word := as_word(cell)):
        return int(number[1]) > 0
    return True if word in _TERMINAL else False if word in _NO_TERMINAL else None


def terminal_place(cell: str) -> int:
    """Return the number by which a terminal is sorted. Those without one come first."""
    place = re.match("[0-9]{1,9}", as_word(cell))
    return int(place[0]) if place else 0


def declared_states(named: Mapping[str, str]) -> dict[str, State]:
    """Return the words that the user has explained with ``--columns status:WORD=MEANING``."""
    return {
        key.removeprefix("status:"): State(meaning)
        for key, meaning in named.items()
        if key.startswith("status:")
    }


def state_of(word: str, declared: Mapping[str, State]) -> State | None:
    """Return what a word means: by the user's word, by ours, or by the user's for all others."""
    if not word:
        return declared.get(BLANK)
    return declared.get(word) or _STATES.get(word) or declared.get(ANY_WORD)
