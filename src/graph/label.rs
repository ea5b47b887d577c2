//! A step of a proof by cases, in words. What holds only in one case is no atom of the chase, so such a proof
//! is a graph of its own, whose atoms have no meaning but these labels.

/// One atom, and the one edge into it.
#[derive(Clone, Default)]
pub(crate) struct StepLabel {
    pub text: String,
    /// In the words of its template, or as it is.
    pub words: String,
    /// The case in which it holds, as in `1.2`. Empty if it holds outright.
    pub case: String,
    /// The words before the edge's statement or, if it has none, in place of one.
    pub manner: String,
    /// What the edge's node says, if it has no statement.
    pub sign: String,
    /// Whether it opens a case. Its one premise is then the disjunction.
    pub is_supposed: bool,
    pub substitution: Vec<(String, String)>,
    pub assumptions: Vec<String>,
    pub nulls: Vec<String>,
}
