#!/usr/bin/env python3
"""Runs the cases of results/records/cases.csv with the defaults of `floorlab solve`, keeps the best
placement of each beside that file, and rewrites runs.csv there and the tables in the docs."""

import argparse
import csv
import os
import shutil
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median

from measuring import ROOT, publish, run

FOLDER = ROOT / "results" / "records"
COLUMNS = ["name", "seed", "legal", "deadspace_pct", "hpwl", "cost", "moves", "cpu_s"]
Row = dict[str, str]


def read(path: Path) -> list[Row]:
    if not path.exists():
        return []
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def solve(floorlab: Path, case: Row, seed: int, scratch: str) -> Row:
    options = ["--objective", case["objective"], "--time", case["seconds"], "--seed", str(seed)]
    options += ["--out", f"{scratch}/{case['name']}-{seed}.pl", *case["conventions"].split()]
    # Status 1 is a run that missed its outline, which is a result too.
    done = run(floorlab, "solve", case["benchmark"], *options, "--json", allowed=(0, 1))
    figures = {**done.figures(), "name": case["name"], "cpu_s": round(done.cpu_s, 2)}
    print(case["name"], seed, figures["deadspace_pct"], figures["hpwl"], file=sys.stderr)
    return {column: str(figures[column]) for column in COLUMNS}


def legal_by_cost(case: Row, runs: list[Row]) -> list[Row]:
    own = [row for row in runs if row["name"] == case["name"] and row["legal"] == "True"]
    return sorted(own, key=lambda row: float(row["cost"]))


def line(case: Row, runs: list[Row]) -> list[str]:
    legal = legal_by_cost(case, runs)
    fits = f"{len(legal)} of {case['seeds']}"
    if not legal:
        return [case["name"], "", "", fits, ""]
    if case["table"] == "large":
        best = legal[0]
        figures = [f"{float(best['deadspace_pct']):.2f}", f"{float(best['hpwl']):,.0f}"]
        return [case["name"], *figures, fits, best["cpu_s"]]
    column, form = ("deadspace_pct", ".2f") if case["table"] == "area" else ("hpwl", ",.0f")
    values = [float(row[column]) for row in legal]
    published = f"{float(case['published']):{form}} [{case['source']}]"
    return [case["name"], f"{values[0]:{form}}", f"{median(values):{form}}", fits, published]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("floorlab", type=Path)
    parser.add_argument("only", nargs="*", help="run only the cases whose name has one of these")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    args = parser.parse_args()
    cases, runs = read(FOLDER / "cases.csv"), read(FOLDER / "runs.csv")
    chosen = [case for case in cases if any(part in case["name"] for part in args.only or [""])]
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(args.jobs) as pool:
        started = [
            [
                pool.submit(solve, args.floorlab, case, seed + 1, scratch)
                for seed in range(int(case["seeds"]))
            ]
            for case in chosen
        ]
        for case, futures in zip(chosen, started, strict=True):
            runs = [row for row in runs if row["name"] != case["name"]]
            runs += [future.result() for future in futures]
            kept = FOLDER / f"{case['name']}.pl"
            kept.unlink(missing_ok=True)
            for best in legal_by_cost(case, runs)[:1]:
                shutil.copy(f"{scratch}/{case['name']}-{best['seed']}.pl", kept)
            # After each case, so that an interrupted sweep keeps what it finished.
            with (FOLDER / "runs.csv").open("w", newline="") as file:
                writer = csv.DictWriter(file, COLUMNS, lineterminator="\n")
                writer.writeheader()
                writer.writerows(runs)
    headers = {
        "outline": ["Case", "Best HPWL", "Median", "Runs that fit", "Published"],
        "area": ["Case", "Best deadspace (%)", "Median", "Legal runs", "Published"],
        "large": ["Case", "Deadspace (%)", "HPWL", "Runs that fit", "CPU s"],
    }
    for table, header in headers.items():
        publish(table, header, (line(c, runs) for c in cases if c["table"] == table), save=True)


if __name__ == "__main__":
    main()
