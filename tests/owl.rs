//! The readers of OWL: one ontology in each syntax, and files that are broken or hostile.

use std::io::Write;
use std::path::PathBuf;
use std::process::Command;

use serde_json::{Value, json};
use wherefore::{Error, Options, Outcome, Reasoner, Source};

const SYNTAXES: [&str; 4] = ["ofn", "ttl", "rdf", "owx"];

fn zoo(extension: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/ontologies/zoo.{extension}", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

fn refusal(text: &str) -> String {
    match Reasoner::new([Source::new("bad.owl", text)]) {
        Err(Error::Input(errors)) => errors[0].to_string(),
        _ => panic!("this was read: {}", &text[..text.len().min(300)]),
    }
}

#[test]
fn each_syntax_gives_the_same_axioms_whatever_the_file_is_called() {
    let answers = SYNTAXES.map(|extension| {
        let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("zoo-{extension}.owl.gz"));
        let mut packed =
            flate2::write::GzEncoder::new(std::fs::File::create(&path).unwrap(), flate2::Compression::fast());
        packed.write_all(zoo(extension).as_bytes()).unwrap();
        packed.finish().unwrap();
        let goal = "legs(:leo, 4), owl:Nothing(X), 'big cat'(:leo)";
        let output = Command::new(env!("CARGO_BIN_EXE_wherefore"))
            .arg("explain")
            .arg(path)
            .args(["--json", "--goal", goal])
            .output()
            .unwrap();
        let answer: Value = serde_json::from_slice(&output.stdout)
            .unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&output.stderr)));
        assert_eq!(
            (&answer["complete"], &answer["explanations"].as_array().unwrap().len()),
            (&json!(true), &1),
            "{extension}"
        );
        assert_eq!(
            answer["statements"]["diet"]["text"],
            "SubClassOf(:C1 ObjectIntersectionOf(:Animal ObjectSomeValuesFrom(:eats :Animal)))"
        );
        let mut texts: Vec<_> = answer["statements"]
            .as_object()
            .unwrap()
            .values()
            .map(|statement| statement["text"].to_string())
            .collect();
        texts.sort();
        texts
    });
    assert_eq!(answers[0].len(), 7);
    assert!(answers.iter().all(|texts| *texts == answers[0]), "{answers:#?}");
}

#[test]
fn a_file_that_is_cut_or_garbled_gives_an_error_or_an_answer() {
    for extension in SYNTAXES {
        let text = zoo(extension);
        let rng = &mut fastrand::Rng::with_seed(0);
        for _ in 0..150 {
            let start = rng.usize(..text.len());
            let other = rng.usize(..text.len() - 20);
            let garbled = [
                &text[..start],
                &text[other..][..rng.usize(..20)],
                ["é", "\"", "<", ""][rng.usize(..4)],
                &text[text.len().min(start + rng.usize(..30))..],
            ]
            .concat();
            match Reasoner::new([Source::new("zoo.owl", garbled)]) {
                Ok(mut reasoner) => {
                    assert!(reasoner.explain("false", &Options::default()).unwrap().count() < 5)
                }
                Err(error) => assert!(error.to_string().starts_with("zoo.owl:")),
            }
        }
        if extension != "ttl" {
            assert!(
                refusal(text.trim_end().rsplit_once('\n').unwrap().0).contains("never closed"),
                "{extension}"
            );
        }
    }
}

#[test]
fn entities_nesting_and_shared_blank_nodes_are_bounded() {
    let entities: String = (1..12)
        .map(|level| format!("<!ENTITY e{level} \"{}\">", format!("&e{};", level - 1).repeat(10)))
        .collect();
    for root in ["Ontology", "rdf:RDF"] {
        assert!(
            refusal(&format!("<!DOCTYPE x [<!ENTITY e0 \"ha\">{entities}]><{root}>&e11;</{root}>"))
                .contains("expand to too much")
        );
        assert!(
            refusal(&format!("<!DOCTYPE x [<!ENTITY e SYSTEM \"other.xml\">]><{root}>&e;</{root}>"))
                .contains("external entity")
        );
    }
    assert!(
        refusal(&format!("Ontology(SubClassOf(<a:a> {}", "ObjectComplementOf(".repeat(100_000)))
            .contains("nested")
    );
    assert!(refusal(&format!("A ⊑ {}", "¬(".repeat(100_000))).contains("nested"));
    assert!(
        refusal(&format!("<Ontology>{}{}</Ontology>", "<a>".repeat(1000), "</a>".repeat(1000)))
            .contains("nested")
    );
    let doubling: String = (0..60)
        .map(|level| format!("_:b{level} owl:unionOf (_:b{next} _:b{next}) .\n", next = level + 1))
        .collect();
    let prefix = "@prefix owl: <http://www.w3.org/2002/07/owl#> .\n<a:a> owl:equivalentClass _:b0 .\n_:b60 owl:complementOf <a:b> .\n";
    assert!(refusal(&format!("{prefix}{doubling}")).contains("too large"));
}

#[test]
fn an_import_is_named_and_leaves_answers_open_until_it_is_given() {
    let keeper = "Prefix(:=<http://example.org/keeper#>) Ontology(Import(<http://example.org/zoo>) SubClassOf(:Lion <http://example.org/zoo#C1>))";
    let mut alone = Reasoner::new([Source::new("keeper.ofn", keeper)]).unwrap();
    assert!(alone.warnings()[0].message().contains("<http://example.org/zoo> is imported"));
    let mut search = alone.explain("Lion ⊑ Hunter", &Options::default()).unwrap();
    assert_eq!((search.next(), search.entailed(), search.outcome()), (None, None, Some(Outcome::Skipped)));

    let mut both =
        Reasoner::new([Source::new("keeper.ofn", keeper), Source::new("zoo.ttl", zoo("ttl"))]).unwrap();
    assert!(both.warnings().is_empty());
    let mut search = both.explain("Lion ⊑ Hunter", &Options::default()).unwrap();
    assert_eq!((search.by_ref().count(), search.outcome()), (1, Some(Outcome::Complete)));
}

#[test]
fn rules_that_look_like_owl_stay_rules() {
    for fact in ["Ontology(a)", "Prefix(a, b)", "SubClassOf(a, b)", "Ontology()", "base", "transitive(r)"] {
        let mut reasoner = Reasoner::new([Source::new("rules.dl", format!("{fact}."))]).unwrap();
        assert_eq!(reasoner.explain(fact, &Options::default()).unwrap().count(), 1, "{fact}");
    }
    assert!(refusal("A ⊑ B. A(X) :- p(X), not B(X). p(a).").contains("cycle through negation"));
}

#[test]
fn an_existential_rule_that_feeds_on_itself_through_an_axiom_stops_at_a_bound() {
    let text = "A(a). exists Y: r(X, Y) :- A(X). ∃r⁻ ⊓ ∃r⁻.A ⊑ A.";
    let mut reasoner = Reasoner::new([Source::new("mixed.dl", text)]).unwrap();
    let mut search = reasoner.explain("A(b)", &Options::default()).unwrap();
    assert_eq!((search.next(), search.outcome()), (None, Some(Outcome::Bound)));
}
