"""The headers that people give to the columns of a link table, in several languages.

Every pattern is matched against a `header_key`, so it has no capitals, accents or spaces.
"""

from __future__ import annotations

import re
from functools import cache

NOUN = (
    "(?:node|site|station|airport|city|roadm|vertex|pop|stop|end|endpoint|point|location"
    "|knoten|standort|noeud|nodo|no|sitio|sito|ponta|extremo|extremite|locatie|узел|节点|站点)"
)
# The order is that of preference. The words with partners count only as one of those pairs.
STARTS = (
    *("source", "src", "from", "origin", "start", "tail", "von", "quelle", "origem", "origen"),
    *("origine", "depart", "desde", "sorgente", "partenza", "bron", "откуда", "起点", "源", "始点"),
    *("u", "a", "i", "1", "de", "da", "van", "od"),
)
FINISHES = (
    *("target", "destination", "dest", "dst", "to", "sink", "end", "head", "nach", "ziel", "ende"),
    *("destino", "destinazione", "arrivee", "cible", "hasta", "arrivo", "bestemming", "doel"),
    *("куда", "终点", "宿", "終点"),
)
# Where a table has more than two ends' words, as in from, to and source, these belong together.
COUPLES = {"source": ("target", "destination"), "from": ("to",), "src": ("dst",)}
PARTNERS = {
    **{"u": ("v",), "a": ("b", "z"), "i": ("j",), "1": ("2",)},
    **{"de": ("para", "vers", "a"), "da": ("a",), "van": ("naar",), "od": ("do",)},
}

ONE_CHANNEL = (
    "(?:wavelength|channel|lambda|λ|frequency|freq|slot|wl|ch|kanal|wellenlange|frequenz|canal"
    "|canale|kanaal|golflengte|frequence|frequencia|frecuencia|frequenza|longueurdonde"
    "|longituddeonda|comprimentodeonda|lunghezzadonda|kanał|канал)"
)
CHANNEL = (
    f"(?:{ONE_CHANNEL}s?|frequencies?|spectrums?|kanale|kanaele|wellenlangen|wellenlaengen?"
    "|frequenzen|canaux|canais|canales|canali|kanalen|frequenze|longueursdonde|longitudesdeonda"
    "|comprimentosdeonda|lunghezzedonda|kanały|каналы|波长|波道|波長)"
)
TAIL = "(?:list|id|ids|no|nr|number|numbers|name|index|thz|ghz|nm)?"
FREE = (
    "(?:free|available|avail|unused|spare|open|idle|vacant|unassigned|unallocated|freie?r?"
    "|verfugbare?r?|libres?|livres?|disponibles?|disponive(?:l|is)|liber[oi]|disponibil[ei]"
    "|vrije?|beschikba(?:ar|re)|wolne|свободные|空闲|可用|空き)"
)
TAKEN = (
    "(?:occupied|used|inuse|busy|taken|allocated|assigned|reserved|blocked|unavailable|lit"
    "|provisioned|belegte?r?|genutzte?r?|reservierte?r?|occupee?s?|utilisee?s?|ocupad[oa]s?"
    "|usad[oa]s?|utilizad[oa]s?|e[nm]uso|occupat[oi]|bezette?|zajete|занятые|已用|占用|使用中)"
)
LINK = "(?:link|edge|fib(?:er|re|ra)|span|section|segment|cable|oms|strecke|faser|lien|enlace)"
METRES = "(?:m|met(?:er|re|ro)s?|metri)"
UNITS = {
    f"kms?|kilo{METRES}|км": "1",
    f"{METRES}|м": "0.001",
    "mi|miles?|meilen|mil[lh]as": "1.609344",
    "ft|feet|foot": "0.0003048",
    "kft": "0.3048",
}
UNIT = f"(?:{'|'.join(UNITS)})"
LENGTH = (
    "(?:length|distance|dist|len|lange|laenge|entfernung|distanz|longueur|distancia|comprimento"
    "|extensao|lunghezza|distanza|lengte|afstand|długosc|длина|长度|距离|距離)"
)
_STATUS = "(?:status|state|zustand|etat|statut|estado|situacao|stato|статус|状态)"
_COUNT = "(?:count|numberof|numof|noof|num|n|nb|nbof|qty|quantity|total|anzahl|nombrede|percent)"
_ANY_CHANNELS = f"(?:(?:{FREE}|{TAKEN})?{CHANNEL}|{CHANNEL}?(?:{FREE}|{TAKEN}))"

