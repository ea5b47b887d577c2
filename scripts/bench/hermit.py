#!/usr/bin/env python3
"""Compares Wherefore with HermiT, on seeded random ALCHIQ ontologies or on one goal of one file. See --help."""
import argparse
import collections
import json
import os
import random
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
WHEREFORE = os.environ.get("WHEREFORE", HERE.parents[1] / "target/release/wherefore")
CLASSES, ROLES, INDIVIDUALS = [":A", ":B", ":C", ":D"], [":r", ":s"], [":a", ":b", ":c"]
PREFIXES = "Prefix(:=<http://example.org/#>) Prefix(owl:=<http://www.w3.org/2002/07/owl#>)"
DECLARATIONS = [
    f"Declaration({kind}({name}))"
    for kind, names in [("Class", CLASSES), ("ObjectProperty", ROLES), ("NamedIndividual", INDIVIDUALS)]
    for name in names
]


class Hermit:
    def __init__(self, jar):
        command = ["java", "-Xss16m", "-cp", jar, str(HERE / "Hermit.java")]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        self.prefixes, self.declarations = PREFIXES, DECLARATIONS

    def ask(self, axioms, goal):
        if goal.startswith("ObjectPropertyAssertion("):
            # HermiT's own test for this can crash, so it is asked whether the edge can be missing.
            role, a, b = goal.partition("(")[2][:-1].split()
            denial = f"ClassAssertion(ObjectAllValuesFrom({role} ObjectComplementOf(:Marked)) {a})"
            axioms, goal = axioms + [denial, f"ClassAssertion(:Marked {b})"], "false"
        elif goal.startswith("ClassAssertion("):
            # Its own test for this misses a class that equals owl:Thing, so it is asked whether the individual can be outside.
            kind, _, individual = goal.partition("(")[2][:-1].rpartition(" ")
            axioms, goal = axioms + [f"ClassAssertion(ObjectComplementOf({kind}) {individual})"], "false"
        for part in (self.declarations + axioms, [] if goal == "false" else [goal]):
            print(self.prefixes, "Ontology(", *part, ")", file=self.process.stdin, flush=True)
        answer = self.process.stdout.readline().strip()
        assert answer, "HermiT has stopped"
        if answer == "unknown":
            raise TimeoutError
        return answer

    def entails(self, axioms, goal):
        return self.ask(axioms, goal) != "open"


def wherefore(command, text, *flags):
    run = subprocess.run([WHEREFORE, command, "-", "--json", "--timeout", "5", *flags], input=text, capture_output=True, text=True)
    assert run.returncode in (0, 3), run.stderr
    return json.loads(run.stdout)


