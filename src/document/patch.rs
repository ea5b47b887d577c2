//! Lets the page's store patch a document: a field of one of these types is replaced whole, if it differs.

use reactive_stores::{KeyMap, PatchField, StorePath};

use super::anchor::Anchor;
use super::attachment::Attachment;
use super::settings::{Shade, Topic, View};
use super::shared_text::SharedText;
use crate::backend::{Only, Order};
use crate::kb::Language;
use crate::render::drawing::{Pin, Scope};
use crate::service::{PathOrder, SemiringKind};

macro_rules! patch_by_replacing {
    ($($field_type:ty),*) => {$(
        impl PatchField for $field_type {
            fn patch_field(
                &mut self,
                new: Self,
                path: &StorePath,
                notify: &mut dyn FnMut(&StorePath),
                _keys: Option<&KeyMap>,
            ) {
                if *self != new {
                    *self = new;
                    notify(path);
                }
            }
        }
    )*};
}

patch_by_replacing!(
    Pin,
    Anchor,
    Attachment,
    Language,
    Only,
    Order,
    PathOrder,
    Scope,
    Shade,
    SharedText,
    Topic,
    SemiringKind,
    View
);
