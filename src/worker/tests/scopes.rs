//! What the graph draws: the four scopes, dots and folds, failing goals, and the replay of the chase.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::Screen;
use crate::document::{Attachment, Document, Topic, View};
use crate::render::drawing::{Click, DrawOptions, Drawing, Emphasis, Node, Scope, Shape, Size};
use crate::worker::protocol::{Request, TopicOptions, ViewOptions};

const PROJECTOR: Size = Size { width: 1280.0, height: 660.0 };
const PANE: Size = Size { width: 680.0, height: 700.0 };
const PHONE: Size = Size { width: 370.0, height: 500.0 };
const SCOPES: [Option<Scope>; 5] =
    [None, Some(Scope::Proof), Some(Scope::Relevant), Some(Scope::Trace), Some(Scope::Whole)];

/// Either road leads to `at(b)`, and so does the ferry from it, in a circle. `at(c)` leads nowhere.
const ROADS: &str = "[start] at(a). [short] road(a, b). [long1] road(a, m). [long2] road(m, b).
    [out] road(b, island). [back] road(island, b). [side] road(a, c).
    [go] at(Y) :- at(X), road(X, Y). ?- at(b).";

const TRAVEL: &str = "
    train(lille, paris). train(paris, lyon). train(lyon, turin). train(lille, brussels). train(brussels, cologne).
    train(turin, milan). train(cologne, basel). train(basel, milan).
    [a1] flight(paris, milan). flight(brussels, rome). flight(milan, rome).
    [h1] lives(ada, lille). lives(bob, cologne). venue(icdt, milan). venue(kr, rome).
    link(X, Y) :- train(X, Y). link(X, Y) :- flight(X, Y).
    reach(X, Y) :- link(X, Y). reach(X, Z) :- reach(X, Y), link(Y, Z).
    attends(P, C) :- lives(P, X), reach(X, Y), venue(C, Y).
    ?- attends(ada, icdt).";

fn document(program: &str) -> Document {
    Document { program: program.to_owned().into(), ..Document::default() }
}

fn options(scope: Option<Scope>, space: Size) -> DrawOptions {
    DrawOptions { scope, space: Some(space), ..DrawOptions::default() }
}

fn show(screen: &mut Screen, options: ViewOptions) -> Drawing {
    screen.send(Request::View(options)).graph.as_ref().unwrap().drawing.clone()
}

fn draw(screen: &mut Screen, draw: DrawOptions) -> Drawing {
    show(screen, ViewOptions { draw, ..ViewOptions::default() })
}

fn node<'a>(drawing: &'a Drawing, text: &str) -> &'a Node {
    drawing.nodes.iter().find(|node| node.text == text).unwrap_or_else(|| panic!("{text} is not drawn"))
}

fn texts(drawing: &Drawing, shape: Shape) -> BTreeSet<&str> {
    drawing.nodes.iter().filter(|node| node.shape == shape).map(|node| node.text.as_str()).collect()
}

fn caption(drawing: &Drawing) -> &str {
    drawing.caption.as_deref().unwrap_or_default()
}

/// In pixels, once the drawing is fitted.
fn label_size(drawing: &Drawing, space: Size) -> f32 {
    13.0 * (space.width / drawing.width).min(space.height / drawing.height) + 0.01
}

/// The sum of the numbers in the labels of the folds.
fn folded_count(drawing: &Drawing) -> usize {
    let number = |node: &Node| {
        let label = node.lines.join(" ").replace(',', "");
        label.split(' ').rev().find_map(|word| word.parse::<usize>().ok()).unwrap()
    };
    drawing.nodes.iter().filter(|node| node.shape == Shape::Fold).map(number).sum()
}

fn click(screen: &mut Screen, options: &DrawOptions, node: &Node) -> Drawing {
    let Click::Open(atom) = node.click else { panic!("{} does not open", node.text) };
    draw(screen, DrawOptions { expanded: vec![atom], ..options.clone() })
}

