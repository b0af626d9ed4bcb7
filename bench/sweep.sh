#!/usr/bin/env bash
# Times a sweep on one core and on two, and gives its peak memory for few runs and for many.
# Needs Debian's hyperfine and time.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
go build -o "$work/ndnroam" ./cmd/ndnroam

# A shard does its runs and does not merge them.
sweep="$work/ndnroam sweep --vary store=10,40 --shard 0/1 --out $work/out"
hyperfine --runs 3 --prepare "rm -rf $work/out" \
  -n "two cores" "taskset -c 0,1 $sweep --seeds 6" -n "one core" "taskset -c 0 $sweep --seeds 6"
for seeds in 25 500; do
  rm -rf "$work/out"
  env time -f "$((4 * seeds)) runs: %M kB" $sweep --duration 1m --seeds $seeds 2>&1 | tail -n 1
done
