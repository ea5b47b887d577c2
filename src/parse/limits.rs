//! The limits on input. `docs/formats.md` states them.

/// The largest file, unpacked, in megabytes. Spans are 32 bits wide, and a browser gives a worker 2 to 4 GB.
pub(crate) const MOST_MEGABYTES: u64 = if cfg!(target_pointer_width = "32") { 300 } else { 1000 };
/// The most premises in one rule. Planning its joins takes time in step with the cube of that.
pub(crate) const LONGEST_BODY: usize = 100_000;
/// The most rules, or facts, that the `;` and `..` in one statement may stand for.
pub(crate) const MOST_BRANCHES: usize = 10_000;
pub(crate) const MOST_EXPANDED: usize = 1_000_000;
/// The most bytes that those may take, written out.
pub(crate) const MOST_REPEATED: usize = 20 << 20;
/// The most prefixes. Each IRI is compared with each.
pub(crate) const MOST_PREFIXES: usize = 500;
/// The most cells in a row of a table.
pub(crate) const MOST_COLUMNS: usize = 100_000;
