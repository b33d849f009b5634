"""Solves a Zeroslack document with OR-Tools CP-SAT, in the usual interval model.

    cp_sat.py DOCUMENT SOLVED TRACE SECONDS THREADS SEED

It knows alternative machines and due dates, in whole numbers. A schedule that breaks
any other rule of the shop fails the check afterwards.
The clock starts once the model is built.
"""

import json
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

from ortools.sat.python import cp_model  # type: ignore[import-not-found, unused-ignore]


class Trace(cp_model.CpSolverSolutionCallback):  # type: ignore[misc, unused-ignore]
    def __init__(self) -> None:
        super().__init__()
        self.lines: list[str] = []

    def on_solution_callback(self) -> None:
        point = {"seconds": self.wall_time, "value": round(self.objective_value)}
        self.lines.append(json.dumps(point) + "\n")


def whole(number: float) -> int:
    if number != int(number):
        sys.exit(f"The CP-SAT model takes whole numbers only, not {number}.")
    return int(number)


class Model:
    def __init__(self, jobs: list[dict[str, Any]]) -> None:
        self.model = cp_model.CpModel()
        self.horizon = sum(
            max(whole(option["duration"]) for option in operation["options"])
            for job in jobs
            for operation in job["operations"]
        )
        self.intervals: dict[str, list[Any]] = defaultdict(list)
        # Per option: its job, step, machine, start and duration, and if it is chosen.
        self.options: list[tuple[str, int, str, Any, int, Any]] = []
        ends = [self.add_job(job) for job in jobs]
        for intervals in self.intervals.values():
            self.model.add_no_overlap(intervals)
        self.has_due_dates = any("due" in job for job in jobs)
        if self.has_due_dates:
            costs = [
                whole(job.get("weight", 1)) * self.latest([0, end - whole(job["due"])])
                for job, end in zip(jobs, ends, strict=True)
                if "due" in job
            ]
            self.model.minimize(sum(costs))
        else:
            self.model.minimize(self.latest(ends))

    def time(self) -> Any:
        return self.model.new_int_var(0, self.horizon, "")

    def latest(self, times: list[Any]) -> Any:
        latest = self.time()
        self.model.add_max_equality(latest, times)
        return latest

    def add_job(self, job: dict[str, Any]) -> Any:
        end: Any = 0
        for step, operation in enumerate(job["operations"], 1):
            start = self.time()
            self.model.add(start >= end)
            end = self.add_operation(job["name"], step, start, operation["options"])
        return end

    def add_operation(
        self, job: str, step: int, start: Any, options: list[dict[str, Any]]
    ) -> Any:
        model = self.model
        choices = [(option["machine"], whole(option["duration"])) for option in options]
        if len(choices) == 1:
            machine, duration = choices[0]
            interval = model.new_fixed_size_interval_var(start, duration, "")
            self.intervals[machine].append(interval)
            self.options.append((job, step, machine, start, duration, True))
            return start + duration
        lengths = cp_model.Domain.from_values([duration for _, duration in choices])
        length, end = model.new_int_var_from_domain(lengths, ""), self.time()
        model.new_interval_var(start, length, end, "")
        flags = [model.new_bool_var("") for _ in choices]
        model.add_exactly_one(flags)
        for (machine, duration), chosen in zip(choices, flags, strict=True):
            model.add(length == duration).only_enforce_if(chosen)
            self.intervals[machine].append(
                model.new_optional_fixed_size_interval_var(start, duration, chosen, "")
            )
            self.options.append((job, step, machine, start, duration, chosen))
        return end

    def entries(self, solver: Any) -> list[dict[str, Any]]:
        return [
            {
                "job": job,
                "step": step,
                "machine": machine,
                "start": solver.value(start),
                "end": solver.value(start) + duration,
            }
            for job, step, machine, start, duration, chosen in self.options
            if solver.boolean_value(chosen)
        ]


def main() -> None:
    source, solved, trace_file, seconds, threads, seed = sys.argv[1:]
    document = json.loads(Path(source).read_text())
    shop = Model(document["instance"]["jobs"])
    solver, trace = cp_model.CpSolver(), Trace()
    solver.parameters.max_time_in_seconds = float(seconds)
    solver.parameters.num_workers = int(threads)
    solver.parameters.random_seed = int(seed)
    status = solver.solve(shop.model, trace)
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        document["schedule"] = {"operations": shop.entries(solver)}
    elif status != cp_model.UNKNOWN:
        sys.exit(f"CP-SAT answered {solver.status_name(status)}.")
    document["run"] = {
        "objective": "tardiness" if shop.has_due_dates else "makespan",
        "seconds": round(solver.wall_time, 3),
        "lower_bound": round(solver.best_objective_bound),
        "proved_optimal": status == cp_model.OPTIMAL,
    }
    Path(solved).write_text(json.dumps(document))
    Path(trace_file).write_text("".join(trace.lines))


if __name__ == "__main__":
    main()
