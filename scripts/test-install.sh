#!/usr/bin/env bash
# Installs floorlab from its packaged crates and from a git URL, and works with each executable in
# an empty folder, with no checkout, benchmarks or network.
set -euo pipefail
cd "$(dirname "$0")/.."
checkout=$PWD
# Not the checkout's own folder: cargo would take the crates that it finds built there as fresh.
built=$(realpath -m "${CARGO_TARGET_DIR:-target}")
export CARGO_TARGET_DIR=$built/install
# The libraries that the checkout has compiled need not be compiled again.
if [[ -d $built/release && ! -d $CARGO_TARGET_DIR ]]; then
    mkdir "$CARGO_TARGET_DIR"
    cp -a "$built/release" "$CARGO_TARGET_DIR"
fi
# This tests what is installed, not how fast it is.
quick=(--config profile.release.package.floorlab.opt-level=0
    --config profile.release.package.floorlab-engine.opt-level=1)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# use ROOT: a newcomer's first commands, with the executable that is installed under ROOT.
use() (
    mkdir "$1/empty"
    cd "$1/empty"
    unset FLOORLAB_DATA PARQUET
    export PATH=$1/bin:$PATH FLOORLAB_OFFLINE=1 FLOORLAB_CACHE=$1/cache
    floorlab --quiet init
    floorlab --quiet run experiment.toml >/dev/null
    floorlab --quiet report out/experiment >/dev/null
    floorlab --quiet reproduce --quick >/dev/null
    floorlab completions bash | bash -n
    grep -q ',ok,' out/experiment/runs.csv
    grep -q '<svg' out/experiment/report/index.html
    grep -q '^synthetic-300,' out/quick/table3.csv
    grep -q '"commit": null' out/experiment/manifest.json
    echo "ok: installed from $(basename "$1"), it ran an experiment and made the papers' tables"
)

# Keeps the compiled dependencies.
forget() { cargo clean --quiet --release -p floorlab-engine -p floorlab; }

forget
rm -f "$CARGO_TARGET_DIR"/package/floorlab-*.crate
cargo package --locked --no-verify --allow-dirty -p floorlab-engine -p floorlab
mkdir "$work/source"
for crate in "$CARGO_TARGET_DIR"/package/floorlab-*.crate; do tar -xzf "$crate" -C "$work/source"; done
(
    cd "$work"/source/floorlab-[0-9]*
    # The packaged engine stands in for the registry's; every other version stays as locked.
    engine=(--config "patch.crates-io.floorlab-engine.path='$(echo "$work"/source/floorlab-engine-*)'")
    cargo "${engine[@]}" update floorlab-engine
    cargo "${engine[@]}" install "${quick[@]}" --locked --path . --root "$work/packages"
)
rm -r "$work/source"
use "$work/packages"

forget
# This takes the last commit, not the working tree.
cargo install "${quick[@]}" --locked --git "file://$checkout" floorlab --root "$work/git"
use "$work/git"
