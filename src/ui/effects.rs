//! Effects behind one type. Leptos would compile its machinery once for each closure, and the page would grow with it.

use leptos::prelude::*;

pub(super) fn effect(work: impl FnMut() + 'static) {
    let work: Box<dyn FnMut()> = Box::new(work);
    Effect::new(work);
}

/// Runs `work`, untracked, whenever what `track` reads has changed, but not at first.
/// A memo must be read there, and not only tracked, or it never runs.
pub(super) fn on_change(track: impl Fn() + 'static, work: impl Fn() + 'static) {
    let mut is_first = true;
    effect(move || {
        track();
        if !std::mem::take(&mut is_first) {
            untrack(&work);
        }
    });
}
