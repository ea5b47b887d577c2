//! [`Reasoner`], which offers each service as a method.

use std::iter::from_fn;
use std::path::Path;

use super::error::Error;
use super::explanations::Explanations;
use super::reports::{
    Analysis, Answers, Blame, BlameEntry, Classification, Count, DeductivePath, Hypotheses, Hypothesis,
    Probability, Relevance, Repair, Repairs, ids,
};
use crate::backend::{GoalState, Listing, Options, Session, load};
use crate::base::{Budget, Completeness, IdVec, Outcome, StopReason};
use crate::kb::{Diagnostic, Goal, Language, ReadOptions, Source};
use crate::mus::{GroupId, Weighting};
use crate::parse::{ReadError, open, read_goal};
use crate::semiring::Semiring;
use crate::service::analyze::analyze;
use crate::service::blame::{BlameRequest, blame};
use crate::service::classify::classify;
use crate::service::count::count;
use crate::service::paths::{PathsRequest, Polarity, paths};
use crate::service::probability::probability;
use crate::service::provenance::custom_value;
use crate::service::query::{QueryRequest, QuerySubject, query};
use crate::service::relevant::relevant;
use crate::service::repairs::repairs;
use crate::service::why_not::{HypothesesRequest, hypotheses};

impl Source {
    /// Reads a file in the format that its extension and its content show, as the command line does.
    /// The data that it imports is looked for beside it.
    ///
    /// ```
    /// # use wherefore::{Options, Reasoner, Source};
    /// let mut reasoner = Reasoner::new([Source::open("www/examples/figure-1.dl")?])?;
    /// assert_eq!(reasoner.explain("manager(alice)", &Options::default())?.count(), 2);
    /// # Ok::<(), wherefore::Error>(())
    /// ```
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let language = Language::of_file(&path.as_ref().to_string_lossy());
        open(path.as_ref(), ReadOptions { language, ..ReadOptions::default() })
            .map_err(|error| Error::Input(vec![error]))
    }
}

/// A knowledge base with its entailment graph, which is built once and serves every goal.
///
/// A goal is an atom, or several with commas between; or, over an ontology, an axiom. The goal `false` asks about
/// inconsistency. A run that [`Options`] cut short is no error: its report has what was found, and an [`Outcome`].
pub struct Reasoner {
    session: Session,
    warnings: Vec<Diagnostic>,
}

impl Reasoner {
    /// Reads the sources, in order, as one knowledge base, and derives all that follows.
    pub fn new(sources: impl IntoIterator<Item = Source>) -> Result<Self, Error> {
        let budget = &mut Budget::new(None);
        match load(sources.into_iter().collect(), budget) {
            Ok((program, warnings)) => {
                let mut session = Session::new(program);
                if session.ontology.is_none() {
                    // Rules have one chase for all goals. Made now, it counts against no goal's time limit.
                    session.materialize(&Goal::default(), &[], &Options::default(), budget);
                }
                Ok(Self { session, warnings })
            }
            Err(ReadError::Invalid(errors)) => Err(Error::Input(errors)),
            Err(ReadError::Stopped(_)) => {
                let (message, hint) = ("the sources take too much memory", "leave out some of the data");
                Err(Error::Input(vec![Diagnostic::error(
                    &Source::new("", ""),
                    Default::default(),
                    message,
                    hint,
                )]))
            }
        }
    }

