#!/usr/bin/env bash
# Times the beacon job in ns-3 and in ndnroam, whole process, on the same tracks: for 100 s, and for 1,000 s.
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

for seconds in 100 1000; do
  ours="$work/ndnroam run bench/beacons.toml --trace $work/tracks --duration ${seconds}s"
  theirs="$work/ns3 $work/tracks $seconds"
  $theirs
  $ours | tail -n 2
  hyperfine --shell=none --warmup 1 --min-runs 3 -n "ndnroam, $seconds s" "$ours" -n "ns-3, $seconds s" "$theirs"
done
