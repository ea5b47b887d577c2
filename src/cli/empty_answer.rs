//! The JSON of each command that was stopped before it had found anything.

use serde_json::{Value, json};

use super::args::{Command, ProvenanceArgs};
use super::partial_json::Member;
use crate::mus::Method;
use crate::program::{Program, classes};
use crate::render::export::Format;

/// All the members but `complete` and `outcome`. `None` if the command prints no JSON.
pub(super) fn empty_answer(command: &Command) -> Option<Vec<Member>> {
    let common = command.common()?;
    if !common.json && !matches!(command, Command::Export { args, .. } if args.to == Format::Json) {
        return None;
    }
    let unknown = |key| (key, Value::Null);
    let list = |key| (key, json!([]));
    let goal = || ("goal", json!(common.goal.as_deref().unwrap_or_default()));
    let inconsistent = || unknown("inconsistent");
    let statements = || ("statements", json!({}));
    let method = || ("method", json!(Method::Sat));
    let about_goal = |members: &[Member]| [&[goal(), unknown("entailed"), inconsistent()], members].concat();
    let explanations = || about_goal(&[list("explanations"), statements(), list("hints"), method()]);

    let mut members = match command {
        Command::Explain { .. } => explanations(),
        Command::Count(_) => about_goal(&[("count", json!("0")), method(), list("hints")]),
        Command::Relevant(_) => about_goal(&[
            list("traced"),
            list("relevant"),
            list("necessary"),
            statements(),
            list("hints"),
            method(),
        ]),
        Command::Repairs { count: true, .. } => about_goal(&[("count", json!("0"))]),
        Command::Repairs { count: false, .. } => {
            about_goal(&[list("repairs"), unknown("count"), statements(), list("hints")])
        }
        Command::Blame(_) => about_goal(&[list("blame"), statements(), list("hints")]),
        Command::Provenance { args: ProvenanceArgs { semiring, monomial: Some(_) }, .. } => {
            about_goal(&[("semiring", json!(semiring)), unknown("member"), list("monomials")])
        }
        Command::Provenance { args: ProvenanceArgs { semiring, monomial: None }, .. } => {
            let value = if semiring.has_terms() { list("monomials") } else { unknown("value") };
            about_goal(&[("semiring", json!(semiring)), value, statements(), list("hints")])
        }
        Command::WhyNot { .. } => about_goal(&[
            list("obstacles"),
            list("abducible"),
            list("hypotheses"),
            statements(),
            list("hints"),
        ]),
        Command::Paths { .. } => about_goal(&[list("paths"), list("skipped"), statements()]),
        Command::Query { .. } => {
            vec![goal(), inconsistent(), list("variables"), list("answers"), list("hints")]
        }
        Command::Classify(_) => {
            vec![inconsistent(), list("unsatisfiable"), list("classes"), list("skipped"), statements()]
        }
        Command::Analyze(_) => {
            let classes = classes(&Program::default()).into_iter().map(|class| unknown(class.key));
            classes.chain([("breaches", json!({})), unknown("summary"), statements()]).collect()
        }
        Command::Rewrite(_) => {
            vec![inconsistent(), unknown("program"), list("sections"), list("skipped"), statements()]
        }
        Command::Export { args, .. } if args.to == Format::Json => explanations(),
        Command::Export { args, .. } => {
            vec![("format", json!(args.to.extension())), unknown("text"), inconsistent()]
        }
        Command::Link { .. } => vec![unknown("link")],
        Command::Check(_) => vec![list("warnings"), list("files")],
        Command::Completions { .. } => return None,
    };
    let has_switches = !common.without.is_empty()
        || !common.fix.is_empty()
        || common.only.is_some()
        || common.depth.is_some();
    if has_switches && !matches!(command, Command::Link { .. } | Command::Check(_)) {
        members.push(unknown("switches"));
    }
    Some(members)
}
