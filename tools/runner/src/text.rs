//! Inputs and expected outputs as people save them, and their names as people read them.

use std::path::Path;
use std::{fs, io};

use atomc_diagnostics::{decode, escape};
use atomc_difference::with_unix_line_ends;

/// The text of a file without what an editor or a shell has wrapped around it, such as the UTF-16
/// of PowerShell's `>`, and with `\n` for every line end. Binary data is left as it is.
pub(crate) fn read(path: &Path) -> io::Result<Vec<u8>> {
    let saved = fs::read(path)?;
    let has_mark = saved.starts_with(b"\xff\xfe") || saved.starts_with(b"\xfe\xff");
    Ok(match saved.contains(&0) && !has_mark {
        true => saved,
        false => with_unix_line_ends(&decode(saved).text),
    })
}

/// Sorts `2` before `10`.
pub(crate) fn natural_order(name: &str) -> Vec<(usize, String)> {
    let runs = name
        .as_bytes()
        .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let key = |run: &[u8]| {
        let digits = if run[0].is_ascii_digit() {
            run.len()
        } else {
            usize::MAX
        };
        (digits, String::from_utf8_lossy(run).into_owned())
    };
    runs.map(key).collect()
}

/// Text from a user, made safe to show.
pub(crate) fn one_line(text: &str) -> String {
    // XML has no way to write these two.
    escape(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
