#!/usr/bin/env bash
# Places the tests' small design, and has KLayout, which shares no code with floorlab, read the DEF.
#   test-design.sh FLOORLAB   needs the Python package klayout
set -euo pipefail
floorlab=$(realpath "$(command -v "${1:?usage: test-design.sh FLOORLAB}")")
cd "$(dirname "$0")/.."
sample=crates/engine/tests/formats/samples/soc
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

for flags in "" "--allow-turns --allow-flips"; do
    # shellcheck disable=SC2086
    "$floorlab" solve $sample.def --lef $sample.lef --halo 2 --moves 20000 $flags \
        --out "$work/placed.def" --out "$work/place.tcl" >/dev/null
    python3 scripts/klayout_check.py $sample.lef "$work/placed.def" "$work/place.tcl"
done