# For each role, the patterns from the likeliest to the least likely.
PATTERNS = {
    "free": (f"{FREE}{CHANNEL}{TAIL}|{CHANNEL}{FREE}", f"(?:is)?{FREE}"),
    "occupied": (f"{TAKEN}{CHANNEL}{TAIL}|{CHANNEL}{TAKEN}", f"(?:is)?{TAKEN}"),
    "wavelengths": (
        f"(?:itu|dwdm|optical|cent(?:er|re|ral))?{CHANNEL}{TAIL}",
        "(?:line|airline|carrier)s?(?:name|code)?",
        "(?:label|colou?r)s?|lineid|airlineid",
    ),
    "mask": (
        f"(?:{FREE}|{TAKEN})?{CHANNEL}?(?:(?:bit)?mask|bitmap|bits|availability|occupancy)",
        f"{CHANNEL}map",
    ),
    "count": (f"{_COUNT}{_ANY_CHANNELS}|{_ANY_CHANNELS}(?:count|qty|total|pct|percent)",),
    "length": (
        f"(?:link|fib(?:er|re)|span)?{LENGTH}(?:in)?{UNIT}?|km",
        f"(?:{LINK}|route|total)?(?:{LENGTH}(?:[ie][nm])?{UNIT}?|kms?|kilo{METRES}|miles)",
        "met(?:er|re)s",
    ),
    "unit": (f"{LENGTH}(?:units?|uom)", "units?|uom|einheit|unite|unidade?|unita"),
    "id": (
        f"{LINK}(?:id|no|nr|number|ref|code)|id{LINK}",
        "(?:link|edge|strecke|lien|enlace)(?:name)?",
        "id|uid|uuid|identifier",
        f"{LINK}(?:name|pair)?|(?:circuit|trunk)(?:id|no|name|ref)?",
        "name|ref|reference",
    ),
    "status": (f"(?:{LINK}|{CHANNEL}|oper|operational|admin|administrative|service)?{_STATUS}",),
    "up": (f"(?:is|{LINK})?(?:active|enabled|up|inservice|operational|online|aktiv|inbetrieb)",),
    "down": (
        f"(?:is|{LINK})?(?:down|disabled|inactive|failed|closed|outofservice|(?:in)?maintenance)",
    ),
    "direction": ("direction|dir|directionality|richtung|sens|sentido|direcao|direccion",),
    "two-way": ("(?:is)?(?:bidirectional|bidi|duplex|twoway)",),
    "one-way": ("(?:is)?(?:directed|unidirectional|oneway)",),
    "band": ("(?:optical|frequency|spectral)?band|bande|banda",),
    "service": (
        "(?:service|customer|client|tenant|demand|lightpath|kunde|dienst|cliente|servicio|servico)"
        f"(?:id|name|no)?|{TAKEN}(?:by|to|for)",
    ),
    "date": (
        "(?:last)?(?:date|updated?|modified|changed|checked|created|installed|verified|audit(?:ed)?"
        "|edited|reviewed|surveyed)(?:on|at|date)?|(?:install|installation|inservice|rfs)date"
        "|timestamp|asof|snapshot|year|month|quarter|datum|stand|fecha|data",
    ),
    "remark": (
        "(?:comment|note|remark|description|desc|memo|info|detail|commentaire|comentario|remarque"
        "|nota)s?|(?:bemerkung|anmerkung|opmerking)(?:en)?|kommentar|notiz|beschreibung|obs"
        "|observa(?:cao|coes|ciones|tions)|descri(?:cao|pcion|zione)|备注",
    ),
    # Facts about a link that tell nothing of what is free on it.
    "description": (
        f"{LINK}?(?:owner|ownership|operator|provider|supplier|vendor|manufacturer|contact|author"
        "|engineer|team|project|ticket|contract|region|country|area|zone|city|province|network)"
        "(?:name|id|code)?|(?:updated|modified|checked|created|edited|owned|maintained)by"
        "|eigentumer|betreiber|proprietaire|proprietario|propietario|operadora?|responsa[bv][le]+"
        "|e?mail|phone|url|version|rev|revision|no|nr|row|index|key|unnamed[0-9]+|geometry|wkt"
        "|(?:fib(?:er|re)|cable)type|fasertyp|srlgs?|networkname|(?:is)?protected",
    ),
    "quantity": (
        f"(?:{LINK}|total|monthly|annual)?(?:cost|price|weight|metric|time|delay|latency|loss"
        "|attenuation|osnr|gsnr|snr|pmd|dispersion|capacity|hops|stops|spans|amplifiers|kosten"
        "|dampfung|custo|coste?o?|cout)(?:db|dbkm|ms|us|s|min|eur|usd|gbps|perkm)?",
    ),
}
# A further column about one end of a link, such as its id or port beside its name.
_END = "|".join((*STARTS, *FINISHES, "b", "z", "v", "2"))
END_DETAIL = (
    f"{NOUN}?(?:{_END}){NOUN}?(?:id|name|code|port|degree|shelf|card|address|city|country"
    f"|lat|latitude|lon|lng|longitude|x|y)|(?:port|degree|lat|latitude|lon|longitude)(?:{_END})"
)
CHANNEL_HEADER = re.compile(
    r"(?:(?:ch|chan|channel|c|λ|lambda|w|wl|wavelength|slot|f|kanal|canal)[ _.#-]*)?"
    r"[0-9]{1,9}(?:[.,][0-9]{1,9})? ?(?:THz|GHz|nm)?",
    re.IGNORECASE,
)


