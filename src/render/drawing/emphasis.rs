//! How much a node or a link stands out, and how exported files show that.

use serde::{Deserialize, Serialize};

/// Ordered from the faintest to the strongest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Emphasis {
    /// Not yet derived, in a replay of the chase.
    Later,
    /// It no longer holds, because statements are switched off.
    Lost,
    /// In the graph, and outside the goal's trace.
    Whole,
    /// In the goal's trace.
    Traced,
    /// In the proof of the chosen explanation.
    Chosen,
}

/// The look of an [`Emphasis`] in exported files. Colours are hexadecimal RGB, without `#`.
pub(super) struct PrintStyle {
    pub line_width: f32,
    pub line_colour: &'static str,
    pub fill_colour: &'static str,
    pub text_colour: &'static str,
}

impl Emphasis {
    pub fn name(self) -> &'static str {
        match self {
            Self::Later => "later",
            Self::Lost => "lost",
            Self::Whole => "whole",
            Self::Traced => "traced",
            Self::Chosen => "chosen",
        }
    }

    pub(super) fn print_style(self) -> PrintStyle {
        let (line_width, line_colour, fill_colour, text_colour) = match self {
            Self::Later | Self::Lost => (1.0, "B4423A", "FFFFFF", "8F4B46"),
            Self::Whole => (1.0, "A3A8B0", "FFFFFF", "666C76"),
            Self::Traced => (1.3, "4D6A8F", "EEF3FA", "1E3350"),
            Self::Chosen => (2.4, "B8500B", "FFE9CF", "3A1D05"),
        };
        PrintStyle { line_width, line_colour, fill_colour, text_colour }
    }

    /// Outside the trace, lines are dashed, so that the difference is not in colour alone.
    pub(super) fn is_dashed(self) -> bool {
        self < Self::Traced
    }
}
