#!/usr/bin/env python3
"""Times the release binary beside clingo, Nemo and ProbLog, and prints the tables of docs/performance.md.

    pip install clingo nemo-python problog && cargo build --release && scripts/bench/compare.py

With a program of Nemo and one of its predicates as arguments, it times just that.

Wherefore's times are of the whole process, the best of three. A peer's time leaves out the start of
Python, is of one run, and is cut off at a time limit. Where both finish, their answers must agree.
"""

import json
import multiprocessing
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import shapes

WHEREFORE = Path(__file__).resolve().parents[2] / "target/release/wherefore"

# The shapes of each table. shapes.py says what they are.
EXPLAIN_SHAPES = [
    "choices 16", "grid 4", "grid 5", "closure 4", "clique 8", "clique 10", "roads 20", "roads 36",
    "flights 40", "circuit 7 6", "circuit 9 6", "cousins 6 4", "cousins 8 6", "tangle 30 75",
]  # fmt: skip
COUNT_SHAPES = ["choices 100", "grid 7", "closure 6", "roads 80"]
PROBABILITY_SHAPES = ["grid 3", "grid 4", "grid 5", "roads 20"]
# Each with the predicate whose facts are counted.
CHASE_SHAPES = {"reach 1000": "way", "pointers 500": "pts"}
# Each with the same shape at ten times the size.
SCALING_SHAPES = {"tree 200000": "tree 2000000", "line 200000": "line 2000000"}

Row = list[str]


@dataclass
class Run:
    """A run of Wherefore."""

    seconds: float
    peak_megabytes: float
    report: dict[str, Any]


@dataclass
class PeerRun:
    """A run of another reasoner, and the count or probability that it found."""

    seconds: float
    value: float


def best_of_three(*arguments: str | Path) -> Run:
    measurements = []
    with tempfile.NamedTemporaryFile() as output:
        for _ in range(3):
            with open(output.name, "w") as file:
                start = time.perf_counter()
                child = subprocess.Popen([WHEREFORE, *arguments, "--json"], stdout=file)
                _, _, usage = os.wait4(child.pid, 0)
                measurements.append((time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6))
        report = json.load(output)
    assert report["complete"], arguments
    seconds, peak_megabytes = min(measurements)
    return Run(seconds, peak_megabytes, report)


def run_on_shape(command: str, spec: str, *flags: str) -> Run:
    with tempfile.NamedTemporaryFile(suffix=".dl") as program:
        # Another process writes the program, since a child's peak memory starts at that of its parent.
        subprocess.run([sys.executable, shapes.__file__, spec], stdout=program, check=True)
        return best_of_three(command, program.name, *(flags or ["--goal", "goal"]))


def probabilistic_program(spec: str) -> str:
    """The shape, with a probability on each fact that has two arguments."""
    lines = []
    for index, statement in enumerate(shapes.statements(spec)):
        is_binary_fact = ":-" not in statement and "," in statement
        lines.append(f"0.{5 + index % 5} :: {statement}." if is_binary_fact else f"{statement}.")
    return "\n".join(lines)


def run_clingo(spec: str) -> PeerRun:
    """Counts explanations: each statement depends on a choice, and clingo lists the minimal choices."""
    import clingo

    statements = shapes.statements(spec)
    guarded = [
        f"{statement}{',' if ':-' in statement else ' :-'} use({index})."
        for index, statement in enumerate(statements)
    ]
    program = "\n".join([f"{{use(0..{len(statements) - 1})}}.", *guarded, ":- not goal.", "#show use/1."])
    start = time.perf_counter()
    control = clingo.Control(
        ["--models=0", "--enum-mode=domRec", "--heuristic=Domain", "--dom-mod=5,16", "--warn=none"]
    )
    control.add(program)
    control.ground()
    control.solve()
    return PeerRun(time.perf_counter() - start, int(control.statistics["summary"]["models"]["enumerated"]))


def run_nemo_on_shape(spec: str, predicate: str) -> PeerRun:
    """Counts the predicate's facts. Only the reasoning is timed, and not the reading."""
    import nmo_python

    rules = [
        re.sub(r"\b([A-Z])\b", r"?\1", statement) + "."
        for statement in shapes.statements(spec)
        if not statement.startswith("goal")
    ]
    engine = nmo_python.NemoEngine(nmo_python.load_string("\n".join([*rules, f"@output {predicate}."])))
    start = time.perf_counter()
    engine.reason()
    return PeerRun(time.perf_counter() - start, sum(1 for _ in engine.result(predicate)))


def run_nemo_on_file(program: Path, predicate: str) -> PeerRun:
    """Counts the predicate's facts. Reading and reasoning are timed."""
    import nmo_python

    os.chdir(program.parent)
    start = time.perf_counter()
    engine = nmo_python.NemoEngine(nmo_python.load_string(f"{program.read_text()}\n@output {predicate}."))
    engine.reason()
    return PeerRun(time.perf_counter() - start, sum(1 for _ in engine.result(predicate)))


