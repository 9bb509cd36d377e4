"""The errors that the package raises on purpose."""


class MwmError(Exception):
    """Base of our errors. The message is complete and fit to show to a user."""


class InputError(MwmError, ValueError):
    """A file, graph or option cannot be used. The message names the place and the cause."""


class SolverError(MwmError, RuntimeError):
    """A solver failed, or an answer did not pass the checker."""
