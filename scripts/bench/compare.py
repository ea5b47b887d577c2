#!/usr/bin/env python3
"""Times the release binary beside clingo, Nemo and ProbLog, and prints the tables of docs/performance.md.

    pip install clingo nemo-python problog && cargo build --release && scripts/bench/compare.py

With a program of Nemo and one of its predicates as arguments, it times just that.

Wherefore's times are of the whole process, the best of three. A peer's time leaves out the start of
Python, is of one run, and is cut off at PATIENCE. Where both finish, their answers must agree.
"""
import json
import multiprocessing
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import shapes

BINARY = Path(__file__).resolve().parents[2] / "target/release/wherefore"
PATIENCE = 10

LISTED = [
    "choices 16", "grid 4", "grid 5", "closure 4", "clique 8", "clique 10", "roads 20", "roads 36", "flights 40",
    "circuit 7 6", "circuit 9 6", "cousins 6 4", "cousins 8 6", "tangle 30 75",
]
COUNTED = ["choices 100", "grid 7", "closure 6", "roads 80"]
CHASED = [("reach 1000", "way"), ("pointers 500", "pts")]
WEIGHTED = ["grid 3", "grid 4", "grid 5", "roads 20"]
SCALED = [("tree 200000", "tree 2000000"), ("line 200000", "line 2000000")]


def best_of_three(*arguments):
    """Seconds, peak megabytes, and the JSON."""
    runs = []
    with tempfile.NamedTemporaryFile() as output:
        for _ in range(3):
            with open(output.name, "w") as file:
                start = time.perf_counter()
                child = subprocess.Popen([BINARY, *arguments, "--json"], stdout=file)
                usage = os.wait4(child.pid, 0)[2]
                runs.append((time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6))
        answer = json.load(output)
    assert answer["complete"], arguments
    return *min(runs), answer


def wherefore(command, spec, *flags, text=None):
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "program.dl")
        # Another process writes the program, since a child's peak memory starts at that of its parent.
        with program.open("w") as file:
            subprocess.run([sys.executable, shapes.__file__, spec], stdout=file, check=True)
        if text:
            program.write_text(text)
        return best_of_three(command, program, *(flags or ["--goal", "goal"]))


def by_clingo(spec):
    """Each statement depends on an atom that may be chosen, and clingo lists the minimal choices."""
    import clingo

    statements = shapes.statements(spec)
    guarded = [f"{text}{',' if ':-' in text else ' :-'} use({at})." for at, text in enumerate(statements)]
    program = "\n".join([f"{{use(0..{len(statements) - 1})}}.", *guarded, ":- not goal.", "#show use/1."])
    start = time.perf_counter()
    control = clingo.Control(["--models=0", "--enum-mode=domRec", "--heuristic=Domain", "--dom-mod=5,16", "--warn=none"])
    control.add(program)
    control.ground()
    control.solve()
    return time.perf_counter() - start, int(control.statistics["summary"]["models"]["enumerated"])


def by_nemo(spec, predicate):
    """Only the reasoning is timed, and not the reading."""
    import nmo_python

    rules = [re.sub(r"\b([A-Z])\b", r"?\1", text) + "." for text in shapes.statements(spec) if not text.startswith("goal")]
    engine = nmo_python.NemoEngine(nmo_python.load_string("\n".join([*rules, f"@output {predicate}."])))
    start = time.perf_counter()
    engine.reason()
    return time.perf_counter() - start, sum(1 for _ in engine.result(predicate))


def weighted(spec):
    """Each fact with two arguments gets a probability."""
    return "\n".join(f"{'' if ':-' in text or ',' not in text else f'0.{5 + at % 5} :: '}{text}." for at, text in enumerate(shapes.statements(spec)))


def by_problog(spec):
    from problog import get_evaluatable
    from problog.program import PrologString

    start = time.perf_counter()
    [value] = get_evaluatable().create_from(PrologString(weighted(spec) + "\nquery(goal).")).evaluate().values()
    return time.perf_counter() - start, round(value, 8)


def beside(seconds, count, peer, *arguments, patience=PATIENCE):
    """The peer's time, and its ratio to ours."""
    with multiprocessing.Pool(1) as pool:
        try:
            theirs, found = pool.apply_async(peer, arguments).get(patience)
        except multiprocessing.TimeoutError:
            return f"> {patience}", f"> {patience / seconds:.0f}"
    assert found == count, f"{arguments}: {count} here, {found} from the peer"
    return f"{theirs:.2f}", f"{theirs / seconds:.1f}"


def table(headings, rows):
    print(f"\n| {' | '.join(headings)} |\n|{'---|' * len(headings)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def listed(spec):
    seconds, _, answer = wherefore("explain", spec)
    count = len(answer["explanations"])
    return spec, f"{count:,}", answer["method"], f"{seconds:.3f}", *beside(seconds, count, by_clingo, spec)


def counted(spec):
    seconds, _, answer = wherefore("count", spec)
    return spec, f"{int(answer['count']):,}", answer["method"], f"{seconds:.3f}"


def chased(spec, predicate):
    count = len(wherefore("query", spec, "--predicate", predicate)[2]["answers"])
    seconds = wherefore("query", spec)[0]
    return spec, f"{count:,}", f"{seconds:.2f}", *beside(seconds, count, by_nemo, spec, predicate, patience=120)


def probable(spec):
    seconds, _, answer = wherefore("provenance", spec, "--goal", "goal", "--semiring", "probability", text=weighted(spec))
    value = round(answer["value"], 8)
    return spec, f"{value}", f"{seconds:.3f}", *beside(seconds, value, by_problog, spec, patience=30)


def scaled(small, large):
    (seconds, memory, _), (more_seconds, more_memory, _) = wherefore("count", small), wherefore("count", large)
    return large, f"{more_seconds:.1f}", f"{more_seconds / seconds:.1f}", f"{more_memory:.0f}", f"{more_memory / memory:.1f}"


def by_nemo_from(program, predicate):
    """Reading and reasoning are timed."""
    import nmo_python

    os.chdir(program.parent)
    start = time.perf_counter()
    engine = nmo_python.NemoEngine(nmo_python.load_string(f"{program.read_text()}\n@output {predicate}."))
    engine.reason()
    return time.perf_counter() - start, sum(1 for _ in engine.result(predicate))


def of_file(program, predicate):
    seconds, memory, answer = best_of_three("query", program, "--predicate", predicate)
    count = len(answer["answers"])
    return program.name, f"{count:,}", f"{memory:.0f}", f"{seconds:.2f}", *beside(seconds, count, by_nemo_from, program, predicate, patience=600)


if __name__ == "__main__" and sys.argv[1:]:
    table(["Program", "Rows", "MB", "Wherefore", "Nemo", "Ratio"], [of_file(Path(sys.argv[1]).resolve(), sys.argv[2])])
elif __name__ == "__main__":
    table(["Shape", "Probability", "Wherefore", "ProbLog", "Ratio"], map(probable, WEIGHTED))
    table(["Shape", "Seconds", "Times a tenth of the size", "MB", "Times a tenth of the size"], (scaled(*pair) for pair in SCALED))
    table(["Shape", "Explanations", "Method", "Wherefore", "clingo", "Ratio"], map(listed, LISTED))
    table(["Shape", "Explanations", "Method", "Seconds"], map(counted, COUNTED))
    table(["Shape", "Facts derived", "Wherefore", "Nemo", "Ratio"], (chased(*case) for case in CHASED))
