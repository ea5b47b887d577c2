//! The middle column, which answers the question in words.
//!
//! | File | Holds |
//! |---|---|
//! | `switch_bar.rs` | the mode, and the statements that are off or locked |
//! | `list.rs` | the list of explanations |
//! | `list_order.rs` | its order |
//! | `digest.rs` | an explanation or a repair as what it says |
//! | `summary.rs` | what stands above a long list |
//! | `what_if.rs` | the explanations that the switches have ended |
//! | `topic_tabs.rs`, `topic_panel.rs` | the choice of another topic, such as repairs, and the worker's panel about it |
//! | `topics.rs` | the name of each topic, what it is for, and its place in the manual |
//! | `weight.rs` | the box for a statement's weight, in such a panel |
//! | `exercise.rs` | what a student sees in place of the list |

mod digest;
mod exercise;
mod list;
mod list_order;
mod summary;
mod switch_bar;
mod topic_panel;
mod topic_style;
mod topic_tabs;
mod topics;
mod weight;
mod what_if;

pub(super) use exercise::Exercise;
pub(super) use list::ExplanationList;
pub(super) use list_order::ListOrder;
pub(super) use switch_bar::SwitchBar;
pub(super) use topic_panel::{RankedList, TopicSection};
pub(super) use topic_tabs::TopicTabs;
