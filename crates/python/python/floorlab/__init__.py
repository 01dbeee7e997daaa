"""VLSI floorplanning: circuits, solvers, an independent check and experiments.

    import floorlab

    circuit = floorlab.load("synthetic-100")
    result = floorlab.solve(circuit, whitespace=10, time=1, seed=1)
    print(result.legal, result.area, result.hpwl)

Keywords are the flags of the `floorlab` command, with `_` for `-`. Warnings and progress go to the
logger `floorlab`.
"""

import importlib
from typing import TYPE_CHECKING

from ._errors import Error, Failure, InputError

if TYPE_CHECKING:
    from ._circuit import Circuit, load
    from ._column import Budget
    from ._experiments import Comparison, Report, Runs, compare, report, run
    from ._floorplans import improve, solve, verify
    from ._library import __version__ as __version__
    from ._representation import Representation, check_representation
    from ._result import Result
    from ._scoring import Scores, score, wirelengths

__all__ = [
    "Budget",
    "Circuit",
    "Comparison",
    "Error",
    "Failure",
    "InputError",
    "Report",
    "Representation",
    "Result",
    "Runs",
    "Scores",
    "check_representation",
    "compare",
    "improve",
    "load",
    "report",
    "run",
    "score",
    "solve",
    "verify",
    "wirelengths",
]

# Names are imported when they are first used, so that the command starts without NumPy.
_MODULES = "library circuit result floorplans scoring representation column experiments".split()

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name in __all__ or name == "__version__":
            for module in _MODULES:
                names = vars(importlib.import_module(f"._{module}", __name__))
                if name in names:
                    return globals().setdefault(name, names[name])
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