#[test]
fn each_scope_shows_the_narrower_ones_within_it() {
    let mut screen = Screen::open(&document(ROADS));
    let facts = ["road(a, b)", "at(m)", "at(island)", "at(c)"];
    let whole = draw(&mut screen, options(Some(Scope::Whole), PROJECTOR));
    assert_eq!(
        facts.map(|fact| node(&whole, fact).emphasis),
        [Emphasis::Chosen, Emphasis::Relevant, Emphasis::Traced, Emphasis::Whole]
    );
    for (index, scope) in SCOPES.into_iter().skip(1).enumerate() {
        let drawing = draw(&mut screen, options(scope, PROJECTOR));
        let drawn: Vec<_> =
            facts.into_iter().filter(|fact| texts(&drawing, Shape::Box).contains(fact)).collect();
        assert_eq!((drawing.scope, &drawn[..]), (scope, &facts[..=index]));
    }
}

#[test]
fn a_firing_that_needs_two_explanations_at_once_is_not_relevant() {
    let program = "p(a). p(b). goal :- p(X), p(Y). ?- goal.";
    let drawing = draw(&mut Screen::open(&document(program)), options(Some(Scope::Relevant), PROJECTOR));
    assert_eq!(
        texts(&drawing, Shape::Pill),
        ["r1 derives goal from p(a) and p(a)", "r1 derives goal from p(b) and p(b)"].into()
    );
}

#[test]
fn the_relevant_subgraph_follows_switches_and_locks() {
    let relevant = options(Some(Scope::Relevant), PROJECTOR);
    let mut locked = Screen::open(&Document { fix: vec!["short".into()], ..document(ROADS) });
    assert_eq!(
        texts(&draw(&mut locked, relevant.clone()), Shape::Box),
        ["at(a)", "at(b)", "road(a, b)"].into()
    );

    let mut screen = Screen::open(&Document { without: vec!["short".into()], ..document(ROADS) });
    assert_eq!(
        texts(&draw(&mut screen, relevant), Shape::Box),
        ["at(a)", "at(b)", "at(m)", "road(a, m)", "road(m, b)"].into()
    );
    for (scope, space) in [(Some(Scope::Trace), PROJECTOR), (None, PANE)] {
        assert_eq!(node(&draw(&mut screen, options(scope, space)), "road(a, b)").emphasis, Emphasis::Lost);
    }
}

#[test]
fn a_list_that_is_not_complete_gives_no_exact_subgraph() {
    let program = "n(0). n(Y) :- n(X), Y = X + 1. goal :- n(X), X > 1. ?- goal.";
    let mut screen = Screen::open(&Document { depth: Some(5), ..document(program) });
    let drawing = draw(&mut screen, options(Some(Scope::Relevant), PROJECTOR));
    assert!(caption(&drawing).contains("More may be relevant"), "{}", caption(&drawing));
}

#[test]
fn a_class_example_can_be_read_in_every_space() {
    let mut screen = Screen::open(&document(TRAVEL));
    for (scope, space) in
        SCOPES.into_iter().flat_map(|scope| [PROJECTOR, PANE, PHONE].map(|space| (scope, space)))
    {
        let drawing = draw(&mut screen, options(scope, space));
        assert!(label_size(&drawing, space) >= 12.0, "{scope:?} in {space:?}");
        assert!(drawing.nodes.iter().all(|node| node.emphasis != Emphasis::Chosen || !node.lines.is_empty()));
    }
    let relevant = draw(&mut screen, options(Some(Scope::Relevant), PROJECTOR));
    assert_eq!(texts(&relevant, Shape::Box).len(), 28);
    assert!(label_size(&relevant, PROJECTOR) >= 13.0);
    assert_eq!(draw(&mut screen, options(None, PROJECTOR)).scope, Some(Scope::Relevant));
}

