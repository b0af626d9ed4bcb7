#!/usr/bin/env bash
# Compares the main policies on the Porto taxis, from the disc to real buildings. It takes about five minutes on two cores.
# Usage: bench/channels.sh DATA OUT, where DATA is the folder of docs/data.md.
set -euo pipefail
taxis=$(realpath "$1/porto/taxi-2013-07-01.csv")
buildings=$(realpath "$1/buildings/porto-southwest.geojson")
mkdir -p "$2"
out=$(realpath "$2")
cd "$(dirname "$0")/.."
go build -o "$out/ndnroam" ./cmd/ndnroam
cd "$out"

compare() {
  ./ndnroam sweep "$@" --seeds 5 --policy={none+lru,lce+lru,ctxcap+pfifo,ocp,cedo,tinylfu+lfu,roam}
}

city=(--trace "$taxis" --from 09:00 --to 11:00)
compare "${city[@]}" --vary channel=disc,open,urban --out city
compare "${city[@]}" --buildings "$buildings" --vary channel=urban,walls --out city-buildings

# The same taxis, only while they are among the surveyed buildings.
./ndnroam convert "$taxis" --from 09:00 --to 11:00 | cut -d, -f1-4 |
  awk -F, 'NR == 1 || ($3 > -8.686 && $3 < -8.619 && $4 > 41.144 && $4 < 41.164)' >district.csv
district=(--trace district.csv --max-gap 20s --range 300 --roadside 8)
compare "${district[@]}" --vary channel=disc,urban --out district
compare "${district[@]}" --buildings "$buildings" --out district-buildings

# Contents that keep the radio busy.
cat >large.toml <<'TOML'
duration = "30m"
contents = [{ count = 5000, size = 50000 }]
requests = [{ rate = 0.5 }]
assume = { store = 200, roadside = 10 }
TOML
./ndnroam sweep large.toml "${city[@]}" --seeds 3 --policy={none+lru,lce+lru,roam} --vary channel=disc,urban --out large
