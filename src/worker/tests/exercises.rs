//! An exercise tells the truth about a pick.

use super::Screen;
use super::files::document;
use crate::worker::protocol::Verdict;

fn judge(text: &str, goal: &str, picked: &[usize]) -> Verdict {
    Screen::open(&document(&[("a.dl", text)], goal)).judge(picked)
}

#[test]
fn it_counts_the_statements_that_can_go_together() {
    let spare = |count, sentences: &[&str]| Verdict::Spare {
        count,
        sentences: sentences.iter().map(|&text| text.into()).collect(),
    };
    let unused = "a. b. c. d. e. f. h. g :- a.";
    assert_eq!(
        judge(unused, "g", &[0, 1, 2, 3, 4, 5, 6, 7]),
        spare(6, &["The goal still follows without `b`, `c`, `d`, `e`, `f`, `h`."])
    );
    let two_ways = "a. b. c. g :- a, b. g :- c.";
    assert_eq!(
        judge(two_ways, "g", &[0, 1, 2, 3, 4]),
        spare(
            3,
            &[
                "The goal still follows without `a`, `b`, `r1`.",
                "There is a choice: any one of 5 statements could go, but not all of them at once."
            ]
        )
    );
}

#[test]
fn it_names_the_fact_that_blocks_a_pick_and_what_gives_it() {
    let birds = "bird(t). emu(t). plane(t). heavy(X) :- emu(X). flies(X) :- bird(X), not heavy(X).
        flies(X) :- plane(X). seen(X) :- flies(X). far(X) :- bird(X), not heavy(X). seen(X) :- far(X).";
    let sentences = |goal, picked| match judge(birds, goal, picked) {
        Verdict::NotEnough(sentences) => sentences.join(" "),
        verdict => panic!("{verdict:?}"),
    };
    let blocked =
        "`r2` would give `flies(t)`, but only if `heavy(t)` does not hold. It does, by `emu(t)`, `r1`.";
    for (goal, picked) in [("flies(t)", &[0, 4][..]), ("seen(t)", &[0, 4, 6])] {
        let said = sentences(goal, picked);
        assert!(said.contains(blocked) && !said.contains("Nothing that you picked"), "{said}");
    }
    assert!(sentences("seen(t)", &[0, 7, 8]).contains("`r5` would give `far(t)`, but only if `heavy(t)`"));
    assert!(
        sentences("bird(X), not heavy(X)", &[0]).contains("The goal asks that `heavy(t)` does not hold.")
    );
    assert!(!sentences("flies(t)", &[0, 5]).contains("heavy"));
}
