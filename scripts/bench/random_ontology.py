"""Generates small seeded random ALCHIQ ontologies and goals, in OWL's functional syntax, for hermit.py."""

import random
from collections.abc import Iterator

CLASSES = [":A", ":B", ":C", ":D"]
ROLES = [":r", ":s"]
INDIVIDUALS = [":a", ":b", ":c"]
PREFIXES = "Prefix(:=<http://example.org/#>) Prefix(owl:=<http://www.w3.org/2002/07/owl#>)"
DECLARATIONS = [
    f"Declaration({kind}({name}))"
    for kind, names in [("Class", CLASSES), ("ObjectProperty", ROLES), ("NamedIndividual", INDIVIDUALS)]
    for name in names
]


class Generator:
    """The seed also picks which constructs appear. The extras are nominals and transitive roles."""

    def __init__(self, seed: int, *, with_extras: bool) -> None:
        self.rng = random.Random(seed)
        self.has_cardinalities = self.rng.random() < 0.7
        self.has_inverses = self.rng.random() < 0.7
        self.has_nominals = with_extras and self.rng.random() < 0.6
        # OWL 2 DL forbids a cardinality restriction on a transitive role.
        self.has_transitivity = with_extras and not self.has_cardinalities

    def role(self) -> str:
        name = self.rng.choice(ROLES + ROLES[:1])
        return f"ObjectInverseOf({name})" if self.has_inverses and self.rng.random() < 0.3 else name

    def concept(self, max_depth: int) -> str:
        if max_depth > 0 and self.rng.random() < 0.75:
            return self.complex_concept(max_depth - 1)
        return "owl:Thing" if max_depth == 0 and self.rng.random() < 0.15 else self.rng.choice(CLASSES)

    def complex_concept(self, operand_depth: int) -> str:
        rng = self.rng
        kinds = ["Some", "Some", "All", "Intersection", "Union", "Union", "Complement"]
        if self.has_cardinalities:
            kinds += ["Min", "Max", "Max", "Exact"]
        if self.has_nominals:
            kinds += ["HasValue", "OneOf"]
        match kind := rng.choice(kinds):
            case "Some" | "All":
                return f"Object{kind}ValuesFrom({self.role()} {self.concept(operand_depth)})"
            case "Intersection" | "Union":
                operands = sorted({self.concept(operand_depth), self.concept(operand_depth)})
                return f"Object{kind}Of({' '.join(operands)})" if len(operands) > 1 else operands[0]
            case "Complement":
                return f"ObjectComplementOf({self.concept(operand_depth)})"
            case "Min" | "Max" | "Exact":
                bound = rng.choice([1, 1, 2, 2, 3])
                return f"Object{kind}Cardinality({bound} {self.role()} {self.concept(operand_depth)})"
            case "HasValue":
                return f"ObjectHasValue({self.role()} {rng.choice(INDIVIDUALS)})"
            case _:
                return f"ObjectOneOf({' '.join(rng.sample(INDIVIDUALS, rng.choice([1, 2])))})"

    def axiom(self) -> str:
        rng = self.rng
        individual, other = rng.sample(INDIVIDUALS, 2)
        match rng.randrange(20):
            case 0:
                return f"SubObjectPropertyOf({self.role()} {self.role()})"
            case 1 if self.has_cardinalities:
                return f"{rng.choice(['Functional', 'InverseFunctional'])}ObjectProperty({rng.choice(ROLES)})"
            case 1 | 9 if self.has_transitivity:
                return f"TransitiveObjectProperty({rng.choice(ROLES)})"
            case 2 | 3:
                role = rng.choice(ROLES)
                target = rng.choice([individual, other, other, other])
                return f"ObjectPropertyAssertion({role} {individual} {target})"
            case 4 | 5 | 6:
                return f"ClassAssertion({self.concept(rng.choice([0, 1, 2]))} {individual})"
            case 7:
                kind = rng.choice(["DifferentIndividuals"] * 3 + ["SameIndividual"])
                return f"{kind}({individual} {other})"
            case 8:
                return f"EquivalentClasses({rng.choice(CLASSES)} ObjectComplementOf({self.concept(1)}))"
        return f"SubClassOf({self.concept(rng.choice([0, 0, 1]))} {self.concept(rng.choice([1, 2]))})"

    def axioms(self) -> list[str]:
        """Up to nine different axioms."""
        return list(dict.fromkeys(self.axiom() for _ in range(self.rng.randint(5, 9))))

    def goals(self) -> Iterator[str]:
        choice = self.rng.choice
        for name in CLASSES:
            yield f"ClassAssertion({name} {choice(INDIVIDUALS)})"
        yield f"ObjectPropertyAssertion({choice(ROLES)} {choice(INDIVIDUALS)} {choice(INDIVIDUALS)})"
        yield f"ClassAssertion({self.concept(1)} {choice(INDIVIDUALS)})"
        yield f"SubClassOf({choice(CLASSES)} {choice([*CLASSES, 'owl:Nothing'])})"
        for depth in (0, 1, 2):
            yield f"SubClassOf({self.concept(depth)} {self.concept(1)})"
