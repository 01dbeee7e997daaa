#!/usr/bin/env python3
"""Measures how often `floorlab compare` fails a harmless change, and how often it catches a loss.

One pool of runs is cut into sets of ten seeds. A set that is compared with the next one stands for
a change of the random stream. A second pool has a smaller budget, found by trial so that it loses
one point of deadspace, and stands for a build that gets less from its budget.
"""

import argparse
import shutil
import tempfile
from pathlib import Path
from statistics import fmean

from measuring import RESULTS, Row, read, run, write

CIRCUITS = ["ami33", "ami49", "n50"]
REPRESENTATIONS = ["sequence-pair", "b-star-tree"]
BUDGETS = {"moves": 20_000, "time": 0.01}
SEEDS = 10
TRIAL_SEEDS = 60
# The counted program: a loop of so many steps for each unit of its seed, and then a fixed answer.
STEPS = 60_000
PROGRAM = """
matrix = {{ benchmarks = "one.csv", representations = "loop", seeds = "1..{seeds}" }}
[program.loop]
command = ["sh", "-c", "awk 'BEGIN {{ while (i < {steps} * (1 + {{seed}} / 10)) i++ }}'; cp $0 $1",
    "{{here}}/one.pl", "{{placement}}"]
"""


class Trial:
    def __init__(self, floorlab: Path, work: Path) -> None:
        self.floorlab, self.work = floorlab, work

    def results(self, experiment: str, *flags: str) -> list[Row]:
        path, out = self.work / "pool.toml", self.work / "pool"
        path.write_text(experiment)
        shutil.rmtree(out, ignore_errors=True)
        run(self.floorlab, "--quiet", "run", path, "--out", out, *flags)
        return read(out / "runs.csv")

    def pool(self, kind: str, factor: float, seeds: range) -> list[Row]:
        return self.results(
            f"[matrix]\nbenchmarks = {CIRCUITS}\nrepresentations = {REPRESENTATIONS}\n"
            f"objectives = 'area'\nseeds = '{seeds[0]}..{seeds[-1]}'\n"
            f"[budget]\n{kind} = {BUDGETS[kind]}\n",
            f"--budget-factor={factor}",
        )

    def fails(self, old: list[Row], new: list[Row]) -> bool:
        """Gates `new` against `old`, with the seeds and budgets of `old` so that they compare."""
        labels = ("seed", "budget_moves", "budget_s")
        new = [row | {it: twin[it] for it in labels} for twin, row in zip(old, new, strict=True)]
        for name, rows in (("old", old), ("new", new)):
            write(self.work / name / "runs.csv", rows)
        folders = self.work / "old", self.work / "new"
        return run(self.floorlab, "compare", *folders, allowed=(0, 1)).status == 1

    def factor_for_one_point(self, kind: str, usual: float, seeds: range) -> float:
        """Deadspace is nearly linear in the logarithm of the budget, so three steps get close."""
        factor = 0.5
        for _ in range(3):
            loss = deadspace(self.pool(kind, factor, seeds)) - usual
            factor = round(factor ** (1 / min(max(loss, 0.5), 2)), 3)
        return factor

    def quality(self, kind: str, comparisons: int) -> Row:
        count = SEEDS * (comparisons + 1)
        usual = self.pool(kind, 1, range(count))
        trial_seeds = range(2 * count, 2 * count + TRIAL_SEEDS)
        factor = self.factor_for_one_point(kind, deadspace(usual), trial_seeds)
        poorer = self.pool(kind, factor, range(count, 2 * count))
        olds, news = in_sets(usual), in_sets(poorer)
        return {
            "budget": kind,
            "amount": str(BUDGETS[kind]),
            "comparisons": str(comparisons),
            "false_alarms": str(sum(map(self.fails, olds, olds[1:]))),
            "budget_factor": str(factor),
            "loss_points": f"{deadspace(poorer) - deadspace(usual):.3f}",
            "caught": str(sum(map(self.fails, olds, news[1:]))),
        }

    def work_rates(self, comparisons: int) -> Row:
        """Each comparison has one seed, which is the gate's hardest case."""
        (self.work / "one.csv").write_text("name,width,height\na,1,1\n")
        (self.work / "one.pl").write_text("UCLA pl 1.0\na 0 0\n")
        old, again, slower = (
            self.results(PROGRAM.format(seeds=comparisons, steps=steps), "--count-instructions")
            for steps in (STEPS, STEPS, round(1.15 * STEPS))
        )
        return {
            "comparisons": str(comparisons),
            "false_alarms": str(sum(self.fails([a], [b]) for a, b in zip(old, again, strict=True))),
            "caught": str(sum(self.fails([a], [b]) for a, b in zip(old, slower, strict=True))),
        }


def deadspace(rows: list[Row]) -> float:
    return fmean(float(row["deadspace_pct"]) for row in rows)


def in_sets(rows: list[Row]) -> list[list[Row]]:
    sets: dict[int, list[Row]] = {}
    for row in rows:
        sets.setdefault(int(row["seed"]) // SEEDS, []).append(row)
    return list(sets.values())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("floorlab", type=Path)
    parser.add_argument("--comparisons", type=int, default=100)
    parser.add_argument("--save", type=Path, default=RESULTS / "gate", metavar="DIR")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as work:
        trial = Trial(args.floorlab.resolve(), Path(work))
        write(args.save / "quality.csv", [trial.quality(it, args.comparisons) for it in BUDGETS])
        write(args.save / "work.csv", [trial.work_rates(max(args.comparisons // 10, 1))])


if __name__ == "__main__":
    main()
