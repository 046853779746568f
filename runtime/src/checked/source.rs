//! Reads a source file for the excerpts of a report, if it is still as it was compiled.

use core::ffi::c_int;

use atomc_contract::table::{Fingerprint, fingerprint};

use super::memory::State;

/// The most bytes in a path, with its final 0.
const PATH_MAX: usize = 4096;

unsafe extern "C" {
    safe fn close(file: c_int) -> c_int;
    safe fn lseek(file: c_int, offset: i64, from: c_int) -> i64;
    fn mmap(at: usize, size: usize, access: c_int, flags: c_int, file: c_int, offset: i64)
    -> usize;
    fn open(path: *const u8, flags: c_int, ...) -> c_int;
}

/// Looks in the folder where the file was compiled, and then in the current one.
pub fn read(folder: &[u8], name: &[u8], wanted: Fingerprint) -> Option<&'static [u8]> {
    // Most places of a report are in one file.
    static LATEST: State<Option<(Fingerprint, &[u8])>> = State::new(None);
    if LATEST.get().is_none_or(|(latest, _)| latest != wanted) {
        let paths: [&[&[u8]]; 2] = [&[folder, b"/", name], &[name]];
        let mut texts = paths.into_iter().filter_map(|path| decode(map_file(path)?));
        LATEST.set(Some((
            wanted,
            texts.find(|text| fingerprint(text) == wanted)?,
        )));
    }
    LATEST.get().map(|(_, text)| text)
}

fn map_file(parts: &[&[u8]]) -> Option<&'static [u8]> {
    // The name may be that of a pipe or a terminal, which must not make the report wait.
    const READ_WITHOUT_WAITING: c_int = 0o4000 | 0o400;
    let (mut path, mut length) = ([0; PATH_MAX], 0);
    for part in parts {
        path[..PATH_MAX - 1]
            .get_mut(length..length + part.len())?
            .copy_from_slice(part);
        length += part.len();
    }
    // SAFETY: the path ends with a 0.
    let file = unsafe { open(path.as_ptr(), READ_WITHOUT_WAITING) };
    let bytes = map_whole(file);
    close(file);
    bytes
}

pub fn map_whole(file: c_int) -> Option<&'static [u8]> {
    const SEEK_END: c_int = 2;
    let size = usize::try_from(lseek(file, 0, SEEK_END)).ok()?;
    Some(map(size, file)?)
}

/// A private copy of a file, or zeros if `file` is -1.
fn map(size: usize, file: c_int) -> Option<&'static mut [u8]> {
    const READ_WRITE: c_int = 3;
    const PRIVATE: c_int = 0x2;
    const ANONYMOUS: c_int = 0x20;
    let flags = if file < 0 {
        PRIVATE | ANONYMOUS
    } else {
        PRIVATE
    };
    // SAFETY: the pages are new, and are never unmapped.
    unsafe {
        let start = mmap(0, size, READ_WRITE, flags, file, 0);
        (start != usize::MAX).then(|| core::slice::from_raw_parts_mut(start as *mut u8, size))
    }
}

/// Gives the text as the compiler saw it: in UTF-8, with no byte-order mark or final Ctrl-Z.
fn decode(saved: &'static [u8]) -> Option<&'static [u8]> {
    const CONTROL_Z: u8 = 0x1a;
    let text = match saved {
        [0xef, 0xbb, 0xbf, rest @ ..] => rest,
        [0xff, 0xfe, rest @ ..] => from_utf16(rest, u16::from_le_bytes)?,
        [0xfe, 0xff, rest @ ..] => from_utf16(rest, u16::from_be_bytes)?,
        _ => saved,
    };
    let is_padding = |&at: &usize| text[at] == CONTROL_Z || text[at].is_ascii_whitespace();
    let padding = (0..text.len()).rev().take_while(is_padding);
    let end = padding.filter(|&at| text[at] == CONTROL_Z).min();
    Some(&text[..end.unwrap_or(text.len())])
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<&'static [u8]> {
    let (text, mut length) = (map(2 * bytes.len(), -1)?, 0);
    for character in char::decode_utf16(bytes.as_chunks().0.iter().map(|&pair| unit(pair))) {
        length += character.ok()?.encode_utf8(&mut text[length..]).len();
    }
    Some(&text[..length])
}