#[test]
fn a_click_a_search_or_zooming_gives_a_dot_its_label() {
    let mut screen = Screen::open(&document(TRAVEL));
    let whole = options(Some(Scope::Whole), PROJECTOR);
    let drawing = draw(&mut screen, whole.clone());
    let dot = node(&drawing, "attends(bob, kr)");
    assert_eq!((dot.shape, dot.lines.len()), (Shape::Dot, 0));
    assert!(caption(&drawing).contains("are dots"));

    let search = ViewOptions { draw: whole.clone(), search: dot.text.clone(), ..ViewOptions::default() };
    let zoomed = DrawOptions { zoom: 3, ..whole.clone() };
    for opened in [click(&mut screen, &whole, dot), show(&mut screen, search), draw(&mut screen, zoomed)] {
        assert_eq!(node(&opened, &dot.text).shape, Shape::Box);
    }
}

#[test]
fn values_are_written_on_every_labelled_fact() {
    let mut screen = Screen::open(&document(&TRAVEL.replace("[a1]", "0.5 ::")));
    let topic = TopicOptions { topic: Topic::Probability, is_patient: true, ..TopicOptions::default() };
    let drawing =
        show(&mut screen, ViewOptions { draw: options(None, PANE), topic, ..ViewOptions::default() });
    assert!(drawing.nodes.iter().all(|node| node.shape != Shape::Box || !node.note.is_empty()));
    assert!(label_size(&drawing, PANE) >= 12.0);
}

#[test]
fn a_long_chain_keeps_both_its_ends() {
    let links: String = (0..3000).map(|stop| format!("next({stop}, {}).", stop + 1)).collect();
    let mut screen =
        Screen::open(&document(&format!("at(0). at(Y) :- at(X), next(X, Y). ?- at(3000). {links}")));
    for space in [PROJECTOR, PHONE] {
        let options = options(None, space);
        let drawing = draw(&mut screen, options.clone());
        assert!(texts(&drawing, Shape::Box).is_superset(&["at(0)", "at(3000)"].into()));
        assert_eq!(folded_count(&drawing) + texts(&drawing, Shape::Pill).len(), 3000);
        assert!(label_size(&drawing, space) >= 12.0 && caption(&drawing).contains("of the proof are folded"));

        let fold = drawing.nodes.iter().find(|node| node.shape == Shape::Fold).unwrap();
        assert_eq!(folded_count(&click(&mut screen, &options, fold)), folded_count(&drawing) - 6);
    }
}

#[test]
fn the_premises_of_a_wide_rule_fold() {
    let atoms: Vec<_> = (0..200).map(|number| format!("p({number})")).collect();
    let mut screen =
        Screen::open(&document(&format!("{}. goal :- {}. ?- goal.", atoms.join(". "), atoms.join(", "))));
    let drawing = draw(&mut screen, options(None, PHONE));
    assert_eq!(folded_count(&drawing) + texts(&drawing, Shape::Box).len(), 201);
    assert!(label_size(&drawing, PHONE) >= 12.0);
}

/// Access rules over tables, with three groups for each user.
fn access_rules(user_count: usize) -> Document {
    let table = |name: &str, row_count: usize, row: &dyn Fn(usize) -> String| {
        let text = (0..row_count).fold(String::new(), |mut text, index| {
            writeln!(text, "{}", row(index)).unwrap();
            text
        });
        Attachment { name: name.into(), text: text.into(), header: Some(false), ..Attachment::default() }
    };
    Document {
        files: vec![
            table("member.csv", 3 * user_count, &|row| format!("u{},g{}", row / 3, 1 + row * 7 % 59)),
            table("subgroup.csv", 59, &|row| format!("g{},g{}", row + 1, row / 8)),
            table("grant.csv", 60, &|row| format!("g{row},doc{row}")),
        ],
        ..document(
            "in(U, G) :- member(U, G). in(U, H) :- in(U, G), subgroup(G, H).
            reads(U, D) :- in(U, G), grant(G, D). ?- reads(u5, doc0).",
        )
    }
}

