"""What a release offers to programs, as plain data. This file runs on every release."""

import dataclasses
import inspect
import io
import json
import shlex
from contextlib import redirect_stderr, redirect_stdout

import typer

import heuristics
import mwm_ilp
from mwm_ilp import cli
from mwm_ilp.instance import Instance, Link

REQUIRED = "(required)"
# The keys below these are names of algorithms, packages or wavelengths, which may come and go.
OPEN_MAPPINGS = {"warm_starts", "versions", "marked", "details"}
# These hold the user's own names, whose types depend on which of several optima is found.
NAMES = {"source", "target", "wavelength", "wavelengths[]"}


def network():
    """A small network with every kind of detail. Its optimum is 2: 1 or "red", with 2 or 193.1."""
    links = [
        Link("a", 4, (1, "red"), 2.5),
        Link("a", 4, (3,), 7),
        Link(4, "4", (2, 193.1), 1),
        Link("4", (0, "x"), (1, "red"), 4),
        Link("a", "=1+1", (3,), 1),
        Link("=1+1", "4", (5,), 1),
        Link("a", (0, "x"), (), 9),
    ]
    details = {"names": {4: "Köln, Hbf"}, "positions": {"a": (-0.5, 51.0)}, "name": "stored"}
    return Instance.build(["alone"], links, ["a", 4, "4", (0, "x")], **details)


def offered():
    """Return everything public by name, and the classes that users meet only as return values."""
    found = {
        f"{package.__name__}.{name}": getattr(package, name)
        for package in (mwm_ilp, heuristics)
        for name in package.__all__
    }
    demo = mwm_ilp.read("demo")
    verdict = mwm_ilp.verify(demo, [1])
    comparison = mwm_ilp.compare(demo, [], solver="cbc")
    returned = {
        "a link": demo.links[0],
        "a verdict": verdict,
        "a fault": verdict.faults[0],
        "a certificate": mwm_ilp.certify(demo),
        "a comparison": comparison,
        "a row": comparison.rows[0],
        "a summary": comparison.summary[0],
        "a picture": mwm_ilp.draw(demo),
        "an explanation": mwm_ilp.explain(demo),
        "a model file": mwm_ilp.export(demo, kind="lp"),
    }
    return found | {name: type(value) for name, value in returned.items()}


def signatures(things):
    """Return the parameters of each function, public constructor and method."""
    functions = {}
    for name, thing in things.items():
        if inspect.isfunction(thing) or (dataclasses.is_dataclass(thing) and "." in name):
            functions[name] = thing
        if inspect.isclass(thing) and not issubclass(thing, Exception):
            own = (member for member in vars(thing) if not member.startswith("_"))
            methods = {f"{name}.{member}": getattr(thing, member) for member in own}
            functions |= {key: f for key, f in methods.items() if callable(f)}
    functions["mwm_ilp.instance.Link"] = Link
    return {name: _parameters(function) for name, function in functions.items()}


def _parameters(function):
    """Return for each parameter its place (a position, or its kind) and its default."""
    described = {}
    for position, p in enumerate(inspect.signature(function).parameters.values()):
        if p.kind in (p.VAR_POSITIONAL, p.VAR_KEYWORD):
            described[p.kind.description] = [p.kind.description, None]
            continue
        default = REQUIRED if p.default is p.empty else repr(p.default)
        default = getattr(p.default, "__name__", default)  # a function's repr has its address
        described[p.name] = ["keyword" if p.kind is p.KEYWORD_ONLY else position, default]
    return described


def contents(thing):
    """Return the attributes of a class, the bases of an error, or the entries of a table."""
    if inspect.isfunction(thing):
        return []
    if not inspect.isclass(thing):
        return list(thing)
    if issubclass(thing, Exception):
        return [base.__name__ for base in thing.__mro__[1:-2]]
    fields = [f.name for f in dataclasses.fields(thing)] if dataclasses.is_dataclass(thing) else []
    return sorted(name for name in {*vars(thing), *fields} if not name.startswith("_"))


def flags():
    """Return the flags and arguments of each command: what they take, and their defaults."""
    root = typer.main.get_command(cli.build_app())
    described = {}
    for name, command in {"": root, **root.commands}.items():
        arguments = [p for p in command.params if p.param_type_name == "argument"]
        described[f"mwm {name}".strip()] = {
            spelling: [
                "switch" if getattr(p, "is_flag", False) else "value",
                p.multiple or p.nargs == -1,
                REQUIRED if p.required else repr(p.default),
            ]
            for p in command.params
            for spelling in (
                [f"argument {arguments.index(p)}"] if p in arguments else p.opts + p.secondary_opts
            )
        }
    return described


def outcome(line):
    """Run a command line. Return its exit status, and the layout of what it prints for programs."""
    out = io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True)
    with redirect_stdout(out), redirect_stderr(io.TextIOWrapper(io.BytesIO(), "utf-8")):
        status = cli.run(shlex.split(line))
    printed = out.buffer.getvalue().decode()
    if "--csv" in line:
        layout = [f"column {i}: {name}" for i, name in enumerate(printed.split()[0].split(","))]
    else:
        layout = sorted(set(_paths(json.loads(printed)))) if printed.startswith("{") else []
    return {"status": int(status), "layout": layout}


def _paths(value, path=""):
    """Yield the path and the type of every value of a JSON document."""
    last = path.rpartition(".")[2]
    if last in NAMES:
        yield path
    elif isinstance(value, dict) and last not in OPEN_MAPPINGS:
        for key, part in value.items():
            yield from _paths(part, f"{path}.{key}")
    elif isinstance(value, list):
        yield f"{path}[]"
        for part in value:
            yield from _paths(part, f"{path}[]")
    else:
        yield f"{path}: {'number' if type(value) in (int, float) else type(value).__name__}"
