//! Every topic, view and export answers the question under its switches.

use fastrand::Rng;

use super::Screen;
use crate::backend::Only;
use crate::document::{Document, Topic, View};
use crate::render::drawing::Emphasis;
use crate::render::export::Format;
use crate::render::switches::lost_facts;
use crate::worker::protocol::{Panel, Question, Request, TopicOptions, ViewOptions};

const ROADS: &str = "road(a, b). road(b, d). road(a, c). road(c, d).
    route(X, Y) :- road(X, Y). route(X, Z) :- route(X, Y), road(Y, Z). ?- route(a, d).";

/// Goals, and the statements from which programs are drawn. Semicolons separate them.
const POOLS: [(&str, &str); 6] = [
    (
        "r(a, d); r(a, X); r(d, z)",
        "e(a, b); 0.5 :: e(b, d); e(a, c); 0.3 :: e(c, d); e(a, d); r(a, b); r(X, Y) :- e(X, Y); \
         r(X, Z) :- r(X, Y), e(Y, Z); false :- e(a, d), e(c, d)",
    ),
    (
        "t(a); s(X); u(b)",
        "p(a); 0.5 :: p(b); 0.4 :: q(a); o(a); q(X) :- o(X); s(X) :- p(X), not q(X); t(X) :- s(X); \
         t(X) :- o(X), p(X); u(X) :- p(X), not t(X); u(X) :- q(X)",
    ),
    (
        "k(a, X), p(X); q(a); n(2)",
        "p(a); p(b); k(a, b); exists Y: k(X, Y) :- p(X); p(Y) :- k(X, Y); q(X) :- k(X, Y), p(Y); n(0); \
         n(X + 1) :- n(X)",
    ),
    (
        "c(a); r(a); false",
        "n(a); n(b); r(X) | g(X) :- n(X); c(X) :- r(X); c(X) :- g(X); r(X) :- g(X); false :- g(a); \
         false :- r(a); d(X) :- c(X)",
    ),
    ("A ⊑ C; A ⊑ ⊥; C(x)", "A ⊑ B; B ⊑ C; C ⊑ D; A ⊑ ¬B; A ⊑ ∃r.D; ∃r.D ⊑ C; A(x); r(x, y); D(y); D ⊑ B"),
    (
        "A ⊑ D; D(x); A ⊑ ∃r.D",
        "A ⊑ B ⊔ C; B ⊑ D; C ⊑ D; A ⊑ C; A(x); r ∘ s ⊑ r; A ⊑ ∃r.B; D ⊑ ∃s.D; B ⊑ {x} ⊔ {y}; D ⊑ A",
    ),
];

fn names(names: &[&str]) -> Vec<String> {
    names.iter().map(|&name| name.into()).collect()
}

fn document(program: &str, goal: &str) -> Document {
    Document { program: program.to_owned().into(), goal: goal.into(), ..Document::default() }
}

impl Screen {
    fn show(&mut self, topic: Topic, view: View, position: usize) {
        let topic = TopicOptions { topic, is_patient: true, ..TopicOptions::default() };
        self.send(Request::View(ViewOptions { topic, view, position, ..ViewOptions::default() }));
    }

    pub(super) fn export(&mut self, format: Format) -> String {
        self.send(Request::Export(format, None));
        self.file.take()
    }

    /// What each round of the chase derives, and the facts that hold with their rounds.
    fn rounds(&mut self) -> Vec<String> {
        let mut lines = Vec::new();
        for round in 0..6 {
            self.show(Topic::Explanations, View::Chase, round);
            let Some(Panel::Stage(step)) = &self.latest.borrow().panel else { panic!("no step") };
            lines.extend(step.rows.iter().map(|row| format!("{}: {}", step.title, row.lines.concat())));
            lines.extend((!step.rows.is_empty()).then(|| step.text.clone()));
        }
        self.show(Topic::Explanations, View::Facts, 0);
        let Some(Panel::Facts(facts)) = &self.latest.borrow().panel else { panic!("no facts") };
        lines.extend(facts.facts.iter().filter_map(|fact| Some(format!("{} {}", fact.round?, fact.text))));
        lines.sort();
        lines
    }

    fn verdict(&self) -> String {
        let report = self.latest.borrow();
        let goal = report.goal_info.as_ref().unwrap();
        let search = report.search_status.as_ref().unwrap();
        let notices = [goal.contradiction.is_some(), goal.bound.is_some()];
        format!("{:?} {} {:?} {notices:?}", goal.entailed, search.count, search.end)
    }
}

