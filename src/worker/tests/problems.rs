//! Errors and warnings mark the right place, and what they offer works.

use super::Screen;
use super::files::{document, problems};

const SOUFFLE: &str = ".decl road(x: symbol, n: number) .decl route(x: symbol)\n";

#[test]
fn each_fix_makes_its_edit_and_removes_its_problem() {
    let souffle = |text| format!("{SOUFFLE}{text}");
    // A file's name and text, and what the first fix puts in place of what.
    let cases = [
        ("a.dl", "p(a) % note\nq(b).", "p(a) %", "p(a). %"),
        ("a.dl", "n(\"😀\"). p(a)", "p(a)", "p(a)."),
        ("a.dl", "p(a.", "(a", "(a)"),
        ("a.dl", "q(a). p(X :- q(X).", "(X :", "(X) :"),
        ("a.dl", "a. b. p :- (a ; b.", "; b", "; b)"),
        ("a.dl", "q(1). p(Y) :- q(X), Y = (X + 1.", "+ 1", "+ 1)"),
        ("a.dl", "q(a). p(X) <= q(X).", "<=", ":-"),
        ("a.dl", "q(a). p(X) := q(X).", ":=", ":-"),
        ("a.dl", "q(a). p(X) : - q(X).", ": -", ":-"),
        ("a.dl", "q(1). p(X) :- q(X), X => 1.", "=>", ">="),
        ("a.dl", "q(1). p(X) :- q(X), X<-1.", "<-", " < -"),
        ("a.dl", "p(\"a b).", "b)", "b\")"),
        ("a.dl", "p(\"a b').", "'", "\""),
        ("a.dl", "p(`a b`).", "`", "\""),
        ("a.dl", "p(ann-marie, b).", "ann-marie", "\"ann-marie\""),
        ("a.dl", "p(2nd).", "2nd", "\"2nd\""),
        ("a.dl", "p(17/05/2031).", "17/05/2031", "\"17/05/2031\""),
        ("a.dl", "[f1 p(a).", "f1", "f1]"),
        ("a.dl", "-- note\np(a).", "--", "%"),
        ("a.dl", "```prolog\np(a).", "```prolog", ""),
        ("a.dl", "likes(Ann, bob).", "Ann", "ann"),
        ("a.dl", "p(a). q(X, Y) :- p(X).", "q(", "exists Y: q("),
        ("a.dl", "p(a). p(X) -> r(X) | q(X, Y).", "q(", "exists Y: q("),
        ("a.dl", "p(a). exists Y: q(X, Y, Z) :- p(X).", "Y:", "Y, Z:"),
        ("a.dl", "p(a). q(Persn) :- p(Person).", "Persn", "Person"),
        ("a.dl", "p(a, b). q(X) :- p(X, Y).", "Y", "_"),
        ("a.dl", "road(a). q(X) :- raod(X).", "raod", "road"),
        ("a.dl", "p(a).\n  p( a ).\nq(a).", "  p( a ).\n", ""),
        ("a.dl", "p(\"007\"). q :- p(007).", "(007", "(\"007\""),
        ("a.dl", "A ⊑ Thing.", "Thing", "owl:Thing"),
        ("textbook.dl", "E(a, b). P(x) :- E(x, b).", "x, b", "x, 'b'"),
        ("a.ofn", "Prefix(:=<http://e/>) Ontology(SubClasOf(:A :B))", "SubClasOf", "SubClassOf"),
        ("a.ofn", "Prefix(:=<http://e/>) Ontology(SubClassOf(:A :B)\n", "\n", "\n)\n"),
        ("a.dl", &souffle("route(x) :- raod(x, _)."), "raod", "road"),
        ("a.dl", &souffle("route(\"a\")\nroute(\"b\")."), "\"a\")", "\"a\")."),
        ("a.dl", &souffle("route('a')."), "'", "\""),
        ("a.dl", &souffle("route(7)."), "7", "\"7\""),
        ("a.dl", &souffle("road(\"a\", \"7\")."), "\"7\"", "7"),
        ("a.dl", &souffle("route(x) <- road(x, _)."), "<-", ":-"),
        ("a.rls", "p(a) . q(?x, ?y) :- p(?x) .", "?y", "!y"),
        ("a.rls", "p(a) . q(?x :- p(?x) .", "?x :", "?x) :"),
        ("a.dlgp", "[f1 p(a).", "f1", "f1]"),
        ("a.dlgp", "X = Y :- p(X, Y).", "X = Y", "@una\nX = Y"),
        ("a.pl", "p(a.", "(a", "(a)"),
        ("a.pl", "p('a b).", "b)", "b')"),
        ("a.pl", "road(a). q :- raod(a). query(q).", "raod", "road"),
        ("a.lp", "p(a)\nq(b).", "p(a)", "p(a)."),
        ("a.lp", "p(a.", "(a", "(a)"),
        ("a.rls", "q(a) . p(?x) := q(?x) .", ":=", ":-"),
    ];
    let mut faults = Vec::new();
    for (name, text, old, new) in cases {
        let before = problems(&document(&[(name, text)], ""));
        let Some(fix) = before.first().and_then(|problem| problem.fix.as_ref()) else {
            faults.push(format!("no fix in {text}: {before:?}"));
            continue;
        };
        let mut units: Vec<_> = text.encode_utf16().collect();
        units.splice(fix.from as usize..fix.to as usize, fix.text.encode_utf16());
        let fixed = String::from_utf16(&units).unwrap();
        let after = problems(&document(&[(name, &fixed)], ""));
        if fixed != text.replace(old, new) || !after.is_empty() {
            faults.push(format!("{text} became {fixed}: {after:?}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn no_fix_is_offered_where_the_edit_is_not_sure() {
    for text in
        ["cat(a). car(a). q(X) :- cay(X).", "road(a, b). q(X) :- raod(X).", "p(\"a, b).", "p(X).", "p(a b)."]
    {
        let found = problems(&document(&[("a.dl", text)], ""));
        assert!(!found.is_empty() && found.iter().all(|problem| problem.fix.is_none()), "{found:?}");
    }
}

#[test]
fn the_arity_of_the_minority_is_blamed() {
    type Files = &'static [(&'static str, &'static str)];
    type Places = &'static [(usize, usize)];
    // The files, the file and the line of each error, and where its hint finds a right use.
    let cases: [(Files, Places, &str); 9] = [
        (&[("a.dl", "road(a).\nroad(a, b).\nroad(b, c).")], &[(0, 1)], "as on line 2"),
        (&[("a.dl", "road(a).\nroad(a, b).")], &[(0, 2)], "as on line 1"),
        (&[("a.dl", "p(X, X) :-\n p(X).")], &[(0, 2)], "as on line 1"),
        (&[("a.dl", "p(a).\np(a, b, c).\np(a, b).\nq :- p(_, _).")], &[(0, 1), (0, 2)], "as on line 3"),
        (&[("a.dl", "p(a) :- a ; b ; c.\np(a, b).\np(b, c).")], &[(0, 1)], "as on line 2"),
        (&[("a.dl", "q(X) :- road(X)."), ("road.csv", "a,b\nb,c\n")], &[(0, 1)], "as on line 1 of road.csv"),
        (&[("textbook.dl", "E(1).\nE(1, 2).\nP(x) :- E(x, y).")], &[(0, 1)], "as on line 2"),
        (&[("a.rls", "p(a) .\nq(?x) :- p(?x, ?y) ."), ("b.rls", "p(a, b) .")], &[(0, 1)], "as on line 2"),
        (&[("a.dl", "Cat(a, b).\nCat ⊑ ∃r.Pet.\n∃r.Pet ⊑ Cat.")], &[(0, 1)], "as on line 2"),
    ];
    for (files, places, hint) in cases {
        let errors = problems(&document(files, ""));
        assert_eq!(
            errors.iter().map(|error| (error.file, error.line)).collect::<Vec<_>>(),
            places,
            "{errors:?}"
        );
        assert!(errors.iter().all(|error| error.hint.contains(hint)), "{errors:?}");
    }
}

#[test]
fn no_hint_in_the_page_names_a_flag() {
    let cases = [
        ("a.dl", "Train(lyon, turin). Busy(x) :- Train(x, y)."),
        ("a.dl", "Train(Lyon, Turin). Busy(x) :- Train(x, y)."),
        ("a.dl", "e(a, b). p(X) :- e(X, y), e(y, X)."),
        ("textbook.dl", "E(1, 2). P(X) :- E(X, Y)."),
        ("a.owl", "p(a)."),
        ("a.csv", "colour,shape\nred,round\n"),
        ("a.dl", ".decl p(x: number)\n.pragma \"fact-dir\" \"d\""),
    ];
    for file in cases {
        let found = problems(&document(&[file], ""));
        assert!(
            !found.is_empty()
                && found.iter().all(|problem| !problem.hint.contains("--") && !problem.hint.contains(" -F")),
            "{file:?}: {found:?}"
        );
    }
}

#[test]
fn what_is_wrong_with_the_goal_alone_is_told_as_that() {
    let text = "p(a). q(X) :- p(X), !.";
    assert!(problems(&document(&[("a.dl", text)], "q(a)"))[0].is_error_for_goal);
    assert!(!problems(&document(&[("a.dl", "p(a")], "q(a)"))[0].is_error_for_goal);
    let screen = Screen::open(&document(&[("a.dl", text)], "p(X), not r(X)"));
    let remarks = screen.latest.borrow().goal_info.as_ref().unwrap().remarks.clone();
    assert!(remarks[0].to_string().contains("no fact or rule supplies `r`"));
}
