"""What the scripts share: timing a whole process, and the CSV files of results/."""

import csv
import json
import os
import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
RESULTS = ROOT / "results"
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted(ROOT.glob("docs/**/*.md"))]
Row = dict[str, str]


@dataclass(frozen=True)
class Process:
    """A finished process: what it printed, its CPU time and its exit status."""

    output: str
    cpu_s: float
    status: int

    def figures(self) -> dict[str, Any]:
        figures: dict[str, Any] = json.loads(self.output)
        return figures


def run(*command: str | Path, folder: str | None = None, allowed: Sequence[int] = (0,)) -> Process:
    """Runs a command to its end. Any exit status outside `allowed` ends the script."""
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        child = subprocess.Popen(command, cwd=folder, stdout=output, stderr=errors)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if child.returncode not in allowed:
            raise SystemExit(f"{' '.join(map(str, command))} failed:\n{errors.read()}")
        return Process(output.read(), usage.ru_utime + usage.ru_stime, child.returncode)


def read(path: Path) -> list[Row]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def write(path: Path, rows: Sequence[Mapping[str, object]]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def legal_by_cost(case: Row, runs: list[Row]) -> list[Row]:
    """The legal runs of a case of the long runs, best first."""
    own = [row for row in runs if row["name"] == case["name"] and row["legal"] == "True"]
    return sorted(own, key=lambda row: float(row["cost"]))