#[test]
fn a_statement_that_is_off_might_as_well_be_deleted() {
    let seeds: u64 = std::env::var("WHEREFORE_SEEDS").map_or(1, |factor| factor.parse().unwrap());
    for seed in 0..36 * seeds {
        let mut rng = Rng::with_seed(seed);
        let (goals, pool) = POOLS[seed as usize % POOLS.len()];
        let has_axioms = pool.contains('⊑');
        let goal = rng.choice(goals.split("; ").collect::<Vec<_>>()).unwrap();
        // These keep every class, predicate and constant known, and so the hints and the count of classes alike.
        let mut kept = match has_axioms {
            true => "[all] A ⊓ B ⊓ C ⊓ D ⊓ ∃r.⊤ ⊓ ∃s.⊤ ⊑ Z. [xy] named(x, y).\n".to_owned(),
            false => "[all] named(a, b, c, d, 0).\n".to_owned(),
        };
        let mut whole = kept.clone();
        let mut without = Vec::new();
        for (index, statement) in pool.split("; ").enumerate() {
            let line = format!("[s{index}] {statement}.\n");
            whole += &line;
            if rng.u8(..4) == 0 {
                without.push(format!("s{index}"));
                kept += "\n";
            } else {
                kept += &line;
            }
        }
        let only = rng.choice([None, None, Some(Only::Facts), Some(Only::Rules)]).unwrap();
        let settings = |program: &str| Document { only, depth: Some(3), ..document(program, goal) };
        let case = format!("seed {seed}, goal {goal}, without {without:?}, only {only:?}:\n{whole}");

        // The switches are set on an open question, so that its caches are tested too.
        let mut switched = Screen::open(&settings(&whole));
        switched.show(Topic::Classes, View::Graph, 0);
        switched.send(Request::Ask(2, Question::of(&Document { without, ..settings(&whole) })));
        let mut deleted = Screen::open(&settings(&kept));
        assert_eq!(switched.verdict(), deleted.verdict(), "{case}");
        for &topic in &<Topic as clap::ValueEnum>::value_variants()[1..] {
            // An unsatisfiable class is below any other, and which of those steps are traced depends on all the axioms.
            let shows_trace =
                matches!(topic, Topic::Ranking | Topic::Provenance | Topic::Probability | Topic::Blame);
            // A goal that fails is not ranked. Why it fails is told instead, which names what is off.
            let tells_why_not = topic == Topic::Ranking && switched.verdict().starts_with("Some(false)");
            if tells_why_not || shows_trace && kept.contains('¬') {
                continue;
            }
            let [found, expected] = [&mut switched, &mut deleted].map(|screen| {
                screen.show(topic, View::Table, 0);
                // The order of things that rank alike may depend on the graph.
                let mut words: Vec<_> = screen.topic_panel().split([' ', ',']).map(String::from).collect();
                words.sort();
                (words, screen.topic_panel())
            });
            assert!(found.0 == expected.0, "{topic:?}, {case}\n{}\n{}", found.1, expected.1);
        }
        // The lemmas of an ontology, the numbers of nulls and the strata all depend on which rules there are.
        if !has_axioms && !pool.contains("exists") && !pool.contains("not ") {
            assert_eq!(switched.rounds(), deleted.rounds(), "{case}");
        }
    }
}

#[test]
fn the_chase_replays_what_a_switch_unblocks_and_nothing_that_it_takes_away() {
    let mut roads = Screen::open(&Document { without: names(&["f1", "f3"]), ..document(ROADS, "") });
    assert!(!roads.rounds().concat().contains("route(a"));
    let birds = "bird(t). penguin(t). odd(X) :- penguin(X). flies(X) :- bird(X), not odd(X).";
    let rounds = Screen::open(&Document { without: names(&["f2"]), ..document(birds, "flies(t)") }).rounds();
    assert!(rounds.contains(&"Round 1: bird(t) → flies(t)".into()), "{rounds:?}");
    assert!(!rounds.concat().contains("odd"), "{rounds:?}");
}

#[test]
fn a_preview_names_what_else_is_lost_or_says_that_it_cannot() {
    let cases = "n. r | g :- n. c :- r. c :- g. d :- c.";
    let previews = [
        (
            "A ⊑ B. B ⊑ C. C ⊑ D.",
            "A ⊑ C",
            "r2",
            "Also lost: A ⊑ D, B ⊑ D ",
            "4 of 6 subsumptions and assertions lost.",
        ),
        ("A ⊑ B. B ⊑ C.", "A ⊑ C", "r2", "No other subsumption", "2 of 3 subsumptions and assertions lost."),
        ("A ⊑ B. r ⊑ s. A(x). r(x, y). ∃s.⊤ ⊑ A.", "s(x, y)", "f2", "No other subsumption", "2 of 5 subs"),
        ("A ⊑ B. A(x). A(y).", "B(x)", "r1", "Also lost: B(y) ", "3 of 5 subs"),
        ("A ⊑ B ⊔ C. B ⊑ D. C ⊑ D. A(x).", "A ⊑ D", "r2", "Also lost: D(x) ", "3 of 5 subs"),
        (cases, "c", "r2", "Also lost: d ", "2 of 3 facts lost."),
        (
            "a. p :- a. n(0). n(X + 1) :- n(X), not q(X). q(-1).",
            "p",
            "r1",
            "What else is lost is not known",
            "",
        ),
    ];
    for (program, goal, removed, consequences, count) in previews {
        let screen = Screen::open(&Document {
            topic: Topic::Repairs,
            preview: names(&[removed]),
            ..document(program, goal)
        });
        let panel = screen.topic_panel() + " ";
        assert!(panel.contains(consequences), "{program}: {panel}");
        let report = screen.latest.borrow();
        let words = lost_facts(&report.goal_info.as_ref().unwrap().what_if, program.contains('⊑'));
        assert!(words.clone().unwrap_or_default().starts_with(count), "{program}: {words:?}");
    }
}

