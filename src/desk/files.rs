//! Files that the user opens, as one text for the editor.

use super::protocol::{File, Opened};
use crate::api::load;
use crate::base::Budget;
use crate::read::{Unread, decode, document_text, syntax};

/// A single text with an error opens all the same, so that the editor shows where. Beyond this size it would be a burden.
const LONGEST_FAULTY: usize = 2 << 20;

pub(super) fn open(files: Vec<File>, budget: &mut Budget) -> Result<Opened, String> {
    let sources = files
        .into_iter()
        .map(|file| decode(&file.name, file.bytes))
        .collect::<Result<Vec<_>, _>>()
        .map_err(|error| error.to_string())?;
    let title = sources.iter().map(|source| source.name()).collect::<Vec<_>>().join(", ");
    match (load(sources.clone(), budget), &sources[..]) {
        (Ok((kb, _)), _) => {
            Ok(Opened { title, program: document_text(&kb), has_axioms: kb.ontology().is_some() })
        }
        (Err(Unread::Invalid(_)), [only])
            if only.text().len() < LONGEST_FAULTY && !only.text().contains('\0') =>
        {
            Ok(Opened { title, program: only.text().into(), has_axioms: syntax(only.text()).is_some() })
        }
        (Err(Unread::Invalid(errors)), _) => Err(errors[0].to_string()),
        (Err(Unread::Stopped(end)), _) => Err(format!("reading stopped because {}", end.reason())),
    }
}
