"""Runs a Python function as an outside program: the runner starts this module for each cell.

The time that it reports is the function's alone, without the interpreter's start, the imports and
the reading of the circuit.
"""

import argparse
import importlib.util
import inspect
import json
import os
import random
import re
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ._errors import InputError


@dataclass(frozen=True)
class Budget:
    """What a function may spend on one run. What the experiment does not limit is None."""

    time: float | None = None
    """CPU seconds, as `time.process_time()` counts them."""
    moves: int | None = None


def defaults(name: str, function: Callable[..., Any]) -> dict[str, Any]:
    """What an experiment can set: the parameters after the budget that have a plain default."""
    signature = inspect.signature(function)
    try:
        bound = signature.bind("circuit", "seed", "budget")
    except TypeError as cause:
        raise InputError(
            f"`{name}` must take a circuit, a seed and a budget, and have a default for any "
            f"other parameter: {cause}"
        ) from cause
    own = [it for it in signature.parameters.values() if it.name not in bound.arguments]
    plain = [it for it in own if it.default is None or isinstance(it.default, str | int | float)]
    # A setting's name starts with a small letter.
    return {it.name: it.default for it in plain if it.name[0].islower()}


def _value(name: str, word: str, default: Any) -> Any:
    """A parameter's value, which arrives as text, in the type of its default."""
    if isinstance(default, str):
        return word
    words = {"true": True, "on": True, "false": False, "off": False, "none": None}
    if word in words:
        return words[word]
    if default is None and re.match(r"[+-]?0\d", word):
        return word
    for kind in [float] if isinstance(default, float) else [int, float]:
        try:
            return kind(word)
        except ValueError:
            continue
    if default is not None:
        raise InputError(f"`{name}` takes a value like {default!r}, not `{word}`")
    return word


def _function(file: Path, name: str) -> Any:
    os.chdir(file.parent)
    sys.path.insert(0, str(file.parent))
    spec = importlib.util.spec_from_file_location(file.stem, file)
    if spec is None or spec.loader is None:
        raise InputError(f"{file} is no Python file")
    module = importlib.util.module_from_spec(spec)
    sys.modules.setdefault(file.stem, module)
    spec.loader.exec_module(module)
    return getattr(module, name)


def _seconds() -> float:
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


def _main() -> None:
    parser = argparse.ArgumentParser()
    for name in ["circuit", "placement", "cpu_time", "file"]:
        parser.add_argument(name, type=lambda path: Path(path).absolute())
    parser.add_argument("function")
    parser.add_argument("seed", type=int)
    parser.add_argument("flags", type=json.loads)
    parser.add_argument("--time", type=float)
    parser.add_argument("--moves", type=int)
    parser.add_argument("--set", action="append", default=[])
    args = parser.parse_args()
    # Each run has one core, and would be charged for idle threads that spin.
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    import numpy as np

    import floorlab

    from ._arrays import placement
    from ._library import native

    function = _function(args.file, args.function)
    known = {it.name: it.default for it in inspect.signature(function).parameters.values()}
    known = {name: it for name, it in known.items() if it is not inspect.Parameter.empty}
    words = [(name.replace("-", "_"), word) for name, word in (it.split("=", 1) for it in args.set)]
    parameters = {name: _value(name, word, known.get(name)) for name, word in words}
    circuit = floorlab.load(args.circuit, **args.flags)
    budget = floorlab.Budget(args.time, args.moves)
    print(f"{circuit}, seed {args.seed}, {budget}, {parameters}", flush=True)
    random.seed(args.seed)
    np.random.seed(args.seed % 2**32)

    started = _seconds()
    try:
        given = function(circuit, args.seed, budget, **parameters)
    finally:
        args.cpu_time.write_text(repr(_seconds() - started))
        # Its last words must not come after the traceback, which a failed row quotes.
        sys.stdout.flush()

    if isinstance(given, floorlab.Result):
        arrays = given._arrays(circuit)
    elif isinstance(given, tuple) and len(given) == 2 and np.ndim(given[0]) == 2:
        arrays = placement(given[0], given[1], len(circuit))
    else:
        arrays = placement(given, None, len(circuit))
    args.placement.write_text(native.placement_text(circuit._subject, arrays), encoding="utf-8")


if __name__ == "__main__":
    _main()
