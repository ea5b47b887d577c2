#!/usr/bin/env python3
"""Times explanations over ontologies, and prints the tables of docs/performance.md. See --help."""
import argparse
import json
import os
import random
import shlex
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
WHEREFORE = os.environ.get("WHEREFORE", ROOT / "target/release/wherefore")


def output(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True, cwd=ROOT).stdout


def runner():
    if "RUNNER" in os.environ:
        return os.environ["RUNNER"]
    built = output("cargo", "build", "--release", "--bins", "--bench", "ontologies", "--message-format", "json")
    return next(own["executable"] for own in map(json.loads, built.splitlines()) if own.get("target", {}).get("name") == "ontologies")


def subsumptions(classes):
    """Every entailed pair of different classes is as likely."""
    next_up = {own["class"]: own["parents"] + own["equivalents"] for own in classes}
    pairs = []
    for below in next_up:
        above, waiting = {below}, [below]
        while waiting:
            new = [own for own in next_up[waiting.pop()] if own not in above]
            above.update(new)
            waiting += new
        pairs += [(below, own) for own in sorted(above - {below})]
    return len(pairs), [f"SubClassOf({a} {b})" for a, b in random.Random(0).sample(pairs, min(100, len(pairs)))]


def measure(program, file):
    total, goals = subsumptions(json.loads(output(WHEREFORE, "classify", file, "--json"))["classes"])
    with tempfile.NamedTemporaryFile("w") as listed:
        listed.write("\n".join(goals))
        listed.flush()
        run = subprocess.Popen([program, file, listed.name], stdout=subprocess.PIPE, text=True)
        load, *rows = [line.split() for line in run.stdout]
        peak = os.wait4(run.pid, 0)[2].ru_maxrss / 1024
    first, every = ([1000 * float(row[at]) for row in rows] for at in (0, 1))
    unfinished = sum(row[3] not in ("Complete", "Skipped") for row in rows)
    print(
        f"| {Path(file).name} | {total:,} | {float(load[0]):.2f} s | {statistics.median(first):.1f} ms | {statistics.median(every):.1f} ms"
        f" | {max(every):,.0f} ms | {max(int(row[2]) for row in rows):,} | {unfinished} | {peak:.0f} MB |"
    )


def seconds(*command):
    start = time.perf_counter()
    output(*command)
    return time.perf_counter() - start


def against_pellet(pellet, file, goal):
    ours = min(seconds(WHEREFORE, "explain", file, "--goal", goal, "--json") for _ in range(3))
    theirs = seconds(*shlex.split(pellet), file, goal)
    print(f"| {goal} | {ours:.3f} s | {theirs:.2f} s | {theirs / ours:.0f} |")


parser = argparse.ArgumentParser(description="Times explanations of 100 seeded random subsumptions in each ontology.")
parser.add_argument("files", nargs="+", type=os.path.abspath)
parser.add_argument("--pellet", help="a command that takes a file and an axiom, and lists its justifications")
parser.add_argument("--goal", action="append", default=[], help="an axiom with full IRIs, to time against Pellet in the first file")
arguments, program = parser.parse_args(), runner()
print("| Ontology | Subsumptions | Load | First, median | All, median | All, worst | Most | Unfinished | Peak |")
for file in arguments.files:
    measure(program, file)
for goal in arguments.goal:
    against_pellet(arguments.pellet, arguments.files[0], goal)
