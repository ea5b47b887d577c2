//! Doing what the button of a hypothesis does makes the goal follow, in every format.

use fastrand::Rng;

use super::Screen;
use super::files::{all_parts, document};
use crate::document::Document;
use crate::worker::topic_panel::{Action, Button, GroupKind, Part};

/// What the button of a hypothesis does.
struct Offer {
    text: String,
    switched_on: Vec<String>,
}

/// Presses each hypothesis's button on a copy of the document, and checks that the goal then follows, with no new
/// warning. It gives `None` for a hypothesis without a button. The document must name statements by their text.
fn press_each(document: &Document) -> Vec<Option<Offer>> {
    let screen = Screen::open(document);
    let report = screen.latest.borrow();
    let program = report.program_info.as_ref().unwrap();
    let press = |card: &[Part]| {
        let Some(Part::Button(Button { action: Action::Add { file, text, switch_on }, .. })) = card.last()
        else {
            return None;
        };
        let mut changed = document.clone();
        let file = document.all_files().iter().position(|other| other.name == *file).unwrap();
        changed.set_text(file, format!("{}\n{text}", &document.text(file)[..]).into());
        let switched_on: Vec<_> =
            switch_on.iter().map(|&statement| program.text(statement).to_owned()).collect();
        changed.without.retain(|name| !switched_on.contains(name));

        let after = Screen::open(&changed);
        let after = after.latest.borrow();
        let goal = after.goal_info.as_ref().unwrap();
        assert!(goal.entailed == Some(true) && goal.contradiction.is_none(), "{text} in {document:?}");
        let warnings = &after.program_info.as_ref().unwrap().warnings;
        assert!(
            !warnings.iter().any(|warning| warning.message.contains("repeats")),
            "{text} in {document:?}"
        );
        Some(Offer { text: text.clone(), switched_on })
    };
    let parts = all_parts(&report.topic_panel.as_ref().unwrap().parts);
    let offer = |part: &Part| {
        if let Part::Group(GroupKind::Hypothesis, card) = part { Some(press(card)) } else { None }
    };
    parts.iter().filter_map(offer).collect()
}

#[test]
fn a_hypothesis_is_written_in_the_format_of_its_file() {
    let souffle =
        ".decl p(x: symbol, n: number) .decl u(n: unsigned) .decl f(x: float) .decl z() .decl g()\n";
    let souffle = |rule| format!("{souffle}{rule}");
    let cases = [
        ("a.dl", "g :- v(a, X), X * 3 = 1.", "g", "v(a, X1) :- X1 = 1/3.\n"),
        (
            "a.dl",
            "g :- v(X), X * 3 = -2, w(X, \"A \\\"b\\\"\"). % open",
            "g",
            "v(X1) :- X1 = -2/3.\nw(X1, \"A \\\"b\\\"\") :- X1 = -2/3.\n",
        ),
        ("a.dl", "g :- v(X), X > 1, X < 3. w(2).", "g", "v(2).\n"),
        ("a.dl", "g :- v(X), X < -4.", "g", "v(-5).\n"),
        ("textbook.dl", "G(x) :- V(x, y), y * 3 = 1.", "G('a')", "V('a', x1) :- x1 = 1/3.\n"),
        ("textbook.dl", "G(x) :- V(x, y).", "G(Lyon)", "V(Lyon, some_y).\n"),
        ("a.dl", &souffle("g() :- p(x, n)."), "g", "p(\"some_x\", 1).\n"),
        ("a.dl", &souffle("g() :- z(). // open"), "g", "z().\n"),
        ("a.dl", &souffle("g() :- p(\"a\", n), n >= 1, n <= 2."), "g", "p(\"a\", 1).\n"),
        ("a.dl", &souffle("g() :- u(n), n < 1. p(\"a\", 0)."), "g", "u(0).\n"),
        ("a.dl", &souffle("g() :- f(x), x > 0.25, x < 0.5."), "g", "f(0.375).\n"),
        ("a.rls", "g(?x) :- p(?x, ?y, \"a\\b\") .", "g(<Ann>)", "p(Ann, some_y, \"a\\b\").\n"),
        (
            "a.rls",
            "@prefix e: <http://e/> . g(1) :- e:p(e:a, \"x\"@en, 1.5) .",
            "g(1)",
            "e:p(e:a, \"x\"@en, 1.5).\n",
        ),
        (
            "a.rls",
            "g(1) :- p(\"1\"^^<http://www.w3.org/2001/XMLSchema#date>) .",
            "g(1)",
            "p(\"1\"^^<http://www.w3.org/2001/XMLSchema#date>).\n",
        ),
        (
            "a.dlgp",
            "@rules\ng(X) :- <P>(X, <Ann>, Y).\n@queries\n? :- g(a).",
            "",
            "@facts\n<P>(a, <Ann>, some_y).\n",
        ),
        ("a.pl", "g :- 'my p'('Ann', \"x y\"). 'my p'(a, b).", "g", "'my p'('Ann', \"x y\").\n"),
        ("a.pl", "g :- p(X), X > 0.5, X < 1. p(7).", "g", "p(0.75).\n"),
        (
            "a.lp",
            "g :- p(X), X > 1, X < 3, q. r(2).\n#program later.\nr(1).",
            "g",
            "#program base.\nq.\np(2).\n",
        ),
    ];
    for (name, text, goal, added) in cases {
        let offers = press_each(&document(&[(name, text)], goal));
        let lines = |text: &str| {
            let mut lines: Vec<_> = text.lines().map(String::from).collect();
            lines.sort();
            lines
        };
        assert_eq!(
            offers.first().and_then(Option::as_ref).map(|offer| lines(&offer.text)),
            Some(lines(added)),
            "{text}"
        );
    }
}

