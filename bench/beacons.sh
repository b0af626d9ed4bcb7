#!/usr/bin/env bash
# Times the beacon jobs in ns-3 and in ndnroam, whole process, on the same tracks:
# on a disc for 100 s and for 1,000 s, and under fading for 20 s.
# Usage: bench/beacons.sh [TRACKS.movements.gz]
# Needs Debian's g++, libns3-dev, libgsl-dev, libsqlite3-dev and hyperfine.
set -euo pipefail
tracks=${1:+$(realpath "$1")}
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

go build -o "$work/ndnroam" ./cmd/ndnroam
g++ -O2 -std=c++17 -o "$work/ns3" bench/ns3/beacons.cc -lns3-{wave,wifi,propagation,mobility,network,core}
if [ -n "$tracks" ]; then
  gzip -dc "$tracks" >"$work/tracks"
else
  "$work/ndnroam" generate --nodes 200 --side 2000 --min-speed 10 --max-speed 40 --duration 1000 --as bonnmotion >"$work/tracks"
fi

# Prints the mean seconds of so many runs of a command.
seconds_of() {
  hyperfine --shell=none --style none --runs "$1" --export-csv "$work/times.csv" "$2" 2>/dev/null
  awk -F, 'END { print $(NF - 6) }' "$work/times.csv"
}

# The two take turns, since a shared machine's speed drifts over the time that ns-3 takes.
compare() {
  local job=$1 scenario=$2 seconds=$3
  local ours="$work/ndnroam run $scenario --trace $work/tracks --duration ${seconds}s"
  local theirs="$work/ns3 $job $work/tracks $seconds"
  $theirs
  $ours | tail -n 2
  for turn in 1 2 3 4 5; do
    local before ns3 after
    before=$(seconds_of 15 "$ours")
    ns3=$(seconds_of 1 "$theirs")
    after=$(seconds_of 15 "$ours")
    awk -v before="$before" -v ns3="$ns3" -v after="$after" -v what="$job, $seconds s, turn $turn" 'BEGIN {
      ours = (before + after) / 2
      printf "%s: ndnroam %.3f s, ns-3 %.1f s, %.0f times as fast\n", what, ours, ns3, ns3 / ours
    }'
  done
}

compare disc bench/beacons.toml 100
compare disc bench/beacons.toml 1000
compare fading bench/fading.toml 20
