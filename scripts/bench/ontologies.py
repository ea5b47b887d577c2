#!/usr/bin/env python3
"""Times explanations over ontologies, and prints the tables of docs/performance.md. See --help.

The timing is done by ontologies.rs, which this builds unless RUNNER names its binary.
"""

import argparse
import json
import os
import random
import shlex
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
WHEREFORE = os.environ.get("WHEREFORE", ROOT / "target/release/wherefore")
MAX_GOALS = 100


@dataclass
class Search:
    """What ontologies.rs prints about one goal."""

    ms_to_first: float
    ms_to_last: float
    explanations: int
    outcome: str


def parse_search(line: str) -> Search:
    seconds_to_first, seconds_to_last, explanations, outcome = line.split()
    return Search(1000 * float(seconds_to_first), 1000 * float(seconds_to_last), int(explanations), outcome)


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, capture_output=True, text=True, check=True, cwd=ROOT).stdout


def time_command(*command: str | Path) -> float:
    start = time.perf_counter()
    output_of(*command)
    return time.perf_counter() - start


def build_runner() -> str:
    """Builds Wherefore and ontologies.rs, and returns the path of the latter's binary."""
    log = output_of("cargo", "build", "--release", "--bins", "--bench", "ontologies", "--message-format=json")
    for message in map(json.loads, log.splitlines()):
        if message.get("target", {}).get("name") == "ontologies" and message.get("executable"):
            return str(message["executable"])
    raise RuntimeError("cargo did not build ontologies.rs")


def entailed_subsumptions(file: str) -> list[str]:
    """Every subsumption between two different named classes, as an axiom."""
    classes = json.loads(output_of(WHEREFORE, "classify", file, "--json"))["classes"]
    direct_superclasses = {entry["class"]: entry["parents"] + entry["equivalents"] for entry in classes}
    subsumptions = []
    for subclass in direct_superclasses:
        superclasses = {subclass}
        stack = [subclass]
        while stack:
            unseen = [name for name in direct_superclasses[stack.pop()] if name not in superclasses]
            superclasses.update(unseen)
            stack += unseen
        subsumptions += [f"SubClassOf({subclass} {name})" for name in sorted(superclasses - {subclass})]
    return subsumptions


def print_row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |")


def measure_ontology(runner: str, file: str) -> None:
    subsumptions = entailed_subsumptions(file)
    goals = random.Random(0).sample(subsumptions, min(MAX_GOALS, len(subsumptions)))
    with tempfile.NamedTemporaryFile("w") as goals_file:
        goals_file.write("\n".join(goals))
        goals_file.flush()
        child = subprocess.Popen([runner, file, goals_file.name], stdout=subprocess.PIPE, text=True)
        assert child.stdout
        seconds_to_load, *lines = child.stdout
        _, _, usage = os.wait4(child.pid, 0)
    searches = [parse_search(line) for line in lines]
    print_row(
        Path(file).name,
        f"{len(subsumptions):,}",
        f"{float(seconds_to_load):.2f} s",
        f"{statistics.median(search.ms_to_first for search in searches):.1f} ms",
        f"{statistics.median(search.ms_to_last for search in searches):.1f} ms",
        f"{max(search.ms_to_last for search in searches):,.0f} ms",
        f"{max(search.explanations for search in searches):,}",
        f"{sum(search.outcome not in ('Complete', 'Skipped') for search in searches)}",
        f"{usage.ru_maxrss / 1024:.0f} MB",
    )


def compare_with_pellet(pellet: str, file: str, goal: str) -> None:
    ours = min(time_command(WHEREFORE, "explain", file, "--goal", goal, "--json") for _ in range(3))
    theirs = time_command(*shlex.split(pellet), file, goal)
    print_row(goal, f"{ours:.3f} s", f"{theirs:.2f} s", f"{theirs / ours:.0f}")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=f"Times explanations of {MAX_GOALS} seeded random subsumptions in each ontology."
    )
    parser.add_argument("files", nargs="+", type=os.path.abspath)
    parser.add_argument(
        "--pellet", help="a command that takes a file and an axiom, and lists its justifications"
    )
    parser.add_argument(
        "--goal",
        action="append",
        default=[],
        help="an axiom with full IRIs, to time against Pellet in the first file",
    )
    arguments = parser.parse_args()
    runner = os.environ.get("RUNNER") or build_runner()
    print_row(
        "Ontology",
        "Subsumptions",
        "Load",
        "First, median",
        "All, median",
        "All, worst",
        "Most",
        "Unfinished",
        "Peak",
    )
    for file in arguments.files:
        measure_ontology(runner, file)
    for goal in arguments.goal:
        compare_with_pellet(arguments.pellet, arguments.files[0], goal)


if __name__ == "__main__":
    main()
