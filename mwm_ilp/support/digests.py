"""Short fingerprints of values."""

from __future__ import annotations

import hashlib


def digest(*parts: object) -> str:
    """Return a short hash of values whose ``repr`` tells them apart."""
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:32]
