"""What the measuring scripts share: timing a whole process, and keeping a table in the docs."""

import json
import os
import re
import subprocess
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs" / "performance.md"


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


def publish(name: str, header: Sequence[str], rows: Iterable[Sequence[str]], save: bool) -> None:
    """Prints a Markdown table and, if `save`, puts it under its marker in the docs."""
    lines = [header, ["---"] * len(header), *rows]
    table = "".join(f"| {' | '.join(line)} |\n" for line in lines)
    print(table, flush=True)
    if save:
        marked = re.compile(rf"(<!-- {re.escape(name)} -->\n\n)(\|.*\n)*")
        page, found = marked.subn(lambda match: match[1] + table, PAGE.read_text())
        if not found:
            raise SystemExit(f"{PAGE} has no marker for the table {name}")
        PAGE.write_text(page)
