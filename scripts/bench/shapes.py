#!/usr/bin/env python3
"""Generates Datalog programs of any size for the benchmarks.

    scripts/bench/shapes.py roads 40 > roads.dl

A shape is a function from sizes to a list of statements, which define the atom `goal`.
"""

import itertools
import math
import random
import sys
from collections.abc import Callable, Iterable

Edge = tuple[int, int]

WALK = ["at(Y) :- at(X), link(X, Y)", "at(v0)"]
POINTS_TO = [
    "pts(P, O) :- addr(P, O)",
    "pts(P, O) :- copy(P, Q), pts(Q, O)",
    "pts(P, O) :- load(P, Q), pts(Q, R), pts(R, O)",
    "pts(R, O) :- store(P, Q), pts(P, R), pts(Q, O)",
]


def links(edges: Iterable[Edge]) -> list[str]:
    return [f"link(v{source}, v{target})" for source, target in edges]


def two_way_links(edges: Iterable[Edge]) -> list[str]:
    return links(edge for source, target in edges for edge in ((source, target), (target, source)))


def grid_edges(side: int) -> list[Edge]:
    across = [(vertex, vertex + 1) for vertex in range(side * side) if (vertex + 1) % side]
    down = [(vertex, vertex + side) for vertex in range(side * side - side)]
    return across + down


def road_edges(towns: int, rng: random.Random) -> list[Edge]:
    """A connected map: each town, from west to east, is joined to the nearest one or two before it."""
    places = sorted((rng.random(), rng.random()) for _ in range(towns))

    def nearest_first(town: int) -> list[int]:
        return sorted(range(town), key=lambda other: math.dist(places[town], places[other]))

    edges = []
    for town in range(1, towns):
        degree = 2 if rng.random() < 0.7 else 1
        edges += [(neighbour, town) for neighbour in nearest_first(town)[:degree]]
    return edges


def choices(count: int) -> list[str]:
    """A row of independent two-way choices: 2^count explanations."""
    rules = []
    for step, way in itertools.product(range(count), "ab"):
        rules += [f"{way}{step} :- s{step}", f"s{step + 1} :- {way}{step}"]
    return [*rules, "s0", f"goal :- s{count}"]


def grid(side: int) -> list[str]:
    """Corner to corner on a two-way grid."""
    return [*WALK, *two_way_links(grid_edges(side)), f"goal :- at(v{side * side - 1})"]


def closure(side: int) -> list[str]:
    """The same grid, under a transitive rule."""
    rules = ["way(X, Y) :- link(X, Y)", "way(X, Z) :- way(X, Y), way(Y, Z)"]
    return [*rules, f"goal :- way(v0, v{side * side - 1})", *two_way_links(grid_edges(side))]


def clique(size: int) -> list[str]:
    """From one vertex of a complete graph to another."""
    return [*WALK, *two_way_links(itertools.combinations(range(size), 2)), "goal :- at(v1)"]


def roads(towns: int, seed: int = 1) -> list[str]:
    """A road map on which each road is one fact, and a rule for each direction."""
    facts = links(road_edges(towns, random.Random(seed)))
    return [*WALK, *facts, "at(X) :- at(Y), link(X, Y)", f"goal :- at(v{towns - 1})"]


def flights(airports: int, seed: int = 1) -> list[str]:
    """One-way links at random: a map with no geography, and so a wide frontier."""
    rng = random.Random(seed)
    edges = {
        (source, target)
        for source in range(airports)
        for target in ((source + 1) % airports, rng.randrange(airports))
        if source != target
    }
    return [*WALK, *links(sorted(edges)), f"goal :- at(v{airports - 1})"]


