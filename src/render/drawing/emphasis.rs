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

/// The look of a node or a link in exported files. Colours are hexadecimal RGB, without `#`.
#[derive(Clone, Copy)]
pub(super) struct PrintStyle {
    /// Only letters, and the same just for styles that look the same.
    pub name: &'static str,
    pub line_width: f32,
    pub line_colour: &'static str,
    pub fill_colour: &'static str,
    pub text_colour: &'static str,
    /// Outside the trace, lines are dashed, so that the difference is not in colour alone.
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
            Self::Whole => "whole",
            Self::Traced => "traced",
            Self::Chosen => "chosen",
        }
    }

    pub(super) fn print_style(self) -> PrintStyle {
        let (line_width, line_colour, fill_colour, text_colour) = match self {
            Self::Later => (1.0, "E3E5E7", "FFFFFF", "D1D3D6"),
            Self::Lost => (1.0, "B4423A", "FFFFFF", "8F4B46"),
            Self::Whole => (1.0, "A3A8B0", "FFFFFF", "666C76"),
            Self::Traced => (1.3, "4D6A8F", "EEF3FA", "1E3350"),
            Self::Chosen => (2.4, "B8500B", "FFE9CF", "3A1D05"),
        };
        let is_dashed = self < Self::Traced;
        PrintStyle { name: self.name(), line_width, line_colour, fill_colour, text_colour, is_dashed }
    }
}
