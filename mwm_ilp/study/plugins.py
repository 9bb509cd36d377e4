"""A user's function in a form that can travel to another process or machine."""

from __future__ import annotations

import ast
import codecs
import functools
import importlib.abc
import importlib.util
import os
import pickle
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

import cloudpickle

from ..errors import InputError
from ..shadowing import shadowing_error
from .task import digest

_PRIVATE_NAME = "_mwm_plugin"
_OURS = ("heuristics", "mwm_ilp")


class Source(NamedTuple):
    """A Python file: where it was, and what it held."""

    path: str
    code: bytes


@dataclass(frozen=True)
class SourceFunction:
    """A function of a file, with the modules and packages beside it that the file imports.

    The file is imported under a private name, so one called ``heuristics.py`` shadows nothing.
    """

    function: str
    modules: Mapping[str, Source]

    @classmethod
    def read(cls, file: str, function: str) -> SourceFunction:
        """Take a copy of the source, and check what can be checked without running it."""
        path = Path(file).expanduser().absolute()
        try:
            main = Source(str(path), path.read_bytes())
            if main.code.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
                raise UnicodeError("Python cannot read UTF-16; save the file as UTF-8")
            _require_definition(ast.parse(main.code, file), file, function)
            return cls(function, _with_neighbours(main))
        except OSError as error:
            raise InputError(f"cannot read {error.filename}: {error.strerror}") from error
        except (SyntaxError, ValueError) as error:
            line = getattr(error, "lineno", None)
            place = f"{file}, line {line}" if line else file
            raise InputError(f"{place}: {getattr(error, 'msg', error)}") from error

    @property
    def fingerprint(self) -> str:
        return digest(self.function, sorted((name, m.code) for name, m in self.modules.items()))

    def load(self) -> Callable[..., Any]:
        """Import the copy. This alters the import system: call it in a sandbox only."""
        sys.meta_path.insert(0, _Importer(self.modules))
        sys.path.append(os.path.dirname(self.modules[_PRIVATE_NAME].path))
        return getattr(importlib.import_module(_PRIVATE_NAME), self.function)


@dataclass(frozen=True)
class PickledFunction:
    """A callable from Python: a function, lambda, closure, partial or object."""

    data: bytes

    @classmethod
    def capture(cls, function: Callable[..., Any], name: str) -> PickledFunction:
        """Pickle the code itself unless it is installed, since a worker may lack its file."""
        module = _uninstalled_module(function)
        if module and module.__name__ not in cloudpickle.list_registry_pickle_by_value():
            cloudpickle.register_pickle_by_value(module)
            try:
                with suppress(Exception):  # a global cannot be pickled; a reference may still do
                    return cls(cloudpickle.dumps(function))
            finally:
                cloudpickle.unregister_pickle_by_value(module)
        try:
            return cls(cloudpickle.dumps(function))
        except Exception as error:
            raise InputError(
                f"{name} cannot be sent to another process ({error}); "
                "put it in a file and pass 'file.py:function'"
            ) from error

    @property
    def fingerprint(self) -> str:
        return digest(self.data)

    def load(self) -> Callable[..., Any]:
        return pickle.loads(self.data)


class _Importer(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    def __init__(self, modules: Mapping[str, Source]) -> None:
        self._modules = modules

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        if name not in self._modules:
            return None
        file = self._modules[name].path
        folders = [os.path.dirname(file)] if file.endswith("__init__.py") else None
        return importlib.util.spec_from_file_location(
            name, file, loader=self, submodule_search_locations=folders
        )

    def exec_module(self, module: ModuleType) -> None:
        path, code = self._modules[module.__name__]
        exec(compile(code, path, "exec", dont_inherit=True), vars(module))


def _require_definition(tree: ast.Module, file: str, function: str) -> None:
    bound = {
        getattr(node, field, None) for node in ast.walk(tree) for field in ("name", "asname", "id")
    }
    if function not in bound and "*" not in bound:
        defined = [node.name for node in tree.body if isinstance(node, ast.FunctionDef)]
        hint = "; it defines " + ", ".join(defined) if defined else ""
        raise InputError(f"{file} has no function {function!r}{hint}")


def _with_neighbours(main: Source) -> dict[str, Source]:
    folder = Path(main.path).parent
    modules, unread = {_PRIVATE_NAME: main}, [main]
    while unread:
        for name in _imported_names(unread.pop()):
            if name not in modules and name not in _OURS:
                found = dict(_files_of(folder, name))
                modules.update(found)
                unread += found.values()
    return modules


def _imported_names(source: Source) -> Iterator[str]:
    with suppress(SyntaxError, ValueError):  # it will be reported if the module is ever imported
        for node in ast.walk(ast.parse(source.code)):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
                yield node.module.partition(".")[0]


def _files_of(folder: Path, name: str) -> Iterator[tuple[str, Source]]:
    is_package = (folder / name / "__init__.py").is_file()
    for path in (folder / name).rglob("*.py") if is_package else folder.glob(f"{name}.py"):
        dotted = ".".join(path.relative_to(folder).with_suffix("").parts)
        yield dotted.removesuffix(".__init__"), Source(str(path), path.read_bytes())


def _uninstalled_module(function: Callable[..., Any]) -> ModuleType | None:
    while isinstance(function, functools.partial):
        function = function.func
    name = getattr(function, "__module__", None) or ""
    file = getattr(sys.modules.get(name), "__file__", None)
    ours = _OURS if shadowing_error() is None else ("mwm_ilp",)
    if not file or name.partition(".")[0] in (*ours, *sys.stdlib_module_names):
        return None
    return None if "-packages" in file else sys.modules[name]
