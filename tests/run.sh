#!/usr/bin/env bash
# Installs what is missing, builds with warnings as errors, and runs every test.
# Arguments go to pytest. Tests that need sample files look in ../shared or MWCDR_SAMPLES, and are
# skipped by name where those are absent. So are those on s3rver, until .ci/install-s3rver has run.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
# No test may reach an archive, even by a forgotten flag.
export MWCDR_ENDPOINT=http://127.0.0.1:9

MWCDR_MORE_PACKAGES="tests/packages.txt ${MWCDR_MORE_PACKAGES:-}" \
  examples/build.sh -DMWCDR_TESTS=ON -DMWCDR_WERROR=ON
ctest --test-dir build --parallel "$(nproc)" --output-on-failure
grep -h '^no sample' build/Testing/Temporary/LastTest.log | sort -u | sed 's/^/SKIPPED: /' || true
# Debian's own Python, which has Debian's packages.
/usr/bin/python3 -m pytest tests --quiet --numprocesses "$(nproc)" --dist loadfile "$@"
