"""Circuits: loading and building them, and their contents as arrays."""

import json
import math
import os
from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any, Self, TypeAlias, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Floats, frozen
from ._errors import InputError
from ._flags import LoadFlags, ProblemFlags
from ._keywords import among, encode, names, plain, without
from ._library import native
from ._tables import tables

StrPath: TypeAlias = str | os.PathLike[str]
# The name or the path that a circuit was loaded by, and the keywords for reading it.
Source: TypeAlias = tuple[str, dict[str, Any]] | None


class Circuit:
    """Blocks, pads, nets and constraints. `load` reads one, and this builds one.

        Circuit([(4, 2), (2, 2), (1, 6)], nets=[[0, 1], [1, 2]])

    `blocks` is a list or an array, whose blocks are named b0, b1 and so on, or a dict by name. A
    block is a width and a height, or a dict with the keys of a TOML circuit's `[[block]]`, such as
    `area`, `aspect`, `at`, `edge` and `halo`. `pads` are positions, likewise, from p0 on.

    A net is a list of pins, or a dict with the keys of `[[net]]`. A pin is a name, or a number
    that counts through the blocks and then the pads. `groups` and `same_shapes` are lists of lists
    of blocks, and each of `keep_outs` is x0, y0, x1, y1. `wishes` are `[[wish]]` tables.

    A circuit never changes, so its arrays are read-only.
    """

    def __init__(
        self,
        blocks: Mapping[str, Any] | Iterable[Any],
        nets: Iterable[Any] = (),
        pads: Mapping[str, Any] | Iterable[Any] = (),
        *,
        weights: ArrayLike | None = None,
        outline: ArrayLike | None = None,
        keep_outs: Iterable[Any] = (),
        groups: Iterable[Any] = (),
        same_shapes: Iterable[Any] = (),
        wishes: Iterable[Mapping[str, Any]] = (),
        name: str = "circuit",
    ) -> None:
        rules = {"keep_outs": keep_outs, "groups": groups, "same_shapes": same_shapes}
        made = tables(blocks, nets, pads, weights, outline=outline, wishes=wishes, **rules)
        self._subject = native.build(name, json.dumps(made))
        self._conventions: dict[str, Any] = {}
        self._source: Source = None

    @classmethod
    def _of(cls, subject: native.Subject, conventions: dict[str, Any], source: Source) -> Self:
        circuit = cls.__new__(cls)
        circuit._subject, circuit._conventions, circuit._source = subject, conventions, source
        return circuit

    def under(self, **conventions: Unpack[ProblemFlags]) -> Self:
        """This circuit under conventions, such as `whitespace=10` or `soft=(0.5, 2)`.

        Its arrays and its outline then show them, and they are the defaults of every call on it.
        """
        circuit = self._with(conventions)
        unknown = without(conventions, "conventions", "cost")
        self._subject.describe(encode(among(circuit._conventions, "conventions") | unknown))
        return circuit

    def _with(self, keywords: Mapping[str, Any]) -> Self:
        given, kept = plain(among(keywords, "conventions", "cost")), dict(self._conventions)
        # These are ways to say one thing, so the new one takes the old one's place.
        if "outline" in given:
            kept.pop("whitespace", None)
            kept.pop("outline_aspect", None)
        if "whitespace" in given:
            kept.pop("outline", None)
        return self._of(self._subject, kept | given, self._source)

    @property
    def conventions(self) -> dict[str, Any]:
        """The keywords that `under` has set, with the objective and its weights."""
        return dict(self._conventions)

    @property
    def name(self) -> str:
        """What tables call it."""
        return self._subject.name

    @property
    def hash(self) -> str:
        """The `circuit_hash` of results. Conventions do not change it."""
        return self._subject.hash

    def __len__(self) -> int:
        """The number of blocks."""
        return self._subject.blocks

    @cached_property
    def _parts(self) -> dict[str, Any]:
        text = self._subject.describe(encode(among(self._conventions, "conventions")))
        parts: dict[str, Any] = json.loads(text)
        return parts

    @cached_property
    def names(self) -> tuple[str, ...]:
        """Each block's name. Every array of blocks has this order."""
        return tuple(self._parts["names"])

    @cached_property
    def sizes(self) -> Floats:
        """A width and a height that each block may take.

        A soft block is as square as it may be, a polygon has its bounding box, and a list of
        shapes has its first.
        """
        return frozen(self._parts["sizes"])

    @cached_property
    def areas(self) -> Floats:
        """Each block's area."""
        return frozen(self._parts["areas"])

    @cached_property
    def aspects(self) -> Floats:
        """The least and the greatest width over height of each block, before any turn."""
        return frozen(self._parts["aspects"])

    @cached_property
    def soft(self) -> NDArray[np.bool_]:
        """Whether each block may take any aspect in its range."""
        return frozen(self._parts["soft"], bool)

    @property
    def polygons(self) -> dict[int, Floats]:
        """The corners of each rectilinear block, by its index."""
        return self._shapes("corners")

    @property
    def implementations(self) -> dict[int, Floats]:
        """The sizes of each block that may take one of a list, by its index."""
        return self._shapes("implementations")

    def _shapes(self, key: str) -> dict[int, Floats]:
        shapes = enumerate(self._parts["shapes"])
        return {block: frozen(it[key]) for block, it in shapes if it and key in it}

    @cached_property
    def turnable(self) -> NDArray[np.bool_]:
        """Whether each block may take a quarter turn."""
        return frozen(self._parts["turnable"], bool)

    @cached_property
    def pad_names(self) -> tuple[str, ...]:
        """Each pad's name."""
        return tuple(self._parts["pad_names"])

    @cached_property
    def pads(self) -> Floats:
        """Each pad's x and y, or NaN. Scaled pads are on the outline, if there is one."""
        return frozen(self._parts["pads"]).reshape(-1, 2)

    @cached_property
    def pins(self) -> NDArray[np.int64]:
        """The pins of all nets, net after net: a block's index, or `len(circuit)` plus a pad's."""
        return frozen(self._parts["pins"], np.int64)

    @cached_property
    def pin_offsets(self) -> Floats:
        """Each pin's distance from its block's centre in orientation N, as a share of its size."""
        return frozen(self._parts["pin_offsets"]).reshape(-1, 2)

    @cached_property
    def net_starts(self) -> NDArray[np.int64]:
        """Where each net starts in `pins`, and last where they end, as in a sparse matrix."""
        return frozen(self._parts["net_starts"], np.int64)

    @cached_property
    def nets(self) -> tuple[NDArray[np.int64], ...]:
        """Each net's part of `pins`."""
        return tuple(np.split(self.pins, self.net_starts[1:])[:-1])

    @cached_property
    def weights(self) -> Floats:
        """Each net's weight."""
        return frozen(self._parts["weights"])

    @property
    def outline(self) -> tuple[float, float] | None:
        """The width and the height of the fixed outline, if there is one."""
        outline = self._parts["outline"]
        return None if outline is None else (outline[0], outline[1])

    @property
    def block_area(self) -> float:
        """The sum of the blocks' areas."""
        return math.fsum(self.areas)

    @property
    def constraints(self) -> list[dict[str, Any]]:
        """What a legal floorplan keeps. Each has its `kind`, its `blocks` and its own values."""
        return [dict(it) for it in self._parts["constraints"]]

    @property
    def wishes(self) -> list[dict[str, Any]]:
        """Constraints that are scored instead of demanded, as in FloorSet."""
        return [dict(it) for it in self._parts["wishes"]]

    def save(self, path: StrPath, *, to: str | None = None, force: bool = False) -> list[Path]:
        """Writes it without its conventions, as `floorlab convert` does, and gives the files."""
        written = self._subject.convert(os.fspath(path), encode({"to": to, "force": force}))
        return [Path(it) for it in written]

    def __reduce__(self) -> tuple[Any, ...]:
        return _thaw, (self._subject.freeze(), self._conventions, self._source)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Circuit):
            return NotImplemented
        return (self.hash, self._conventions) == (other.hash, other._conventions)

    def __hash__(self) -> int:
        return hash(self.hash)

    def __repr__(self) -> str:
        parts = [f"{len(self)} blocks", f"{len(self.pad_names)} pads", f"{len(self.weights)} nets"]
        parts += [f"{name}={value!r}" for name, value in self._conventions.items()]
        return f"<Circuit {self.name}: {', '.join(parts)}>"


