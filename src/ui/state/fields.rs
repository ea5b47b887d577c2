//! The traits that give each store a method for each of its fields. Import them with a glob.

use leptos::prelude::{Set, WithUntracked};

pub(crate) use super::editor::EditorStateStoreFields;
pub(crate) use super::page::PageStateStoreFields;
pub(crate) use super::results::ResultsStoreFields;
pub(crate) use super::view::ViewStateStoreFields;
pub(crate) use crate::document::DocumentStoreFields;

/// Sets a field or a signal, and notifies its readers only if the value differs.
pub(crate) trait SetIfChanged<T> {
    fn set_if_changed(&self, value: T);
}

impl<T: PartialEq, Field: WithUntracked<Value = T> + Set<Value = T>> SetIfChanged<T> for Field {
    fn set_if_changed(&self, value: T) {
        if self.with_untracked(|current| *current != value) {
            self.set(value);
        }
    }
}
