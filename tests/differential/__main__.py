"""Run many cases: python -m tests.differential --cases 20000 --seed 1."""

import argparse
import sys
import time
from collections import Counter

from .checks import (
    KINDS,
    NO_EXPANSION,
    REFUSED,
    TOO_SLOW,
    TRACEBACK,
    UNDECIDED,
    WRONG,
    judge,
    report,
    shrunk,
)
from .generator import draw

sys.setrecursionlimit(20_000)  # the oracle reads a long sum by recursion


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.differential", description=__doc__)
    parser.add_argument("--cases", type=int, default=500)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--start", type=int, default=0, help="the index of the first case")
    parser.add_argument("--seconds", type=float, default=5, help="the CPU time for one case")
    parser.add_argument("--all", action="store_true", help="also print refused and undecided cases")
    parser.add_argument("--functions", nargs="*", default=(), help="call only these")
    options = parser.parse_args()
    shown = {WRONG, TRACEBACK, TOO_SLOW, *([REFUSED, UNDECIDED] if options.all else [])}
    counts, causes = Counter(), Counter()
    for index in range(options.start, options.start + options.cases):
        case = draw(options.seed, index, options.functions)
        verdict = judge(case, options.seconds)
        counts[verdict.kind] += 1
        if verdict.kind == REFUSED:
            causes[verdict.cause] += 1
        if verdict.kind in (WRONG, TRACEBACK):
            case, verdict = shrunk(case, verdict)
        if verdict.kind in shown:
            print(f"{index} {report(case, verdict)}", flush=True)
    print()
    for kind in KINDS:
        print(f"{counts[kind]:6} {kind}")
        for cause, count in causes.most_common() if kind == REFUSED else ():
            print(f"{count:12} {cause}")
    expandable = options.cases - counts[NO_EXPANSION] - counts[UNDECIDED]
    print(f"{counts[REFUSED] / max(expandable, 1):.2%} of those with an expansion are refused.")
    print(f"{time.process_time():.0f} s of CPU time")
    return int(bool(counts[WRONG] or counts[TRACEBACK]))


if __name__ == "__main__":
    raise SystemExit(main())
