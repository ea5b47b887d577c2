//! The widths of the two panes beside the views. The user resizes them and folds them away, and the browser remembers how.

use leptos::html::Div;
use leptos::prelude::*;
use serde::{Deserialize, Serialize};
use web_sys::{KeyboardEvent, PointerEvent};

use super::widgets::{Icon, icons};
use crate::base::{from_json, to_json};

const STORAGE_KEY: &str = "wherefore.panes";
/// Widths are percentages of the window's. The style sheet also has a least width for each pane.
const MIN_WIDTH: f64 = 10.0;
const MAX_WIDTH: f64 = 60.0;
const KEY_STEP: f64 = 2.0;
/// A pane that is dragged narrower than this many pixels folds.
const FOLDING_PIXELS: f64 = 110.0;

#[derive(Clone, Copy)]
pub(super) enum Pane {
    Source,
    Answers,
}

impl Pane {
    /// The id of its element.
    fn id(self) -> &'static str {
        match self {
            Self::Source => "source-pane",
            Self::Answers => "answers-pane",
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Source => "editor",
            Self::Answers => "answers",
        }
    }

    /// Its width on the screen.
    fn pixels(self) -> f64 {
        document().get_element_by_id(self.id()).map_or(0.0, |pane| pane.get_bounding_client_rect().width())
    }
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
struct PaneState {
    /// `None` leaves it to the style sheet.
    width: Option<f64>,
    is_folded: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
struct Arrangement {
    /// By [`Pane`].
    panes: [PaneState; 2],
    /// The width that was set last. It serves where one pane is above the other.
    stacked_width: Option<f64>,
}

#[derive(Clone, Copy)]
pub(super) struct Panes(RwSignal<Arrangement>);

impl Panes {
    /// As the user last left them. If the storage is blocked, changes last until the page is closed.
    pub fn restore() -> Self {
        let storage = || window().local_storage().ok().flatten();
        let stored = storage().and_then(|storage| from_json(&storage.get_item(STORAGE_KEY).ok()??));
        let arrangement = RwSignal::new(stored.unwrap_or_default());
        let store =
            move |arrangement: &Arrangement| storage()?.set_item(STORAGE_KEY, &to_json(arrangement)).ok();
        Effect::watch(move || arrangement.get(), move |arrangement, _, _| store(arrangement), false);
        Effect::new(move || Self::apply_widths(arrangement.get()));
        Self(arrangement)
    }

    /// Unfolds a pane whenever it gets something that the user must see.
    pub fn unfold_when(self, pane: Pane, is_needed: impl Fn() -> bool + Send + Sync + 'static) {
        let is_needed = Memo::new(move |_| is_needed());
        Effect::new(move || {
            if is_needed.get() && untrack(|| self.is_folded(pane)) {
                self.fold(pane, false);
            }
        });
    }

    pub fn is_folded(self, pane: Pane) -> bool {
        self.0.read().panes[pane as usize].is_folded
    }

    /// Sets the custom properties by which `www/styles/layout.css` sizes the panes.
    fn apply_widths(Arrangement { panes: [source, answers], stacked_width }: Arrangement) {
        let Some(body) = document().body() else { return };
        let widths = [("source", source.width), ("answers", answers.width), ("stacked", stacked_width)];
        for (name, width) in widths {
            let value = width.map_or(String::new(), |width| format!("{width}vw"));
            let _ = body.style().set_property(&format!("--{name}-width"), &value);
        }
    }

    fn fold(self, pane: Pane, is_folded: bool) {
        self.0.write().panes[pane as usize].is_folded = is_folded;
    }

    fn resize(self, pane: Pane, width: Option<f64>) {
        let width = width.map(|width| width.clamp(MIN_WIDTH, MAX_WIDTH));
        let mut arrangement = self.0.write();
        arrangement.panes[pane as usize] = PaneState { width, is_folded: false };
        arrangement.stacked_width = width;
    }
}

fn percent_of_window(pixels: f64) -> f64 {
    100.0 * pixels / window().inner_width().ok().and_then(|width| width.as_f64()).unwrap_or(1.0)
}

/// What stands to the right of a pane: a window splitter as ARIA describes it, and a button that folds the pane.
#[component]
pub(super) fn Divider(panes: Panes, pane: Pane) -> impl IntoView {
    let separator = NodeRef::<Div>::new();
    let is_folded = Memo::new(move |_| panes.is_folded(pane));
    let toggle = move || panes.fold(pane, !is_folded.get_untracked());
    // The style sheet has the last word on the width, so that is measured.
    let shown_width = RwSignal::new(0.0);
    let measure = move || {
        shown_width.try_set(percent_of_window(pane.pixels()).round());
    };
    Effect::new(move || {
        panes.0.track();
        request_animation_frame(measure);
    });

    // During a drag: where the pointer would be if the pane had no width.
    let origin = StoredValue::new(None);
    let start_drag = move |event: PointerEvent| {
        origin.set_value(Some(f64::from(event.client_x()) - pane.pixels()));
        if let Some(separator) = separator.get_untracked() {
            let _ = separator.set_pointer_capture(event.pointer_id());
        }
    };
    let drag = move |event: PointerEvent| {
        let Some(origin) = origin.get_value() else { return };
        match f64::from(event.client_x()) - origin {
            ..FOLDING_PIXELS => panes.fold(pane, true),
            pixels => panes.resize(pane, Some(percent_of_window(pixels))),
        }
    };
    let handle_key = move |event: KeyboardEvent| {
        let width = percent_of_window(pane.pixels());
        match (event.key().as_str(), is_folded.get_untracked()) {
            ("Enter", _) | ("ArrowRight", true) => toggle(),
            ("ArrowLeft", false) => panes.resize(pane, Some(width - KEY_STEP)),
            ("ArrowRight", false) => panes.resize(pane, Some(width + KEY_STEP)),
            ("Home", _) => panes.resize(pane, Some(MIN_WIDTH)),
            ("End", _) => panes.resize(pane, Some(MAX_WIDTH)),
            _ => return,
        }
        event.prevent_default();
    };
    let button_label =
        move || format!("{} the {}", if is_folded.get() { "Show" } else { "Hide" }, pane.name());
    view! {
        <div class="divider" class:folded=is_folded data-pane=pane.name()>
            <div
                node_ref=separator
                role="separator"
                tabindex="0"
                title="Drag to resize, or double-click for the usual width"
                aria-label=format!("Width of the {}", pane.name())
                aria-orientation="vertical"
                aria-controls=pane.id()
                aria-valuenow=move || shown_width.get().to_string()
                on:focus=move |_| measure()
                on:keydown=handle_key
                on:pointerdown=start_drag
                on:pointermove=drag
                on:lostpointercapture=move |_| origin.set_value(None)
                on:dblclick=move |_| panes.resize(pane, None)
            ></div>
            <button title=button_label aria-label=button_label on:click=move |_| toggle()>
                <Icon path=icons::BACK />
                <span>{button_label}</span>
            </button>
        </div>
    }
}