@cache
def _compiled(role: str) -> tuple[re.Pattern[str], ...]:
    """Compile on first use, which spares the start of every command that reads no table."""
    return tuple(map(re.compile, PATTERNS[role]))


def matching(keys: list[str], role: str) -> list[int]:
    """Return the columns that match the likeliest of a role's patterns that any of them does."""
    for pattern in _compiled(role):
        if found := [i for i, key in enumerate(keys) if pattern.fullmatch(key)]:
            return found
    return []


def has_role(key: str, *roles: str) -> bool:
    """Tell whether a header is usual for any of the roles."""
    return any(pattern.fullmatch(key) for role in roles for pattern in _compiled(role))


def lists_channels(key: str) -> bool:
    """Tell whether a header is usual for a list of channels, whatever it says of them."""
    return has_role(key, "free", "occupied", "wavelengths")


def names_labels(key: str) -> bool:
    """Tell whether a header, such as ``line``, is for names that need not be channels at all."""
    return any(pattern.fullmatch(key) for pattern in _compiled("wavelengths")[1:])


def names_one_channel(key: str) -> bool:
    """Tell whether a header is for one channel a row, as ``channel`` is and ``channels`` is not."""
    singular = f"(?:{FREE}|{TAKEN}|itu|dwdm|optical|cent(?:er|re|ral))?{ONE_CHANNEL}{TAIL}"
    return bool(re.fullmatch(singular, key)) and not key.endswith(("s", "list", "kanale"))


def end_name(key: str, words: tuple[str, ...]) -> tuple[str, str, str] | None:
    """Split a header such as ``source airport id`` around its word for an end."""
    match = re.fullmatch(f"({NOUN}?|{NOUN}de)({'|'.join(words)})({NOUN}?(?:id|name|code)?)", key)
    return (match[1], match[2], match[3]) if match and key != "1" else None
