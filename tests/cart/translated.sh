#!/bin/bash
# Options that change a cartridge after it was translated must act on native code as they do on the interpreter.
# usage: translated.sh GBAOT SAMPLES_DIR
set -euo pipefail
gbaot=$1
samples=$2
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"
export XDG_CACHE_HOME=$work

# Prints the hashes of a run, having checked that native code ran and that the interpreter agrees.
hashes() {
  local game=./cart_$1
  shift
  [[ -x $game ]] || "$gbaot" build "$samples/$game.gba" -o "$game" || return
  "$game" --headless --frames 90 --stats native.json "$@" || return
  "$game" --headless --frames 90 --stats interpreted.json --interpret "$@" || return
  grep -q '"native": *[1-9]' native.json || return
  local pattern='"[a-z]*_hash": *"[^"]*"'
  diff <(grep -o "$pattern" native.json) <(grep -o "$pattern" interpreted.json) >&2 || return
  grep -o "$pattern" native.json
}

# expect_effect SAMPLE OPTION...
expect_effect() {
  local without with
  without=$(hashes "$1")
  with=$(hashes "$@")
  [[ $with != "$without" ]] || {
    echo "no effect: $*" >&2
    return 1
  }
}

lives=$(llvm-nm-19 "$samples/cart_cheats.elf" | sed -n 's/ t lives$//p')
printf '60%06X 00002063\n' $(((0x$lives - 0x08000000) / 2)) >patch.txt
expect_effect cheats --cheats patch.txt
expect_effect flash64 --save-type flash64-atmel
expect_effect dacs --save-type dacs128
expect_effect solar --devices rumble
head -c 1872 "$samples/cart_ereader.elf" >card.raw
expect_effect ereader --card card.raw
