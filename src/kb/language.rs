//! The formats that are read.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Language {
    /// Wherefore's rule language
    #[default]
    Dl,
    /// OWL, in the syntax that the content shows
    Owl,
    /// Soufflé
    #[cfg_attr(feature = "cli", value(alias = "soufflé"))]
    Souffle,
    /// Nemo (.rls)
    #[cfg_attr(feature = "cli", value(alias = "rls"))]
    Nemo,
    /// DLGP 2 (.dlp, .dlgp)
    #[cfg_attr(feature = "cli", value(alias = "dlp"))]
    Dlgp,
    /// ProbLog, or Datalog in the style of Prolog (.pl)
    #[cfg_attr(feature = "cli", value(alias = "pl", alias = "prolog"))]
    Problog,
    /// Datalog in the style of clingo (.lp)
    #[cfg_attr(feature = "cli", value(alias = "lp", alias = "asp"))]
    Clingo,
    /// A table with commas or semicolons
    Csv,
    /// A table with tabs
    Tsv,
    /// DIMACS CNF or group CNF
    #[cfg_attr(feature = "cli", value(alias = "cnf", alias = "gcnf"))]
    Dimacs,
}

impl Language {
    /// Each with its name for people, and its extensions.
    pub const ALL: [(Self, &str, &str); 10] = [
        (Self::Dl, "Wherefore", ""),
        (Self::Owl, "OWL", "owl ofn owx rdf ttl nt xml omn obo"),
        (Self::Souffle, "Soufflé", ""),
        (Self::Nemo, "Nemo", "rls"),
        (Self::Dlgp, "DLGP", "dlgp dlp"),
        (Self::Problog, "ProbLog", "pl pro prolog problog"),
        (Self::Clingo, "clingo", "lp asp"),
        (Self::Csv, "CSV", "csv"),
        (Self::Tsv, "TSV", "tsv tab facts"),
        (Self::Dimacs, "DIMACS", "cnf gcnf"),
    ];

    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    /// `None` where the content decides.
    pub fn of_file(name: &str) -> Option<Self> {
        let extension = stem_and_extension(name).1;
        let has_it = |own: &&(Self, &str, &str)| {
            own.2.split_terminator(' ').any(|own| own.eq_ignore_ascii_case(extension))
        };
        Self::ALL.iter().find(has_it).map(|own| own.0)
    }

    pub fn is_table(self) -> bool {
        matches!(self, Self::Csv | Self::Tsv)
    }

    /// Whether the rule language may stand in it.
    pub fn is_own(self) -> bool {
        matches!(self, Self::Dl | Self::Owl)
    }

    pub fn has_iris(self) -> bool {
        matches!(self, Self::Nemo | Self::Dlgp)
    }
}

/// A path's last part, less any `.gz`, on each side of its last dot.
pub(crate) fn stem_and_extension(path: &str) -> (&str, &str) {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path).trim_end_matches(".gz");
    name.rsplit_once('.').unwrap_or((name, ""))
}