#[test]
fn facts_go_to_a_program_and_not_to_data() {
    let cases = [
        [("road.csv", "a,New York\n"), ("rules.dl", "g(X) :- road(a, Y), road(Y, X), road(X, a).")],
        [("empty.dl", ""), ("rules.lp", "g(X) :- p'(X).")],
        [("formula.cnf", "p cnf 1 1\n1 0\n"), ("rules.dl", "g(X) :- p(X).")],
        [
            ("t.ttl", "<http://e/a> <http://e/b> <http://e/c> ."),
            ("rules.rls", "@import t :- turtle { resource = \"t.ttl\" } . g(?x) :- t(?x, ?y, ?z) ."),
        ],
    ];
    for files in cases {
        let offers = press_each(&document(&files, "g(z)"));
        assert!(!offers.is_empty() && offers.iter().all(Option::is_some), "{files:?}");
    }
}

#[test]
fn what_cannot_be_written_has_no_button_and_says_why() {
    let cases = [
        ("road.csv", "a,b\n", "road(a, z)", "none of the files is a program"),
        ("a.lp", "g :- p(X), X > 1, X < 2.", "g", "the clingo format has no way to write `1.5`"),
        ("a.dl", ".decl u(n: unsigned) .decl g() g() :- u(n), n + 1 < 1.", "g", "no way to write `-1`"),
    ];
    for (name, text, goal, reason) in cases {
        let document = document(&[(name, text)], goal);
        assert!(press_each(&document).iter().any(Option::is_none), "{text}");
        let panel = Screen::open(&document).topic_panel();
        assert!(panel.contains(reason), "{panel}");
    }
}

#[test]
fn a_fact_that_is_only_off_is_switched_on() {
    let cases = [
        ("a.dl", "g :- p(a).", "0.5 :: p(a).", ""),
        ("a.dl", "g :- age(kim, A), A < 10.", "age(kim, 7).", ""),
        ("a.dl", "g :- p(a), q(a).", "p(a).", "q(a).\n"),
        ("a.dl", "g :- v(X), X * 3 = 1.", "v(X1) :- X1 = 1/3.", ""),
        ("a.dlgp", "g() :- p(a).", "p(a), q(b).", ""),
    ];
    for (name, rule, off, added) in cases {
        let document =
            Document { without: vec![off.into()], ..document(&[(name, &format!("{rule} {off}"))], "g") };
        let Offer { text, switched_on } = press_each(&document).remove(0).unwrap();
        assert_eq!((text.as_str(), switched_on), (added, vec![off.to_owned()]));
    }
}

/// How a format writes the programs of the property test. In `rules`, `$` starts a variable, `~` negates, and `'` is
/// round a symbol.
struct Format {
    file: &'static str,
    preamble: &'static str,
    variable: fn(char) -> String,
    not: Option<&'static str>,
    quote: &'static str,
}

