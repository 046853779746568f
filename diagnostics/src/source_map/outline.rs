//! What an object file keeps of its sources: enough to give each place its file, line and column.
//!
//! The text is blanked, since an object must not give its source away.

use std::collections::{BTreeMap, BTreeSet};

use atomc_contract::table::Fingerprint;
use serde::{Deserialize, Serialize};

use super::{Expansion, FileId, SourceMap};
use crate::{Origin, Span};

#[derive(Serialize, Deserialize)]
pub struct Outline {
    folder: Vec<u8>,
    files: Vec<BlankFile>,
    expansions: Vec<Expansion>,
}

#[derive(Serialize, Deserialize)]
struct BlankFile {
    name: String,
    text: Vec<u8>,
    start: u32,
    is_users: bool,
    fingerprint: Fingerprint,
}

impl SourceMap {
    /// The files and the uses of macros in which `offsets` lie. Only the text at `shown` stays.
    pub fn outline(&self, offsets: &[u32], shown: &[Span]) -> Outline {
        let used = offsets.iter().filter_map(|&it| self.expansion_at(it));
        let used = BTreeMap::from_iter(used.map(|it| (it.start, it)));
        let expansions = Vec::from_iter(used.into_values().map(|it| Expansion {
            name: Span::NOWHERE,
            call: it.outermost_call,
            ..*it
        }));
        let places = expansions
            .iter()
            .flat_map(|it| [it.body.start, it.call.end]);
        let places = places.chain(offsets.iter().map(|&it| self.resolve_start(it)));
        let ids = BTreeSet::from_iter(places.filter_map(|it| self.file_at(it)));
        let mut files = BTreeMap::from_iter(ids.into_iter().map(|id| (id, self.blank_file(id))));
        for &span in shown {
            if let Some(file) = self.file_of(span).and_then(|id| files.get_mut(&id)) {
                let text = self.text(span);
                file.text[(span.start - file.start) as usize..][..text.len()].copy_from_slice(text);
            }
        }
        Outline {
            folder: self.recorded_folder(None),
            files: files.into_values().collect(),
            expansions,
        }
    }

    fn blank_file(&self, id: FileId) -> BlankFile {
        let file = self.file(id);
        BlankFile {
            name: self.recorded_name(file),
            text: blanked(&file.text),
            start: file.start,
            is_users: file.origin.is_users(),
            fingerprint: file.fingerprint(),
        }
    }

    /// Adds an outline's files and macros, and gives the function that moves an offset to them.
    pub fn add_outline(&mut self, outline: Outline) -> impl Fn(u32) -> u32 + use<> {
        // Each old start and its new one, in ascending order.
        let mut starts = vec![(0, 0)];
        let moved = |starts: &[(u32, u32)], offset: u32| {
            let (old, new) = starts[starts.partition_point(|it| it.0 <= offset) - 1];
            if new == 0 { 0 } else { offset - old + new }
        };
        for blank in outline.files {
            let origin = match blank.is_users {
                true => Origin::Included(Span::NOWHERE),
                false => Origin::BuiltIn(Span::NOWHERE),
            };
            let id = self.add_file_from(origin, blank.name, blank.text.into());
            let file = &mut self.files[id.0 as usize];
            file.fingerprint = blank.fingerprint.into();
            file.compiled_in = Some(outline.folder.clone());
            starts.push((blank.start, file.start));
        }
        for expansion in outline.expansions {
            let [body, call] = [expansion.body, expansion.call]
                .map(|it| Span::new(moved(&starts, it.start), moved(&starts, it.end)));
            let start = self.add_expansion(Span::NOWHERE, body, call);
            starts.push((expansion.start, start.unwrap_or(0)));
        }
        move |offset| moved(&starts, offset)
    }
}

/// A text with the same line breaks, and with characters of the same lengths.
fn blanked(text: &[u8]) -> Vec<u8> {
    let blank = |&byte: &u8| {
        if byte == b'\n' || byte == b'\r' {
            byte
        } else {
            b' '
        }
    };
    let mut result = Vec::from_iter(text.iter().map(blank));
    let mut start = 0;
    for chunk in text.utf8_chunks() {
        for (at, wide) in chunk.valid().char_indices().filter(|it| !it.1.is_ascii()) {
            let space = ['\u{a0}', '\u{2002}', '\u{e0020}'][wide.len_utf8() - 2];
            space.encode_utf8(&mut result[start + at..]);
        }
        start += chunk.valid().len() + chunk.invalid().len();
    }
    result
}
