//! Reading the files that the user names.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use crate::errors;
use crate::status::Outcome;

/// No input is read past this size, so that `/dev/zero` cannot use up the memory.
const SIZE_LIMIT: u64 = atomc_diagnostics::MAX_SOURCE_BYTES as u64;

/// The bytes of a file. `-` is standard input.
pub(crate) fn read(path: &Path) -> Outcome<Vec<u8>> {
    let bytes = match is_stdin(path) {
        true => read_to_limit(io::stdin().lock(), 0),
        false => read_file(path),
    };
    bytes.map_err(|error| errors::unreadable(path, &error).into())
}

/// The name by which messages know the file.
pub(crate) fn name(path: &Path) -> String {
    match is_stdin(path) {
        true => "<stdin>".to_owned(),
        false => path.to_string_lossy().into_owned(),
    }
}

pub(crate) fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The path from the root, without `..`, which would make a sibling look like an ancestor.
pub(crate) fn absolute(path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for component in std::path::absolute(path).unwrap_or_default().components() {
        if component == Component::ParentDir {
            result.pop();
        } else {
            result.push(component);
        }
    }
    result
}

/// The way from the current folder to an absolute path.
pub(crate) fn relative(path: &Path) -> PathBuf {
    let here = absolute(Path::new("."));
    let mut ancestors = here.ancestors().enumerate();
    let from =
        |(depth, top)| Some(Path::new(&"../".repeat(depth)).join(path.strip_prefix(top).ok()?));
    ancestors.find_map(from).unwrap_or_else(|| path.to_owned())
}

/// Whether the name is that of a C source or header.
pub(crate) fn has_c_name(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    extension.eq_ignore_ascii_case("c") || extension.eq_ignore_ascii_case("h")
}

pub(crate) fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    let expected = if metadata.is_file() {
        metadata.len()
    } else {
        0
    };
    read_to_limit(file, expected)
}

fn read_to_limit(reader: impl Read, expected: u64) -> io::Result<Vec<u8>> {
    if expected <= SIZE_LIMIT {
        let mut bytes = Vec::with_capacity(expected as usize + 1);
        reader.take(SIZE_LIMIT + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 <= SIZE_LIMIT {
            return Ok(bytes);
        }
    }
    let reason = format!("it is larger than the limit of {} MiB", SIZE_LIMIT >> 20);
    Err(io::Error::new(io::ErrorKind::FileTooLarge, reason))
}

/// The text of a file that is no C source, however it was saved.
pub(crate) fn read_text(path: &Path) -> Outcome<Vec<u8>> {
    let saved = read(path)?;
    if atomc_diagnostics::is_unmarked_utf16(&saved) {
        let why = io::Error::other(atomc_diagnostics::UNMARKED_UTF16);
        return Err(errors::unreadable(path, &why).into());
    }
    Ok(atomc_diagnostics::decode(saved).text)
}
