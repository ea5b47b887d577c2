//! The library's public interface.

use std::fmt;
use std::marker::PhantomData;

use super::{DeductivePath, rewriting_tree};
use crate::backend::named;
use crate::backend::{GoalCircuit, GoalState, Listing, Options, ProofDetail, ProofRequest, Session, load};
use crate::base::{Budget, Completeness, IdVec, Outcome};
use crate::kb::{Diagnostic, Goal, Source};
use crate::mus::{GroupId, Weighting};
use crate::parse::{ReadError, read_goal};
use crate::semiring::{Semiring, SharedBudget, evaluate};

/// Why a request was refused.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The sources or the goal have errors. All of them are listed.
    Input(Vec<Diagnostic>),
    /// An option names a statement that does not exist.
    UnknownStatement(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Input(errors) => {
                f.write_str(&errors.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n"))
            }
            Self::UnknownStatement(id) => write!(f, "no statement has the id `{id}`"),
        }
    }
}

impl std::error::Error for Error {}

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
    pub fn open(path: impl AsRef<std::path::Path>) -> Result<Self, Error> {
        let language = crate::kb::Language::of_file(&path.as_ref().to_string_lossy());
        crate::parse::open(path.as_ref(), crate::kb::Handling { language, ..Default::default() })
            .map_err(|error| Error::Input(vec![error]))
    }
}

/// A knowledge base with its entailment graph, which is built once and serves every goal.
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
                    // Rules have one chase for all goals, and it counts against the time limit of none.
                    session.materialize(&Goal::default(), &[], &Options::default(), budget);
                }
                Ok(Self { session, warnings })
            }
            Err(ReadError::Invalid(errors)) => Err(Error::Input(errors)),
            Err(ReadError::Stopped(_)) => {
                unreachable!("nothing stops a budget without a deadline or a watcher")
            }
        }
    }

    /// What was odd in the sources, but no error.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Starts the search for the explanations of a goal: an atom, or several with commas between; or, over an ontology, an axiom.
    pub fn explain(&mut self, goal: &str, options: &Options) -> Result<Explanations<'_>, Error> {
        let (state, budget) = self.ask(goal, options)?;
        Ok(Explanations { reasoner: PhantomData, listing: Listing::live(&state), state, budget })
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
        let ids: IdVec<GroupId, _> =
            state.cnf.groups.values().iter().map(|&id| self.session.program.kb.id(id).to_owned()).collect();
        let weighting = Weighting::Any(Box::new(move |groups| {
            weigh(&groups.iter().map(|&group| ids[group].as_str()).collect::<Vec<_>>())
        }));
        let listing = Listing::ranked(&mut state, weighting, options.engine);
        Ok(Explanations { reasoner: PhantomData, listing, state, budget })
    }

    /// The goal's value in a semiring, or else why it could not be worked out in full.
    pub fn provenance<S: Semiring>(
        &mut self,
        goal: &str,
        semiring: &S,
        options: &Options,
    ) -> Result<Result<S::Value, Outcome>, Error> {
        let (state, mut budget) = self.ask(goal, options)?;
        let request = ProofRequest { detail: ProofDetail::Trees, atoms: &[], may_use: &|_| true };
        let mut value = || -> Result<S::Value, Completeness> {
            let GoalCircuit { circuit, completeness } = state.backend.proofs(request, &mut budget)?;
            if !completeness.is_complete() {
                return Err(completeness);
            }
            Ok(evaluate(state.program(), &circuit, semiring, &SharedBudget::new(&mut budget))?.swap_remove(0))
        };
        Ok(value().map_err(Completeness::outcome))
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
        let (goal, program) = (self.goal(goal, options)?, &mut self.session.program.clone());
        let Ok(tree) = rewriting_tree(
            program,
            &goal,
            (is_negative, None),
            &options.roles(program),
            &mut Budget::new(options.timeout),
        ) else {
            return Ok((Vec::new(), Outcome::Skipped));
        };
        let mut paths: Vec<_> = tree
            .paths
            .iter()
            .map(|path| DeductivePath::new(program, &tree, path))
            .map(|path| (weigh(&path), path))
            .collect();
        paths.sort_by(|a, b| a.0.total_cmp(&b.0));
        let most = options.limit.unwrap_or(usize::MAX);
        let outcome = if tree.completeness.is_complete() && paths.len() > most {
            Outcome::Limit
        } else {
            tree.completeness.outcome()
        };
        Ok((paths.into_iter().take(most).map(|own| own.1).collect(), outcome))
    }

    fn goal(&self, goal: &str, options: &Options) -> Result<Goal, Error> {
        let program = &self.session.program;
        let goal = read_goal(&program.kb, &Source::new("goal", goal)).map_err(Error::Input)?;
        options.unknown_name(program).map_or(Ok(goal), |name| Err(Error::UnknownStatement(name)))
    }

    fn ask(&mut self, goal: &str, options: &Options) -> Result<(GoalState, Budget), Error> {
        let goal = self.goal(goal, options)?;
        let mut budget = Budget::new(options.timeout);
        Ok((self.session.ask(&goal, options, &mut budget), budget))
    }
}

/// A set of statements that entails the goal, and from which none can be dropped.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// The statements' ids, in source order.
    pub statements: Vec<String>,
}

/// One step of a proof: a stated fact, or one application of a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The atom that this step establishes.
    pub fact: String,
    /// The id of the fact or the rule. Empty for a step that logic supplies, such as putting equals for equals.
    pub statement: String,
    /// The positions of earlier steps, one for each atom of the rule's body.
    pub premises: Vec<usize>,
    /// The rule's named variables, each with its value.
    pub substitution: Vec<(String, String)>,
    /// The rule's negated atoms, which hold nowhere in the knowledge base.
    pub assumptions: Vec<String>,
}

/// A running search. It yields each explanation once, in any order.
pub struct Explanations<'a> {
    reasoner: PhantomData<&'a Reasoner>,
    state: GoalState,
    listing: Listing,
    budget: Budget,
}

impl Explanations<'_> {
    /// Whether the goal follows. `None` if a limit on time, memory or depth left that unknown.
    pub fn entailed(&self) -> Option<bool> {
        self.state.entailed
    }

    /// Why the search ended. `None` while it has not.
    pub fn outcome(&self) -> Option<Outcome> {
        self.listing.end.map(Outcome::from)
    }

    /// A proof of the goal from the explanation's statements and the background, premises first.
    /// It is empty if those statements do not entail the goal.
    pub fn proof(&mut self, explanation: &Explanation) -> Vec<Step> {
        let program = &self.state.program();
        let statements = named(program, &explanation.statements).into_iter().flatten();
        let groups: Vec<_> = statements.filter_map(|statement| self.state.cnf.group(statement)).collect();
        let derivation = self.state.backend.prove(&groups);
        let proof = self.state.proof(&derivation);
        (0..proof.len())
            .map(|index| proof.step(index))
            .map(|step| Step {
                fact: step.fact,
                statement: step.statement.map_or("", |id| program.kb.id(id)).to_owned(),
                assumptions: step.assumptions,
                premises: step.premises,
                substitution: step.substitution,
            })
            .collect()
    }
}

impl Iterator for Explanations<'_> {
    type Item = Explanation;

    fn next(&mut self) -> Option<Explanation> {
        let groups = self.listing.next(&mut self.state, &mut self.budget)?;
        let ids =
            self.state.statements(groups).map(|statement| self.state.program().kb.id(statement).to_owned());
        Some(Explanation { statements: ids.collect() })
    }
}