const DECLARATIONS: &str =
    ".decl p(x: symbol) .decl q(x: symbol) .decl e(x: symbol, y: symbol) .decl v(x: symbol, n: number)
    .decl s(x: symbol) .decl g(x: symbol) .decl z()\n";

const FORMATS: [Format; 7] = [
    Format { file: "a.dl", preamble: "", variable: capital, not: Some("not "), quote: "" },
    Format { file: "textbook.dl", preamble: "", variable: String::from, not: Some("¬"), quote: "'" },
    Format { file: "a.dl", preamble: DECLARATIONS, variable: String::from, not: Some("!"), quote: "\"" },
    Format { file: "a.rls", preamble: "", variable: |name| format!("?{name}"), not: Some("~"), quote: "" },
    Format { file: "a.dlgp", preamble: "@rules\n", variable: capital, not: None, quote: "" },
    Format { file: "a.pl", preamble: ":- unknown(fail).\n", variable: capital, not: Some("\\+ "), quote: "" },
    Format { file: "a.lp", preamble: "", variable: capital, not: Some("not "), quote: "" },
];

fn capital(name: char) -> String {
    name.to_uppercase().collect()
}

impl Format {
    /// `None` if the format lacks negation and comparisons, and the statement has one.
    fn write(&self, statement: &str) -> Option<String> {
        if self.not.is_none() && statement.contains(['~', '<', '>', '=']) {
            return None;
        }
        let mut pieces = statement.split('$');
        let mut text = pieces.next()?.to_owned();
        for piece in pieces {
            text += &((self.variable)(piece.chars().next()?) + &piece[1..]);
        }
        let text = text.replace('\'', self.quote).replace('~', self.not.unwrap_or_default());
        Some(match self.file {
            "a.pl" => text.replace(" = ", " =:= ").replace("!=", "\\=").replace("z()", "z"),
            "a.lp" => text.replace("z()", "z"),
            _ => text,
        })
    }
}

#[test]
fn each_button_makes_the_goal_follow() {
    let facts = [
        "p('a').",
        "p('b').",
        "q('a').",
        "q('b').",
        "e('a', 'b').",
        "e('b', 'a').",
        "v('a', 2).",
        "v('a', -3).",
        "v('b', 7).",
        "z().",
    ];
    let rules = [
        "g($x) :- p($x), q($x), z().",
        "g($x) :- e($x, $y), s($y), ~q($y).",
        "g($x) :- e($x, $y), p($y), v($y, $n).",
        "g($x) :- v($x, $n), $n > 1, $n < 3, ~p($x).",
        "g($x) :- v($x, $n), $n * 3 = 1.",
        "g($x) :- v($x, $n), $n * 2 = -6, s($x).",
        "g($x) :- v($x, $n), v($y, $m), $n < $m, $m < 0, $x != $y.",
        "s($x) :- p($x), ~q($x).",
        "s($x) :- v($x, $n), $n > 5.",
        "s($x) :- e($x, $y), q($y).",
    ];
    for (index, format) in FORMATS.iter().enumerate() {
        let (mut added, mut switched) = (0, 0);
        for seed in 0..12 {
            let mut rng = Rng::with_seed(seed + 100 * index as u64);
            let mut draw = |pool: &[&str], share: f32| -> Vec<String> {
                pool.iter()
                    .filter(|_| rng.f32() < share)
                    .filter_map(|statement| format.write(statement))
                    .collect()
            };
            let (facts, rules) = (draw(&facts, 0.5), draw(&rules, 0.45));
            let without = facts.iter().chain(&rules).filter(|_| rng.f32() < 0.3).cloned().collect();
            let text = format!("{}{}\n{}", format.preamble, rules.join("\n"), facts.join("\n"));
            let goal = format.write("g('a')").unwrap();
            let document = Document { without, ..document(&[(format.file, &text)], &goal) };
            let offers = press_each(&document);
            // Only a third is beyond some formats.
            assert!(offers.iter().all(Option::is_some) || index >= 2 && text.contains("* 3"), "{document:?}");
            added += offers.iter().flatten().filter(|offer| !offer.text.is_empty()).count();
            switched += offers.iter().flatten().filter(|offer| !offer.switched_on.is_empty()).count();
        }
        assert!(added >= 5 && switched > 0, "format {index}: {added} additions, {switched} with switches");
    }
}
