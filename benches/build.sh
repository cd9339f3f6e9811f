#!/usr/bin/env bash
# What a grammar costs at compile time, with the macro unoptimised as cargo builds it by default.
# Given the path of another checkout, it only compares clean builds of the two, taking turns.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
other=${1:+$(realpath "$1")}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
mkdir src

# 40 nonterminals of 5 alternatives over 40 labels: brackets around a call.
nested() {
  echo 'Z() -> S0(x, y);'
  for n in {0..39}; do
    printf 'S%d(x, y) -> end(x, y)' "$n"
    for k in {0..3}; do
      printf ' | l%d(x, u) S%d(u, v) l%d(v, y)' $(((n + 7 * k) % 39)) $(((3 * n + k + 1) % 40)) $(((n + k) % 39))
    done
    echo ';'
  done
}

# One nonterminal of 200 alternatives over 40 labels, so that every state has them all.
wide() {
  printf 'Z() -> root(x) T(x); T(x) -> ()'
  for i in {0..197}; do printf ' | l%d(x, y) l%d(y, z) T(z)' $((i % 40)) $(((i / 40 + 3 * i) % 40)); done
  echo ';'
}

# 36 levels of precedence over 125 kinds of operand.
levels() {
  echo 'Z() -> E0(x, y);'
  for i in {0..35}; do echo "E$i(x, y) -> E$i(x, u) l$i(u, v) E$((i + 1))(v, y) | E$((i + 1))(x, y);"; done
  printf 'E36(x, y) -> open(x, u) E0(u, v) close(v, y) | num(x, y)'
  for i in {0..124}; do printf ' | f(x, u) l%d(u, v) l%d(v, y)' $((i % 36)) $((i / 36)); done
  echo ';'
}

kinds() {
  printf 'Z() -> root(x) T(x); T(x) ->'
  for i in {0..29}; do printf ' (k%d(x, y) T(y))*' "$i"; done
  echo ';'
}

# 200 left-recursive alternatives, whose automaton passes the limit.
failing() {
  echo 'Z() -> N0(x, y);'
  for n in {0..39}; do
    printf 'N%d(x, y) -> l%d(x, y)' "$n" "$n"
    for k in {0..3}; do printf ' | N%d(x, z) l%d(z, w) N%d(w, y)' $(((n + k + 1) % 40)) $(((7 * n + 11 * k) % 40)) $(((13 * n + k) % 40)); done
    echo ';'
  done
}

corpus() { sed '/^grammar/d' "$root/grammars/$1.hrg"; }

# The two flags of the compiler that are not stable only observe.
measure() {
  { echo 'hrg::hr_grammar! { pub grammar g;'; "$@"; echo '}'; } > src/lib.rs
  local seconds lines
  seconds=$({ cargo rustc --quiet --profile check -- -Ztime-passes 2>&1 || true; } | awk '/macro_expand_crate/ { print $2 + 0 }')
  lines=$({ cargo rustc --quiet --profile check -- -Zunpretty=expanded 2> /dev/null || true; } | wc -l)
  printf '%-28s expands in %6.2f s to %6d lines\n' "$*" "$seconds" "$lines"
}

# clean_build CHECKOUT: a crate with one small grammar.
clean_build() {
  rm -rf target
  cp "$1/Cargo.lock" .
  printf '[package]\nname = "user"\nedition = "2024"\n[dependencies]\nhrg = { path = "%s" }\n' "$1" > Cargo.toml
  { echo 'hrg::hr_grammar! { pub grammar g;'; corpus rooted_trees; echo '}'; } > src/lib.rs
  cargo fetch --quiet
  local TIMEFORMAT="$1: a clean debug build takes %R s, and %U + %S s of processor time"
  time cargo build --quiet --target-dir target
}

if [[ $other ]]; then
  for _ in 1 2 3; do
    clean_build "$other"
    clean_build "$root"
  done
  exit
fi
export RUSTC_BOOTSTRAP=user
clean_build "$root"
for grammar in rooted_trees nassi_shneiderman flowcharts; do measure corpus "$grammar"; done
for grammar in nested wide levels kinds failing; do measure "$grammar"; done
