#!/usr/bin/env python3
"""Runs the examples of the README and the docs, and follows their links.

Each page's `sh` blocks run in order, in an empty folder; `make` only does a dry run. Marks after
a block's language, which a reader does not see, say what else to do. Any other block without a
mark fails the check.

  file=NAME, add=NAME     Write the block to this file, or append it.
  first='CMD', then='CMD' Run this before or after the block. $CHECKOUT is the checkout.
  checkout                Run the block in the checkout.
  quick                   Give `reproduce` and `run` a small budget.
  needs=WHAT              Skip the block where `data`, `slurm` or `parquet` is missing.
  output                  The last commands printed this; `...` stands for anything.
  from=PATH               The block is a piece of this file.
  figure                  The block is a formula or a drawing, with nothing to run.
  wheel                   The block needs the Python package; test-python.sh runs it.
"""

import argparse
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from markdown_it import MarkdownIt
from markdown_it.token import Token
from measuring import PAGES, ROOT

MARKS = set("checkout quick needs first then file add from output figure wheel".split())
# CI runs the Makefile's targets itself, so here it is enough that they exist.
PRELUDE = 'make() { command make --dry-run "$@"; }\n'
QUICK = """floorlab() {
    case $1 in
    reproduce) command floorlab "$@" --quick ;;
    run) command floorlab "$@" --budget-factor 0.02 ;;
    *) command floorlab "$@" ;;
    esac
}
"""


class Fault(Exception):
    """What is wrong with one block or link."""


@dataclass
class Example:
    """The folder in which one page's blocks run, and what the last of them printed."""

    folder: Path
    environment: dict[str, str]
    printed: str = ""
    ran: int = 0

    def run(self, script: str, marks: dict[str, str]) -> None:
        script = PRELUDE + (QUICK if "quick" in marks else "") + script
        command: list[str | Path] = ["bash", "-euo", "pipefail", "-c", script]
        if marks.get("needs") == "slurm":
            command.insert(0, ROOT / "scripts" / "with-slurm.sh")
        done = subprocess.run(
            command,
            cwd=ROOT if "checkout" in marks else self.folder,
            env=self.environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=1200,
        )
        self.printed = done.stdout
        self.ran += 1
        if done.returncode:
            raise Fault(f"exit status {done.returncode}\n{done.stdout[-2000:]}")

    def check(self, place: str, block: Token) -> None:
        language, marks = info(block)
        if "wheel" in marks:
            return
        if not is_available(marks.get("needs")):
            if marks["needs"] != "parquet" and os.environ.get("FLOORLAB_REQUIRE_DATA"):
                raise Fault(f"it needs {marks['needs']}")
            print(f"skipped {place}: it needs {marks['needs']}")
        elif language == "sh":
            self.run(f"{marks.get('first', '')}\n{block.content}{marks.get('then', '')}", marks)
        elif name := marks.get("file") or marks.get("add"):
            path = self.folder / name
            before = path.read_text() + "\n" if "add" in marks else ""
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(before + block.content)
            if "then" in marks:
                self.run(marks["then"], marks)
        elif "from" in marks:
            if block.content not in (ROOT / marks["from"]).read_text():
                raise Fault(f"{marks['from']} does not have this text")
        elif "output" in marks:
            pattern = ".*?".join(map(re.escape, squeezed(block.content).split("...")))
            if not re.search(pattern, squeezed(self.printed)):
                raise Fault(f"the commands printed this instead:\n{self.printed}")
        elif "figure" not in marks:
            raise Fault("the block has no mark that says how to check it")


def info(block: Token) -> tuple[str, dict[str, str]]:
    """A block's language, and the marks after it."""
    language, *words = shlex.split(block.info) or [""]
    marks = {name: value for name, _, value in (word.partition("=") for word in words)}
    if unknown := marks.keys() - MARKS:
        raise Fault(f"unknown marks: {', '.join(unknown)}")
    return language, marks


def is_available(need: str | None) -> bool:
    return {
        None: True,
        "data": bool(os.environ.get("FLOORLAB_DATA")),
        "parquet": bool(os.environ.get("PARQUET")),
        "slurm": os.geteuid() == 0 and bool(shutil.which("sbatch")),
    }[need]


def squeezed(text: str) -> str:
    return " ".join(text.split())


def parse(page: Path) -> list[Token]:
    return MarkdownIt("commonmark").enable("table").parse(page.read_text())


def anchors(page: Path) -> set[str]:
    """The page's headings, as GitHub names them in a link."""
    tokens = parse(page)
    titles = (tokens[at + 1].content for at, it in enumerate(tokens) if it.type == "heading_open")
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}


def follow_links(page: Path, token: Token) -> None:
    links = [str(it.attrs.get("href") or it.attrs.get("src") or "") for it in token.children or []]
    for link in links + re.findall(r'<img src="([^"]*)"', token.content):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        if "://" not in link and not (
            target.exists() and (not anchor or anchor in anchors(target))
        ):
            raise Fault(f"the link {link} leads nowhere")


def unlisted(blocks: list[Token]) -> Iterator[str]:
    """The lines that a guide leaves out of its program, so that it would not compile."""
    sources = {
        found for it in blocks for found in re.findall(r"from=(examples/\S+/src/\S+)", it.info)
    }
    shown = "".join(block.content for block in blocks)
    for source in sorted(sources):
        lines = (ROOT / source).read_text().splitlines()
        yield from (f"it lacks `{line.strip()}` of {source}" for line in lines if line not in shown)


def faults(page: Path, example: Example) -> Iterator[str]:
    name, tokens = page.relative_to(ROOT), parse(page)
    for token in tokens:
        place = f"{name}:{token.map[0] + 1 if token.map else ''}"
        try:
            if token.type in ("fence", "code_block"):
                example.check(place, token)
            else:
                follow_links(page, token)
        except Fault as fault:
            yield f"{place}: {fault}"
    yield from (
        f"{name}: {fault}" for fault in unlisted([it for it in tokens if it.type == "fence"])
    )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("floorlab", type=Path)
    parser.add_argument("pages", nargs="*", type=lambda path: Path(path).resolve())
    args = parser.parse_args()
    failed = False
    for page in args.pages or PAGES:
        with tempfile.TemporaryDirectory() as scratch:
            installed, folder = Path(scratch, "bin"), Path(scratch, "empty")
            installed.mkdir()
            folder.mkdir()
            shutil.copy(args.floorlab, installed)
            environment = os.environ | {
                "PATH": f"{installed}{os.pathsep}{os.environ['PATH']}",
                "CARGO_INSTALL_ROOT": str(Path(scratch, "cargo")),
                "CHECKOUT": str(ROOT),
                "FLOORLAB_OFFLINE": "1",
            }
            example = Example(folder, environment)
            found = list(faults(page, example))
        failed |= bool(found)
        print("\n".join(found) or f"ok {page.relative_to(ROOT)}: {example.ran} ran", flush=True)
    sys.exit(failed)


if __name__ == "__main__":
    main()