def _thaw(text: str, conventions: dict[str, Any], source: Source) -> Circuit:
    return Circuit._of(native.thaw(text), conventions, source)


def load(benchmark: StrPath, **flags: Unpack[LoadFlags]) -> Circuit:
    """Reads a circuit by a catalogue's or a generator's name, or from a file of any format.

    `flags` are those that say how to read it, such as `nets`, and those of `Circuit.under`.
    """
    reading = without(flags, "conventions", "cost")
    subject, source = native.load(os.fspath(benchmark), encode(reading))
    circuit = Circuit._of(subject, {}, (source, plain(reading)))
    conventions = among(flags, "conventions", "cost")
    return circuit.under(**conventions) if conventions else circuit


def prepare(
    command: str, given: Circuit | StrPath, flags: Mapping[str, Any]
) -> tuple[Circuit, dict[str, Any]]:
    """The circuit of a call under its conventions, and all the keywords for `command`."""
    reading = among(flags, "reading")
    if isinstance(given, str | os.PathLike):
        given = load(given, **reading)
    elif not isinstance(given, Circuit):
        raise InputError(f"expected a circuit, its name or its path, not {type(given).__name__}")
    elif reading:
        raise InputError(f"the circuit is read already, so give `{min(reading)}` to `load`")
    circuit = given._with(flags)
    known = names("conventions", "cost") & names(command)
    rest = {name: it for name, it in without(flags, "reading").items() if name not in known}
    return circuit, among(circuit._conventions, command) | rest