def run_problog(spec: str) -> PeerRun:
    from problog import get_evaluatable
    from problog.program import PrologString

    start = time.perf_counter()
    program = PrologString(probabilistic_program(spec) + "\nquery(goal).")
    [probability] = get_evaluatable().create_from(program).evaluate().values()
    return PeerRun(time.perf_counter() - start, round(probability, 8))


def peer_cells(run_peer: Callable[[], PeerRun], *, ours: Run, expected: float, max_seconds: int) -> Row:
    """The peer's time, and its ratio to ours."""
    with multiprocessing.Pool(1) as pool:
        try:
            theirs = pool.apply_async(run_peer).get(max_seconds)
        except multiprocessing.TimeoutError:
            return [f"> {max_seconds}", f"> {max_seconds / ours.seconds:.0f}"]
    assert theirs.value == expected, f"{run_peer}: {expected} here, {theirs.value} from the peer"
    return [f"{theirs.seconds:.2f}", f"{theirs.seconds / ours.seconds:.1f}"]


def explain_row(spec: str) -> Row:
    run = run_on_shape("explain", spec)
    count = len(run.report["explanations"])
    clingo = peer_cells(partial(run_clingo, spec), ours=run, expected=count, max_seconds=10)
    return [spec, f"{count:,}", run.report["method"], f"{run.seconds:.3f}", *clingo]


def count_row(spec: str) -> Row:
    run = run_on_shape("count", spec)
    return [spec, f"{int(run.report['count']):,}", run.report["method"], f"{run.seconds:.3f}"]


def chase_row(spec: str, predicate: str) -> Row:
    count = len(run_on_shape("query", spec, "--predicate", predicate).report["answers"])
    # The run that is timed asks only for the goal, and so prints next to nothing.
    run = run_on_shape("query", spec)
    nemo = peer_cells(partial(run_nemo_on_shape, spec, predicate), ours=run, expected=count, max_seconds=120)
    return [spec, f"{count:,}", f"{run.seconds:.2f}", *nemo]


def probability_row(spec: str) -> Row:
    with tempfile.NamedTemporaryFile("w", suffix=".dl") as program:
        program.write(probabilistic_program(spec))
        program.flush()
        run = best_of_three("provenance", program.name, "--goal", "goal", "--semiring", "probability")
    probability = round(run.report["value"], 8)
    problog = peer_cells(partial(run_problog, spec), ours=run, expected=probability, max_seconds=30)
    return [spec, f"{probability}", f"{run.seconds:.3f}", *problog]


def scaling_row(small_spec: str, large_spec: str) -> Row:
    small = run_on_shape("count", small_spec)
    large = run_on_shape("count", large_spec)
    return [
        large_spec,
        f"{large.seconds:.1f}",
        f"{large.seconds / small.seconds:.1f}",
        f"{large.peak_megabytes:.0f}",
        f"{large.peak_megabytes / small.peak_megabytes:.1f}",
    ]


def file_row(program: Path, predicate: str) -> Row:
    run = best_of_three("query", program, "--predicate", predicate)
    count = len(run.report["answers"])
    nemo = peer_cells(
        partial(run_nemo_on_file, program, predicate), ours=run, expected=count, max_seconds=600
    )
    return [program.name, f"{count:,}", f"{run.peak_megabytes:.0f}", f"{run.seconds:.2f}", *nemo]


def print_table(headings: Row, rows: Iterable[Row]) -> None:
    print(f"\n| {' | '.join(headings)} |\n|{'---|' * len(headings)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def main() -> None:
    if len(sys.argv) > 1:
        row = file_row(program=Path(sys.argv[1]).resolve(), predicate=sys.argv[2])
        print_table(["Program", "Rows", "MB", "Wherefore", "Nemo", "Ratio"], [row])
        return
    print_table(
        ["Shape", "Probability", "Wherefore", "ProbLog", "Ratio"], map(probability_row, PROBABILITY_SHAPES)
    )
    print_table(
        ["Shape", "Seconds", "Times a tenth of the size", "MB", "Times a tenth of the size"],
        (scaling_row(small, large) for small, large in SCALING_SHAPES.items()),
    )
    print_table(
        ["Shape", "Explanations", "Method", "Wherefore", "clingo", "Ratio"], map(explain_row, EXPLAIN_SHAPES)
    )
    print_table(["Shape", "Explanations", "Method", "Seconds"], map(count_row, COUNT_SHAPES))
    print_table(
        ["Shape", "Facts derived", "Wherefore", "Nemo", "Ratio"],
        (chase_row(spec, predicate) for spec, predicate in CHASE_SHAPES.items()),
    )


if __name__ == "__main__":
    main()
