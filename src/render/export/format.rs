//! The formats in which results can be exported.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum Format {
    /// The traced group CNF, as MARCO reads it
    Gcnf,
    /// A drawing, on a 16:9 slide
    Svg,
    /// A drawing, on a 16:9 slide
    Pdf,
    /// A drawing, for Graphviz
    Dot,
    /// A drawing, as a LaTeX document with TikZ
    Latex,
    /// All explanations, with proofs
    Markdown,
    /// All explanations, as `explain --json` prints them
    Json,
    /// One explanation, as a program that runs
    Dl,
    /// All the statements in DLGP 2, or with --explanation those of one
    #[cfg_attr(feature = "cli", value(alias = "dlp"))]
    Dlgp,
}

impl Format {
    pub fn is_drawing(self) -> bool {
        matches!(self, Self::Svg | Self::Pdf | Self::Dot | Self::Latex)
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Gcnf => "gcnf",
            Self::Svg => "svg",
            Self::Pdf => "pdf",
            Self::Dot => "dot",
            Self::Latex => "tex",
            Self::Markdown => "md",
            Self::Json => "json",
            Self::Dl => "dl",
            Self::Dlgp => "dlgp",
        }
    }
}
