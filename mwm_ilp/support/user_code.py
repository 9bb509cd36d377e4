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
import threading
import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from ..errors import InputError, MwmError
from .digests import digest

_PRIVATE_NAME = "_mwm_plugin"
_OURS = ("heuristics", "mwm_ilp", "mwm_names")
_OUR_FOLDERS = tuple(f"{Path(__file__).parents[2] / name}{os.sep}" for name in _OURS)
_importing = threading.RLock()  # two files cannot have the private name at once


class SourceFile(NamedTuple):
    """A Python file: where it was, and what it held."""

    path: str
    code: bytes


@dataclass(frozen=True)
class SourceFunction:
    """A function of a file, with the modules and packages beside it that the file imports.

    The file is imported under a private name, so one called ``heuristics.py`` shadows nothing.

    Attributes
    ----------
    modules, main
        The copies of the sources, and the name of the module that has the function.
    folder
        Where to look for a module that has no copy.
    installed
        A digest of the package that has the function, if that is installed and so not copied.
    """

    function: str
    modules: Mapping[str, SourceFile] = field(default_factory=dict)
    main: str = _PRIVATE_NAME
    folder: str | None = None
    installed: str = ""

    @classmethod
    def read(cls, file: str, function: str) -> SourceFunction:
        """Take a copy of the source, and check what can be checked without running it."""
        path = Path(file).expanduser().absolute()
        with _explained(file):
            main = SourceFile(str(path), path.read_bytes())
            _require_definition(main, file, function)
            modules = _with_neighbours({_PRIVATE_NAME: main}, path.parent)
        return cls(function, modules, folder=str(path.parent))

    @classmethod
    def find(cls, module: str, function: str) -> SourceFunction | None:
        """Look for a module in the working folder, and then as ``import`` does, but run nothing."""
        top = module.partition(".")[0]
        spec = PathFinder.find_spec(top, [os.getcwd(), *sys.path])
        with suppress(ValueError):  # a module that was never imported, such as __main__
            spec = spec or importlib.util.find_spec(top)
        places = spec and list(spec.submodule_search_locations or filter(None, [spec.origin]))
        if not places:
            return None
        folder = Path(places[0]).parent
        with _explained(module):
            sources = dict(_files_of(folder, top, bare_folder=True))
            if module in sources:
                _require_definition(sources[module], module, function)
            if _is_installed(places[0]) or not sources:
                return cls(function, main=module, installed=digest(module, _contents(sources)))
            if module not in sources:
                return None
            if Path(places[0]).suffix == ".py":
                return cls.read(places[0], function)
            return cls(function, _with_neighbours(sources, folder), module, str(folder))

    @property
    def fingerprint(self) -> str:
        named = () if self.main == _PRIVATE_NAME else (self.main, self.installed)
        return digest(self.function, _contents(self.modules), *named)

    @contextmanager
    def loaded(self) -> Iterator[Callable[..., Any]]:
        """Import the copy; after the block, the import system knows nothing of it."""
        with _importing:
            importer = _Importer(self.modules)
            new = self.modules.keys() - sys.modules.keys()
            folders = [self.folder] if self.folder and self.folder not in sys.path else []
            sys.meta_path.insert(0, importer)
            sys.path += folders
            try:
                yield getattr(importlib.import_module(self.main), self.function)
            finally:
                sys.meta_path.remove(importer)
                sys.path[:] = [folder for folder in sys.path if folder not in folders]
                for name in new:
                    sys.modules.pop(name, None)


@dataclass(frozen=True)
class PickledFunction:
    """A callable from Python: a function, lambda, closure, partial or object."""

    data: bytes

    @classmethod
    def capture(cls, function: Callable[..., Any], name: str) -> PickledFunction:
        """Pickle the code itself unless it is installed, since a worker may lack its file."""
        import cloudpickle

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

    @contextmanager
    def loaded(self) -> Iterator[Callable[..., Any]]:
        yield pickle.loads(self.data)


def describe_failure(error: BaseException) -> str:
    """Say what was raised, and at which line of the user's own code rather than a library's."""
    if isinstance(error, MwmError):
        return str(error)
    if isinstance(error, SystemExit):
        return f"called exit({error.code!r})"
    own = [f for f in traceback.extract_tb(error.__traceback__) if not _is_installed(f.filename)]
    place = f" at {os.path.basename(own[-1].filename)}:{own[-1].lineno}" if own else ""
    return f"{type(error).__name__}{place}: {error}".removesuffix(": ")


class _Importer(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    def __init__(self, modules: Mapping[str, SourceFile]) -> None:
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


@contextmanager
def _explained(file: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"cannot read {error.filename}: {error.strerror}") from error
    except (SyntaxError, ValueError) as error:
        line = getattr(error, "lineno", None)
        place = f"{file}, line {line}" if line else file
        raise InputError(f"{place}: {getattr(error, 'msg', error)}") from error


def _require_definition(source: SourceFile, file: str, function: str) -> None:
    if source.code.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        raise UnicodeError("Python cannot read UTF-16; save the file as UTF-8")
    tree = ast.parse(source.code, file)
    bound = {
        getattr(node, key, None) for node in ast.walk(tree) for key in ("name", "asname", "id")
    }
    if bound.isdisjoint((function, "*", "__getattr__")):
        defined = [node.name for node in tree.body if isinstance(node, ast.FunctionDef)]
        hint = "; it defines " + ", ".join(defined) if defined else ""
        raise InputError(f"{file} has no function {function!r}{hint}")


def _contents(modules: Mapping[str, SourceFile]) -> list[tuple[str, bytes]]:
    return sorted((name, source.code) for name, source in modules.items())


def _with_neighbours(sources: Mapping[str, SourceFile], folder: Path) -> dict[str, SourceFile]:
    modules, unread = dict(sources), list(sources.values())
    while unread:
        for name in _imported_names(unread.pop()):
            if name not in modules and name not in _OURS:
                found = dict(_files_of(folder, name))
                modules.update(found)
                unread += found.values()
    return modules


def _imported_names(source: SourceFile) -> Iterator[str]:
    with suppress(SyntaxError, ValueError):  # it will be reported if the module is ever imported
        for node in ast.walk(ast.parse(source.code)):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
                yield node.module.partition(".")[0]


def _files_of(
    folder: Path, name: str, bare_folder: bool = False
) -> Iterator[tuple[str, SourceFile]]:
    """Yield a module, or those of a package; with ``bare_folder`` that needs no ``__init__``."""
    start, single = folder / name / "__init__.py", list(folder.glob(f"{name}.py"))
    is_package = start.is_file() or (bare_folder and not single and start.parent.is_dir())
    if is_package and not start.is_file():
        yield name, SourceFile(str(start), b"")
    for path in (folder / name).rglob("*.py") if is_package else single:
        dotted = ".".join(path.relative_to(folder).with_suffix("").parts)
        yield dotted.removesuffix(".__init__"), SourceFile(str(path), path.read_bytes())


def _uninstalled_module(function: Callable[..., Any]) -> ModuleType | None:
    while isinstance(function, functools.partial):
        function = function.func
    module = sys.modules.get(getattr(function, "__module__", None) or "")
    file = getattr(module, "__file__", None)
    return module if file and not _is_installed(file) else None


def _is_installed(file: str) -> bool:
    standard = (os.path.dirname(os.__file__) + os.sep, "<frozen")
    return "-packages" in file or file.startswith((*_OUR_FOLDERS, *standard))
