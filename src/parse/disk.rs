//! Files on disk.

use std::io::{ErrorKind, Read};
use std::path::Path;

use super::decode::{decode, refusal, too_large};
use super::limits::MOST_MEGABYTES;
use crate::kb::{Diagnostic, Handling, Source};

pub(crate) fn open(path: &Path, handling: Handling) -> Result<Source, Diagnostic> {
    let name = path.display().to_string();
    let file = std::fs::File::open(path).map_err(|error| unreadable(&name, &error))?;
    let size = file.metadata().map_or(0, |own| own.len());
    take_in(&name, (file, size), Handling { is_on_disk: true, ..handling })
}

/// Reads a stream, which is known to hold at least `size` bytes.
pub(crate) fn take_in(
    name: &str,
    (stream, size): (impl Read, u64),
    handling: Handling,
) -> Result<Source, Diagnostic> {
    let (most, mut bytes) = (MOST_MEGABYTES << 20, Vec::new());
    if size <= most {
        let reserved = bytes.try_reserve_exact(size as usize).map_err(std::io::Error::from);
        reserved
            .and_then(|()| stream.take(most + 1).read_to_end(&mut bytes))
            .map_err(|error| unreadable(name, &error))?;
    }
    if size.max(bytes.len() as u64) > most {
        Err(too_large(name, "is"))
    } else {
        decode(name, bytes, handling)
    }
}

fn unreadable(name: &str, error: &std::io::Error) -> Diagnostic {
    let hint = match error.kind() {
        ErrorKind::IsADirectory => "name the files in it",
        ErrorKind::OutOfMemory => "split it into files, or allow more memory",
        _ if name.contains('(') => "a goal goes after --goal",
        _ => "check the path and its permissions",
    };
    refusal(name, format!("cannot read {name}: {error}"), hint)
}

/// Whether two paths lead to one file.
pub(crate) fn are_one(a: &Path, b: &Path) -> bool {
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}
