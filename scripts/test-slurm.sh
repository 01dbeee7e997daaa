#!/bin/bash
# Proves `floorlab run --slurm` against a real Slurm: an array with a task cancelled and run again
# gives the rows of a local run.
#   test-slurm.sh FLOORLAB
# It needs what with-slurm.sh needs.
set -euo pipefail
floorlab=$(realpath "${1:?usage: test-slurm.sh FLOORLAB}")
if [ -z "${IN_OWN_NETWORK:-}" ]; then
  exec "$(dirname "$0")/with-slurm.sh" "$0" "$floorlab"
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export FLOORLAB_OFFLINE=1
out="results of 100%a" # Neither the shell nor Slurm's file name patterns may touch it.

fail() {
  echo "FAILED: $*" >&2
  tail -n 20 log "$out"/slurm/*/*.log >&2
  exit 1
}

await() {
  for _ in $(seq 600); do
    if "$@"; then return; fi
    sleep 0.1
  done
  fail "waited in vain for: $*"
}

# runs.csv without what a clock or the system measured.
rows() {
  awk -F, 'NR == 1 { for (i = 1; i <= NF; i++) timed[i] = $i ~ /_s$|^peak_memory/ }
    { for (i = 1; i <= NF; i++) if (timed[i]) $i = ""; print }' "$1/runs.csv"
}

# An outside program that waits for a file, so that a task is sure to be cancelled in mid-run.
cat >gated.sh <<'SCRIPT'
touch "$1/started.$SLURM_ARRAY_TASK_ID"
while [ ! -e "$1/open" ]; do sleep 0.1; done
printf 'a 0 0\nb 2 0\nc 5 0\n' >placed.pl
SCRIPT
printf '[[block]]\nname = "%s"\nsize = [%s, 2]\n' a 2 b 3 c 4 >three.toml
cat >study.toml <<'TOML'
[matrix]
benchmarks = ["synthetic-12", "three.toml"]
representations = ["lcg", "sequence-pair", "gated"]
seeds = "1..6"

[budget]
moves = 2000

[[exclude]]
benchmark = "synthetic-12"
representation = "gated"

[program.gated]
command = ["sh", "{here}/gated.sh", "{here}"]

[slurm]
partition = "main"
time = "0:05:00"
memory = "200M"
TOML
run() { "$floorlab" run study.toml --out "$out" --slurm "$@"; }

SBATCH_WAIT=1 run --detach 2>log || fail "submission"
grep -q "30 runs in 4 tasks" log || fail "the array does not keep to the site's limit"
await test -e started.0
job=$(squeue --noheader --format=%F | sort -u)
[ "$(squeue --noheader --format='%P %l %m' | sort -u)" = "main 5:00 200M" ] ||
  fail "the partition, time or memory did not reach Slurm"

SQUEUE_PARTITION=other run --detach 2>log || fail "a second submission"
[ "$(squeue --noheader --format=%F | sort -u)" = "$job" ] || fail "cells were submitted twice"

scontrol suspend "${job}_0"
run --detach 2>log || fail "a third submission"
grep -q "^4 tasks of an earlier array" log || fail "a suspended task was taken for a lost one"
scontrol resume "${job}_0"

scontrol requeuehold State=SpecialExit "${job}_0"
held() { squeue --noheader --states=all --format=%T | grep -x SPECIAL_EXIT >/dev/null; }
await held
run --detach 2>log || fail "a fourth submission"
grep -q "^4 tasks of an earlier array" log || fail "a held task was taken for a lost one"

scancel "${job}_0"
gone() { ! squeue --noheader --array --format=%i | grep -x "${job}_0" >/dev/null; }
await gone
touch open
idle() { [ -z "$(squeue --noheader)" ]; }
await idle
if "$floorlab" merge "$out" >/dev/null 2>log; then fail "the cancelled task lost nothing"; fi
lost=$((31 - $(wc -l <"$out/runs.csv")))

run >/dev/null 2>log || fail "the second array"
grep -q ": $lost runs in" log || fail "the second array is not just the $lost lost runs"
"$floorlab" run study.toml --out local >/dev/null 2>log || fail "the local run"
diff <(rows local) <(rows "$out") || fail "the rows differ from a local run's"

run >/dev/null 2>log || fail "a run with nothing to do"
if grep -q "^job" log; then fail "a finished experiment was submitted again"; fi

sed -i 's/0:05:00/2:00:00/; s/1\.\.6/1..7/' study.toml
if run >/dev/null 2>log; then fail "a time beyond the partition's limit passed"; fi
grep -q "never start (Partition" log || fail "the reason for waiting was not given"
scancel "$(grep -o -- '--name=[a-z0-9-]*' log)"
await idle

sed -i 's/"main"/"absent"/' study.toml
if run >/dev/null 2>log; then fail "an unknown partition passed"; fi
grep -qi "invalid partition" log || fail "Slurm's complaint was not passed on"
echo "ok: a cancelled task lost $lost of 30 runs; run again, the rows equal a local run's"