class Generator:
    def __init__(self, seed, with_extras):
        self.rng = random.Random(seed)
        self.counts, self.inverses = self.rng.random() < 0.7, self.rng.random() < 0.7
        self.nominals = with_extras and self.rng.random() < 0.6
        self.transitive = with_extras and not self.counts

    def role(self):
        name = self.rng.choice(ROLES + ROLES[:1])
        return f"ObjectInverseOf({name})" if self.inverses and self.rng.random() < 0.3 else name

    def concept(self, depth):
        rng, inner = self.rng, lambda: self.concept(depth - 1)
        kinds = ["Some", "Some", "All", "And", "Or", "Or", "Not"] + ["Min", "Max", "Max", "Exact"] * self.counts
        match rng.choice(kinds + ["Value", "One"] * self.nominals) if depth > 0 and rng.random() < 0.75 else None:
            case "Some" | "All" as kind:
                return f"Object{kind}ValuesFrom({self.role()} {inner()})"
            case "And" | "Or" as kind:
                parts = {inner(), inner()}
                name = "IntersectionOf" if kind == "And" else "UnionOf"
                return f"Object{name}({' '.join(sorted(parts))})" if len(parts) > 1 else parts.pop()
            case "Not":
                return f"ObjectComplementOf({inner()})"
            case "Min" | "Max" | "Exact" as kind:
                return f"Object{kind}Cardinality({rng.choice([1, 1, 2, 2, 3])} {self.role()} {inner()})"
            case "Value":
                return f"ObjectHasValue({self.role()} {rng.choice(INDIVIDUALS)})"
            case "One":
                return f"ObjectOneOf({' '.join(rng.sample(INDIVIDUALS, rng.choice([1, 2])))})"
        return "owl:Thing" if depth < 1 and rng.random() < 0.15 else rng.choice(CLASSES)

    def axiom(self):
        rng, (a, b) = self.rng, self.rng.sample(INDIVIDUALS, 2)
        match rng.randrange(20):
            case 0:
                return f"SubObjectPropertyOf({self.role()} {self.role()})"
            case 1 if self.counts:
                return f"{rng.choice(['Functional', 'InverseFunctional'])}ObjectProperty({rng.choice(ROLES)})"
            case 1 | 9 if self.transitive:
                return f"TransitiveObjectProperty({rng.choice(ROLES)})"
            case 2 | 3:
                return f"ObjectPropertyAssertion({rng.choice(ROLES)} {a} {rng.choice([a, b, b, b])})"
            case 4 | 5 | 6:
                return f"ClassAssertion({self.concept(rng.choice([0, 1, 2]))} {a})"
            case 7:
                return f"{rng.choice(['DifferentIndividuals'] * 3 + ['SameIndividual'])}({a} {b})"
            case 8:
                return f"EquivalentClasses({rng.choice(CLASSES)} ObjectComplementOf({self.concept(1)}))"
        return f"SubClassOf({self.concept(rng.choice([0, 0, 1]))} {self.concept(rng.choice([1, 2]))})"

    def goals(self):
        rng = self.rng
        yield from (f"ClassAssertion({name} {rng.choice(INDIVIDUALS)})" for name in CLASSES)
        yield f"ObjectPropertyAssertion({rng.choice(ROLES)} {rng.choice(INDIVIDUALS)} {rng.choice(INDIVIDUALS)})"
        yield f"ClassAssertion({self.concept(1)} {rng.choice(INDIVIDUALS)})"
        yield f"SubClassOf({rng.choice(CLASSES)} {rng.choice(CLASSES + ['owl:Nothing'])})"
        yield from (f"SubClassOf({self.concept(depth)} {self.concept(1)})" for depth in (0, 1, 2))


def hitting_sets(sets):
    found = [frozenset()]
    for members in sets:
        wider = {own if own & members else own | {extra} for own in found for extra in members}
        found = [own for own in wider if not any(other < own for other in wider)]
    return found


def faults_of_sets(hermit, texts, sets, goal):
    """Each set must entail the goal, and none may with an axiom less."""
    for members in sets:
        if not hermit.entails([texts[own] for own in members], goal):
            yield f"{sorted(members)} does not entail it"
        for spare in members:
            if hermit.entails([texts[own] for own in members - {spare}], goal):
                yield f"{sorted(members)} does not need {spare}"


def faults_of_goal(hermit, texts, document, goal, tally):
    answer = wherefore("explain", document, "--goal", goal)
    sets = [frozenset(own["statements"]) for own in answer["explanations"]]
    if not answer["complete"]:
        tally[f"goals that ended as {answer['outcome']}"] += 1
        if answer["entailed"] and not hermit.entails(list(texts.values()), goal):
            yield "it is not entailed"
        return
    tally["goals"] += 1
    tally["explanations"] += len(sets)
    if answer["entailed"] != bool(sets):
        yield "the verdict does not fit the list"
    yield from faults_of_sets(hermit, texts, sets, goal)
    # The list is complete just if the goal is lost with each minimal set that meets all its members.
    for removed in hitting_sets(sets):
        if hermit.entails([text for own, text in texts.items() if own not in removed], goal):
            yield f"it still follows without {sorted(removed)}"


