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

compare() {
  local job=$1 scenario=$2 seconds=$3
  local ours="$work/ndnroam run $scenario --trace $work/tracks --duration ${seconds}s"
  local theirs="$work/ns3 $job $work/tracks $seconds"
  $theirs
  $ours | tail -n 2
  hyperfine --shell=none --warmup 1 --min-runs 3 -n "ndnroam, $job, $seconds s" "$ours" -n "ns-3, $job, $seconds s" "$theirs"
}

compare disc bench/beacons.toml 100
compare disc bench/beacons.toml 1000
compare fading bench/fading.toml 20
