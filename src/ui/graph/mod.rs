//! The entailment hypergraph as SVG. The worker lays it out, and this draws it.
//!
//! | File | Holds |
//! |---|---|
//! | `view.rs` | the component, with its text equivalent |
//! | `toolbar.rs`, `scope.rs` | above the canvas: the choice of scope, and the search box |
//! | `footer.rs` | below it: the legend, the caption and the zoom buttons |
//! | `size.rs` | the size of the canvas, which the worker is told |
//! | `scene.rs` | the drawing on screen, and where each node is while it glides or is dragged |
//! | `node.rs`, `link.rs` | one node with the pop-up of its statement, and one link |
//! | `camera.rs`, `framing.rs` | which part of the drawing is in view, and how that follows a new drawing |
//! | `motion.rs` | the clock of an animation |
//! | `pointer.rs`, `keyboard.rs` | the input that moves the camera, the nodes and the focus |

mod camera;
mod footer;
mod framing;
mod keyboard;
mod link;
mod motion;
mod node;
mod pointer;
mod scene;
mod scope;
mod size;
mod toolbar;
mod view;

pub(super) use scope::ScopeControl;
pub(super) use view::GraphView;
