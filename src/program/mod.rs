//! The rules that the chase runs: those of a knowledge base, and those that passes add to them.
//!
//! A knowledge base never changes once it is read. All that reasoning adds goes into a [`Program`]:
//! the rules of equality and of an ontology's axioms, their helper predicates, and the nulls and numbers
//! that the chase invents. A program extends the tables of its knowledge base, so every id of that means
//! the same here. Clones share each table until they add to it, so every goal can have its own program.
//!
//! | Files | What they hold |
//! |---|---|
//! | `tables`, `strata` | The [`Program`] and its parts |
//! | `passes`, `equality`, `negation`, `stratification` | How it is made |
//! | `positions`, `counters`, `classes` | Analyses: where nulls can go, and whether the chase ends |
//! | `goal`, `print` | From a goal's names to ids, and from ids to text |

mod classes;
mod counters;
mod equality;
mod goal;
mod negation;
mod passes;
mod positions;
mod print;
mod strata;
mod stratification;
mod tables;

pub(crate) use classes::{Class, chase_may_not_end, classes};
pub(crate) use negation::RuleSet;
pub(crate) use positions::AffectedPositions;
pub(crate) use strata::Growth;
pub(crate) use tables::Program;
