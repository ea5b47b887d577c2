//! The depth that is offered goes further than the present bound, and loses nothing.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::backend::{Options, Session, load};
use crate::base::Budget;
use crate::kb::Source;
use crate::parse::read_goal;
use crate::service::{reached_bound, warnings};

struct Reach {
    /// Those without nulls, whose names depend on their order.
    facts: BTreeSet<String>,
    atom_count: usize,
    offer: Option<u32>,
}

fn reach(text: &str, depth: Option<u32>) -> Reach {
    let budget = &mut Budget::new(None);
    let Ok((program, _)) = load(vec![Source::new("a.dl", text)], budget) else { panic!("{text}") };
    let goal = read_goal(&program.kb, &Source::new("goal", "g")).unwrap();
    let state = Session::new(program).ask(&goal, &Options { depth, ..Options::default() }, budget);
    let offer = reached_bound(&state).map(|bound| bound.next_depth);
    assert!(offer.is_none() || offer == warnings(&state).next_depth(), "the command line advises the same");
    let atoms = state.materialization.chase.atoms();
    let texts = atoms.clone().map(|atom| state.materialization.text(atom));
    Reach { facts: texts.filter(|text| !text.contains('_')).collect(), atom_count: atoms.count(), offer }
}

#[track_caller]
fn assert_goes_further(text: &str, depth: Option<u32>) {
    let before = reach(text, depth);
    let offer = before.offer.unwrap_or_else(|| panic!("no offer at {depth:?} for {text}"));
    let after = reach(text, Some(offer));
    assert!(Some(offer) > depth && after.atom_count > before.atom_count, "{depth:?} to {offer} for {text}");
    assert!(after.facts.is_superset(&before.facts), "{depth:?} to {offer} for {text}");
}

const ROUTES: &str =
    "route(X, Y, D) :- road(X, Y, D). route(X, Z, D) :- route(X, Y, A), road(Y, Z, B), D = A + B.
    g :- route(0, 0, -1).";
const TREE: &str = "t(a). k(1). k(2). exists Y: c(X, K, Y), t(Y) :- t(X), k(K). g :- t(X), k(X).";

#[test]
fn the_offer_goes_beyond_the_bound_on_derivations() {
    let roads: String = (0..36).map(|index| format!("road({}, {}, 1). ", index / 6, index % 6)).collect();
    assert_goes_further(&format!("{roads}{ROUTES}"), None);
    assert_goes_further(TREE, None);
}

#[test]
fn the_offer_cuts_no_other_rule_short() {
    let counter = "n(0). n(X + 1) :- n(X), X < 300.";
    assert_goes_further(&format!("{counter} p(a). exists Y: e(X, Y), p(Y) :- p(X). g :- p(X), n(X)."), None);
    // A tree of that depth would never be done.
    assert_eq!(reach(&format!("{counter} g :- n(-1). {TREE}"), None).offer, None);
}

#[test]
fn the_offer_goes_beyond_the_bound_on_cases() {
    let text = "p(a). exists Y: e(X, Y), p(Y) :- p(X). l(X) | r(X) :- p(X). e(X, Z) :- e(X, Y), e(Y, Z). false :- e(X, X). g :- l(X), r(X).";
    assert!(reach(text, None).offer > Some(50));
    assert!(reach(text, Some(6)).offer > Some(6));
}

#[test]
fn an_offer_loses_nothing() {
    let endless = [
        "n(0). n(X + 1) :- n(X). g :- n(-1).",
        "m(1). m(X * 2) :- m(X). m(X + 3) :- m(X). g :- m(-1).",
        "p(a). exists Y: e(X, Y), p(Y) :- p(X). g :- p(X), e(X, X).",
        TREE,
        &format!("road(0, 1, 2). road(1, 0, 3). road(1, 1, 1). {ROUTES}"),
    ];
    for seed in 0..30 {
        let mut rng = Rng::with_seed(seed);
        let mut parts = rng.choose_multiple(endless, 1 + seed as usize % 3);
        let counter = format!("up(0). up(X + 1) :- up(X), X < {}.", rng.u32(..9));
        parts.push(&counter);
        rng.shuffle(&mut parts);
        assert_goes_further(&parts.join("\n"), Some(rng.u32(..5)));
    }
}
