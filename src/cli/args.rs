//! The commands and their flags. The doc comments are the text of `--help`.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::BoolishValueParser;
use clap::{Args, CommandFactory, Parser, Subcommand, ValueHint};
use clap_complete::Shell;

use crate::backend::{Only, Order};
use crate::document::{Topic, View};
use crate::kb::Language;
use crate::mus::Engine;
use crate::render::drawing::Scope;
use crate::render::export::Format;
use crate::service::{PathOrder, SemiringKind};

/// The first of each command's is in the general help too.
const EXAMPLES: [&str; 24] = [
    "explain rules.dl --goal 'manager(alice)'",
    "explain rules.dl road.csv --goal 'route(a, c)' --only facts --limit 5 --json",
    "explain points-to.dl -F facts --goal 'PointsTo(\"p\", \"a\")'",
    "explain pizza.owl --goal 'IceCream SubClassOf bottom'",
    "count rules.dl --goal 'manager(alice)'",
    "relevant rules.dl --goal 'manager(alice)'",
    "repairs rules.dl --goal false",
    "blame rules.dl --goal 'manager(alice)'",
    "provenance alarm.pl --semiring probability",
    "provenance rules.dl --goal 'manager(alice)' --semiring how",
    "why-not rules.dl --goal 'manager(bob)'",
    "why-not rules.dl --goal 'manager(bob)' --abducible boss",
    "analyze rules.dlgp",
    "query rules.dl --goal 'manager(X)'",
    "query program.rls --predicate ancestor",
    "classify pizza.owl",
    "rewrite pizza.owl > pizza.dl",
    "paths students.ofn --goal 'Student(X)'",
    "export rules.dl --as svg > graph.svg",
    "export rules.dl --as dlgp > rules.dlgp",
    "link rules.dl --goal 'manager(alice)' --exercise",
    "link program.rls --file > all.wherefore",
    "check rules.dl",
    "check notes.txt --format problog",
];

/// The commands, each with its examples.
pub(super) fn command() -> clap::Command {
    let command = Cli::command();
    let first_examples: String =
        command.get_subcommands().filter_map(|subcommand| examples_of(subcommand).next()).collect();
    let status = "Exit status: 0 answered, 1 bad input, 2 bad usage, 3 stopped early with a partial answer.";
    command.after_help(format!("Examples:{first_examples}\n\n{status}")).mut_subcommands(|subcommand| {
        let examples: String = examples_of(&subcommand).collect();
        if examples.is_empty() { subcommand } else { subcommand.after_help(format!("Examples:{examples}")) }
    })
}

/// Each starts a new line of the help.
fn examples_of(subcommand: &clap::Command) -> impl Iterator<Item = String> {
    let examples = EXAMPLES.iter().filter(|example| example.split(' ').next() == Some(subcommand.get_name()));
    examples.map(|example| format!("\n  wherefore {example}"))
}

/// Why does this fact hold? Lists every minimal set of Datalog rules and facts that entails it.
#[derive(Parser)]
#[command(name = "wherefore", version, max_term_width = 110)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// List the explanations of a goal, smallest first, with their proofs
    Explain {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        args: ExplainArgs,
    },
    /// Count the explanations of a goal
    Count(Common),
    /// Say which statements are traced from the goal, in some explanation, and in every one
    Relevant(Common),
    /// List the minimal sets of statements whose removal ends the entailment, smallest first
    Repairs {
        #[command(flatten)]
        common: Common,
        /// Count them, without a list
        #[arg(long)]
        count: bool,
    },
    /// Say how much each statement matters: its causal responsibility, and how many explanations use it
    Blame(Common),
    /// Work out the goal's provenance in a semiring, or its probability
    Provenance {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        args: ProvenanceArgs,
    },
    /// Show where a goal gets stuck, and the minimal sets of facts that would make it hold
    WhyNot {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        args: WhyNotArgs,
    },
    /// Say which classes the rules are in, and so whether reasoning is sure to end
    Analyze(Common),
    /// List the values of the goal's variables for which it holds
    Query {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        args: QueryArgs,
    },
    /// List an ontology's inferred hierarchy, its unsatisfiable classes, and the axioms that are skipped
    Classify(Common),
    /// Print an ALCHIQ ontology as disjunctive existential rules, each beside its axiom
    Rewrite(Common),
    /// List the ways in which DL-Lite axioms rewrite a query until it matches the facts, best first
    Paths {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        args: PathsArgs,
    },
    /// Print the traced group CNF, a drawing, the explanations as a document, or the rules in DLGP
    Export {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        args: ExportArgs,
    },
    /// Print a link that opens the files in the page
    Link {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        args: LinkArgs,
    },
    /// Report errors and likely slips, without reasoning
    Check(Common),
    /// Print a script that completes commands and flags in a shell
    #[command(
        after_help = "Examples:\n  source <(wherefore completions bash)\n  wherefore completions fish > ~/.config/fish/completions/wherefore.fish"
    )]
    Completions { shell: Shell },
}

impl Command {
    /// `None` for a command that reads no files.
    pub fn common(&self) -> Option<&Common> {
        match self {
            Self::Explain { common, .. }
            | Self::Count(common)
            | Self::Relevant(common)
            | Self::Repairs { common, .. }
            | Self::Blame(common)
            | Self::Provenance { common, .. }
            | Self::WhyNot { common, .. }
            | Self::Analyze(common)
            | Self::Query { common, .. }
            | Self::Classify(common)
            | Self::Rewrite(common)
            | Self::Paths { common, .. }
            | Self::Export { common, .. }
            | Self::Link { common, .. }
            | Self::Check(common) => Some(common),
            Self::Completions { .. } => None,
        }
    }
}

