"""A hash of a function or a class, so that an experiment is redone when its method changes.

A pickle will not do: it names an importable function without its code, and for a notebook's it
differs from one process to the next. So this walks what the method refers to. The user's own code
counts by its bytecode, its values and its files, and an installed package by its version.
"""

import dis
import hashlib
import importlib.util
import sys
import sysconfig
from collections.abc import Iterator
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

_ATOMS = (type(None), bool, int, float, complex, str, bytes)
# Python keeps these in a class for its own use. They say nothing of what the class does.
_HOUSEKEEPING = {"__dict__", "__weakref__", "__firstlineno__", "__slotnames__", "_abc_impl"}
_INSTALLED = [Path(sysconfig.get_path("stdlib")).resolve(), Path(__file__).resolve().parent]


def digest(path: str) -> str:
    return hashlib.sha256(Path(path).read_bytes()).hexdigest()


def _is_users(file: str | None) -> bool:
    if file is None or not Path(file).exists():
        return False
    path = Path(file).resolve()
    is_package = not {"site-packages", "dist-packages"}.isdisjoint(path.parts)
    return not is_package and not any(map(path.is_relative_to, _INSTALLED))


def _codes(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _codes(constant)


class Fingerprint:
    """`text` is the hash, and `files` has the digest of each module of the user's that was met."""

    def __init__(self, method: object) -> None:
        self.files: dict[str, str] = {}
        hasher, waiting = hashlib.sha256(), [method]
        # The objects are kept, so that no other can get their id.
        seen: dict[int, tuple[int, object]] = {}
        while waiting:
            item = waiting.pop()
            if type(item) in _ATOMS:
                data = item if isinstance(item, bytes) else ascii(item).encode()
                hasher.update(b"%d %s " % (len(data), type(item).__name__.encode()) + data)
            elif id(item) in seen:
                waiting.append(f"again {seen[id(item)][0]}")
            else:
                # Whether two equal constants are one object is the compiler's choice.
                if not isinstance(item, tuple | frozenset | CodeType):
                    seen[id(item)] = len(seen), item
                parts = self._parts(item)
                waiting += [*parts, len(parts), type(item).__name__]
        self.text = hasher.hexdigest()[:16]

    def _file(self, file: str | None) -> str | None:
        return self.files.setdefault(file, digest(file)) if file and _is_users(file) else None

    def _package(self, name: str) -> list[str | None]:
        """The digests of the user's files in this module or package, without importing it."""
        spec = importlib.util.find_spec(name)
        folders = [Path(it) for it in (spec and spec.submodule_search_locations) or ()]
        own = [it for it in folders if _is_users(str(it))]
        files = sorted(str(file) for folder in own for file in folder.rglob("*.py"))
        return [self._file(it) for it in ([spec.origin] if spec else []) + files]

    def _origin(self, name: str | None) -> tuple[bool, object]:
        """Whether the module of this name is the user's, and what else identifies its code."""
        if name is None or name == "__main__" or name not in sys.modules:
            return True, None
        if content := self._file(getattr(sys.modules[name], "__file__", None)):
            return True, content
        # A folder without `__init__.py` is a package that has no file.
        if any(map(_is_users, vars(sys.modules[name]).get("__path__") or ())):
            return True, None
        package = sys.modules.get(name.partition(".")[0])
        return False, (name, str(getattr(package, "__version__", "")))

    def _parts(self, item: Any) -> list[Any]:
        if type(item) in (list, tuple):
            return list(item)
        if type(item) is dict:
            return list(item.items())
        if isinstance(item, set | frozenset):
            return sorted(item, key=repr)
        if isinstance(item, CodeType):
            names = (item.co_names, item.co_varnames, item.co_argcount, item.co_kwonlyargcount)
            return [item.co_code, item.co_exceptiontable, item.co_consts, names]
        if isinstance(item, FunctionType):
            return self._function(item)
        if isinstance(item, ModuleType | type):
            is_module = isinstance(item, ModuleType)
            is_users, origin = self._origin(item.__name__ if is_module else item.__module__)
            own = [it for it in vars(item).items() if is_users and it[0] not in _HOUSEKEEPING]
            own = [it for it in own if not (is_module and it[0].startswith("__"))]
            # A class that comes out of a pickle has its names in another order.
            own.sort(key=lambda it: it[0])
            return [item.__name__, origin, own, getattr(item, "__bases__", None)]
        if isinstance(item, property):
            return [item.fget, item.fset]
        if callable(wrapped := getattr(item, "__wrapped__", getattr(item, "py_func", None))):
            return [wrapped]
        try:
            reduced = item.__reduce_ex__(4)
        except Exception:
            # Such as a lock or an open file, which has no value to speak of.
            return [type(item)]
        if isinstance(reduced, str):
            return [reduced, self._origin(getattr(item, "__module__", None))[1]]
        return [list(it) if isinstance(it, Iterator) else it for it in reduced]

    def _function(self, function: FunctionType) -> list[Any]:
        is_users, origin = self._origin(function.__globals__.get("__name__"))
        # A package's decorator holds the user's function in its closure.
        cells = [cell for cell in function.__closure__ or () if cell != type(cell)()]
        parts = [origin, [cell.cell_contents for cell in cells]]
        if not is_users:
            return [*parts, function.__qualname__]
        steps = [it for code in _codes(function.__code__) for it in dis.get_instructions(code)]
        used = [it.argval for it in steps if it.opname in ("LOAD_GLOBAL", "LOAD_NAME")]
        values = {name: function.__globals__.get(name) for name in used}
        imported = {it.argval.partition(".")[0] for it in steps if it.opname == "IMPORT_NAME"}
        files = [self._package(it) for it in sorted(imported - {"", "__main__"})]
        defaults = [function.__defaults__, function.__kwdefaults__, vars(function)]
        return [*parts, function.__code__, values, files, *defaults]
