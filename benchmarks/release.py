"""Times this build against the last release, in turns, so that no case gets slower unseen."""

from measure import REPEATS, Bench, Case, Layout, best_of_each, header, row, spread


def compare(new: Bench, old: Bench, cases: list[Case], repeats: int = REPEATS) -> None:
    header("case", "set", "seconds then", "times as fast", "spread", "MB then", "MB")
    for case in cases:
        for simd in new.instruction_sets():
            pairs = [(old.run(case, Layout(simd)), new.run(case, Layout(simd)))
                     for _ in range(repeats)]
            gains = [one.seconds / other.seconds for one, other in pairs]
            before, after = best_of_each([(one.seconds, other.seconds) for one, other in pairs])
            row(case.name, simd, f"{before:.2f}", f"{before / after:.2f}", spread(gains),
                *(f"{use.megabytes:.0f}" for use in pairs[0]))
