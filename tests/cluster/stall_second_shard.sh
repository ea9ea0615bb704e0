#!/usr/bin/env bash
# Stands in for mwcdr, which is $REAL_MWCDR. It halts shard 2 of 3 in the middle of writing a file, so
# that the task is still running when it is cancelled.
[[ $* == *"--shard 2/3"* ]] || exec "$REAL_MWCDR" "$@"
"$REAL_MWCDR" "$@" &
until compgen -G "resumed/grids/.mwcdr-*-$!-*.part"; do
  kill -0 $! || exit
done
kill -STOP $!
touch stalled
sleep 600
