#!/bin/bash
# How each reader's CPU time and peak memory grow with ten times the input, how that time compares with
# sorting the file, and what more threads gain. Run it from the root of the workspace. It needs GNU time.
# `HRG` may name a binary that is built already.
set -euo pipefail

[ -n "${HRG:-}" ] || cargo build --quiet --release -p hrg-cli
hrg=${HRG:-${CARGO_TARGET_DIR:-target}/release/hrg}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# measure FORMAT ARGUMENT…: the quickest of three runs, in GNU time's FORMAT.
measure() {
    for _ in 1 2 3; do
        /usr/bin/time --quiet -o "$work/time" -f "$1" "$hrg" "${@:2}" > /dev/null 2>&1
        cat "$work/time"
    done | sort -n | head -n 1
}

# row NAME COUNT BEFORE EACH AFTER_EACH AFTER ARGUMENT…: EACH is a format for i, and i + 1 twice.
row() {
    printf '%-32s' "$1"
    for count in "$2" $(($2 * 10)); do
        awk -v n="$count" -v before="$3" -v each="$4" -v closing="$5" -v after="$6" 'BEGIN {
            printf "%s", before
            for (i = 0; i < n; i++) printf each, i, i + 1, i + 1
            for (i = 0; i < n; i++) printf "%s", closing
            printf after, n
        }' > "$work/input"
        measure '%U %S %M' "${@:7}" "$work/input" |
            awk -v n="$count" '{ printf " | %8d %6.2f s %5d MB", n, $1 + $2, $3 / 1024 }'
    done
    echo
}

parse=(parse --brief grammars/trees.hrg)
row "graph text, one path" 300000 "" "e(%d, %d) " "" "" "${parse[@]}"
row "graph text, many graphs" 300000 "" "e(%d, %d);\n" "" "" "${parse[@]}"
row "DOT, one path" 300000 "digraph {" "%d -> %d [label=e];\n" "" "}" "${parse[@]}"
row "DOT, nested subgraphs" 300000 "digraph {" "{ %d -> %d " "}" "}" "${parse[@]}"
row "DOT, many graphs" 300000 "" "digraph { %d -> %d }\n" "" "" "${parse[@]}"
row "PENMAN, nested" 300000 "(top" " :e (n%d" ")" ")" "${parse[@]}"
row "PENMAN, many graphs" 300000 "" "(n%d :e (n%d))\n" "" "" "${parse[@]}"
row "Bolinas graph, nested" 300000 "(." " :e (n%d." ")" ")" "${parse[@]}"
row "CSV" 300000 "source,target\n" "%d,%d\n" "" "" "${parse[@]}"
row "node-link JSON" 300000 '{"links": [' '{"source": %d, "target": %d},\n' "" '{"source": %d, "target": "z"}]}' "${parse[@]}"
row "GraphML" 300000 '<graphml><graph><node id="0"/>' '<edge source="%d" target="%d"/><node id="%d"/>\n' "" \
    "</graph></graphml>" "${parse[@]}"
row "BPMN, to graph text" 300000 '<definitions><process><task id="0"/>' \
    '<sequenceFlow sourceRef="%d" targetRef="%d"/><task id="%d"/>\n' "" "</process></definitions>" convert
row ".hrg, rules" 9000 "grammar g; Z() -> A0(x);" "A%d(x) -> e(x, y) A%d(y);\n" "" "A%d(x) -> ();" check --parser general
row "JSON of a path's derivation" 200000 "" "e(%d, %d) " "" "" parse --json grammars/trees.hrg
row "SVG of a path" 10000 "" "e(%d, %d) " "" "" draw graph --to svg

# beside_sort NAME PARENT ORDER: a tree of a million edges, in which PARENT is the parent of node i.
beside_sort() {
    awk "BEGIN { srand(1); for (i = 1; i <= 1000000; i++) print $2, i }" | "$3" > "$work/pairs"
    awk 'BEGIN { print "root(n0)" } { printf "e(n%d, n%d)\n", $1, $2 }' "$work/pairs" > "$work/text"
    awk 'BEGIN { print "digraph { n0 [label=root]" } { printf "n%d -> n%d;\n", $1, $2 } END { print "}" }' \
        "$work/pairs" > "$work/dot"
    for format in text dot; do
        parsing=$(measure '%U %S' parse --brief --jobs 1 grammars/rooted_trees.hrg "$work/$format")
        sorting=$(LC_ALL=C hrg=sort measure '%U %S' --parallel=1 "$work/$format")
        awk -v name="$1, $format" '{ printf "%-32s%.2f s, %.2f times sort\n", name, $1 + $2, ($1 + $2) / ($3 + $4) }' \
            <<< "$parsing $sorting"
    done
}

beside_sort "random tree, shuffled" "int(rand() * i)" shuf
beside_sort "random tree, from the root" "int(rand() * i)" cat
beside_sort "path, in order" "i - 1" cat

"$hrg" sample grammars/rooted_trees.hrg --edges 25 --graphs 200000 > "$work/input"
for jobs in 1 "$(nproc)"; do
    measure '%e %M' parse --json --jobs "$jobs" grammars/rooted_trees.hrg "$work/input" |
        awk -v jobs="$jobs" '{ printf "200000 trees to JSON, %d jobs: %.2f s elapsed, %d MB\n", jobs, $1, $2 / 1024 }'
done
