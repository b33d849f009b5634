"""Turns results into the tables between the marks in docs/benchmarks.md."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from pathlib import Path
from statistics import fmean

from plot import gap_plot
from records import CHECKPOINTS, CHROMIUM, CP_SAT, NATIVE, Result
from suites import ABLATION

PLOT = "gap-over-time.svg"
PLOTTED = "ta01-50"
Results = list[Result]


def grouped(results: Results, key: Callable[[Result], str]) -> dict[str, Results]:
    groups = defaultdict(list)
    for result in results:
        groups[key(result)].append(result)
    return groups


def by_instance(results: Results) -> dict[str, Results]:
    return grouped(results, lambda result: result.task.instance)


def by_solver(results: Results) -> dict[str, Results]:
    groups = grouped(results, lambda result: result.task.solver)
    return {name: groups[name] for name in (NATIVE, CHROMIUM, CP_SAT) if name in groups}


def mean(results: Results, measure: Callable[[Result], float | None]) -> float | None:
    """Each instance counts once, however many seeds it has. None if a run has none."""
    means = []
    for runs in by_instance(results).values():
        values = [value for run in runs if (value := measure(run)) is not None]
        if len(values) < len(runs):
            return None
        means.append(fmean(values))
    return fmean(means) if means else None


def mean_gap(results: Results) -> str:
    return shown(mean(results, lambda result: result.gap), "{:.2f}%")


def mean_value(results: Results) -> float:
    value = mean(results, lambda result: result.value)
    return math.inf if value is None else value


def speed(result: Result) -> float | None:
    return result.work / result.seconds if result.work and result.seconds else None


def shown(value: float | None, form: str = "{:,.0f}") -> str:
    return "–" if value is None or math.isinf(value) else form.format(value)


def table(headings: str, rows: Iterable[Iterable[object]]) -> str:
    lines = [headings, " | ".join("---" for _ in headings.split("|"))]
    lines += [" | ".join(str(cell) for cell in row) for row in rows]
    return "\n".join(f"| {line} |" for line in lines)


def summary(results: Results) -> str:
    def row(solver: str, runs: Results) -> list[object]:
        def count(test: Callable[[Result], bool]) -> str:
            instances = len(by_instance(runs))
            return f"{round(instances * (mean(runs, test) or 0), 1):g}"

        return [
            *(solver, len(by_instance(runs)), len(runs), mean_gap(runs)),
            count(lambda run: run.gap is not None and run.gap <= 0),
            count(lambda run: run.proved),
            shown(mean(runs, lambda run: run.seconds), "{:.1f} s"),
        ]

    return table(
        "Solver | Instances | Runs | Mean gap | At best known | Proved | Mean time",
        (row(solver, runs) for solver, runs in by_solver(results).items()),
    )


def duels(results: Results) -> Iterable[str]:
    """Compares on the instances that both sides have run."""
    solvers = {name: by_instance(runs) for name, runs in by_solver(results).items()}
    ours = solvers.pop(NATIVE, {})
    for solver, theirs in solvers.items():
        common = sorted(ours.keys() & theirs.keys())
        if not common:
            continue
        own, other = (
            [run for name in common for run in side[name]] for side in (ours, theirs)
        )
        text = f"On the {len(common)} instances that {solver} ran too"
        if solver == CHROMIUM:
            speeds = mean(other, speed), mean(own, speed)
            ratio = speeds[0] / speeds[1] if speeds[0] and speeds[1] else None
            text += f", it does {shown(ratio, '{:.2f}')} of the native work a second."
        else:
            values = {n: (mean_value(ours[n]), mean_value(theirs[n])) for n in common}
            won = sum(a < b for a, b in values.values())
            lost = [name for name, (a, b) in values.items() if a > b]
            text += f", {NATIVE} wins {won}, ties {len(common) - won - len(lost)}"
            text += f" and loses {', '.join(lost) or 'none'}."
        if own[0].best_known:
            text += f" The mean gap of {solver} there is {mean_gap(other)}"
            text += f" against {NATIVE}'s {mean_gap(own)}."
        yield text


def instances(results: Results) -> str:
    solvers = list(by_solver(results))

    def cell(runs: Results) -> str:
        text = shown(mean_value(runs), "{:,.1f}").removesuffix(".0")
        if runs and all(run.proved for run in runs):
            text += f", proved in {fmean(run.seconds for run in runs):.1f} s"
        return text

    rows = (
        [name, shown(runs[0].best_known)]
        + [cell(by_solver(runs).get(solver, [])) for solver in solvers]
        for name, runs in sorted(by_instance(results).items())
    )
    return table(" | ".join(["Instance", "Best known", *solvers]), rows)


def comparison(results: Results) -> list[str]:
    folded = f"<details><summary>By instance</summary>\n\n{instances(results)}\n\n"
    return [summary(results), *duels(results), folded + "</details>"]


def large(results: Results) -> list[str]:
    def row(run: Result) -> list[object]:
        same = by_instance(results)[run.task.instance]
        bound = max(one.lower_bound for one in same if one.task.seed == run.task.seed)
        gap = 100 * (run.value / bound - 1) if run.value and bound else None
        return [
            *(run.task.instance, shown(run.operations), run.task.solver),
            *(shown(run.first_seconds, "{:.2f} s"), shown(run.value)),
            *(shown(gap, "{:.2f}%"), f"{run.seconds:.2f} s"),
            shown(run.peak_megabytes, "{:,} MB"),
        ]

    headings = "Shop | Operations | Solver | First schedule | Makespan"
    headings += " | Above the best bound | Time | Peak memory"
    ordered = sorted(results, key=lambda run: (run.operations, run.task.instance))
    return [table(headings, map(row, ordered))]


def over_time(results: Results) -> list[str]:
    moments = [f"After {share * results[0].task.seconds:g} s" for share in CHECKPOINTS]
    rows = (
        [run.task.seed, run.task.solver, shown(run.first_seconds, "{:.2f} s")]
        + [shown(value) for value in [*run.curve[::3], run.value]]
        for run in results
    )
    headings = ["Seed", "Solver", "First plan", *moments[::3], moments[-1]]
    return [table(" | ".join(headings), rows)]


def ablation(results: Results) -> list[str]:
    variants = grouped(results, lambda result: result.task.settings)
    names = sorted(by_instance(results))
    rows = (
        [label, f"`{settings}`" if settings else "", mean_gap(variants[settings])]
        + [mean_gap(by_instance(variants[settings]).get(name, [])) for name in names]
        for label, settings in ABLATION.items()
        if settings in variants
    )
    return [table(" | ".join(["Variant", "`--set`", "Mean gap", *names]), rows)]


def inner_loop(results: Results) -> list[str]:
    rows = (
        [run.task.instance, shown(run.operations), run.task.solver]
        + [shown(speed(run)), shown(run.value)]
        for run in sorted(results, key=lambda run: run.operations)
    )
    headings = "Instance | Operations | Solver | Iterations a second | Makespan"
    return [table(headings, rows)]


LAYOUTS: dict[str, Callable[[Results], list[str]]] = {
    "large": large,
    "plant": over_time,
    "ablation": ablation,
    "inner-loop": inner_loop,
    "tardiness": lambda results: [instances(results), *duels(results)],
    "bounds": lambda results: [summary(results)],
}


def conditions(result: Result) -> str:
    task = result.task
    limit = "" if "work=" in task.settings else f"{task.seconds:g} s, "
    threads = "1 thread" if task.threads == 1 else f"{task.threads} threads"
    return f"{limit}{threads}; {result.hardware}."


def curves(results: Results) -> dict[str, list[tuple[float, float]]]:
    """On the instances that all have run, from when every run has a schedule."""
    solvers = by_solver([result for result in results if result.curve])
    lines: dict[str, list[tuple[float, float]]] = defaultdict(list)
    everywhere = [set(by_instance(runs)) for runs in solvers.values()]
    for solver, runs in solvers.items():
        runs = [r for r in runs if all(r.task.instance in s for s in everywhere)]
        for index, share in enumerate(CHECKPOINTS):

            def gap_then(run: Result, index: int = index) -> float | None:
                return run.gap_of(run.curve[index])

            if (gap := mean(runs, gap_then)) is not None:
                lines[solver].append((share * runs[0].task.seconds, gap))
    return lines


def write_report(results: Results, page: Path) -> None:
    """Leaves alone the figures of suites that have no results."""
    text = page.read_text()
    for suite, all_runs in grouped(results, lambda result: result.task.suite).items():
        parts = []
        # Runs under different conditions are never averaged.
        groups = grouped(all_runs, conditions)
        for caption, runs in groups.items():
            parts += [caption, *LAYOUTS.get(suite, comparison)(runs)]
        if suite == PLOTTED and (lines := curves(max(groups.values(), key=len))):
            page.with_name(PLOT).write_text(gap_plot(lines))
            parts.append(f"![Mean gap to the best known over time]({PLOT})")
        start, end = f"<!-- {suite} -->", f"<!-- /{suite} -->"
        if place := re.search(f"{start}.*{end}", text, re.DOTALL):
            text = text.replace(place[0], "\n\n".join([start, *parts, end]))
    page.write_text(text)
