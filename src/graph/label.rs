//! A step of a proof by cases, in words. What holds only in one case is no atom of the chase, so such a proof
//! is a graph of its own, whose atoms have no meaning but these labels.

use super::inference::Inference;

/// One atom, and the one edge into it.
#[derive(Clone, Default)]
pub(crate) struct StepLabel {
    pub text: String,
    /// In the words of its template, or as it is.
    pub words: String,
    /// The case in which it holds, as in `1.2`. Empty if it holds outright.
    pub case: String,
    pub inference: Inference,
    pub substitution: Vec<(String, String)>,
    pub assumptions: Vec<String>,
    pub nulls: Vec<String>,
}

impl StepLabel {
    /// `None` if it holds outright.
    pub fn case_name(&self) -> Option<&str> {
        (!self.case.is_empty()).then_some(&self.case)
    }

    pub fn with_inference(self, inference: Inference) -> Self {
        Self { inference, ..self }
    }
}
