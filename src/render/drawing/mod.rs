//! Drawings of the entailment hypergraph. An atom is a box. A rule application is a node between its premises and
//! its conclusion. A stated fact is a tab on its atom's box.
//!
//! [`LayoutCache::draw`] (in `draw`) turns an [`AnnotatedGraph`] into a [`Drawing`] (in `model`) in three steps:
//! 1. `select` chooses the nodes, as the [`DrawOptions`] ask.
//! 2. `layout` places them. It takes a `diagram` of what they say, groups that into `blocks`, chooses an `arrangement`
//!    and a way to `wrap` labels that suit the space, and has `layered` place the blocks. It then moves the nodes that
//!    have `pins`, and `routing` redraws their links.
//! 3. `style` gives each its label, from `labels`, and its [`Emphasis`].
//!
//! The page shows a drawing as it is, and `svg`, `latex` and `pdf` write it as a `slide`. `dot` writes it for
//! Graphviz, and can also do with only the first step.

mod annotated;
mod arrangement;
mod blocks;
mod diagram;
mod dot;
mod draw;
mod emphasis;
mod geometry;
mod labels;
mod latex;
mod layered;
mod layout;
mod model;
mod options;
mod overlay;
mod pdf;
mod pins;
mod routing;
mod select;
mod slide;
mod style;
mod svg;
mod wrap;

pub(crate) use annotated::{AnnotatedGraph, Notes};
pub(crate) use dot::{dot, dot_of_scope};
pub(crate) use draw::LayoutCache;
pub(crate) use emphasis::Emphasis;
pub(crate) use geometry::{Frame, Point, Route, Size, distance};
pub(crate) use latex::latex;
pub(crate) use model::{Click, Drawing, FONT_SIZE, Highlighter, Link, Node, NodeKey, Shape};
pub(crate) use options::{DrawOptions, Scope, ZOOM_STEP};
pub(crate) use pdf::{missing_glyphs_note, pdf};
pub(crate) use pins::Pin;
pub(crate) use select::{Survey, drawn_nodes};
pub(crate) use slide::Slide;
pub(crate) use svg::svg;
