"""``mwm solve``."""

import json

from ..network import File, Reading, reads_networks
from ..options import TimeLimit


@reads_networks
def command(file: File, time_limit: TimeLimit = None, *, reading: Reading) -> None:
    """Find a tree with the fewest wavelengths, and prove it."""
    from ...solving import solve

    print(json.dumps(solve(reading.load(file), time_limit=time_limit).to_dict()))
