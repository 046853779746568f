//! The text behind the spans.
//!
//! All files lie end to end in the lower half of one space of offsets. In the upper half,
//! each use of a macro gets a fresh copy of the offsets of the macro's body. So two numbers
//! tell both where a token was written and which use of the macro produced it.

mod outline;
mod share;

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use atomc_contract::excerpt::TAB_WIDTH;
use serde::{Deserialize, Serialize};

use crate::{Edit, Fix, Origin, SourceFile, Span};
pub use outline::Outline;

/// The most text that one translation unit may have, included files and all.
pub const MAX_SOURCE_BYTES: usize = 64 << 20;

const FIRST_EXPANSION: u32 = 1 << 31;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(u32);

/// A place as people name it. Both numbers start at 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    pub file: FileId,
    pub line: u32,
    pub column: u32,
}

/// One use of a macro.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Expansion {
    /// The macro's name in its definition.
    pub name: Span,
    /// The macro's body in its definition.
    pub body: Span,
    /// The use, with its arguments. It may itself come from a macro.
    pub call: Span,
    /// The text in a file that led to this use.
    outermost_call: Span,
    start: u32,
}

impl Expansion {
    /// Where an offset of this expansion lies in the macro's definition.
    pub fn in_definition(&self, offset: u32) -> u32 {
        self.body.start + (offset - self.start)
    }

    fn end(&self) -> u32 {
        self.start + (self.body.end - self.body.start)
    }
}

#[derive(Debug, Default)]
pub struct SourceMap {
    /// The folder from which the names of the files start.
    pub folder: PathBuf,
    /// How `__FILE__` shows a path.
    pub macro_paths: crate::PrefixMap,
    /// How objects record a path, for debuggers and reports.
    pub debug_paths: crate::PrefixMap,
    /// Where the offsets start in each half of the space.
    base: u32,
    files: Vec<SourceFile>,
    expansions: Vec<Expansion>,
}

/// How much a [`SourceMap`] held at some moment.
#[derive(Clone, Copy, Debug)]
pub struct Checkpoint {
    files: usize,
    expansions: usize,
}

impl SourceMap {
    /// Adds a file that the user named. Its text should come from [`crate::decode`].
    pub fn add_file(&mut self, name: impl Into<String>, text: impl Into<Arc<[u8]>>) -> FileId {
        self.add_file_from(Origin::Given, name.into(), text.into())
    }

    pub fn add_file_from(&mut self, origin: Origin, name: String, text: Arc<[u8]>) -> FileId {
        let start = self.next_file_start();
        self.files.push(SourceFile {
            name,
            text,
            start,
            origin,
            compiled_in: None,
            line_starts: OnceLock::new(),
            fingerprint: OnceLock::new(),
        });
        FileId(self.files.len() as u32 - 1)
    }

    /// Records a use of a macro. Returns the offset that stands for the start of its body, or
    /// `None` if the offsets have run out.
    pub fn add_expansion(&mut self, name: Span, body: Span, call: Span) -> Option<u32> {
        let start = self.next_expansion_start();
        start.checked_add(body.end - body.start + 1)?;
        self.expansions.push(Expansion {
            name,
            body,
            call,
            outermost_call: self.resolve(call),
            start,
        });
        Some(start)
    }

    /// The gap of one keeps the end of a file apart from the start of the next.
    fn next_file_start(&self) -> u32 {
        let last = self.files.last();
        last.map_or(self.base, |last| last.start + last.text.len() as u32) + 1
    }

    fn next_expansion_start(&self) -> u32 {
        let last = self.expansions.last();
        last.map_or(FIRST_EXPANSION + self.base, |last| last.end() + 1)
    }

    /// The name that objects and executables have for a file.
    pub fn recorded_name(&self, file: &SourceFile) -> String {
        match file.compiled_in {
            Some(_) => file.name.clone(),
            None => self.debug_paths.apply_to_text(&file.name),
        }
    }