#[derive(Args)]
pub(super) struct Common {
    /// Files of rules, facts, tables and OWL axioms, read as one knowledge base; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
    /// An atom, several with commas between, or an axiom. The default is the `?-` line of the files
    #[arg(long, short)]
    pub goal: Option<String>,
    /// Explain by one kind of statement; the other kind is background
    #[arg(long, value_name = "KIND")]
    pub only: Option<Only>,
    /// Make these statements background: always there, never listed
    #[arg(long, value_name = "ID,ID")]
    pub fix: Vec<String>,
    /// Switch these statements off
    #[arg(long, value_name = "ID,ID")]
    pub without: Vec<String>,
    /// Stop after this many results
    #[arg(long, value_name = "N")]
    pub limit: Option<usize>,
    /// Stop after this long, and print what was found
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, allow_negative_numbers = true)]
    pub timeout: Option<Duration>,
    /// Stop when the graph or the search would take more than this, and print what was found
    #[arg(long, value_name = "MEGABYTES")]
    pub memory: Option<usize>,
    /// Let this many nulls or computed numbers rest one on another, where rules feed on their own
    #[arg(long, value_name = "N")]
    pub depth: Option<u32>,
    /// The method that lists explanations
    #[arg(long, default_value = "auto")]
    pub engine: Engine,
    /// Read the files in this format, whatever their extension. Among several files, tables stay tables
    #[arg(long, value_name = "LANGUAGE")]
    pub format: Option<Language>,
    /// Whether the first row of a table names its columns. The default is to tell from the content
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    pub header: Option<bool>,
    /// The folder with a Soufflé program's inputs. The default is facts/ beside the program, or the program's own
    #[arg(long, short = 'F', value_name = "FOLDER", value_hint = ValueHint::DirPath)]
    pub fact_dir: Option<String>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub(super) struct ExplainArgs {
    /// Give a proof for every explanation, in JSON too. Without this, the first ten have one
    #[arg(long)]
    pub proofs: bool,
    /// Write proofs as numbered sentences and not as trees
    #[arg(long)]
    pub sentences: bool,
    /// Print each explanation as soon as it is found, in any order
    #[arg(long)]
    pub stream: bool,
    /// List the best first. With --limit, the true best N, found without listing the rest
    #[arg(long)]
    pub order: Option<Order>,
}

#[derive(Args)]
pub(super) struct ProvenanceArgs {
    /// What to work out
    #[arg(long, default_value = "how")]
    pub semiring: SemiringKind,
    /// Only decide whether this monomial is in it, as in f1,r1^2
    #[arg(long, value_name = "ID,ID")]
    pub monomial: Option<String>,
}

#[derive(Args)]
pub(super) struct WhyNotArgs {
    /// The predicates that may be assumed. The default is those that no rule derives
    #[arg(long, value_name = "NAME,NAME", value_delimiter = ',')]
    pub abducible: Vec<String>,
    /// Follow missing atoms through this many rules
    #[arg(long, value_name = "N", default_value = "5")]
    pub levels: usize,
}

#[derive(Args)]
pub(super) struct QueryArgs {
    /// The variables to list, in this order
    #[arg(long, value_name = "X,Y", value_delimiter = ',')]
    pub select: Vec<String>,
    /// List every fact of this predicate, in place of a goal
    #[arg(long, value_name = "NAME", conflicts_with_all = ["goal", "select"])]
    pub predicate: Option<String>,
    /// List the values for which the goal certainly does not hold, by disjointness
    #[arg(long)]
    pub negative: bool,
}

#[derive(Args)]
pub(super) struct PathsArgs {
    /// What makes a path better
    #[arg(long, default_value = "length")]
    pub order: PathOrder,
    /// Show why the query cannot hold
    #[arg(long)]
    pub negative: bool,
}

#[derive(Args)]
pub(super) struct ExportArgs {
    /// What to print
    #[arg(long = "as", value_name = "FORMAT", default_value = "gcnf")]
    pub to: Format,
    /// The explanation that a drawing lights up or a program holds, numbered as `explain` lists them
    #[arg(long, value_name = "N")]
    pub explanation: Option<NonZeroUsize>,
    /// How much of the graph to draw. The default is as much as can be read
    #[arg(long)]
    pub scope: Option<Scope>,
}

#[derive(Args)]
pub(super) struct LinkArgs {
    /// The address of your copy of the page
    #[arg(long, value_name = "URL", default_value = "http://localhost:8080/")]
    pub base: String,
    /// A title, shown above the rules
    #[arg(long, default_value = "", hide_default_value = true)]
    pub title: String,
    /// Notes, shown below the title
    #[arg(long, default_value = "", hide_default_value = true)]
    pub notes: String,
    /// The view that the page opens on
    #[arg(long, default_value = "graph")]
    pub view: View,
    /// The topic that the page opens on
    #[arg(long, default_value = "explanations")]
    pub topic: Topic,
    /// The semiring of the provenance topic
    #[arg(long)]
    pub semiring: Option<SemiringKind>,
    /// Hide the answers, and let the reader look for them
    #[arg(long)]
    pub exercise: bool,
    /// Leave out the page's header, for an iframe
    #[arg(long)]
    pub embed: bool,
    /// Print one file that holds it all, in place of a link. Save it as NAME.wherefore
    #[arg(long, conflicts_with_all = ["embed", "json"])]
    pub file: bool,
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse::<f64>().ok().filter(|seconds| *seconds >= 0.0);
    let seconds = seconds.ok_or("expected a number of seconds, such as 10 or 0.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}
