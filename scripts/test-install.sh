#!/usr/bin/env bash
# Installs floorlab, and works with the executable in an empty folder, with no checkout, benchmarks
# or network.
#   test-install.sh [packages|git]   from the packaged crates, or from the last commit's git URL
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
    --config profile.release.package.floorlab-engine.opt-level=0)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

install_packages() (
    rm -f "$CARGO_TARGET_DIR"/package/floorlab-*.crate
    cargo package --locked --no-verify --allow-dirty -p floorlab-engine -p floorlab
    mkdir "$work/source"
    for crate in "$CARGO_TARGET_DIR"/package/floorlab-*.crate; do tar -xzf "$crate" -C "$work/source"; done
    cd "$work"/source/floorlab-[0-9]*
    # The packaged engine stands in for the registry's; every other version stays as locked.
    engine=(--config "patch.crates-io.floorlab-engine.path='$(echo "$work"/source/floorlab-engine-*)'")
    cargo "${engine[@]}" update floorlab-engine
    cargo install "${engine[@]}" "${quick[@]}" --locked --path . --root "$work"
    rm -r "$work/source"
)

cargo clean --quiet --release -p floorlab-engine -p floorlab
case ${1:-packages} in
packages) install_packages ;;
git) cargo install "${quick[@]}" --locked --git "file://$checkout" floorlab --root "$work" ;;
*) echo "usage: $0 [packages|git]" >&2 && exit 2 ;;
esac

# A newcomer's first commands.
mkdir "$work/empty"
cd "$work/empty"
unset FLOORLAB_DATA PARQUET
export PATH=$work/bin:$PATH FLOORLAB_OFFLINE=1 FLOORLAB_CACHE=$work/cache
floorlab --quiet init
floorlab --quiet run experiment.toml --budget-factor 0.01 >/dev/null
floorlab --quiet report out/experiment >/dev/null
floorlab --quiet reproduce convex --quick >/dev/null
floorlab completions bash | bash -n
grep -q ',ok,' out/experiment/runs.csv
grep -q '<svg' out/experiment/report/index.html
grep -q '^pinwheel,' out/quick/convex.csv
grep -q '"commit": null' out/experiment/manifest.json
echo "ok: installed from ${1:-packages}, it ran an experiment and made a paper's table"
