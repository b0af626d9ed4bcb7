#!/usr/bin/env bash
# Says what caching gains in each use, on the Porto taxis. It takes about a quarter of an hour on two cores.
# Usage: bench/uses.sh DATA OUT, where DATA is the folder of docs/data.md.
set -euo pipefail
taxis=$(realpath "$1/porto/taxi-2013-07-01.csv")
log=$(realpath "$1/requests/nasa-1995-08-01.csv")
mkdir -p "$2"
out=$(realpath "$2")
cd "$(dirname "$0")/.."
go build -o "$out/ndnroam" ./cmd/ndnroam
cd "$out"

# compare NAME USE FALLBACK [FLAG…] runs a use without a cellular last resort, and with one.
compare() {
  local porto=(--use "$2" --trace "$taxis" --from 09:00 --to 10:00 --seeds 5 "${@:4}")
  ./ndnroam run "${porto[@]}" --out "$1"
  ./ndnroam run "${porto[@]}" --fallback "$3" --out "$1-cellular"
}

compare maps maps 7s
compare update update 30m
compare traffic traffic 7s
compare video video 2s
compare web web 3s
compare nasa web 3s --trace "$log"
