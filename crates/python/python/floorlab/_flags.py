"""The commands' flags as keywords, for editors and type checkers.

Nothing here is used when a call is made: every keyword goes to the command line's own parser. A
test holds these lists to that parser. None leaves a flag out, and text is spelled as for the flag.
"""

import os
from collections.abc import Mapping, Sequence
from typing import TypeAlias, TypedDict

_Path: TypeAlias = str | os.PathLike[str]
_Paths: TypeAlias = _Path | Sequence[_Path] | None
_Number: TypeAlias = float | str | None
_Pair: TypeAlias = Sequence[float] | str | None
_Named: TypeAlias = Mapping[str, object] | Sequence[str] | None


class ReadingFlags(TypedDict, total=False):
    format: str | None
    nets: _Path | None
    sheet: Sequence[str] | None
    lef: _Paths
    halo: _Number
    channel: _Number
    clusters: int | None
    free_macros: bool
    allow_flips: bool
    allow_turns: bool


class ConventionFlags(TypedDict, total=False):
    pads: str | None
    soft: _Pair
    whitespace: _Number
    outline: _Pair
    outline_aspect: _Number
    max_aspect: _Number
    rotation: bool | str | None
    pins: str | None


class ProblemFlags(ConventionFlags, total=False):
    objective: str | None
    weights: _Pair


class LoadFlags(ReadingFlags, ProblemFlags):
    pass


class _Output(TypedDict, total=False):
    out: _Paths
    force: bool


class _Leniency(TypedDict, total=False):
    tolerance: _Number
    trust_dims: bool


class SolveFlags(LoadFlags, _Output, total=False):
    sizer: str | None
    seed: int | None
    moves: _Number
    time: _Number
    runs: int | None
    jobs: int | None
    set: _Named
    grid: _Number


class VerifyFlags(ReadingFlags, ConventionFlags, _Leniency, _Output):
    pass


class ImproveFlags(LoadFlags, _Leniency, _Output, total=False):
    reshape: int | None
    grid: _Number


class RunFlags(TypedDict, total=False):
    out: _Path | None
    force: bool
    jobs: int | None
    dry_run: bool
    filter: _Named
    shard: str | None
    budget_factor: _Number
    reuse: bool
    count_instructions: bool
    slurm: bool
    detach: bool


class ReportFlags(TypedDict, total=False):
    filter: _Named
    out: _Path | None
    force: bool
    baseline: str | None
    target: _Number
    published: _Paths


class CompareFlags(TypedDict, total=False):
    markdown: _Path | None
    force: bool
    cost: _Number
    deadspace: _Number
    wirelength: _Number
    instructions: _Number
    runtime: _Number
    exact: bool
