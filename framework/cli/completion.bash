# shellcheck shell=bash
# Completes commands, flags and steps. It asks mwcdr for them, so those of any plugin are included.

_mwcdr() {
  local program=$1 current=$2 previous=$3 words
  if ((COMP_CWORD == 1)); then
    words=$("$program" --help 2>/dev/null | sed -n 's/^  \([a-z][a-z0-9_-]*\) .*/\1/p')
  elif [[ $current == -* ]]; then
    words=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null |
      sed -n 's/^  \(-. \[ \)\{0,1\}\(--[a-z0-9_-]*\).*/\2/p')
  elif [[ $previous == -s || $previous == --step || $previous == plugins ]]; then
    words=$("$program" plugins 2>/dev/null | sed -n 's/^  \([a-z][a-z0-9_-]*\) .*/\1/p')
  else
    return
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _mwcdr mwcdr
