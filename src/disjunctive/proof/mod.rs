//! What people are shown of reasoning by cases, as graphs of labelled steps.
//!
//! `case_proof` shows why a goal holds, in the order that `case_tree` finds. `countermodel` shows a case in which it
//! does not. `wording` prints the atoms of both, and tells each step's inference.

mod case_proof;
mod case_tree;
mod countermodel;
mod wording;

pub(crate) use countermodel::FailingCase;