    /// What was odd in the sources, but no error. These are the warnings that every command prints.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Starts the search for the explanations of a goal. The [crate's example](crate) shows it.
    pub fn explain(&mut self, goal: &str, options: &Options) -> Result<Explanations<'_>, Error> {
        let (state, budget) = self.ask(goal, options)?;
        let listing = Listing::live(&state);
        Ok(Explanations::new(state, listing, budget))
    }

    /// The same from the lightest explanation up, and the smaller of two that weigh the same. `weigh` is given
    /// the ids of a set of statements, and must not make any set lighter than one of its subsets.
    ///
    /// ```
    /// # use wherefore::{Options, Reasoner, Source};
    /// let mut reasoner = Reasoner::new([Source::new("news.dl", "[secret] a. b. c. known :- a. known :- b, c.")])?;
    /// let disclosed = |ids: &[&str]| ids.iter().filter(|id| id.starts_with("secret")).count() as f64;
    /// let best = reasoner.explain_by("known", disclosed, &Options::default())?.next().unwrap();
    /// assert_eq!(best.statements, ["f1", "f2", "r2"]);
    /// # Ok::<(), wherefore::Error>(())
    /// ```
    pub fn explain_by(
        &mut self,
        goal: &str,
        weigh: impl Fn(&[&str]) -> f64 + 'static,
        options: &Options,
    ) -> Result<Explanations<'_>, Error> {
        let (mut state, budget) = self.ask(goal, options)?;
        let id_of: IdVec<GroupId, _> = ids(state.kb(), state.cnf.groups.values()).into_iter().collect();
        let weighting = Weighting::Any(Box::new(move |groups| {
            weigh(&groups.iter().map(|&group| id_of[group].as_str()).collect::<Vec<_>>())
        }));
        let listing = Listing::ranked(&mut state, weighting, options.engine);
        Ok(Explanations::new(state, listing, budget))
    }

    /// Counts the explanations of a goal. It can often count far more than could be listed.
    ///
    /// ```
    /// # use wherefore::{Options, Reasoner, Source};
    /// let mut reasoner = Reasoner::new([Source::new("lawn.dl", "rain. hose. wet :- rain. wet :- hose.")])?;
    /// assert_eq!(reasoner.count("wet", &Options::default())?.count, "2");
    /// # Ok::<(), wherefore::Error>(())
    /// ```
    pub fn count(&mut self, goal: &str, options: &Options) -> Result<Count, Error> {
        let (mut state, mut budget) = self.ask(goal, options)?;
        let report = count(&mut state, &mut budget);
        Ok(Count {
            entailed: state.entailed,
            count: report.count.to_string(),
            outcome: report.completeness.outcome(),
        })
    }

    /// Finds the statements that are in some proof of a goal, in some explanation, and in every one.
    ///
    /// ```
    /// # use wherefore::{Options, Reasoner, Source};
    /// let rules = "[f] storm. [r1] wet :- storm. [r2] rain :- storm. [r3] wet :- rain.";
    /// let relevance = Reasoner::new([Source::new("lawn.dl", rules)])?.relevant("wet", &Options::default())?;
    /// assert_eq!(relevance.relevant, ["f", "r1", "r2", "r3"]);
    /// assert_eq!(relevance.necessary, ["f"]);
    /// # Ok::<(), wherefore::Error>(())
    /// ```
    pub fn relevant(&mut self, goal: &str, options: &Options) -> Result<Relevance, Error> {
        let (mut state, mut budget) = self.ask(goal, options)?;
        let report = relevant(&mut state, &mut budget);
        Ok(Relevance {
            entailed: state.entailed,
            traced: ids(state.kb(), &report.traced),
            relevant: ids(state.kb(), &report.relevant),
            necessary: ids(state.kb(), &report.necessary),
            outcome: report.completeness.outcome(),
        })
    }

    /// Lists the minimal sets of statements whose removal ends the entailment. There can be millions, so set
    /// [`Options::limit`] unless the knowledge base is small.
    ///
    /// ```
    /// # use wherefore::{Options, Reasoner, Source};
    /// let rules = "[r] wet :- water(_). [rain] water(rain). [hose] water(hose).";
    /// let found = Reasoner::new([Source::new("lawn.dl", rules)])?.repairs("wet", &Options::default())?;
    /// assert_eq!(found.repairs[0].statements, ["r"]);
    /// assert_eq!(found.repairs[1].statements, ["rain", "hose"]);
    /// # Ok::<(), wherefore::Error>(())
    /// ```
    pub fn repairs(&mut self, goal: &str, options: &Options) -> Result<Repairs, Error> {
        let (state, mut budget) = self.ask(goal, options)?;
        let mut stream = repairs(&state, options.limit, &mut budget);
        let found = from_fn(|| stream.next(&mut budget))
            .map(|repair| Repair { statements: ids(state.kb(), &repair) });
        let repairs = found.collect();
        Ok(Repairs { entailed: state.entailed, repairs, outcome: stream.completeness().outcome() })
    }

    /// Measures how much each statement has to do with a goal. [`Options::limit`] keeps only the most responsible.
    ///
    /// ```
    /// # use wherefore::{Options, Reasoner, Source};
    /// let rules = "[r] wet :- water(_). [rain] water(rain). [hose] water(hose).";
    /// let blame = Reasoner::new([Source::new("lawn.dl", rules)])?.blame("wet", &Options::default())?;
    /// let figures: Vec<_> = blame.entries.iter().map(|entry| (&*entry.statement, entry.responsibility)).collect();
    /// assert_eq!(figures, [("r", Some(1.0)), ("rain", Some(0.5)), ("hose", Some(0.5))]);
    /// # Ok::<(), wherefore::Error>(())
    /// ```
    pub fn blame(&mut self, goal: &str, options: &Options) -> Result<Blame, Error> {
        let (mut state, mut budget) = self.ask(goal, &Options { limit: None, ..options.clone() })?;
        let report =
            blame(&mut state, &BlameRequest { limit: options.limit, finishes_search: true }, &mut budget);
        let entries = report.entries.iter().map(|entry| BlameEntry {
            statement: state.kb().id(entry.statement).into(),
            responsibility: entry.responsibility,
            share: entry.share(),
        });
        Ok(Blame {
            entailed: state.entailed,
            entries: entries.collect(),
            outcome: report.completeness.outcome(),
        })
    }

    /// Lists the values of a goal's variables for which it holds in every model. `select` names the variables to list.
    /// If it is empty, all are listed, in order of first use.
    ///
    /// ```
    /// # use wherefore::{Options, Reasoner, Source};
    /// let mut reasoner = Reasoner::new([Source::new("staff.dl", "boss(ann, bob). boss(ann, eve).")])?;
    /// assert_eq!(reasoner.query("boss(X, Y)", &[], &Options::default())?.rows, [["ann", "bob"], ["ann", "eve"]]);
    /// assert_eq!(reasoner.query("boss(X, Y)", &["X"], &Options::default())?.rows, [["ann"]]);
    /// # Ok::<(), wherefore::Error>(())
    /// ```
    pub fn query(&mut self, goal: &str, select: &[&str], options: &Options) -> Result<Answers, Error> {
        let subject = QuerySubject::Goal { goal: self.read_goal(goal, options)?, typed: Some(goal) };
        let request = QueryRequest { subject, select: &owned(select), polarity: Polarity::Positive, options };
        let report = query(&mut self.session, request, &mut Budget::new(options.timeout))
            .map_err(Error::from_refusal)?;
        Ok(Answers {
            rows: report.values().collect(),
            outcome: report.completeness.outcome(),
            variables: report.variables,
        })
    }

    /// Lists the minimal sets of facts that would make a goal hold. `abducible` names the predicates that may be
    /// assumed. If it is empty, they are those that no rule derives. It works on rules, and not on axioms.
    ///
    /// ```
    /// # use wherefore::{Options, Reasoner, Source};
    /// let mut reasoner = Reasoner::new([Source::new("vote.dl", "citizen(ann). votes(X) :- citizen(X), adult(X).")])?;
    /// let missing = reasoner.why_not("votes(ann)", &[], &Options::default())?;
    /// assert_eq!(missing.hypotheses[0].atoms, ["adult(ann)"]);
    /// # Ok::<(), wherefore::Error>(())
    /// ```
    pub fn why_not(
        &mut self,
        goal: &str,
        abducible: &[&str],
        options: &Options,
    ) -> Result<Hypotheses, Error> {
        let (state, mut budget) = self.ask(goal, options)?;
        let request = HypothesesRequest { abducible: &owned(abducible), limit: options.limit };
        let mut stream = hypotheses(&state, &request).map_err(Error::from_refusal)?;
        let hypotheses = from_fn(|| stream.next(&mut budget))
            .map(|hypothesis| Hypothesis { atoms: hypothesis.atoms, constraints: hypothesis.constraints })
            .collect();
        Ok(Hypotheses {
            entailed: state.entailed,
            hypotheses,
            outcome: stream.summary().completeness.outcome(),
        })
    }

    /// Works out the probability of a goal, where each statement with a weight is there with that probability,
    /// independently of the others. If a ProbLog source has evidence, the probability is conditional on it.
    ///
    /// ```
    /// # use wherefore::{Options, Reasoner, Source};
    /// let rules = "0.5 :: rain. 0.5 :: hose. wet :- rain. wet :- hose.";
    /// let mut reasoner = Reasoner::new([Source::new("lawn.dl", rules)])?;
    /// assert_eq!(reasoner.probability("wet", &Options::default())?.value, Some(0.75));
    /// # Ok::<(), wherefore::Error>(())
    /// ```
    pub fn probability(&mut self, goal: &str, options: &Options) -> Result<Probability, Error> {
        let (state, mut budget) = self.ask(goal, options)?;
        let report = probability(&state, &[], &mut budget).map_err(Error::from_refusal)?;
        Ok(Probability {
            entailed: state.entailed,
            value: report.probability.map(|probability| probability.to_f64()),
            outcome: report.completeness.outcome(),
        })
    }

    /// The goal's value in a semiring, or else why it could not be worked out in full. [`Semiring`] has an example.
    pub fn provenance<S: Semiring>(
        &mut self,
        goal: &str,
        semiring: &S,
        options: &Options,
    ) -> Result<Result<S::Value, Outcome>, Error> {
        let (state, mut budget) = self.ask(goal, options)?;
        Ok(custom_value(&state, semiring, &mut budget).map_err(Completeness::outcome))
    }

    /// The deductive paths of a conjunctive query under DL-Lite, from the lightest up, and whether that is all of them.
    /// With `is_negative`, they show that the query cannot hold. A goal that is no such query has none, and is [`Outcome::Skipped`].
    ///
    /// ```
    /// # use wherefore::{Options, Reasoner, Source};
    /// let mut reasoner = Reasoner::new([Source::new("pets.dl", "[t] Cat ⊑ Pet. [a] Cat(tom). [secret] Pet(rex).")])?;
    /// let disclosed = |path: &wherefore::DeductivePath| path.facts.iter().filter(|id| *id == "secret").count() as f64;
    /// let (paths, _) = reasoner.paths("Pet(X)", false, disclosed, &Options::default())?;
    /// assert_eq!(paths[0].seed, ["Cat(tom)"]);
    /// # Ok::<(), wherefore::Error>(())
    /// ```
    pub fn paths(
        &mut self,
        goal: &str,
        is_negative: bool,
        weigh: impl Fn(&DeductivePath) -> f64,
        options: &Options,
    ) -> Result<(Vec<DeductivePath>, Outcome), Error> {
        let program = &self.session.program;
        let request = PathsRequest {
            goal: &self.read_goal(goal, options)?,
            polarity: Polarity::negative_if(is_negative),
            order: None,
            statuses: &options.statuses(program),
            limit: None,
        };
        let Ok(report) = paths(program, &request, &mut Budget::new(options.timeout)) else {
            return Ok((Vec::new(), Outcome::Skipped));
        };
        let public_paths = report.paths().map(|path| DeductivePath::new(&program.kb, path));
        let mut weighed: Vec<_> = public_paths.map(|path| (weigh(&path), path)).collect();
        weighed.sort_by(|(left, _), (right, _)| left.total_cmp(right));
        let limit = options.limit.unwrap_or(usize::MAX);
        let completeness =
            report.completeness().and_if_complete((weighed.len() > limit).then_some(StopReason::Limit));
        Ok((weighed.into_iter().take(limit).map(|(_, path)| path).collect(), completeness.outcome()))
    }

    /// Infers the hierarchy of an ontology's named classes, from the statements that are on.
    ///
    /// ```
    /// # use wherefore::{Options, Reasoner, Source};
    /// let axioms = "Cat ⊑ Pet. Pet ⊑ Tame. Lion ⊑ Cat. Lion ⊓ Tame ⊑ ⊥.";
    /// let classification = Reasoner::new([Source::new("pets.dl", axioms)])?.classify(&Options::default())?;
    /// assert_eq!(classification.unsatisfiable, ["Lion"]);
    /// let cat = classification.classes.iter().find(|class| class.name == "Cat").unwrap();
    /// assert_eq!(cat.parents, ["Pet"]);
    /// # Ok::<(), wherefore::Error>(())
    /// ```
    pub fn classify(&mut self, options: &Options) -> Result<Classification, Error> {
        self.check_names(options)?;
        let budget = &mut Budget::new(options.timeout);
        Ok(match classify(&mut self.session, options, budget) {
            Ok(taxonomy) => Classification::new(&taxonomy),
            Err(reason) => Classification::stopped(reason),
        })
    }

    /// Says which classes the rules are in, and so whether reasoning is sure to end. It works on rules, and not on axioms.
    ///
    /// ```
    /// # use wherefore::{Reasoner, Source};
    /// let rules = "[r] exists Y: parent(X, Y), person(Y) :- person(X).";
    /// let analysis = Reasoner::new([Source::new("family.dl", rules)])?.analyze()?;
    /// assert!(!analysis.terminates);
    /// let acyclic = analysis.classes.iter().find(|class| class.name == "weakly_acyclic").unwrap();
    /// assert_eq!(acyclic.broken_by.as_deref(), Some("r"));
    /// # Ok::<(), wherefore::Error>(())
    /// ```
    pub fn analyze(&self) -> Result<Analysis, Error> {
        let program = &self.session.program;
        let statuses = Options::default().statuses(program);
        Ok(Analysis::new(&program.kb, &analyze(program, &statuses).map_err(Error::from_refusal)?))
    }

    fn check_names(&self, options: &Options) -> Result<(), Error> {
        match options.unknown_name(&self.session.program) {
            Some(name) => Err(Error::UnknownStatement(name)),
            None => Ok(()),
        }
    }

    fn read_goal(&self, goal: &str, options: &Options) -> Result<Goal, Error> {
        let goal = read_goal(&self.session.program.kb, &Source::new("goal", goal)).map_err(Error::Input)?;
        self.check_names(options)?;
        Ok(goal)
    }

    /// Traces a goal, and gives what is left of its budget.
    fn ask(&mut self, goal: &str, options: &Options) -> Result<(GoalState, Budget), Error> {
        let goal = self.read_goal(goal, options)?;
        let mut budget = Budget::new(options.timeout);
        Ok((self.session.ask(&goal, options, &mut budget), budget))
    }
}

fn owned(names: &[&str]) -> Vec<String> {
    names.iter().map(|&name| name.to_owned()).collect()
}
