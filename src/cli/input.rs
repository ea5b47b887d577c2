//! Turns the flags that all commands share into a knowledge base, a goal and options.

use std::io::Read;
use std::path::Path;

use super::args::{Common, Language};
use super::progress::Spinner;
use super::{Failure, style};
use crate::api::{Inquiry, Listing, Options, Session, load};
use crate::base::{Budget, Outcome};
use crate::chase::Settings;
use crate::kb::{Diagnostic, Goal, KnowledgeBase, Source, StatementId, nearest};
use crate::read::{Unread, decode, read_goal, slips, syntax};

/// Extensions of other languages, in which the same text can mean something else.
const OTHER_LANGUAGES: [&str; 7] = ["dlp", "dlgp", "rls", "pl", "lp", "csv", "tsv"];
const OWL: [&str; 9] = ["owl", "ofn", "owx", "rdf", "ttl", "nt", "xml", "omn", "obo"];

/// Past an eighth of the memory limit, finding the traced edges again is cheaper than keeping them all.
const SHARE_FOR_EDGES: usize = 8;

/// One command's input, read and checked.
pub(super) struct Run {
    pub kb: KnowledgeBase,
    /// Set if reading was stopped, which leaves `kb` empty.
    pub unread: Option<Outcome>,
    pub warnings: Vec<Diagnostic>,
    /// Whether the command needs the edges outside the trace too.
    pub needs_all_edges: bool,
    pub points_out_slips: bool,
    pub options: Options,
    pub common: Common,
    pub budget: Budget,
    pub spinner: Spinner,
}

/// A goal, traced and ready for the search.
pub(super) struct Traced {
    pub session: Session,
    pub inquiry: Inquiry,
    pub budget: Budget,
    pub spinner: Spinner,
    pub json: bool,
}

impl Run {
    pub fn new(common: Common) -> Result<Self, Failure> {
        let memory = common.memory.map_or(usize::MAX, |megabytes| megabytes.saturating_mul(1 << 20));
        let budget = Budget::new(common.timeout).with_memory(memory);
        let sources =
            common.files.iter().map(|path| source(path, common.format)).collect::<Result<_, _>>()?;
        let spinner = Spinner::new();
        let mut budget = budget.watched(spinner.watcher());
        let (kb, warnings, unread) = match load(sources, &mut budget) {
            Ok((kb, warnings)) => (kb, warnings, None),
            Err(Unread::Stopped(outcome)) => (KnowledgeBase::default(), Vec::new(), Some(outcome)),
            Err(Unread::Invalid(errors)) => return Err(Failure::Input(errors)),
        };
        spinner.clear();
        style::diagnostics(&warnings);
        let (fix, without) = (ids(&kb, &common.fix), ids(&kb, &common.without));
        let options = Options {
            only: common.only,
            fix,
            without,
            engine: common.engine,
            limit: common.limit,
            timeout: common.timeout,
            depth: common.depth,
        };
        if let Some(id) = options.unknown_name(&kb).filter(|_| unread.is_none()) {
            let hint = match nearest(&id, kb.statements.ids().map(|statement| kb.id(statement))) {
                Some(other) => format!("did you mean `{other}`?"),
                None => {
                    "an id is a statement's label, or else f1, f2, … for facts and r1, r2, … for rules".into()
                }
            };
            return Err(Failure::Usage(format!("no statement has the id `{id}`"), hint));
        }
        Ok(Self {
            kb,
            unread,
            warnings,
            needs_all_edges: false,
            points_out_slips: !common.json,
            options,
            common,
            budget,
            spinner,
        })
    }

    pub fn goal(&self) -> Result<Goal, Failure> {
        match self.common.goal.as_ref().or(self.kb.default_goal.as_ref()) {
            Some(text) => read_goal(&self.kb, &Source::new("--goal", text)).map_err(Failure::Input),
            None if self.unread.is_some() => Ok(Goal::default()),
            None => Err(Failure::Usage(
                "there is no goal".into(),
                "pass --goal 'p(a)', or add a line `?- p(a).` to a file".into(),
            )),
        }
    }

    /// Runs the chase, and takes the knowledge base along.
    pub fn session(&mut self) -> Session {
        let needs_all_edges = self.needs_all_edges || !self.options.without.is_empty();
        let room = if needs_all_edges { usize::MAX } else { self.budget.memory() / SHARE_FOR_EDGES };
        let (roles, settings) = (
            self.options.roles(&self.kb),
            Settings { edge_room: room, depth: self.options.depth, ..Settings::USUAL },
        );
        let mut session =
            Session::for_roles(std::mem::take(&mut self.kb), &roles, settings, &mut self.budget);
        if let Some(stopped) = self.unread {
            session.chase.outcome = stopped;
        }
        session
    }

