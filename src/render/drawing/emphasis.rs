//! How much a node or a link stands out, and how exported files show that.

use serde::{Deserialize, Serialize};

/// Ordered from the faintest to the strongest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Emphasis {
    /// Not yet derived, in a replay of the chase.
    Later,
    /// It no longer holds, because statements are switched off.
    Lost,
    /// A premise of a failed attempt that does not hold, or such an attempt.
    Missing,
    /// A fact that holds, and whose negation an attempt needs.
    Blocking,
    /// In the graph, and outside the goal's trace.
    Whole,
    /// In the goal's trace.
    Traced,
    /// In a proof of some explanation.
    Relevant,
    /// In the proof of the chosen explanation.
    Chosen,
}

/// The lengths of a dash and of the gap after it.
pub(super) const DASHES: [f32; 2] = [4.0, 3.0];

/// The look of a node or a link in exported files. Colours are hexadecimal RGB, without `#`.
#[derive(Clone, Copy)]
pub(super) struct PrintStyle {
    /// Only letters, and the same just for styles that look the same.
    pub name: &'static str,
    pub line_width: f32,
    pub line_colour: &'static str,
    pub fill_colour: &'static str,
    pub text_colour: &'static str,
    /// Outside the trace lines are dashed, and within it they grow thicker, so that the difference is not in colour alone.
    pub is_dashed: bool,
}

impl PrintStyle {
    /// For the match of a search.
    pub const FOUND: Self = Self {
        name: "found",
        line_width: 3.0,
        line_colour: "6D3BD4",
        fill_colour: "ECE4FF",
        text_colour: "1E3350",
        is_dashed: false,
    };

    /// For a shade of blame, from 1 to 4.
    pub fn of_shade(shade: u8) -> Self {
        let (name, fill_colour) = match shade {
            ..=1 => ("faintblame", "F7E9F0"),
            2 => ("lightblame", "EFD3E1"),
            3 => ("darkblame", "E7BDD3"),
            4.. => ("fullblame", "DFA7C4"),
        };
        let line_width = f32::from(5 * shade + 6) / 10.0;
        Self { name, line_width, line_colour: "B0246B", fill_colour, text_colour: "1C1E22", is_dashed: false }
    }
}

impl Emphasis {
    pub fn name(self) -> &'static str {
        match self {
            Self::Later => "later",
            Self::Lost => "lost",
            Self::Missing => "missing",
            Self::Blocking => "blocking",
            Self::Whole => "whole",
            Self::Traced => "traced",
            Self::Relevant => "relevant",
            Self::Chosen => "chosen",
        }
    }

    pub(super) fn print_style(self) -> PrintStyle {
        let (line_width, line_colour, fill_colour, text_colour) = match self {
            Self::Later => (1.0, "E3E5E7", "FFFFFF", "D1D3D6"),
            Self::Lost => (1.0, "B4423A", "FFFFFF", "8F4B46"),
            Self::Missing => (1.6, "B4423A", "FFFFFF", "8F2A23"),
            Self::Blocking => (2.4, "B4423A", "FDE7E4", "6B1812"),
            Self::Whole => (1.0, "A3A8B0", "FFFFFF", "666C76"),
            Self::Traced => (1.0, "7F8FA5", "FFFFFF", "3D4C61"),
            Self::Relevant => (1.8, "2F5F9E", "E3EDFA", "14294A"),
            Self::Chosen => (3.0, "B8500B", "FFE9CF", "3A1D05"),
        };
        let is_dashed = self < Self::Traced && self != Self::Blocking;
        PrintStyle { name: self.name(), line_width, line_colour, fill_colour, text_colour, is_dashed }
    }
}
