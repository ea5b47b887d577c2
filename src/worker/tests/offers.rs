//! What comes forward in the page for each kind of question, and how the cheapest explanations read.

use clap::ValueEnum;

use super::Screen;
use super::files::{document, problems};
use crate::document::{Document, Topic, View};
use crate::worker::client::{Offers, Prominence};

/// The names of the topics and the views that get a tab, less those that always do.
fn tabs(program: &str, goal: &str) -> String {
    let screen = Screen::open(&document(&[("rules.dl", program)], goal));
    let report = screen.latest.borrow();
    let offers = Offers::of(report.program_info.as_ref().unwrap(), report.search_status.as_ref().unwrap());
    let is_new_tab = |prominence: &dyn Fn(Offers) -> Prominence| {
        prominence(offers.unwrap()) == Prominence::Tab && prominence(Offers::default()) != Prominence::Tab
    };
    let topics = Topic::value_variants().iter().filter(|&&topic| is_new_tab(&|offers| offers.topic(topic)));
    let views = View::value_variants().iter().filter(|&&view| is_new_tab(&|offers| offers.view(view)));
    let names = topics.map(|topic| format!("{topic:?}")).chain(views.map(|view| format!("{view:?}")));
    names.collect::<Vec<_>>().join(" ")
}

#[test]
fn what_applies_comes_forward() {
    for (program, goal, expected) in [
        ("a. g :- b.", "g", ""),
        ("a. g :- a.", "g", "Proof"),
        ("a. b. g :- a. g :- b.", "g", "Proof Table"),
        ("0.5 :: a. g :- a.", "g", "Probability Proof"),
        ("a. 0.5 :: g :- a.", "g", "Probability Proof"),
        ("p(a). exists Y: k(X, Y) :- p(X).", "p(a)", "Proof"),
        ("p(a). exists Y: k(X, Y), p(Y) :- p(X).", "p(a)", "Termination Proof"),
        ("n(0). n(X + 1) :- n(X).", "n(0)", "Termination Proof"),
        ("A ⊑ ∃r.A. A(a).", "A(a)", "Classes Proof"),
    ] {
        assert_eq!(tabs(program, goal), expected, "{program}");
    }
}

#[test]
fn the_cheapest_explanations_fold_what_they_share() {
    let program = "[s] s. [t] t. [u] u. [a] 2 :: a. [b] 1 :: b. [x] m :- a. [y] m :- b. [r] g :- s, t, u, m.";
    let ranked = |goal| Document { topic: Topic::Ranking, ..document(&[("rules.dl", program)], goal) };
    let words = Screen::open(&ranked("g")).topic_panel();
    let expected =
        "s t u r Explanation 1 costs 1 · 6 statements b y Explanation 2 costs 2 · 6 statements a x 2 ";
    assert!(words.starts_with(expected), "{words}");
    assert!(Screen::open(&ranked("g, h")).topic_panel().starts_with("Why not?"));
}

#[test]
fn each_guess_at_a_header_reaches_the_page_however_many_tables_there_are() {
    let names: Vec<_> = (0..300).map(|number| format!("t{number}.csv")).collect();
    let mut files = vec![("rules.dl", "g :- t0(_, _), missing.")];
    files.extend(names.iter().map(|name| (name.as_str(), "from,to\na,b\n")));
    let problems = problems(&document(&files, "g"));
    assert_eq!(problems.iter().filter(|problem| problem.guessed_header == Some(true)).count(), 300);
    assert!(
        problems.iter().any(|problem| problem.message.contains("missing")),
        "other warnings still have room"
    );
    assert!(problems.iter().all(|problem| !problem.hint.contains("--")));
}
