"""Tunes the annealer's temperatures with Optuna, and tests them on circuits that it never saw.

Values that win on the circuits and seeds that chose them may only have been lucky there. So the
verdict comes from other circuits and seeds, in a report that says whether the gain is beyond noise.
"""

import argparse
import statistics
from concurrent.futures import ThreadPoolExecutor

import optuna

import floorlab

TUNED_ON = ["synthetic-30-seed-1", "synthetic-40-seed-2", "synthetic-50-seed-3"]
HELD_OUT = ["synthetic-35-seed-4", "synthetic-60-seed-5"]


def tune(trials: int, moves: int) -> dict[str, float]:
    circuits = [floorlab.load(name, max_aspect=2) for name in TUNED_ON]

    def cost(circuit: floorlab.Circuit, seed: int, values: dict[str, float]) -> float:
        result = floorlab.solve(circuit, representation="lcg", moves=moves, seed=seed, set=values)
        return float(result.cost) if result.legal else float("inf")

    def objective(trial: optuna.Trial) -> float:
        values = {
            "start-temperature": trial.suggest_float("start-temperature", 0.1, 10, log=True),
            "end-temperature": trial.suggest_float("end-temperature", 0.1, 10, log=True),
        }
        # A search releases the GIL, so threads use all cores.
        with ThreadPoolExecutor() as pool:
            runs = [pool.submit(cost, it, seed, values) for it in circuits for seed in (101, 102)]
        # The geometric mean gives large and small circuits the same say.
        return statistics.geometric_mean(run.result() for run in runs)

    study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=1))
    study.optimize(objective, n_trials=trials)
    return study.best_params


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=50)
    parser.add_argument("--moves", type=int, default=100_000)
    args = parser.parse_args()
    best = tune(args.trials, args.moves)
    experiment = {
        "matrix": {"benchmarks": HELD_OUT, "seeds": "1..10"},
        "conventions": {"max-aspect": 2},
        "budget": {"moves": args.moves},
        "variant": [
            {"name": "default", "representation": "lcg"},
            {"name": "tuned", "representation": "lcg", **best},
        ],
    }
    print(best)
    print(floorlab.report(floorlab.run(experiment, out="out/tuning")))
