#!/usr/bin/env bash
# Installs any missing Debian packages, then builds into build/. Arguments go to CMake.
# MWCDR_MORE_PACKAGES names further files that list packages.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

read -ra lists <<<"examples/packages.txt ${MWCDR_MORE_PACKAGES:-}"
missing=()
while read -r package; do
  state=$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null || true)
  [[ $state == installed ]] || missing+=("$package")
done < <(grep -hvE '^\s*(#|$)' "${lists[@]}")

if ((${#missing[@]} > 0)); then
  echo "Installing: ${missing[*]}" >&2
  as_root=()
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
fi

generator=()
[[ -f build/CMakeCache.txt ]] || generator=(-G Ninja)
cmake -S . -B build "${generator[@]}" --log-level=WARNING "$@" >&2
cmake --build build --parallel "$(nproc)" >&2
