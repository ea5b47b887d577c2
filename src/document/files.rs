//! The files of a document. The program is the first, and any others are attached to it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Document;
use crate::kb::{Handling, Language, Source};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Attachment {
    pub name: String,
    /// Shared, since data can be large, and a document is copied and compared at every key.
    pub text: Arc<String>,
    /// These two are `None` unless the user has chosen.
    pub format: Option<Language>,
    pub header: Option<bool>,
}

pub(crate) type Files = Vec<Attachment>;

impl Attachment {
    /// Its format, unless the content decides that.
    pub fn language(&self) -> Option<Language> {
        self.format.or_else(|| Language::of_file(&self.name))
    }

    pub fn source(&self) -> Source {
        Source::handled(
            self.name.clone(),
            (*self.text).clone(),
            Handling { language: self.language(), header: self.header, ..Handling::default() },
        )
    }

    /// A file that has been read, under the last part of its path. The editor has one kind of line break.
    pub fn of(source: &Source) -> Self {
        let name = source.name().rsplit(['/', '\\']).next().unwrap_or_default().trim_end_matches(".gz");
        let Handling { language, header, .. } = *source.handling();
        let text = Arc::new(source.text().replace("\r\n", "\n").replace('\r', "\n"));
        Self {
            name: name.into(),
            text,
            format: language.filter(|_| language != Language::of_file(name)),
            header,
        }
    }
}

impl Document {
    pub fn file_name(&self) -> &str {
        if self.name.is_empty() { "rules.dl" } else { &self.name }
    }

    pub fn all_files(&self) -> Files {
        let program = Attachment {
            name: self.file_name().into(),
            text: self.program.clone().into(),
            format: self.format,
            header: None,
        };
        [program].into_iter().chain(self.files.iter().cloned()).collect()
    }

    pub fn text(&self, file: usize) -> &str {
        file.checked_sub(1).and_then(|at| self.files.get(at)).map_or(&self.program, |own| &own.text)
    }

    pub fn attachment(&mut self, file: usize) -> Option<&mut Attachment> {
        self.files.get_mut(file.checked_sub(1)?)
    }

    pub fn set_text(&mut self, file: usize, text: String) {
        match self.attachment(file) {
            Some(own) => own.text = text.into(),
            None => self.program = text,
        }
    }

    /// Adds a file, in place of any of its name. It becomes the program if there is none yet, and it is no table.
    pub fn attach(&mut self, file: Attachment) {
        let is_first = self.program.is_empty()
            && self.name.is_empty()
            && !file.language().is_some_and(Language::is_table);
        if is_first || file.name == self.name {
            (self.program, self.name, self.format) =
                (Arc::unwrap_or_clone(file.text), file.name, file.format);
        } else if let Some(own) = self.files.iter_mut().find(|own| own.name == file.name) {
            *own = file;
        } else {
            self.files.push(file);
        }
    }

    pub fn bytes(&self) -> usize {
        self.program.len() + self.files.iter().map(|own| own.text.len()).sum::<usize>()
    }
}
