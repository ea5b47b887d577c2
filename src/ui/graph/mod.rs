//! The entailment hypergraph as SVG. The worker lays it out, and this draws it.
//!
//! | File | Holds |
//! |---|---|
//! | `view.rs` | the component, with its caption and its text equivalent |
//! | `node.rs` | one node, and the pop-up of its statement |
//! | `toolbar.rs` | the legend and the search box |
//! | `camera.rs` | which part of the drawing is in view |
//! | `pointer.rs`, `keyboard.rs` | the input that moves the camera and the focus |

mod camera;
mod keyboard;
mod node;
mod pointer;
mod scope;
mod toolbar;
mod view;

pub(super) use scope::ScopeControl;
pub(super) use view::GraphView;
