"""`run`, `report` and `compare`."""

import csv
import json
import logging
import math
import os
import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Unpack

from ._circuit import StrPath
from ._flags import CompareFlags, ReportFlags, RunFlags
from ._keywords import encode
from ._library import native
from ._methods import Method, Methods

# A name or a hash stays text even if it has only digits.
_TEXTS = {"benchmark", "variant", "representation", "circuit_hash", "cell", "build", "reason"}
_READERS: list[Callable[[str], Any]] = [int, float, {"true": True, "false": False}.__getitem__]


class Runs(list[dict[str, Any]]):
    """The rows of `runs.csv`, each as a dict, which `pandas.DataFrame` takes. An empty cell is NaN.

    It stands for its folder wherever a path is wanted, as in `report` and `compare`.
    """

    def __init__(self, folder: StrPath, rows: Iterable[dict[str, Any]] | None = None) -> None:
        """Without `rows`, it reads those of an earlier run."""
        self.folder = Path(folder)
        if rows is None:
            with open(self.folder / "runs.csv", newline="", encoding="utf-8") as file:
                rows = _typed(list(csv.reader(file)))
        super().__init__(rows)

    def __fspath__(self) -> str:
        return str(self.folder)


def _column(heading: str, words: Sequence[str]) -> list[Any]:
    for read in [] if heading in _TEXTS else _READERS:
        try:
            return [read(word) if word else math.nan for word in words]
        except (ValueError, KeyError):
            continue
    return [word or math.nan for word in words]


def _typed(table: list[list[str]]) -> list[dict[str, Any]]:
    columns = [_column(heading, words) for heading, *words in zip(*table, strict=True)]
    return [dict(zip(table[0], row, strict=True)) for row in zip(*columns, strict=True)]


def run(
    experiment: StrPath | Mapping[str, Any],
    *,
    methods: Mapping[str, Method] | Iterable[Method] = (),
    **flags: Unpack[RunFlags],
) -> Runs:
    """Runs an experiment, as `floorlab run` does; again, only what is missing or changed.

        run("study.toml", out="out/study")
        run({"matrix": {"benchmarks": ["n100"], "representations": ["lcg", mine], "seeds": "1..5"},
             "budget": {"time": 1}}, out="out/mine")

    A dict has the tables and the keys of a file. It may hold circuits as benchmarks, and functions
    and `Representation` classes as representations. `methods` gives names to those, so that a file
    can use them too. A function is called as `mine(circuit, seed, budget, **parameters)` in a
    process of its own, and returns boxes, boxes and orientations, or a result.

    A run that fails is a row with its `status` and `reason`, not an error. With `dry_run`, the rows
    are the cells.
    """
    keywords: dict[str, Any] = dict(flags)
    is_file = not isinstance(experiment, Mapping)
    path = "<experiment>" if isinstance(experiment, Mapping) else os.fspath(experiment)
    name = experiment.get("name") if isinstance(experiment, Mapping) else Path(path).stem
    folder = Path(keywords.get("out") or Path("out", name or "experiment"))
    with tempfile.TemporaryDirectory() as scratch:
        own = Methods(
            methods, Path(scratch if flags.get("dry_run") else folder, "python").absolute()
        )
        text = None
        if isinstance(experiment, Mapping):
            tables = {"name": folder.absolute().name} | own.tables(experiment)
            text = native.to_toml(json.dumps(tables))
        programs = own.programs()
        added = native.to_toml(encode({"program": programs})) if programs else ""
        keywords = keywords if is_file else keywords | {"out": folder}
        outcome, exception = native.run(path, text, added, encode(keywords), own.classes())
    cells, folder, failure = outcome
    if failure:
        logging.getLogger("floorlab").warning("%s", failure, exc_info=exception)
    return Runs(folder, None if cells is None else _typed(cells))


@dataclass(frozen=True)
class Report:
    """A report that has been written. Printed, it shows its main tables."""

    page: Path
    """The HTML page. Its tables and figures are beside it."""
    tables: list[str]

    def __fspath__(self) -> str:
        return str(self.page)

    def __repr__(self) -> str:
        return "\n\n".join([*self.tables, f"The report is {self.page}"])


def report(*results: StrPath, **flags: Unpack[ReportFlags]) -> Report:
    """Makes tables, statistics, plots and a page from results, as `floorlab report` does."""
    return Report(*native.report([os.fspath(it) for it in results], encode(flags)))


@dataclass(frozen=True)
class Comparison:
    """What the regression gate found. It is true if the gate passes."""

    passed: bool
    problems: list[str]
    details: dict[str, Any]
    """What the command prints with `--json`."""
    text: str

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return self.text


def compare(baseline: StrPath, new: StrPath, **flags: Unpack[CompareFlags]) -> Comparison:
    """Holds new results against a baseline's, as `floorlab compare` does. A loss is no error."""
    printed, text = native.compare(os.fspath(baseline), os.fspath(new), encode(flags))
    details = json.loads(printed)
    return Comparison(details["passed"], details["problems"], details, text)
