#!/bin/bash
# Fuzzes the parsers side by side under AddressSanitizer and UndefinedBehaviorSanitizer.
#
#     tests/fuzz/run.sh [SECONDS [PARSER...]]
#
# Needs Debian's clang and libclang-rt-dev. Logs, inputs and any crash go to build/fuzz.
set -euo pipefail
cd "$(dirname "$0")/../.."
seconds=${1:-600}
parsers=("${@:2}")
((${#parsers[@]})) || parsers=(amsua amsub mhs msu eps ncep elements)
out=build/fuzz
mkdir -p "$out"

sources=(tests/fuzz/fuzz_parsers.cpp
  sdk/lib/{bufr/bufr_frames,calendar/calendar,noaa_l1b/{humidity,klm},text/text}.cpp
  sdk/lib/decoding/{footprints,planck,scan_geometry,smoothing}.cpp sdk/lib/orbit/*.cpp
  sensors/{amsua/amsua,amsub/amsub,bufr/ncep,mhs/mhs}.cpp sensors/{eps/eps,msu/msu}_*.cpp)
includes=(sdk/include sdk/lib/*/include)
for source in "${sources[@]}"; do
  clang++ -c -std=c++20 -O1 -g1 "${includes[@]/#/-I}" -fno-sanitize-recover=all \
    -fsanitize=fuzzer-no-link,address,undefined,float-cast-overflow \
    "$source" -o "$out/$(basename "$source").o"
done
clang++ -fsanitize=fuzzer,address,undefined "$out"/*.o -lfmt -o "$out/fuzz_parsers"
PYTHONPATH=tests/support /usr/bin/python3 tests/fuzz/seeds.py "$out"

# The limit on one allocation catches a count in a header that is believed.
declare -A jobs
for parser in "${parsers[@]}"; do
  MWCDR_FUZZ=$parser "$out/fuzz_parsers" "$out/$parser" -max_total_time="$seconds" -max_len=65536 \
    -malloc_limit_mb=256 -artifact_prefix="$out/$parser-" >"$out/$parser.log" 2>&1 &
  jobs[$parser]=$!
done
status=0
for parser in "${parsers[@]}"; do
  wait "${jobs[$parser]}" || status=1
  echo "$parser: $(tail -n 1 "$out/$parser.log")"
done
exit "$status"