def circuit(layers: int, width: int, seed: int = 1) -> list[str]:
    """Alternating layers of or-gates and and-gates, each fed by two random gates of the layer below."""
    rng = random.Random(seed)
    rules = [f"g0_{gate}" for gate in range(width)]
    for layer, gate in itertools.product(range(1, layers + 1), range(width)):
        inputs = [f"g{layer - 1}_{below}" for below in rng.sample(range(width), 2)]
        bodies = inputs if layer % 2 else [", ".join(inputs)]
        rules += [f"g{layer}_{gate} :- {body}" for body in bodies]
    return [*rules, f"goal :- g{layers}_0"]


def cousins(generations: int, width: int, seed: int = 1) -> list[str]:
    """Same generation, in a family where each person has two parents."""
    rng = random.Random(seed)
    facts = [
        f"parent(p{generation}_{child}, p{generation + 1}_{parent})"
        for generation, child in itertools.product(range(generations), range(width))
        for parent in rng.sample(range(width), 2)
    ]
    rules = [
        "same(X, Y) :- parent(X, P), parent(Y, P)",
        "same(X, Y) :- parent(X, P), parent(Y, Q), same(P, Q)",
    ]
    return [*rules, *facts, "goal :- same(p0_0, p0_1)"]


def tangle(atoms: int, rules: int, seed: int = 1) -> list[str]:
    """Random rules with one or two premises: recursion that is not linear, the hardest shape here."""
    rng = random.Random(seed)

    def random_rule() -> str:
        head = rng.randrange(3, atoms)
        premises = rng.sample(range(atoms), rng.choice([1, 1, 2]))
        return f"a{head} :- " + ", ".join(f"a{premise}" for premise in premises)

    return ["a0", "a1", "a2", *sorted({random_rule() for _ in range(rules)}), f"goal :- a{atoms - 1}"]


def pointers(variables: int, seed: int = 1) -> list[str]:
    """Andersen's points-to analysis of a random program."""
    rng = random.Random(seed)
    facts_per_variable = {"addr": 0.4, "copy": 1.0, "load": 0.2, "store": 0.2}
    facts = {
        f"{predicate}(v{rng.randrange(variables)}, v{rng.randrange(variables)})"
        for predicate, rate in facts_per_variable.items()
        for _ in range(int(rate * variables))
    }
    return [*POINTS_TO, *sorted(facts), "goal :- pts(v0, _)"]


def reach(vertices: int, seed: int = 1) -> list[str]:
    """The transitive closure of a random graph with two links for each vertex."""
    rng = random.Random(seed)
    edges = {(rng.randrange(vertices), rng.randrange(vertices)) for _ in range(2 * vertices)}
    rules = ["way(X, Y) :- link(X, Y)", "way(X, Z) :- way(X, Y), link(Y, Z)"]
    return [*rules, *sorted(links(edges)), "goal :- way(v0, v1)"]


def line(length: int) -> list[str]:
    """One proof, as deep as the line is long."""
    return [*WALK, *links((vertex, vertex + 1) for vertex in range(length)), f"goal :- at(v{length})"]


def tree(size: int, seed: int = 1) -> list[str]:
    """A large tree that the chase must cover, of which the goal needs one branch."""
    rng = random.Random(seed)
    facts = links((rng.randrange(child), child) for child in range(1, size))
    return [*WALK, *facts, f"goal :- at(v{size - 1})"]


SHAPES: list[Callable[..., list[str]]] = [
    choices, grid, closure, clique, roads, flights, circuit, cousins, tangle, pointers, reach, line, tree,
]  # fmt: skip


def statements(spec: str) -> list[str]:
    """The statements of a shape and its sizes, such as "roads 40". They are shuffled, and lack full stops."""
    name, *sizes = spec.split()
    generate = {shape.__name__: shape for shape in SHAPES}[name]
    generated = generate(*map(int, sizes))
    random.Random(0).shuffle(generated)
    return generated


def program_text(spec: str) -> str:
    return "".join(f"[s{index}] {statement}.\n" for index, statement in enumerate(statements(spec)))


if __name__ == "__main__":
    print(program_text(" ".join(sys.argv[1:])), end="")
