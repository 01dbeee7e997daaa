"""Turns the Python objects of an experiment into what the runner takes.

A function becomes an outside program, a class a representation, and a circuit a file. What other
processes need of them is written to `python/` in the results folder.
"""

import copy
from collections.abc import Callable, Iterable, Iterator, Mapping, ValuesView
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeAlias

from ._circuit import Circuit, load
from ._column import defaults
from ._errors import InputError
from ._frozen import freeze, write
from ._keywords import plain
from ._representation import Class, described

Method: TypeAlias = Callable[..., Any]

# The runner knows a program by its file's content, so the file holds the hash of the code.
_LOADER = """from pathlib import Path

from floorlab._frozen import thaw

function = thaw(Path(__file__).with_name("{pickle}"), enter=True)
"""


def _set_by(tables: Mapping[str, Any]) -> set[str]:
    """The settings that an experiment gives to all its circuits, which win over a circuit's own."""
    common = [tables.get(name) for name in ["matrix", "conventions", "cost"]]
    names = {key.replace("_", "-") for it in common if isinstance(it, Mapping) for key in it}
    if "objectives" in names:
        names.add("objective")
    # These are ways to say one thing.
    if "outline" in names:
        return names | {"whitespace", "outline-aspect"}
    return names | {"outline"} if "whitespace" in names else names


class Methods:
    """The functions and classes of one experiment, by the names of their columns."""

    def __init__(self, given: Mapping[str, Method] | Iterable[Method], folder: Path) -> None:
        self.folder = folder
        self.hashes: dict[str, str] = {}
        self.named: dict[str, Method] = dict(given) if isinstance(given, Mapping) else {}
        for method in () if isinstance(given, Mapping) else given:
            self._name(method)

    def _name(self, method: Any) -> Any:
        """What stands for `method` in the experiment's text."""
        if isinstance(method, str):
            return method
        if known := [name for name, it in self.named.items() if it is method]:
            return known[0]
        name = getattr(method, "__name__", "")
        if not name.isidentifier() or name in self.named:
            raise InputError(f"{method!r} needs a name of its own; give it one in `methods`")
        self.named[name] = method
        return name

    def tables(self, experiment: Mapping[str, Any]) -> dict[str, Any]:
        """`experiment` in plain values."""
        settings: dict[str, dict[str, Any]] = {}

        def convert(value: Any) -> Any:
            if isinstance(value, Circuit):
                path, reading = self._file(value)
                own = reading | value.conventions
                if settings.setdefault(path, own) != own:
                    raise InputError(f"`{value.name}` is there under two sets of conventions")
                return path
            if isinstance(value, Mapping):
                return {key: convert(item) for key, item in value.items()}
            if isinstance(value, list | tuple | Iterator | ValuesView):
                return ["none" if item is None else convert(item) for item in value]
            return self._name(value) if callable(value) else plain(value)

        tables = {**experiment, "program": copy.copy(experiment.get("program", {}))}
        for name, program in list(tables["program"].items()):
            if isinstance(program, Mapping) and callable(program.get("function")):
                made = self._program(name, program["function"])
                parameters = made["parameters"] | dict(program.get("parameters", {}))
                tables["program"][name] = {**program, **made, "parameters": parameters}
        tables = convert(tables)
        overruled = _set_by(tables)
        for path, conventions in settings.items():
            if conventions:
                own = {name.replace("_", "-"): value for name, value in conventions.items()}
                own = {name: value for name, value in own.items() if name not in overruled}
                per_benchmark = tables.setdefault("benchmark", {})
                per_benchmark[path] = own | per_benchmark.get(path, {})
        return {key: value for key, value in tables.items() if value != {}}

    def _file(self, circuit: Circuit) -> tuple[str, dict[str, Any]]:
        """Its own files, if they still hold it: TOML would lose a design or a contest's score."""
        with suppress(InputError):
            if (
                circuit._source
                and load(circuit._source[0], **circuit._source[1]).hash == circuit.hash
            ):
                return circuit._source
        # The runner would tell namesakes apart by their folders, which differ between runs.
        stem = circuit.name.replace("/", "-")
        is_namesake = self.hashes.setdefault(stem, circuit.hash) != circuit.hash
        name = f"{stem}-{circuit.hash[:8]}.toml" if is_namesake else f"{stem}.toml"
        return str(circuit.save(self.folder / circuit.hash / name)[0]), {}

    def _program(self, name: str, function: Method) -> dict[str, Any]:
        parameters = defaults(name, function)
        pickle = freeze(name, function, self.folder)
        loader = pickle.with_name(f"function_{pickle.stem}.py")
        write(loader, _LOADER.format(pickle=pickle.name).encode())
        parameters = {key: "none" if it is None else it for key, it in parameters.items()}
        return {"function": f"{loader}:function", "parameters": parameters}

    def programs(self) -> dict[str, Any]:
        """A `[program.NAME]` table for each function."""
        functions = {name: it for name, it in self.named.items() if not isinstance(it, type)}
        return {name: self._program(name, function) for name, function in functions.items()}

    def classes(self) -> list[tuple[Class, str, Path]]:
        """Each class, with the hash of its code and its file."""
        found = [described(it, name) for name, it in self.named.items() if isinstance(it, type)]
        files = [freeze(it["name"], it, self.folder) for it in found]
        return [(it, file.stem, file) for it, file in zip(found, files, strict=True)]
