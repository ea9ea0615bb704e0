#!/bin/bash
# Fuzzes the parsers one after another, under AddressSanitizer and UndefinedBehaviorSanitizer.
#
#     tests/fuzz/run.sh [INPUTS [PARSER...]]
#
# Each gets INPUTS inputs, ten million by default, or half an hour. Its lines also go to results.txt,
# beside the logs, the inputs and any crash, in build/fuzz or the folder MWCDR_FUZZ_FOLDER.
# MWCDR_FUZZ_SANITIZERS=undefined is quicker; a second, short run then puts what it found to ASan.
# MWCDR_FUZZ_FILES narrows the build to some files, as in "level1 text". fuzz.hpp says how to add
# one. Needs Debian's clang and libclang-rt-dev.
set -euo pipefail
cd "$(dirname "$0")/../.."
inputs=${1:-10000000}
wanted=" ${*:2} "
out=${MWCDR_FUZZ_FOLDER:-build/fuzz}
mkdir -p "$out/objects"

# Tracing each comparison would take most of the time; the seeds have the magic numbers instead.
includes=(sdk/include sdk/lib/*/include)
compile=(clang++ -std=c++20 -O2 -gline-tables-only "${includes[@]/#/-I}" -fno-sanitize-recover=all
  "-fsanitize=fuzzer,${MWCDR_FUZZ_SANITIZERS:-address,undefined},float-cast-overflow" -D_GLIBCXX_ASSERTIONS
  "-fno-sanitize-coverage=trace-cmp,stack-depth,indirect-calls")
command -v ccache >/dev/null && compile=(ccache "${compile[@]}")
export ASAN_OPTIONS=malloc_context_size=0:quarantine_size_mb=1

# Makes $out/NAME.fuzzer of tests/fuzz/fuzz_NAME.cpp.
build() {
  local file=tests/fuzz/fuzz_$1.cpp objects=() flags patterns pattern source
  read -ra flags <<<"$(sed -n 's|^// flags:||p' "$file" | xargs)"
  read -ra patterns <<<"$(sed -n 's|^// sources:||p' "$file" | xargs)"
  for pattern in "$file" tests/fuzz/entry.cpp "${patterns[@]}"; do
    for source in $(compgen -G "$pattern"); do
      objects+=("$out/objects/${source//\//_}.o")
      "${compile[@]}" -Qunused-arguments "${flags[@]}" -c "$source" -o "${objects[-1]}"
    done
  done
  "${compile[@]}" "${objects[@]}" "${flags[@]}" -lfmt -o "$out/$1.fuzzer"
}

# The limit on one allocation catches a count in a header that is believed.
fuzz() {
  local program=$1 parser=$2 log=$out/$2.log verdict="no crash" longest seconds
  longest=$(stat -c %s "$out/seeds/$parser"/* | sort -n | tail -n 1)
  mkdir -p "$out/$parser"
  seconds=$({ time MWCDR_FUZZ=$parser "$program" "$out/$parser" "$out/seeds/$parser" \
    -runs="$inputs" -max_total_time=1800 -max_len=$((longest + 64)) -malloc_limit_mb=256 \
    -timeout=60 -detect_leaks=0 -reload=0 -print_final_stats=1 -print_coverage=1 \
    -artifact_prefix="$out/$parser-" >"$log" 2>&1; } 2>&1) || verdict="FAILED: see $log"
  printf '%s: %s inputs, %s s of processor time, %s edges in %s functions; %s\n' "$parser" \
    "$(sed -n 's/^stat::number_of_executed_units: *//p' "$log")" \
    "$(awk '{ printf "%.0f", $1 + $2 }' <<<"$seconds")" \
    "$(grep -o 'cov: [0-9]*' "$log" | tail -n 1 | cut -d ' ' -f 2)" \
    "$(grep -c '^COVERED_FUNC' "$log")" "$verdict" | tee -a "$out/results.txt"
  [[ $verdict == "no crash" ]]
}

main() {
  local names name parser status=0 TIMEFORMAT='%U %S'
  read -ra names <<<"${MWCDR_FUZZ_FILES:-$(basename -s .cpp tests/fuzz/fuzz_*.cpp | cut -c 6- | xargs)}"
  for name in "${names[@]}"; do build "$name"; done
  PYTHONPATH=tests/support /usr/bin/python3 tests/fuzz/seeds.py "$out/seeds"
  for name in "${names[@]}"; do
    for parser in $("$out/$name.fuzzer"); do
      [[ $wanted == "  " || $wanted == *" $parser "* ]] || continue
      fuzz "$out/$name.fuzzer" "$parser" || status=1
    done
  done
  exit "$status"
}
main
