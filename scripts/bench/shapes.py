#!/usr/bin/env python3
"""Programs of any size for the benchmarks. Each gives a list of statements, and defines the atom `goal`.

    scripts/bench/shapes.py roads 40 > roads.dl
"""
import itertools
import math
import random
import sys

WALK = ["at(Y) :- at(X), link(X, Y)", "at(v0)"]


def both_ways(pairs):
    return [f"link(v{a}, v{b})" for pair in pairs for a, b in (pair, pair[::-1])]


def lattice(side):
    across = [(at, at + 1) for at in range(side * side) if (at + 1) % side]
    return across + [(at, at + side) for at in range(side * side - side)]


def choices(count):
    """A row of independent two-way choices: 2^count explanations."""
    rules = [rule for at in range(count) for way in "ab" for rule in (f"{way}{at} :- s{at}", f"s{at + 1} :- {way}{at}")]
    return rules + ["s0", f"goal :- s{count}"]


def grid(side):
    """Corner to corner on a two-way grid."""
    return WALK + both_ways(lattice(side)) + [f"goal :- at(v{side * side - 1})"]


def closure(side):
    """The same grid, under a transitive rule."""
    rules = ["way(X, Y) :- link(X, Y)", "way(X, Z) :- way(X, Y), way(Y, Z)", f"goal :- way(v0, v{side * side - 1})"]
    return rules + both_ways(lattice(side))


def clique(size):
    return WALK + both_ways(itertools.combinations(range(size), 2)) + ["goal :- at(v1)"]


def towns(count, rng):
    """A connected map: each town, from west to east, is joined to one or two near ones before it."""
    places = sorted((rng.random(), rng.random()) for _ in range(count))
    nearest = lambda at: sorted(range(at), key=lambda other: math.dist(places[at], places[other]))
    return [(other, at) for at in range(1, count) for other in nearest(at)[: 1 + (rng.random() < 0.7)]]


def roads(count, seed=1):
    """A road map on which each road is one fact, and a rule for each direction."""
    facts = [f"link(v{a}, v{b})" for a, b in towns(count, random.Random(seed))]
    return WALK + facts + ["at(X) :- at(Y), link(X, Y)", f"goal :- at(v{count - 1})"]


def flights(count, seed=1):
    """One-way links at random: a map with no geography, and so a wide frontier."""
    rng = random.Random(seed)
    links = {(a, b) for a in range(count) for b in ((a + 1) % count, rng.randrange(count)) if a != b}
    return WALK + [f"link(v{a}, v{b})" for a, b in sorted(links)] + [f"goal :- at(v{count - 1})"]


def circuit(layers, width, seed=1):
    """Alternating layers of or-gates and and-gates, each fed by random gates of the layer below."""
    rng = random.Random(seed)
    rules = [f"g0_{at}" for at in range(width)]
    for layer, at in itertools.product(range(1, layers + 1), range(width)):
        inputs = [f"g{layer - 1}_{other}" for other in rng.sample(range(width), 2)]
        rules += [f"g{layer}_{at} :- {body}" for body in (inputs if layer % 2 else [", ".join(inputs)])]
    return rules + [f"goal :- g{layers}_0"]


def cousins(generations, width, seed=1):
    """Same generation, in a family where each person has two parents."""
    rng = random.Random(seed)
    people = itertools.product(range(generations), range(width))
    facts = [f"parent(p{age}_{at}, p{age + 1}_{other})" for age, at in people for other in rng.sample(range(width), 2)]
    rules = ["same(X, Y) :- parent(X, P), parent(Y, P)", "same(X, Y) :- parent(X, P), parent(Y, Q), same(P, Q)"]
    return rules + facts + ["goal :- same(p0_0, p0_1)"]


def tangle(atoms, rules, seed=1):
    """Random rules with one or two premises: cycles that are not linear, the hardest shape here."""
    rng = random.Random(seed)
    rule = lambda: f"a{rng.randrange(3, atoms)} :- " + ", ".join(f"a{at}" for at in rng.sample(range(atoms), rng.choice([1, 1, 2])))
    return ["a0", "a1", "a2", *sorted({rule() for _ in range(rules)}), f"goal :- a{atoms - 1}"]


POINTS_TO = [
    "pts(P, O) :- addr(P, O)",
    "pts(P, O) :- copy(P, Q), pts(Q, O)",
    "pts(P, O) :- load(P, Q), pts(Q, R), pts(R, O)",
    "pts(R, O) :- store(P, Q), pts(P, R), pts(Q, O)",
]


def pointers(variables, seed=1):
    """Andersen's analysis of a random program."""
    rng = random.Random(seed)
    shares = {"addr": 0.4, "copy": 1.0, "load": 0.2, "store": 0.2}
    pair = lambda: f"v{rng.randrange(variables)}, v{rng.randrange(variables)}"
    facts = {f"{kind}({pair()})" for kind, share in shares.items() for _ in range(int(share * variables))}
    return POINTS_TO + sorted(facts) + ["goal :- pts(v0, _)"]


def reach(vertices, seed=1):
    """The transitive closure of a random graph with two links for each vertex."""
    rng = random.Random(seed)
    links = {f"link(v{rng.randrange(vertices)}, v{rng.randrange(vertices)})" for _ in range(2 * vertices)}
    return ["way(X, Y) :- link(X, Y)", "way(X, Z) :- way(X, Y), link(Y, Z)", *sorted(links), "goal :- way(v0, v1)"]


def line(length):
    """One proof, as deep as the line is long."""
    return WALK + [f"link(v{at}, v{at + 1})" for at in range(length)] + [f"goal :- at(v{length})"]


def tree(size, seed=1):
    """A large tree that the chase must cover, of which the goal needs one branch."""
    rng = random.Random(seed)
    return WALK + [f"link(v{rng.randrange(at)}, v{at})" for at in range(1, size)] + [f"goal :- at(v{size - 1})"]


def statements(spec):
    """The statements of a shape such as "roads 40", shuffled."""
    name, *sizes = spec.split()
    listed = globals()[name](*map(int, sizes))
    random.Random(0).shuffle(listed)
    return listed


def text(spec):
    return "".join(f"[s{at}] {statement}.\n" for at, statement in enumerate(statements(spec)))


if __name__ == "__main__":
    print(text(" ".join(sys.argv[1:])), end="")