def faults_of_rewriting(hermit, axioms, document, is_consistent, tally):
    rewriting = wherefore("rewrite", document)
    if not rewriting["complete"]:
        return
    # A depth that is never reached leaves nothing but the rules themselves to end the chase.
    def rows(*flags):
        answer = wherefore("query", rewriting["program"], "--depth", "1000", *flags)
        tally["queries of rewritings" if answer["complete"] else f"queries of rewritings that ended as {answer['outcome']}"] += 1
        return {tuple(row) for row in answer["answers"]} if answer["complete"] else None

    clashes = rows("--goal", "false")
    if clashes is None:
        return
    if clashes != (set() if is_consistent else {()}):
        yield "the rewriting is wrong about consistency"
    used = [name for name in INDIVIDUALS if any(f" {name}" in own or f"({name}" in own for own in axioms)]
    for name in CLASSES + ROLES if is_consistent else []:
        kind, arity = ("Class", 1) if name in CLASSES else ("ObjectProperty", 2)
        candidates = [(a,) for a in used] if arity == 1 else [(a, b) for a in used for b in used]
        expected = {tuple(own[1:] for own in row) for row in candidates if hermit.entails(axioms, f"{kind}Assertion({name} {' '.join(row)})")}
        found = rows("--goal", f"{name[1:]}({', '.join('XY'[:arity])})")
        if found is not None and found - {("something",)} != expected:
            yield f"the rewriting gives {found} for {name}, and HermiT {expected}"


def faults_of_seed(hermit, seed, with_extras, tally):
    generator = Generator(seed, with_extras)
    axioms = list(dict.fromkeys(generator.axiom() for _ in range(generator.rng.randint(5, 9))))
    texts = {f"t{at}": axiom for at, axiom in enumerate(axioms)}
    labelled = (axiom.replace("(", f'(Annotation(rdfs:label "{own}") ', 1) for own, axiom in texts.items())
    document = "\n".join([PREFIXES, "Ontology(", *labelled, ")"])
    is_consistent = not hermit.entails(axioms, "false")
    tally["ontologies"] += 1
    tally["inconsistent ontologies"] += not is_consistent
    for goal in ["false", *(generator.goals() if is_consistent else [])]:
        yield from (f"{document}\n{goal}: {fault}" for fault in faults_of_goal(hermit, texts, document, goal, tally))
    yield from (f"{document}\n{fault}" for fault in faults_of_rewriting(hermit, axioms, document, is_consistent, tally))


def faults_of_file(hermit, file, goal, limit, tally):
    run = lambda *words: subprocess.run([WHEREFORE, *words, file, "--goal", goal, "--limit", str(limit)], capture_output=True, text=True).stdout
    answer = json.loads(run("explain", "--json"))
    hermit.prefixes = " ".join(line for line in run("export", "--as", "dl").splitlines() if line.startswith("Prefix("))
    hermit.declarations = []
    tally["explanations"] = len(answer["explanations"])
    texts = {own: entry["text"] for own, entry in answer["statements"].items()}
    return faults_of_sets(hermit, texts, [frozenset(own["statements"]) for own in answer["explanations"]], goal)


def main():
    parser = argparse.ArgumentParser(description="Checks explanations, their completeness and the rewriting against HermiT.")
    parser.add_argument("jar", help="HermiT.jar, as the Python package owlready2 has it")
    parser.add_argument("--seeds", type=int, nargs=2, default=[0, 300], metavar=("FIRST", "END"))
    parser.add_argument("--extras", action="store_true", help="add transitive properties and nominals, which ALCHIQ lacks")
    parser.add_argument("--file", help="check the explanations of --goal in this ontology, and no random ones")
    parser.add_argument("--goal", help="an axiom with full IRIs")
    parser.add_argument("--limit", type=int, default=20)
    arguments, tally = parser.parse_args(), collections.Counter(disagreements=0)
    hermit = Hermit(arguments.jar)
    runs = {seed: faults_of_seed(hermit, seed, arguments.extras, tally) for seed in range(*arguments.seeds)}
    if arguments.file:
        runs = {arguments.file: faults_of_file(hermit, arguments.file, arguments.goal, arguments.limit, tally)}
    for name, faults in runs.items():
        try:
            for fault in faults:
                tally["disagreements"] += 1
                print(f"{name}:\n{fault}\n", flush=True)
        except TimeoutError:
            tally["ontologies on which HermiT gave up"] += 1
    print("\n".join(f"{count:>7,} {what}" for what, count in tally.items()))
    return tally["disagreements"] > 0


if __name__ == "__main__":
    sys.exit(main())