#[test]
fn every_export_names_the_switches() {
    let mut screen = Screen::open(&Document {
        without: names(&["f1"]),
        fix: names(&["f4"]),
        preview: names(&["f2"]),
        only: Some(Only::Facts),
        depth: Some(7),
        ..document(ROADS, "")
    });
    // A PDF has the captions of the SVG, but as the numbers of glyphs.
    for &format in
        <Format as clap::ValueEnum>::value_variants().iter().filter(|&&format| format != Format::Pdf)
    {
        let file = screen.export(format);
        let expected = match format {
            Format::Json => [
                r#""off":[{"id":"f1""#,
                r#""previewed":[{"id":"f2""#,
                r#""locked":[{"id":"f4""#,
                r#""only":"facts","depth":7"#,
            ],
            _ => ["Off: f1", "repair: f2", "background: f4", "Facts only: the rules are taken for granted"],
        };
        let text = if format == Format::Json { file.clone() } else { file.replace(['[', '`'], "") };
        assert!(expected.iter().all(|words| text.contains(words)), "{format:?}: {file}");
        assert!(format == Format::Json || file.contains("Depth: 7"), "{format:?}: {file}");
    }
}

#[test]
fn the_exported_graph_is_the_one_on_screen() {
    let mut screen = Screen::open(&document(&ROADS.replace("road(a, b)", "0.25 :: road(a, b)"), ""));
    let topics = <Topic as clap::ValueEnum>::value_variants().iter().map(|&topic| (topic, View::Graph));
    let stages =
        [View::Chase, View::Trace, View::Clauses, View::Search].map(|view| (Topic::Explanations, view));
    for (topic, view) in topics.chain(stages) {
        screen.show(topic, view, 1);
        let nodes = screen.latest.borrow().graph.clone().unwrap().drawing.nodes;
        let lit = nodes.iter().filter(|node| node.emphasis == Emphasis::Chosen).count();
        let shaded = nodes.iter().filter(|node| node.shade > 0).count();
        assert_eq!(shaded > 0, topic == Topic::Blame);
        for (format, lit_mark, shade_mark) in [
            (Format::Svg, "FFE9CF", "B0246B"),
            (Format::Dot, "FFE9CF", "B0246B"),
            (Format::Latex, "fill=chosen", "blamefill,"),
        ] {
            let file = screen.export(format);
            let counts = [lit_mark, shade_mark].map(|mark| file.matches(mark).count());
            assert_eq!(counts, [lit, shaded], "{topic:?} {view:?} {format:?}");
            assert!(
                format == Format::Latex || nodes.iter().all(|node| file.contains(&node.note)),
                "{topic:?}"
            );
        }
    }
    screen.show(Topic::Probability, View::Proof, 0);
    assert!(screen.export(Format::Svg).contains(">0.25<"), "a view without a graph exports the topic's");
}

#[test]
fn a_layout_is_not_kept_for_a_graph_that_is_joined_otherwise() {
    let program = "a. b. p :- a, not x. p :- b, not y. x. y. n(0). n(X + 1) :- n(X). ?- p.";
    let with_off = |fact| Document { without: names(&[fact]), depth: Some(1), ..document(program, "") };
    let mut screen = Screen::open(&with_off("f3"));
    let drawing = screen.send(Request::Ask(2, Question::of(&with_off("f4")))).graph.clone();
    assert!(drawing == Screen::open(&with_off("f4")).latest.borrow().graph);
}

#[test]
fn a_rule_that_is_off_brings_no_bound_and_no_cases() {
    let nulls = "p(a). q(a). exists Y: k(X, Y) :- p(X), q(X). exists Z: l(Y, Z) :- k(_, Y).
        exists W: m(Z, W) :- l(_, Z). [off] p(W), q(W) :- m(_, W). ?- m(X, Y).";
    let cases = "a. b | c :- a. g :- a. [off] g :- b. ?- g.";
    for program in [nulls, cases] {
        let mut screen =
            Screen::open(&Document { without: names(&["off"]), depth: Some(1), ..document(program, "") });
        assert_eq!(screen.explanations().len(), 1);
        screen.show(Topic::Provenance, View::Graph, 0);
        assert!(screen.topic_panel().contains("Forget the powers"), "{}", screen.topic_panel());
    }
}

#[test]
fn a_switch_does_not_change_the_suggested_goal() {
    let program = "bird(t). penguin(t). odd(X) :- penguin(X). flies(X) :- bird(X), not odd(X).";
    let goal = |without| {
        let screen = Screen::open(&Document { without, ..document(program, "") });
        screen.latest.take().goal_info.unwrap().goal
    };
    assert_eq!(goal(names(&["f2"])), goal(Vec::new()));
}
