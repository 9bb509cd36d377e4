"""What all subcommands have in common: the layout of their help, and repeated options."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from typer.core import TyperCommand

from ..errors import InputError
from .output import tell

# The options that say how to work or where to write, and not what is asked. A script may
# override one by giving it again. Any other option takes one value, unless it is a list.
_MEANS = {"solver", "warm_start", "time_limit", "timeout", "threads", "jobs", "scheduler", "output"}
_MEANS_OF = {
    "tradeoff": {"seed"},
    "solve": {"seed", "formulation", "certificate", "remaining", "checkpoint"},
    "approx": {"seed"},
    "verify": {"seed"},
    "compare": {"seed", "formulation", "report", "journal"},
    "draw": {"seed", "labels", "title"},
    "explain": {"seed", "style"},
    "export": {"seed", "kind"},
    "generate": {"name"},
    "convert": {"to"},
}


class Subcommand(TyperCommand):
    """A command that drops no value in silence, and whose plain help has Rich's panels."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Refuse two values for an option that is part of the question."""
        try:
            repeats = list(self._repeats(ctx, args))
        except Exception as error:  # Typer does not export the parser's errors
            self._refuse_uncovered(getattr(error, "option_name", ""))
            raise
        for option, values in repeats:
            told = f"{option.opts[0]} is given as {values[0]!r} and as {values[-1]!r}"
            if option.name not in _MEANS | _MEANS_OF.get(self.name or "", set()):
                raise InputError(f"{told}: it takes one value")
            tell(f"note: {told}; the last counts")
        return super().parse_args(ctx, args)

    def _refuse_uncovered(self, option: str) -> None:
        """Explain an option that only the exact solve can honour."""
        from .question import Asking

        name = option.removeprefix("--").replace("-", "_")
        is_asked = name in ("then", "alternatives") or name in Asking.__annotations__
        if is_asked and self.name in ("approx", "compare"):
            raise InputError(
                f"{self.name} does not cover {option}: its algorithms only look for few "
                f"wavelengths that connect the terminals. mwm solve takes {option}, and with "
                "--time-limit it gives the best tree so far"
            ) from None

    def _repeats(self, ctx: Any, args: list[str]) -> Iterator[tuple[Any, list[str]]]:
        """Yield each option of one value that has several, with the one that counts last."""
        options: list[Any] = [p for p in self.params if p.param_type_name == "option"]
        single = [option for option in options if not option.multiple and not option.is_flag]
        try:
            for option in single:  # the parser then keeps every value
                option.multiple = True
            given, _, _ = self.make_parser(ctx).parse_args(list(args))
        finally:
            for option in single:
                option.multiple = False
        for option in single:
            *earlier, last = given.get(option.name) or [None]
            if others := [value for value in earlier if not _same(value, last)]:
                yield option, [*others, last]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        """Write the arguments, the command's own options, and then each panel."""
        panels: dict[str, list[tuple[str, str]]] = {"Arguments": [], "Options": []}
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                usual = "Arguments" if parameter.param_type_name == "argument" else "Options"
                title = getattr(parameter, "rich_help_panel", None) or usual
                panels.setdefault(title, []).append(record)
        for title, records in panels.items():
            if records:
                with formatter.section(title):
                    formatter.write_dl(records)


def _same(first: str, second: str) -> bool:
    try:
        return first == second or float(first) == float(second)
    except ValueError:
        return False
