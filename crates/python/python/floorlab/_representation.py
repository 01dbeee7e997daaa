"""Representations that are written in Python."""

import inspect
from abc import ABC, abstractmethod
from collections.abc import Sequence
from random import Random
from typing import Any, TypedDict

from ._errors import Failure, InputError
from ._library import native


class Representation(ABC):
    """A way to encode how blocks lie relative to each other, for floorlab's one annealer.

    Write these four methods, and give the class to `solve` or `run` in place of a name. Tables
    call it by the class's name. The annealer makes an object without arguments, and does the rest
    itself: it exchanges, turns and reshapes blocks, and works out the cost.
    """

    @abstractmethod
    def start(self, rows: list[list[int]]) -> None:
        """Takes the state that stacks `rows` from the bottom up, or the nearest that there is.

        Each row lists its blocks from left to right. They count from 0, and there may be none.
        """

    @abstractmethod
    def move(self, random: Random) -> bool | None:
        """Makes one random change, drawing only from `random`. There are two blocks or more.

        It may return False to say that it changed nothing.
        """

    @abstractmethod
    def undo(self) -> None:
        """Takes back the last move. It is called at most once for each."""

    @abstractmethod
    def pack(self, sizes: list[tuple[int, int]]) -> Sequence[Sequence[int]] | None:
        """Each block's lower left corner, in whole numbers from 0; None if there is no packing.

        It must not change the state. Sizes differ from call to call, since blocks are exchanged.
        """


class Class(TypedDict):
    """A representation as the library takes it."""

    name: str
    description: str
    make: type[Representation]


def described(given: Any, name: str | None = None) -> Class:
    if not isinstance(given, type):
        raise InputError(f"a representation is a name or a class, not {given!r}")
    methods = sorted(Representation.__abstractmethods__)
    unwritten = getattr(given, "__abstractmethods__", ())
    if lacking := [it for it in methods if it in unwritten or not hasattr(given, it)]:
        raise InputError(f"the representation `{given.__name__}` lacks {', '.join(lacking)}")
    description = inspect.cleandoc(given.__doc__ or "").partition("\n")[0]
    return {"name": name or given.__name__, "description": description, "make": given}


def check_representation(
    representation: type[Representation], *, seeds: int = 4, steps: int = 100, long_run: int = 5000
) -> None:
    """Runs the conformance suite that the built-in representations pass.

    It raises Failure with the broken rule and the fewest moves that show it, or the exception that
    the class raised. It walks `steps` moves from each of `seeds` starts on 0 to 70 blocks, searches
    the whole space of 3 and 4 blocks, and anneals 64 blocks for `long_run` moves each. That last
    part takes the most time, about a minute; a shorter run can miss moves that favour one axis.
    """
    if min(seeds, steps, long_run) < 1:
        raise InputError("`seeds`, `steps` and `long_run` must be at least 1")
    if report := native.conform(described(representation), seeds, steps, long_run):
        raise Failure(report)
