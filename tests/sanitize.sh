#!/usr/bin/env bash
# sanitize.sh address|thread [PYTEST ARGUMENT]...
#
# Builds in build-<kind>/ and runs the tests there: all of them under AddressSanitizer and
# UndefinedBehaviorSanitizer, or the threaded ones under ThreadSanitizer. Run tests/run.sh first, for
# the packages.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
kind=${1:-}
case $kind in
  address) sanitizers=address,undefined chosen="" ;;
  thread)
    sanitizers=thread
    chosen="archive or hydrology or workers or jobs or overlaps or progress or tables_from_a_model"
    chosen="($chosen or times_of_a_month or outside_terms) and not manual"
    ;;
  *) echo "usage: sanitize.sh address|thread [PYTEST ARGUMENT]..." >&2 && exit 2 ;;
esac
shift

cmake -S . -B "build-$kind" -G Ninja -DMWCDR_TESTS=ON -DMWCDR_SANITIZE="$sanitizers"
cmake --build "build-$kind" --parallel "$(nproc)"
# An exit status that no test expects. The leak checker can crash on its own record of a plugin's
# thread-local storage, so it keeps none.
export ASAN_OPTIONS=exitcode=66:intercept_tls_get_addr=0
export UBSAN_OPTIONS=exitcode=66:print_stacktrace=1
export TSAN_OPTIONS=exitcode=66:halt_on_error=1
ctest --test-dir "build-$kind" --parallel "$(nproc)" --output-on-failure
MWCDR_BUILD=build-$kind /usr/bin/python3 -m pytest tests --quiet --numprocesses "$(nproc)" \
  --dist loadfile -m "not no_sanitizer" -k "$chosen" "$@"
