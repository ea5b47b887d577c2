//! Reads a source from a file or a stream.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use super::decode::decode;
use super::error::{file_error, too_large};
use super::limits::MAX_BYTES;
use crate::kb::{Diagnostic, ReadOptions, Source};

pub(crate) fn open(path: &Path, options: ReadOptions) -> Result<Source, Diagnostic> {
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| unreadable(&name, &error))?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    if size > MAX_BYTES {
        return Err(too_large(&name));
    }
    let mut buffer = Vec::new();
    buffer.try_reserve_exact(size as usize).map_err(|error| unreadable(&name, &error.into()))?;
    read_into(buffer, &name, file, ReadOptions { is_on_disk: true, ..options })
}

pub(crate) fn read_stream(name: &str, stream: impl Read, options: ReadOptions) -> Result<Source, Diagnostic> {
    read_into(Vec::new(), name, stream, options)
}

fn read_into(
    mut buffer: Vec<u8>,
    name: &str,
    stream: impl Read,
    options: ReadOptions,
) -> Result<Source, Diagnostic> {
    stream.take(MAX_BYTES + 1).read_to_end(&mut buffer).map_err(|error| unreadable(name, &error))?;
    if buffer.len() as u64 > MAX_BYTES {
        return Err(too_large(name));
    }
    decode(name, buffer, options)
}

fn unreadable(name: &str, error: &io::Error) -> Diagnostic {
    let hint = match error.kind() {
        ErrorKind::IsADirectory => "name the files in it",
        ErrorKind::OutOfMemory => "split it into files, or allow more memory",
        _ if name.contains('(') => "a goal goes after --goal",
        _ => "check the path and its permissions",
    };
    file_error(name, format!("cannot read {name}: {error}"), hint)
}

pub(super) fn is_same_file(first: &Path, second: &Path) -> bool {
    matches!((first.canonicalize(), second.canonicalize()), (Ok(first), Ok(second)) if first == second)
}
