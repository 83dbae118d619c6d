"""How long explaining takes, on the infeasible ones among the benchmark's first instances.

Usage, in tests/: python -m blocks.explain.timing
"""

import time
from statistics import median

from bench.families import generate
from blockplan import load, solve
from blockplan.blocks import explain

SEEDS = {"term": 25, "days": 25, "year": 25}
VERDICT_SECONDS, EXPLAINING_SECONDS = 3, 240


def main():
    print("| Family | Infeasible | Minimal | With a cure | Median | Longest |")
    print("|---|---|---|---|---|---|")
    for family, seeds in SEEDS.items():
        conflicts, seconds = [], []
        for seed in range(seeds):
            instance = load(generate(family, seed))
            plan = solve(instance, explain=False, time_limit=VERDICT_SECONDS)
            if plan.status == "infeasible":
                began = time.process_time()
                conflicts.append(explain.explained(instance, plan, [], EXPLAINING_SECONDS).conflict)
                seconds.append(time.process_time() - began)
        minimal, cured = sum(c.minimal for c in conflicts), sum(bool(c.cures) for c in conflicts)
        times = f"{median(seconds):.1f} s | {max(seconds):.1f} s" if seconds else "|"
        row = f"| `{family}` | {len(conflicts)} of {seeds} | {minimal} | {cured} | {times} |"
        print(row, flush=True)


if __name__ == "__main__":
    main()
