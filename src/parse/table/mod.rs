//! CSV and TSV. A table on its own states a fact for each row, of a predicate that is named after the file.
//!
//! `rows` splits the text, `cells` tells what a cell holds, and `layout` guesses the delimiter, the titles and the
//! header. `load` hands the rows to the builder, and `lints` warns of what their author may have meant otherwise.

mod cells;
mod layout;
mod lints;
mod load;
mod rows;

pub(super) use load::Loader;
pub(super) use rows::{Quoting, Rows, check_width, guess_delimiter, row_widths};
