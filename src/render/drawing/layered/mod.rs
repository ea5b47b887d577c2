//! Layered layout of plain boxes and arcs, for a space of a given size (Sugiyama, Tagawa and Toda, 1981). It knows
//! nothing of hypergraphs, and always flows downwards: to flow across, transpose what goes in and what comes out.
//!
//! The usual libraries make a drawing as wide as it turns out. Here no layer is wider than the layering allows, so the
//! size is known before anything is ordered or placed, and many layerings can be tried for the price of one layout.
//!
//! 1. `dag` reverses the arcs that close cycles.
//! 2. `layering` puts the vertices in layers of a bounded width.
//! 3. `plan` tries several bounds, cuts long drawings into columns, and measures each result.
//! 4. `ordering` orders each layer of the chosen plan, for few crossings.
//! 5. `positions` spaces each layer out, for short and straight arcs.
//! 6. `placement` stacks the layers, and routes the arcs.

mod dag;
mod layering;
mod ordering;
mod placement;
mod plan;
mod positions;

pub(super) use dag::{Arc, Dag};
pub(super) use placement::place;
pub(super) use plan::{Outline, Plan, plans};