    /// The folder from which that name starts, or those of this compilation's files.
    pub fn recorded_folder(&self, file: Option<&SourceFile>) -> Vec<u8> {
        let own = || (self.debug_paths).apply(self.folder.as_os_str().as_encoded_bytes());
        file.and_then(|it| it.compiled_in.clone())
            .unwrap_or_else(own)
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            files: self.files.len(),
            expansions: self.expansions.len(),
        }
    }

    /// Forgets all that was added since `checkpoint`.
    pub fn rewind(&mut self, checkpoint: Checkpoint) {
        self.files.truncate(checkpoint.files);
        self.expansions.truncate(checkpoint.expansions);
    }

    pub fn file(&self, id: FileId) -> &SourceFile {
        &self.files[id.0 as usize]
    }

    pub fn files(&self) -> impl Iterator<Item = (FileId, &SourceFile)> {
        (0..).map(FileId).zip(&self.files)
    }

    /// The file in which `span` starts, or `None` for [`Span::NOWHERE`].
    pub fn file_of(&self, span: Span) -> Option<FileId> {
        self.file_at(self.resolve_start(span.start))
    }

    /// The stretch of one file that stands for `span`: a macro's use replaces its body.
    pub fn resolve(&self, span: Span) -> Span {
        let (start, end) = (self.resolve_start(span.start), self.resolve_end(span.end));
        if span.start == span.end {
            let at_end = (self.expansion_at(span.end)).is_some_and(|it| it.start < span.end);
            let at = if at_end { end } else { start };
            return Span::new(at, at);
        }
        if self.file_at(start) != self.file_at(end) {
            return Span::new(start, start);
        }
        // A macro may put its arguments in any order.
        Span::new(start.min(end), start.max(end))
    }

    /// Where a name is spelt, which may be in the definition of one of the user's macros.
    pub fn spelling(&self, span: Span) -> Span {
        let written = self.expansion_at(span.start).and_then(|expansion| {
            let start = expansion.in_definition(span.start);
            let written = Span::new(start, start.checked_add(span.end.checked_sub(span.start)?)?);
            let is_own = written.end <= expansion.body.end && !self.is_built_in(written);
            (is_own && !self.text(written).first()?.is_ascii_digit()).then_some(written)
        });
        written.unwrap_or(span)
    }

    /// Where `span` starts, or `None` for [`Span::NOWHERE`].
    pub fn location(&self, span: Span) -> Option<Location> {
        let offset = self.resolve(span).start;
        let file = self.file_at(offset)?;
        let line = self.file(file).line_at(offset);
        let column = self.file(file).column_at(line, offset);
        Some(Location { file, line, column })
    }

    /// The line on which `span` starts, or 0 for [`Span::NOWHERE`].
    pub fn line(&self, span: Span) -> u32 {
        let offset = self.resolve(span).start;
        let file = self.file_at(offset);
        file.map_or(0, |file| self.file(file).line_at(offset))
    }

    /// The text that the user wrote for `span`.
    pub fn text(&self, span: Span) -> &[u8] {
        let span = self.resolve(span);
        let Some(file) = self.file_at(span.start).map(|id| self.file(id)) else {
            return &[];
        };
        let range = (span.start - file.start) as usize..(span.end - file.start) as usize;
        file.text.get(range).unwrap_or_default()
    }

    /// How far the line on which `span` starts is indented, with a tab stop every 4 columns.
    pub fn indentation(&self, span: Span) -> u32 {
        let mut width = 0;
        for byte in self.before_on_line(span) {
            match byte {
                b' ' => width += 1,
                b'\t' => width += TAB_WIDTH - width % TAB_WIDTH,
                _ => break,
            }
        }
        width as u32
    }

    /// Whether only white space precedes `span` on its line.
    pub fn starts_line(&self, span: Span) -> bool {
        let before = self.before_on_line(span);
        before.iter().rev().all(u8::is_ascii_whitespace)
    }

    /// Whether either end of `span` comes from the body of a macro.
    pub fn is_from_macro(&self, span: Span) -> bool {
        span.start.max(span.end) >= FIRST_EXPANSION
    }

    /// Whether `span` lies in a header that is not the user's: built in, or the system's.
    pub fn is_built_in(&self, span: Span) -> bool {
        let file = self.file_of(span);
        file.is_some_and(|file| !self.file(file).origin.is_users())
    }

    /// Whether the text of `span` was written in a header from the system's folders. Unlike
    /// [`SourceMap::is_built_in`], this follows a macro to its definition.
    pub fn is_system(&self, span: Span) -> bool {
        let written = self.expansion_at(span.start).map_or(span, |it| it.body);
        let file = self.file_of(written);
        file.is_some_and(|file| matches!(self.file(file).origin, Origin::System(_)))
    }

    /// The use of a macro whose body holds `offset`.
    pub fn expansion_at(&self, offset: u32) -> Option<&Expansion> {
        if offset < FIRST_EXPANSION {
            return None;
        }
        // The preprocessor nearly always asks about one of the latest.
        let (older, latest) = (self.expansions).split_at(self.expansions.len().saturating_sub(16));
        let has_begun = |it: &Expansion| it.start <= offset;
        let part = if has_begun(latest.first()?) {
            latest
        } else {
            older
        };
        part[..part.partition_point(has_begun)].last()
    }

    /// Every use of a macro, in order.
    pub fn expansions(&self) -> &[Expansion] {
        &self.expansions
    }

    /// The edits of `fix` as changes to the user's files, in order and with their line breaks.
    /// `None` if one would have to reach into a macro or a built-in header.
    pub fn edits(&self, fix: &Fix) -> Option<Vec<Edit>> {
        let place = |edit: &Edit| {
            let start = self.outside_macros(edit.span.start)?;
            let span = Span::new(start, self.outside_macros(edit.span.end)?);
            let file = self.file(self.file_at(start)?);
            let text = edit.text.replace('\n', file.line_break());
            (self.resolve(span) == span && !self.is_built_in(span)).then_some(Edit { span, text })
        };
        let mut edits: Vec<Edit> = fix.edits.iter().map(place).collect::<Option<_>>()?;
        edits.sort_by_key(|edit| edit.span);
        Some(edits)
    }

    /// Only the two ends of a macro's body correspond to places in the text that uses it.
    fn outside_macros(&self, mut offset: u32) -> Option<u32> {
        while let Some(expansion) = self.expansion_at(offset) {
            offset = match offset {
                _ if offset == expansion.start => expansion.call.start,
                _ if offset == expansion.end() => expansion.call.end,
                _ => return None,
            };
        }
        Some(offset)
    }

    fn before_on_line(&self, span: Span) -> &[u8] {
        let offset = self.resolve(span).start;
        let Some(file) = self.file_at(offset).map(|id| self.file(id)) else {
            return &[];
        };
        self.text(Span::new(file.line_start(file.line_at(offset)), offset))
    }

    fn resolve_start(&self, offset: u32) -> u32 {
        (self.expansion_at(offset)).map_or(offset, |it| it.outermost_call.start)
    }

    fn resolve_end(&self, offset: u32) -> u32 {
        (self.expansion_at(offset)).map_or(offset, |it| it.outermost_call.end)
    }

    fn file_at(&self, offset: u32) -> Option<FileId> {
        let after = self.files.partition_point(|file| file.start <= offset);
        Some(FileId(after.checked_sub(1)? as u32))
    }
}
