//! A fact that can be clicked reads back as a goal that means that fact, in every format.

use std::collections::BTreeSet;

use super::Screen;
use super::files::{all_parts, document, problems};
use crate::document::{Document, Topic, View};
use crate::kb::Severity;
use crate::worker::protocol::{Panel, Request, TopicOptions, ViewOptions};
use crate::worker::topic_panel::{Action, GroupKind, LineKind, Part, Setting};

/// Each has odd names and values, and a goal `g` that does not follow.
const PROGRAMS: [&[(&str, &str)]; 10] = [
    &[("a.dl", "p(\"A \\\"b\\\", (c)\", -1.5). Q('it''s', été'). z. d(2031-05-17). t(X) :- X = 1/3. t(X) :- X = -2/3. not(a, b).
        exists Y: e(X, Y) :- p(X, _). g :- z, t(X), w(X, X + U), v(U), X < 1, not e(_, _).")],
    &[("textbook.dl", "E(a, Lyon). E(x', \"b\"). exists y: F(x, y) :- E(x, z). g :- F(x, y), H(x, y, u), u > 1.")],
    &[("a.dl", ".decl p(x: symbol, n: float) .decl m(x: symbol, y: symbol) .decl z() .decl g() .decl k?(u: unsigned)
        p(\"A b\", -0.1). p(\"7\", 3). z(). k?(4000000000). m(\"c\", \"d\"). g() :- z(), p(x, n), m(y, w), k?(u), m(x, v), n < 9.")],
    &[("a.rls", "@prefix e: <http://e/> . p(Ann, e:a, <http://o/x>, \"a\\b\", \"x\"@en, 1.5, 2.0, 1.5f, true, -3) . e:q(<a-b>) .
        r(?x, !y) :- e:q(?x) . s(?x + 1) :- p(_, _, _, _, _, ?x, _, _, _, _) . g() :- r(?x, ?y), m(?y, ?Z), s(?w), ?w > 1 .")],
    &[("a.dlgp", "@prefix e: <http://e/>\n<P>(<Ann>, e:a, \"x\"@en, \"1\"^^e:t, 1.5, true). q(X). r(X, Y) :- q(X). g() :- r(X, Y), m(Y, Z).")],
    &[("a.pl", "0.5::'my p'('Ann', 'it\\'s', 1.0, -2). s('a b', \"a b\"). h(Y) :- 'my p'(_, _, X, _), Y is X / 3. m(1, 1). k(2).
        g :- h(Y), m(Y, Z), k(W), \\+ (k(W), s(_, _)), Z > 1.")],
    &[("a.lp", "p'(a', _b, \"x y\", -1, #sup). n(1..2). m(0, 0). g :- n(X), m(X + 1, Y'), p'(A, B, _, _, _), X < 2.")],
    &[("a.dl", "r(X) :- t(X, _). g :- t(X, Y), m(X, Y, Z)."), ("t.csv", "New York,007\n\"a,b\",1.50\nAnn,\"x\"\"y\"\n_u,(z)\n1/2,\n")],
    &[("a.dl", "Cat ⊑ ∃owner.Person. Cat(tom). owner(tom, ann). pet(X) :- owner(X, _). g :- pet(X), m(X).")],
    &[("a.ofn", "Prefix(:=<http://e/>) Ontology(SubClassOf(:A :B) ClassAssertion(:A :x) DataPropertyAssertion(:age :x \"3\"^^xsd:byte)
        DataPropertyAssertion(:n :x \"é\"@fr) AnnotationAssertion(rdfs:label :A \"it's a\"))\ng :- :B(X), m(X).")],
];

fn error(document: &Document, fact: &str) -> Option<String> {
    let found = problems(&Document { goal: fact.into(), ..document.clone() });
    found
        .iter()
        .find(|problem| problem.severity == Severity::Error)
        .map(|error| format!("{fact}: {}", error.message))
}

/// What is wrong if the fact is asked about, and does not get this answer.
fn fault(document: &Document, fact: &str, holds: bool) -> Option<String> {
    if let Some(error) = error(document, fact) {
        return Some(error);
    }
    let asked = Document { goal: fact.into(), ..document.clone() };
    let entailed = Screen::open(&asked).latest.borrow().goal_info.as_ref().unwrap().entailed;
    (entailed != Some(holds)).then(|| format!("{fact}: {entailed:?}"))
}

#[test]
fn a_fact_that_is_shown_can_be_asked_about() {
    let mut faults = Vec::new();
    for files in PROGRAMS {
        let document = document(files, "g");
        let mut screen = Screen::open(&document);
        let report = screen.send(Request::View(ViewOptions { view: View::Facts, ..ViewOptions::default() }));
        let Some(Panel::Facts(listed)) = &report.panel else { panic!("no facts") };
        assert!(!listed.facts.is_empty());
        faults.extend(listed.facts.iter().filter_map(|fact| fault(&document, &fact.text, true)));
        for part in all_parts(&report.topic_panel.as_ref().unwrap().parts) {
            let Part::Group(GroupKind::Line { kind, .. }, parts) = part else { continue };
            let [Part::Fact(fact), Part::Justification(finding)] = &parts[..] else { continue };
            let finding = finding.to_string();
            let holds = kind == LineKind::Undecided || finding.starts_with("holds");
            faults.extend(fault(&document, fact, holds));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

const ODD_CLASSES: &str = "Prefix(:=<http://e/>) Prefix(o:=<http://o/>) Ontology(
    SubClassOf(:A o:A) SubClassOf(o:A :some) SubClassOf(:some <http://x/a.b/>) EquivalentClasses(:B :C) SubClassOf(:B :A)
    SubClassOf(:U :A) DisjointClasses(:U :A) SubClassOf(:D ObjectUnionOf(:B :Thing)) SubClassOf(:Thing :A) SubClassOf(:x :D)
    AnnotationAssertion(rdfs:label :B \"it's (b)\") AnnotationAssertion(rdfs:label :C \"same\")
    AnnotationAssertion(rdfs:label :D \"same\") AnnotationAssertion(rdfs:label :U \"A\"))";

#[test]
fn each_why_of_the_classes_asks_what_follows_and_the_rewriting_opens() {
    let document = document(&[("a.ofn", ODD_CLASSES)], "");
    let mut screen = Screen::open(&document);
    let mut actions = |topic, class: &str| -> Vec<Action> {
        let topic = TopicOptions { topic, class: class.into(), is_patient: true, ..TopicOptions::default() };
        let report = screen.send(Request::View(ViewOptions { topic, ..ViewOptions::default() }));
        let action = |part| if let Part::Button(button) = part { Some(button.action) } else { None };
        all_parts(&report.topic_panel.as_ref().unwrap().parts).into_iter().filter_map(action).collect()
    };
    let mut classes = vec![String::new()];
    let mut goals = BTreeSet::new();
    let mut visited = 0;
    while let Some(class) = classes.get(visited).cloned() {
        visited += 1;
        for action in actions(Topic::Classes, &class) {
            match action {
                Action::Ask(goal) => _ = goals.insert(goal),
                Action::Set(Setting::Class(other)) if !classes.contains(&other) => classes.push(other),
                _ => {}
            }
        }
    }
    assert_eq!(classes.len(), 1 + 10, "{classes:?}");
    let faults: Vec<_> = goals.iter().filter_map(|goal| fault(&document, goal, true)).collect();
    assert!(goals.len() > 20 && faults.is_empty(), "{}", faults.join("\n"));

    let [Action::OpenAsDraft { program, .. }, ..] = &actions(Topic::Rewriting, "")[..] else {
        panic!("no button")
    };
    let errors = problems(&super::files::document(&[("", program)], ""));
    assert!(errors.iter().all(|problem| problem.severity != Severity::Error), "{errors:?}");
}

#[test]
fn a_step_of_a_proof_can_be_asked_about() {
    let cases = [
        ("n(a). r(X) | g(X) :- n(X). c(X) :- r(X). false :- g(X), not z.", "c(a)"),
        (
            "p(a). exists Y: e(X, Y), p(Y) :- p(X).",
            "e(a, A), e(A, B), e(B, C), e(C, D), e(D, E), e(E, F), e(F, G), e(G, H)",
        ),
        ("m(a, b). p(a). exists Y: m(X, Y), w(Y) :- p(X). A = B :- m(X, A), m(X, B).", "w(b)"),
        ("A ⊑ ∃r.B. B ⊑ C. ∃r.C ⊑ D. A(x).", "D(x)"),
        ("A ⊑ ∃r.B. B ⊑ C. ∃r.C ⊑ D.", "A ⊑ D"),
        ("A ⊑ B ⊔ C. B ⊑ D. C ⊑ D.", "A ⊑ D"),
    ];
    let mut faults = Vec::new();
    for (text, goal) in cases {
        let document = document(&[("a.dl", text)], goal);
        let mut screen = Screen::open(&document);
        let report = screen.send(Request::View(ViewOptions { view: View::Proof, ..ViewOptions::default() }));
        let Some(Panel::Tree(tree)) = &report.panel else { panic!("no proof") };
        assert!(tree.lines[0].step.is_askable, "{goal}");
        let askable = tree.lines.iter().filter(|line| line.step.is_askable);
        faults.extend(askable.filter_map(|line| error(&document, &line.step.fact)));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
