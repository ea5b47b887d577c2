//! What users keep and pass on: a program with its files and settings, and the forms in which that is stored.
//!
//! | File | Holds |
//! |---|---|
//! | `model.rs` | [`Document`] |
//! | `settings.rs`, `attachment.rs`, `shared_text.rs`, `anchor.rs` | the types of its settings, of its files, and of the places of edited statements |
//! | `link.rs`, `draft.rs` | a document as a link, and as a saved file |
//! | `autosave.rs` | a document as a draft in the browser's database, and what each save writes |
//! | `gallery.rs`, `lesson.rs` | the built-in examples, and the reader of lessons |
//! | `patch.rs` | what the page's reactive store needs to know of the settings' types |

mod anchor;
mod attachment;
mod autosave;
mod draft;
mod gallery;
mod lesson;
mod link;
mod model;
#[cfg(feature = "page")]
mod patch;
mod settings;
mod shared_text;

pub(crate) use anchor::Anchor;
pub(crate) use attachment::{Attachment, Files, normalize_line_breaks};
pub(crate) use autosave::{DraftWriter, Save, StoredDraft};
pub(crate) use draft::Draft;
pub(crate) use gallery::{EXAMPLES, example};
pub(crate) use lesson::{Lesson, LessonStep, lesson_index};
pub(crate) use link::{LONGEST_LINK, LessonAddress, Link, LinkSize, encode};
pub(crate) use model::Document;
#[cfg(feature = "page")]
pub(crate) use model::DocumentStoreFields;
pub(crate) use settings::{Shade, Topic, View};
pub(crate) use shared_text::SharedText;
