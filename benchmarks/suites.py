"""The instances of each suite, and how long each solver gets."""

import csv
import json
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from plant import plant
from records import CP_SAT, NATIVE, ROOT, BenchmarkError


@dataclass(frozen=True)
class Case:
    name: str
    # A library name or a path. Absent for a random shop, whose name is its size.
    source: str | None
    best_known: float | None = None
    # Makes the document from the seed, in place of a source.
    make: Callable[[int], dict[str, Any]] | None = None


@dataclass(frozen=True)
class Suite:
    cases: list[Case]
    seconds: float = 10
    seeds: int = 3
    threads: int = 2
    solvers: tuple[str, ...] = (NATIVE, CP_SAT)
    # Zeroslack runs once with each of these settings.
    variants: list[str] = field(default_factory=lambda: [""])
    shuffled: bool = True
    due_dates: bool = False


ABLATION = {
    "Tabu search alone": "auto-crossover=none auto-population=1",
    "With CPG-GT crossover": "auto-crossover=cpg-gt",
    "With path relinking": "auto-crossover=path-relinking",
    "Default, one island": "islands=1",
    "Default, two islands": "",
}

# One unbroken tabu search, so that a unit of work is one iteration.
INNER_LOOP = "work=500000 prover=off auto-population=1 tabu-patience=1000000000"


def numbered(family: str, first: int, last: int) -> list[str]:
    return [f"{family}{number:02}" for number in range(first, last + 1)]


def library() -> dict[str, Case]:
    families = json.loads((ROOT / "public/library/bounds.json").read_text())
    return {
        name: Case(name, name, bounds[-1] if isinstance(bounds, list) else bounds)
        for family in families["makespans"].values()
        for name, bounds in family.items()
    }


def from_files(files: list[Path], bounds: Path | None) -> list[Case]:
    """`bounds` is a table with tabs, and the columns `name` and `upper_bound`."""
    lines = bounds.read_text().splitlines() if bounds else []
    rows = list(csv.DictReader(lines, delimiter="\t"))
    if rows and not {"name", "upper_bound"} <= rows[0].keys():
        raise BenchmarkError(f"{bounds} needs the columns name and upper_bound.")
    best = {row["name"]: float(row["upper_bound"]) for row in rows}
    return [Case(file.stem, str(file), best.get(file.stem)) for file in files]


def suites(files: list[Case]) -> dict[str, Suite]:
    classic = library()

    def named(names: list[str]) -> list[Case]:
        return [classic[name] for name in names]

    paper = ["ft06", "ft10", "ft20", "abz5", "abz6"]
    paper += numbered("orb", 1, 10) + numbered("la", 1, 40)
    sizes = ["200x50", "500x50", "1000x50", "2000x50", "100x100"]
    late = ["ft10", "abz5", "abz6", *numbered("orb", 1, 10), *numbered("la", 16, 20)]
    late += ["la21", "la26", "la36", "ta01", "ta11", "ta21"]
    return {
        "ta01-50": Suite(named(numbered("ta", 1, 50))),
        "ta51-80": Suite(named(numbered("ta", 51, 80))),
        "dmu41-80": Suite(named(numbered("dmu", 41, 80))),
        "paper": Suite(named(paper)),
        "large": Suite(
            [Case(size, None) for size in sizes] + files, seeds=1, shuffled=False
        ),
        "ablation": Suite(
            named(["ta13", "ta23", "ta33", "ta43", "dmu53"]),
            seeds=1,
            solvers=(NATIVE,),
            variants=list(ABLATION.values()),
        ),
        "flexible": Suite(files, seconds=5),
        "tardiness": Suite(
            [Case(name, name) for name in late], seconds=5, due_dates=True
        ),
        "plant": Suite(
            [Case("plant", None, make=plant)], solvers=(NATIVE,), shuffled=False
        ),
        "inner-loop": Suite(
            named(["la29", "ta21", "ta41", "dmu76"]),
            seeds=1,
            threads=1,
            solvers=(NATIVE,),
            variants=[INNER_LOOP],
            shuffled=False,
        ),
        "bounds": Suite(list(classic.values()), seconds=1, seeds=1, solvers=(NATIVE,)),
    }