    pub fn trace(mut self) -> Result<Traced, Failure> {
        let goal = self.goal()?;
        let mut session = self.session();
        let inquiry = Inquiry::new(&mut session, goal, &self.options, &mut self.budget);
        self.spinner.clear();
        warn(
            &session,
            inquiry.skipped(&session),
            inquiry.is_bounded,
            inquiry.is_inconsistent && !inquiry.goal.is_false(),
        );
        // A slip in a rule is a common reason for a goal not to follow.
        if inquiry.entailed == Some(false) && self.points_out_slips {
            style::diagnostics(&slips(&session.kb).into_iter().take(5).collect::<Vec<_>>());
        }
        Ok(Traced { session, inquiry, budget: self.budget, spinner: self.spinner, json: self.common.json })
    }
}

/// Says what the chase ran into. A bound is mentioned only if it bears on the answer.
pub(super) fn warn(
    session: &Session,
    skipped: Option<&[StatementId]>,
    is_bounded: bool,
    is_inconsistent: bool,
) {
    let notices = session.chase.notices.iter().filter(|notice| is_bounded || !notice.is_bound()).take(10);
    style::diagnostics(
        &notices.filter_map(|notice| notice.warning(&session.kb, "pass --depth N")).collect::<Vec<_>>(),
    );
    if let Some(skipped) = skipped.filter(|own| !own.is_empty()) {
        let first: Vec<_> = skipped.iter().take(5).map(|&id| session.kb.id(id).to_owned()).collect();
        let (count, ids) =
            (crate::base::counted(skipped.len(), "statement"), crate::api::listed(&first, skipped.len()));
        style::warning(
            &format!("skipped all or part of {count} that may matter: {ids}"),
            "they are outside the supported logic; `classify` and `explain --json` list them",
        );
    }
    if is_inconsistent {
        style::warning("the knowledge base is inconsistent", "ask why with --goal false");
    }
}

impl Traced {
    /// Runs the search to its end, and gives what it found.
    pub fn finish(&mut self) -> Listing {
        self.inquiry.finish(&self.session, &mut self.budget);
        self.spinner.end();
        Listing::found(&self.inquiry)
    }
}

/// Splits each value at its commas, unless the whole of it is a label.
fn ids(kb: &KnowledgeBase, values: &[String]) -> Vec<String> {
    let split = |value: &String| -> Vec<String> {
        let value = crate::base::nfc(value).into_owned();
        if value.contains(',') && kb.statements.ids().any(|statement| kb.id(statement) == value) {
            return vec![value];
        }
        value.split(',').map(str::trim).filter(|id| !id.is_empty()).map(String::from).collect()
    };
    values.iter().flat_map(split).collect()
}

fn source(path: &Path, language: Option<Language>) -> Result<Source, Failure> {
    let name = if path == "-" { "<stdin>".into() } else { path.display().to_string() };
    let extension = Path::new(name.trim_end_matches(".gz"))
        .extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    if language.is_none() && OTHER_LANGUAGES.contains(&&*extension) {
        let hint = "if it is written in Wherefore's rule language, pass --format dl";
        return Err(Failure::File(
            format!("{name}:1:1: `.{extension}` files are not supported"),
            hint.into(),
        ));
    }
    let mut bytes = Vec::new();
    let read = if path == "-" {
        std::io::stdin().read_to_end(&mut bytes)
    } else {
        std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes))
    };
    if let Err(error) = read {
        let hint = match error.kind() {
            _ if name.contains('(') => "a goal goes after --goal",
            std::io::ErrorKind::IsADirectory => "name the files in it",
            _ => "check the path and its permissions",
        };
        return Err(Failure::File(format!("cannot read {name}: {error}"), hint.into()));
    }
    let source = decode(&name, bytes).map_err(|error| Failure::Input(vec![error]))?;
    if language.map_or(OWL.contains(&&*extension), |own| own == Language::Owl)
        && syntax(source.text()).is_none()
    {
        let hint = "the syntaxes that are read are functional, RDF/XML, OWL/XML, Turtle and N-Triples; for rules and typed axioms, pass --format dl";
        return Err(Failure::File(
            format!("{name}:1:1: this does not start as an OWL document does"),
            hint.into(),
        ));
    }
    Ok(source)
}
