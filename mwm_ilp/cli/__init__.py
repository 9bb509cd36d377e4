"""The ``mwm`` command. Each module of ``commands`` holds one subcommand, named ``command``."""

from __future__ import annotations

import pkgutil
import sys
from importlib import import_module

import typer

from ..errors import InputError, MwmError
from . import commands


def build_app() -> typer.Typer:
    """Collect the subcommands. They import what is heavy only when they run."""
    app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
    app.callback(help="Exact minimum-wavelength multicast trees.")(lambda: None)
    for module in pkgutil.iter_modules(commands.__path__):
        app.command(module.name)(import_module(f"{commands.__name__}.{module.name}").command)
    return app


def main() -> None:
    """Run the command line, and turn our errors into messages and exit statuses."""
    try:
        build_app()(prog_name="mwm")
    except MwmError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 4)
