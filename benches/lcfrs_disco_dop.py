"""Times disco-dop 0.5.2 (Python 3.6) on the sentences that `cargo bench --bench lcfrs dutch` uses.

Usage: HRG_DATA=... python benches/lcfrs_disco_dop.py
"""

import os
import sys
import time
from pathlib import Path
from typing import List

from discodop import plcfrs
from discodop.containers import Grammar
from discodop.kbest import lazykbest

BANDS = [(1, 10), (11, 15), (16, 20), (21, 25), (40, 40)]


def milliseconds(grammar: Grammar, sentence: List[str], best: int) -> float:
    """The least CPU time for the `best` derivations. For one, the search stops at the first parse."""
    times = []
    for _ in range(5 if len(sentence) < 40 else 1):
        start = time.process_time()
        chart, _ = plcfrs.parse(sentence, grammar, exhaustive=best > 1)
        if chart:
            lazykbest(chart, best)
        times.append(time.process_time() - start)
    return 1000 * min(times)


def main() -> None:
    if "HRG_DATA" not in os.environ:
        sys.exit("HRG_DATA is not set")
    folder = Path(os.environ["HRG_DATA"], "dutch")
    rules, lexicon, text = ((folder / name).read_text("utf8") for name in ["nl.rules", "nl.lex", "nl.sents.txt"])
    grammar = Grammar(rules, lexicon, start="ROOT")
    sentences = [line.split(" ") for line in text.splitlines()[:300]]
    joined = ["," if word == "." else word for sentence in sentences for word in sentence]
    sentences += [joined[39 * index : 39 * (index + 1)] + ["."] for index in range(15)]

    print("tokens  sentences  best (ms)  two best of the whole chart (ms)")
    for low, high in BANDS:
        chosen = [sentence for sentence in sentences if low <= len(sentence) <= high]
        one, two = (sorted(milliseconds(grammar, each, best) for each in chosen)[len(chosen) // 2] for best in [1, 2])
        print(f"{low:>2}-{high:<4} {len(chosen):>9} {one:>10.3f} {two:>10.3f}", flush=True)


if __name__ == "__main__":
    main()
