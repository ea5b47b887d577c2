//! The library gives the same answers as the command line's JSON, on every example of the gallery.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::{Value, json};
use wherefore::{Error, Options, Outcome, Reasoner, Source};

/// Keeps each list short, whatever the example.
const LIMIT: usize = 50;

struct Example {
    path: PathBuf,
    goal: String,
    reasoner: Reasoner,
    options: Options,
}

impl Example {
    /// Those of the gallery that have a goal.
    fn all() -> Vec<Self> {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("www/examples");
        let examples: Vec<_> =
            folder.read_dir().unwrap().filter_map(|entry| Self::open(entry.unwrap().path())).collect();
        assert!(examples.len() >= 10);
        examples
    }

    fn open(path: PathBuf) -> Option<Self> {
        let text = std::fs::read_to_string(&path).unwrap();
        let goal =
            text.lines().find_map(|line| line.strip_prefix("?- "))?.trim().strip_suffix('.')?.to_owned();
        let reasoner = Reasoner::new([Source::open(&path).unwrap()]).unwrap();
        let mut options = Options::default();
        options.limit = Some(LIMIT);
        Some(Self { path, goal, reasoner, options })
    }

    /// `Null` if the command is refused.
    fn run(&self, args: &[&str]) -> Value {
        let mut command = Command::new(env!("CARGO_BIN_EXE_wherefore"));
        command.args(args).arg(&self.path).args([
            "--goal",
            &self.goal,
            "--limit",
            &LIMIT.to_string(),
            "--json",
        ]);
        serde_json::from_slice(&command.output().unwrap().stdout).unwrap_or_default()
    }

    /// The command prints at least the members that `library` has, or else both refuse.
    fn assert_agrees(&self, args: &[&str], library: Result<Value, Error>) {
        let printed = self.run(args);
        match library {
            Ok(expected) => {
                assert!(includes(&printed, &expected), "{args:?} {:?}\n{printed}\n{expected}", self.path)
            }
            Err(error) => assert!(printed.is_null(), "{args:?} {:?}: {error}", self.path),
        }
    }
}

/// Whether two values are equal, but for the rounding of numbers and for members that only the first has.
fn includes(whole: &Value, part: &Value) -> bool {
    match (whole, part) {
        (Value::Object(whole), Value::Object(part)) => {
            part.iter().all(|(key, value)| whole.get(key).is_some_and(|member| includes(member, value)))
        }
        (Value::Array(whole), Value::Array(part)) => {
            whole.len() == part.len() && whole.iter().zip(part).all(|(left, right)| includes(left, right))
        }
        (Value::Number(left), Value::Number(right)) => {
            (left.as_f64().unwrap() - right.as_f64().unwrap()).abs() < 1e-9
        }
        _ => whole == part,
    }
}

fn list<T>(items: Vec<T>, to_json: impl Fn(T) -> Value) -> Value {
    items.into_iter().map(to_json).collect()
}

#[test]
fn count_and_relevant_agree() {
    for mut example in Example::all() {
        let count = example.reasoner.count(&example.goal, &example.options);
        let count = count.map(
            |report| json!({"entailed": report.entailed, "count": report.count, "outcome": report.outcome}),
        );
        example.assert_agrees(&["count"], count);

        let relevance = example.reasoner.relevant(&example.goal, &example.options).map(|report| {
            json!({"traced": report.traced, "relevant": report.relevant, "necessary": report.necessary, "outcome": report.outcome})
        });
        example.assert_agrees(&["relevant"], relevance);
    }
}

#[test]
fn repairs_and_blame_agree() {
    for mut example in Example::all() {
        let repairs = example.reasoner.repairs(&example.goal, &example.options).map(|report| {
            let repairs = list(report.repairs, |repair| json!({"statements": repair.statements}));
            json!({"repairs": repairs, "outcome": report.outcome})
        });
        example.assert_agrees(&["repairs"], repairs);

        let blame = example.reasoner.blame(&example.goal, &example.options).map(|report| {
            let entries = list(report.entries, |entry| {
                json!({"statement": entry.statement, "responsibility": entry.responsibility, "share": entry.share})
            });
            json!({"blame": entries, "outcome": report.outcome})
        });
        example.assert_agrees(&["blame"], blame);
    }
}

#[test]
fn query_why_not_and_probability_agree() {
    for mut example in Example::all() {
        let answers = example.reasoner.query(&example.goal, &[], &example.options);
        let answers =
            answers.map(|report| json!({"variables": report.variables, "answers": report.rows, "outcome": report.outcome}));
        example.assert_agrees(&["query"], answers);

        let hypotheses = example.reasoner.why_not(&example.goal, &[], &example.options).map(|report| {
            let hypotheses = list(
                report.hypotheses,
                |hypothesis| json!({"atoms": hypothesis.atoms, "constraints": hypothesis.constraints}),
            );
            json!({"hypotheses": hypotheses, "outcome": report.outcome})
        });
        example.assert_agrees(&["why-not"], hypotheses);

        let probability = example.reasoner.probability(&example.goal, &example.options);
        let probability = probability.map(|report| json!({"value": report.value, "outcome": report.outcome}));
        example.assert_agrees(&["provenance", "--semiring", "probability"], probability);
    }
}

#[test]
fn classify_and_analyze_agree() {
    for mut example in Example::all() {
        let classification = example.reasoner.classify(&example.options).map(|report| {
            let classes = list(report.classes, |class| {
                json!({"class": class.name, "parents": class.parents, "equivalents": class.equivalents})
            });
            json!({"classes": classes, "unsatisfiable": report.unsatisfiable, "skipped": report.skipped, "outcome": report.outcome})
        });
        example.assert_agrees(&["classify"], classification);

        let analysis = example.reasoner.analyze();
        let analysis = analysis.map(|report| {
            report.classes.into_iter().map(|class| (class.name, class.broken_by.is_none())).collect()
        });
        example.assert_agrees(&["analyze"], analysis);
    }
}

#[test]
fn a_request_that_does_not_fit_is_an_error() {
    let mut reasoner = Reasoner::new([Source::new("test.dl", "2 :: p(a). q(X) :- p(X).")]).unwrap();
    let mut options = Options::default();
    let unknown_variable = reasoner.query("q(X)", &["Y"], &options).unwrap_err();
    assert_eq!(unknown_variable.to_string(), "the goal has no variable `Y`");
    assert!(matches!(reasoner.why_not("q(b)", &["r"], &options), Err(Error::InvalidRequest(_))));
    assert!(matches!(reasoner.probability("q(a)", &options), Err(Error::Input(_))));
    options.fix = vec!["f9".into()];
    assert!(matches!(reasoner.count("q(a)", &options), Err(Error::UnknownStatement(_))));
}

#[test]
fn a_limit_is_no_error() {
    let mut reasoner = Reasoner::new([Source::new("test.dl", "a. b. goal :- a, b.")]).unwrap();
    let mut options = Options::default();
    options.limit = Some(1);
    let repairs = reasoner.repairs("goal", &options).unwrap();
    assert_eq!((repairs.repairs.len(), repairs.outcome), (1, Outcome::Limit));
}

#[test]
fn reasoners_and_errors_can_cross_threads() {
    fn assert_send<T: Send>() {}
    fn assert_send_and_sync<T: Send + Sync>() {}
    assert_send::<Reasoner>();
    assert_send_and_sync::<Error>();
}
