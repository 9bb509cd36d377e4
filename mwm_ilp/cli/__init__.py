"""The ``mwm`` command. Each module of ``commands`` holds one subcommand, named ``command``."""

from __future__ import annotations

import functools
import gc
import os
import pkgutil
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Annotated, Any

import typer

from .. import __version__
from ..errors import InputError, MwmError
from . import commands
from .command import Subcommand
from .output import emit, stdout_failure, tell
from .status import Status

# The order of the help. A command that is not listed comes last.
ORDER = [
    "solve",
    "tradeoff",
    "info",
    "approx",
    "verify",
    "compare",
    "generate",
    "convert",
    "draw",
    "explain",
    "export",
    "compile",
]

HELP = """Connect the terminals of an optical network with the fewest wavelengths, and prove it.

Try: mwm solve nsfnet
"""

# New objects, and passes over the younger generations. Python's own 700 objects would have the
# imports searched for garbage hundreds of times.
COLLECT_AFTER = 100_000, 2, 2


def main() -> None:
    """Run the command line."""
    gc.set_threshold(*COLLECT_AFTER)
    status = run(sys.argv[1:])
    # Python would end by collecting every module, which only a plug-in's finalisers need.
    if "mwm_ilp.approximation.plugins" not in sys.modules:
        gc.freeze()
    sys.exit(status)


def run(arguments: Sequence[str]) -> int:
    """Run one command line, and return its exit status."""
    try:
        _guarded(lambda: build_app(*arguments[:1])(list(arguments), prog_name="mwm"))()
    except SystemExit as stop:
        return int(stop.code or 0)
    return Status.DONE


def build_app(wanted: str | None = None) -> typer.Typer:
    """Collect the subcommands, or only the one that is wanted."""
    app = typer.Typer(
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,  # Rich's help doubles the time to start
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback(help=HELP)(_options)
    found = [module.name for module in pkgutil.iter_modules(commands.__path__)]
    names = [name for name in dict.fromkeys(ORDER + found) if name in found]
    for name in [wanted] if wanted in names else names:
        module = import_module(f"{commands.__name__}.{name}")
        app.command(name, cls=Subcommand)(_guarded(module.command))
    return app


def _show_version(asked: bool) -> None:
    if asked:
        emit(f"mwm-ilp {__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Take the options that come before a command."""


def _guarded(command: Callable[..., None]) -> Callable[..., None]:
    """Turn every failure into a message and a status, before Typer can give it status 1."""

    @functools.wraps(command)
    def wrapper(**values: Any) -> None:
        try:
            command(**values)
        except (typer.Exit, typer.Abort, typer.BadParameter):
            raise
        except KeyboardInterrupt:
            tell("interrupted")
            sys.exit(Status.INTERRUPTED)
        except Exception as error:
            if os.environ.get("MWM_DEBUG"):
                raise
            known = _as_known(error)
            tell(f"error: {known}")
            sys.exit(Status.BAD_INPUT if isinstance(known, InputError) else Status.FAILURE)

    return wrapper


def _as_known(error: Exception) -> MwmError:
    from ..support.shadowing import shadowing_error

    if isinstance(error, MwmError):
        return error
    if isinstance(error, BrokenPipeError):
        return stdout_failure(error)
    if isinstance(error, MemoryError):
        return MwmError("out of memory")
    if isinstance(error, OSError) and error.strerror:
        return MwmError(f"{error.filename}: {error.strerror}" if error.filename else error.strerror)
    return shadowing_error() or MwmError(
        f"internal error: {type(error).__name__}: {error} (MWM_DEBUG=1 shows the traceback)"
    )
