"""The exit statuses of ``mwm``."""

from enum import IntEnum


class Status(IntEnum):
    """What a script can tell from the way a command ended."""

    DONE = 0
    REJECTED = 1
    BAD_INPUT = 2
    INFEASIBLE = 3
    FAILURE = 4
    UNKNOWN = 5
    INTERRUPTED = 130
