#!/usr/bin/env bash
# Builds mwcdr and runs it on SIMULATED orbits, whose trend is known. No real data are needed.
# Usage: quickstart.sh [FOLDER], which gets the results; the default is build/quickstart.
set -euo pipefail
out=$(realpath -m "${1:-$(dirname "${BASH_SOURCE[0]}")/../build/quickstart}")
cd "$(dirname "${BASH_SOURCE[0]}")/.."
examples/build.sh
PATH=$PWD/build/bin:$PATH
SECONDS=0

run() {
  printf '\n$ %s\n' "$*"
  "$@"
}

echo "1. The main job, on SIMULATED level 1b files: two satellites for two days."
run mwcdr simulate --satellites NOAA-14,NOAA-15 --from 2003-07 --to 2003-07 --days 2 \
  --footprints 80000 --make orbits -o "$out/level1b"
run mwcdr record "$out/level1b/orbits" --keep-thin -o "$out/two-days"

echo
echo "2. The whole record, 1978-2025: 15 SIMULATED satellites on their real orbits, thinned to six"
echo "   days a month, with planted calibration errors. The same steps run with no files between."
run mwcdr simulate --from 1978-12 --to 2025-12 --vary --make truth -o "$out"
run mwcdr run -s simulate:from=1978-12,to=2025-12,days=6,footprints=MSU:37000+AMSU-A:14000,vary=true \
  -s screen -s quality -s repair-heights -s angle -s diurnal -s layer -s grid:min-days=0 \
  -s correct-scan -s merge:method=joint,draws=0 -o "$out/record"
run mwcdr recovery "$out/truth" "$out/record" --tolerance 0.02

echo
echo "Done in $SECONDS s. The four merged layers are in $out/record."
echo "These data are SIMULATED: they test the method, and say nothing about the real climate."
