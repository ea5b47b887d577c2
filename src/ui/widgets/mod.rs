//! Small parts that several components share: icons, buttons, tabs, marked-up text, prose, and statements.

mod buttons;
pub(super) mod icons;
mod prose;
mod statement;
mod tabs;
mod text;

pub(super) use buttons::{IconButton, Pager, ToggleButton, confirm, fact_button, labelled_fact_button};
pub(super) use icons::Icon;
pub(super) use prose::{paragraph, spans};
pub(super) use statement::{
    brief_text, plain_statement_line, statement_card, statement_chip, statement_chips, statement_line,
};
pub(super) use tabs::{Choice, TabRow, choice_entry};
pub(super) use text::{empty_state, inline_markup, large_number};