#[test]
fn a_drawing_does_not_grow_with_the_tables() {
    let [small, large] = [300, 6700].map(|user_count| {
        let mut screen = Screen::open(&access_rules(user_count));
        let whole = options(Some(Scope::Whole), PROJECTOR);
        let drawing = draw(&mut screen, whole.clone());
        assert!(
            label_size(&drawing, PROJECTOR) >= 12.0
                && caption(&drawing).contains("outside the trace are folded")
        );
        let drawn = texts(&drawing, Shape::Box).len() + texts(&drawing, Shape::Dot).len();
        assert!(folded_count(&drawing) + drawn > 9 * user_count);

        let fold = drawing.nodes.iter().find(|node| node.text.starts_with("member, ")).unwrap();
        assert_eq!(folded_count(&click(&mut screen, &whole, fold)), folded_count(&drawing) - 6);
        drawing.nodes.len()
    });
    assert_eq!(small, large);
}

#[test]
fn a_goal_that_fails_shows_what_its_attempts_lack() {
    let program = "member(ann). age(ann, 17). late(ann). member(bob). colour(red). banned(X) :- late(X).
        [adult] enters(X) :- member(X), age(X, A), A >= 18.
        [guest] enters(X) :- member(X), invited(X).
        [free] enters(X) :- member(X), not banned(X).
        ?- enters(ann).";
    let mut screen = Screen::open(&document(program));
    let drawing = draw(&mut screen, options(None, PROJECTOR));
    let looks = ["enters(ann)", "invited(ann)", "17 >= 18", "banned(ann)", "late(ann)"]
        .map(|text| (node(&drawing, text).emphasis, node(&drawing, text).note.as_str()));
    let missing = (Emphasis::Missing, "missing");
    assert_eq!(
        looks,
        [
            missing,
            missing,
            (Emphasis::Missing, "false"),
            (Emphasis::Blocking, "blocks free"),
            (Emphasis::Traced, "")
        ]
    );
    assert_eq!((node(&drawing, "invited(ann)").click, drawing.scope), (Click::Ask, None));
    assert!(node(&drawing, "enters(ann)").is_goal && !texts(&drawing, Shape::Box).contains("colour(red)"));
    assert!(label_size(&draw(&mut screen, options(None, PHONE)), PHONE) >= 12.0);
    assert!(
        texts(&draw(&mut screen, options(Some(Scope::Whole), PROJECTOR)), Shape::Box).contains("colour(red)")
    );
}

#[test]
fn an_attempt_that_needs_the_goal_itself_is_left_out() {
    let program = "[circle] goal :- goal, a. [direct] goal :- b. a. ?- goal.";
    let drawing = draw(&mut Screen::open(&document(program)), options(None, PANE));
    assert_eq!(texts(&drawing, Shape::Pill), ["direct could give goal, but b is missing"].into());
    assert!(caption(&drawing).ends_with("Left out: 1 other attempt"));
}

#[test]
fn a_goal_that_a_switch_takes_away_shows_what_was_lost() {
    let mut screen = Screen::open(&Document { without: vec!["h1".into()], ..document(TRAVEL) });
    let drawing = draw(&mut screen, options(None, PANE));
    for lost in ["attends(ada, icdt)", "lives(ada, lille)"] {
        assert_eq!((node(&drawing, lost).emphasis, node(&drawing, lost).shape), (Emphasis::Lost, Shape::Box));
    }
    assert!(drawing.nodes.iter().all(|node| !node.text.contains("bob")));
}

#[test]
fn the_replay_of_the_chase_gives_its_room_to_what_is_derived() {
    let chase = |position| ViewOptions {
        view: View::Chase,
        position,
        draw: options(None, PANE),
        ..ViewOptions::default()
    };
    let mut screen = Screen::open(&document(TRAVEL));
    let start = show(&mut screen, chase(0));
    assert_eq!(texts(&start, Shape::Box).len(), 15);
    for drawing in (0..6).map(|round| show(&mut screen, chase(round))) {
        assert!(drawing.nodes.iter().all(|node| node.emphasis != Emphasis::Later));
        assert!(label_size(&drawing, PANE) >= 12.0);
    }

    let small = show(&mut Screen::open(&document("a. b :- a. c :- b. ?- c.")), chase(0));
    let focus = small.focus.unwrap();
    assert_eq!(node(&small, "c").emphasis, Emphasis::Later);
    assert!(focus.width * focus.height < small.width * small.height / 4.0);
}
