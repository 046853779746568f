//! The compiler counts bytes; an editor counts lines, and in them the units of some encoding.

use atomc_diagnostics::{SourceFile, SourceMap};
use gen_lsp_types::{Position, TextEdit};
use serde_json::Value;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Encoding {
    Utf8,
    /// The one that every client knows.
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    /// Chooses from the client's list of names.
    pub fn best_of(offered: &Value) -> Encoding {
        let offered = offered.as_array().map_or(&[][..], Vec::as_slice);
        let is_offered = |encoding: &Encoding| offered.iter().any(|name| name == encoding.name());
        let better = [Encoding::Utf8, Encoding::Utf32];
        better.into_iter().find(is_offered).unwrap_or_default()
    }

    pub fn name(self) -> &'static str {
        match self {
            Encoding::Utf8 => "utf-8",
            Encoding::Utf16 => "utf-16",
            Encoding::Utf32 => "utf-32",
        }
    }

    pub fn length(self, text: &[u8]) -> u32 {
        if self == Encoding::Utf8 || text.is_ascii() {
            return text.len() as u32;
        }
        self.characters(text).map(|(_, units)| units).sum()
    }

    /// `text` after `edits`, which are in order and apart.
    pub fn edited(self, text: &[u8], edits: &[TextEdit]) -> Vec<u8> {
        let mut sources = SourceMap::default();
        let id = sources.add_file("", text);
        let file = sources.file(id);
        let columns = Columns::new(file, self);
        let index = |position| (columns.offset(file, position) - file.start) as usize;
        let (mut result, mut done) = (Vec::new(), 0);
        for edit in edits {
            let start = index(edit.range.start).max(done);
            result.extend(&text[done..start]);
            result.extend(edit.new_text.bytes());
            done = index(edit.range.end).max(start);
        }
        result.extend(&text[done..]);
        result
    }

    /// The size of each character, in bytes and in units. A byte of an older code page is one unit.
    fn characters(self, text: &[u8]) -> impl Iterator<Item = (u32, u32)> {
        let size = move |character: char| {
            let units = match self {
                Encoding::Utf8 => character.len_utf8(),
                Encoding::Utf16 => character.len_utf16(),
                Encoding::Utf32 => 1,
            };
            (character.len_utf8() as u32, units as u32)
        };
        text.utf8_chunks().flat_map(move |chunk| {
            let strays = chunk.invalid().iter().map(|_| (1, 1));
            chunk.valid().chars().map(size).chain(strays)
        })
    }
}

/// Converts between offsets and positions in one file, however long its lines are.
pub struct Columns {
    /// One for the start of the file, and one for each character of more than one byte.
    marks: Vec<Mark>,
}

#[derive(Clone, Copy, Default)]
struct Mark {
    start: u32,
    /// The length of the file up to the end of this character.
    bytes: u32,
    units: u32,
}

impl Columns {
    /// For an editor that counts as JavaScript does.
    pub fn utf16(file: &SourceFile) -> Columns {
        Columns::new(file, Encoding::Utf16)
    }

    pub(super) fn new(file: &SourceFile, encoding: Encoding) -> Columns {
        let mut mark = Mark::default();
        let mut marks = vec![mark];
        for (bytes, units) in encoding.characters(&file.text) {
            mark = Mark {
                start: mark.bytes,
                bytes: mark.bytes + bytes,
                units: mark.units + units,
            };
            marks.extend((bytes > 1).then_some(mark));
        }
        Columns { marks }
    }

    pub fn position(&self, file: &SourceFile, offset: u32) -> Position {
        let number = file.line_at(offset);
        let (start, end) = line_bounds(file, number);
        let units = self.units_before((offset - file.start).min(end));
        Position {
            line: number - 1,
            character: units - self.units_before(start),
        }
    }

    /// A position past the end of its line or file means that end. One inside a character means
    /// the character's start.
    pub fn offset(&self, file: &SourceFile, position: Position) -> u32 {
        if position.line >= file.line_count() {
            return file.start + file.text.len() as u32;
        }
        let (start, end) = line_bounds(file, position.line + 1);
        let wanted = self.units_before(start).saturating_add(position.character);
        let next = self.marks.partition_point(|it| it.units <= wanted);
        let limit = self.marks.get(next).map_or(end, |it| it.start.min(end));
        let mark = self.marks[next - 1];
        file.start + mark.bytes.saturating_add(wanted - mark.units).min(limit)
    }

    /// `offset` counts from the start of the file.
    pub fn units_before(&self, offset: u32) -> u32 {
        let mark = self.marks[self.marks.partition_point(|it| it.bytes <= offset) - 1];
        mark.units + (offset - mark.bytes)
    }
}

/// Where a line starts and ends, counted from the start of its file.
fn line_bounds(file: &SourceFile, number: u32) -> (u32, u32) {
    let start = file.line_start(number) - file.start;
    (start, start + file.line(number).len() as u32)
}
