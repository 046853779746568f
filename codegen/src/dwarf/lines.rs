//! The table from addresses to lines.

use atomc_diagnostics::{FileId, Span};
use atomc_ir::Position;
use gimli::LineEncoding;
use gimli::write::{self, LineProgram, LineString};
use rustc_hash::FxHashMap;

use super::{ENCODING, Subject};
use crate::sites::FunctionCode;

pub(super) struct Lines<'a> {
    subject: &'a Subject<'a>,
    program: LineProgram,
    files: FxHashMap<FileId, write::FileId>,
}

impl<'a> Lines<'a> {
    pub fn new(subject: &'a Subject<'a>) -> Lines<'a> {
        let (directory, file) = (path(&subject.directory), path(&subject.file));
        let program = LineProgram::new(
            ENCODING,
            LineEncoding::default(),
            directory,
            None,
            file,
            None,
        );
        Lines {
            subject,
            program,
            files: FxHashMap::default(),
        }
    }

    /// The file and line of an offset in the source. Code from a macro counts as its use's.
    pub fn locate(&mut self, offset: u32) -> Option<(write::FileId, u64)> {
        let (sources, span) = (self.subject.sources, Span::new(offset, offset));
        let id = sources.file_of(span)?;
        let file = *self.files.entry(id).or_insert_with(|| {
            let file = sources.file(id);
            let folder = match &file.compiled_in {
                Some(folder) => self.program.add_directory(path(folder)),
                None => self.program.default_directory(),
            };
            let name = path(sources.recorded_name(file).as_bytes());
            self.program.add_file(name, folder, None)
        });
        Some((file, sources.line(span).into()))
    }

    pub fn finish(mut self) -> LineProgram {
        for (function, _) in &self.subject.functions {
            self.program
                .begin_sequence(Some(self.subject.address(function.offset)));
            self.add_rows(function);
            self.program.end_sequence(function.size.into());
        }
        self.program
    }

    /// The first row covers the code that makes the frame and stores the parameters. A debugger
    /// that is told to stop in a function stops at the second.
    fn add_rows(&mut self, function: &FunctionCode) {
        let name = self.subject.unit.module.declarations.functions[function.id].offset;
        let first = self.locate(name);
        self.add_row(0, first, false);
        let debug = self.subject.unit.module.debug.as_ref();
        let described = debug.and_then(|it| it.functions[function.id].as_ref());
        let brace = described
            .and_then(|it| it.scopes.first())
            .map_or(name, |it| it.span.start);
        let sources = self.subject.sources;
        let written = |offset| sources.resolve(Span::new(offset, offset)).start;
        let heading_end = written(name).max(written(brace));
        let is_heading = |it: Position| it.inlined.is_none() && written(it.offset) <= heading_end;
        let body = function
            .positions
            .iter()
            .skip_while(|(_, it)| is_heading(*it));
        let mut previous = None;
        for &(start, position) in body {
            let place = self.locate(position.offset);
            if place != previous {
                self.add_row(start, place, previous.is_none());
                previous = place;
            }
        }
    }

    fn add_row(&mut self, start: u32, place: Option<(write::FileId, u64)>, ends_prologue: bool) {
        if let Some((file, line)) = place {
            let row = self.program.row();
            (row.address_offset, row.file, row.line) = (start.into(), file, line);
            row.prologue_end = ends_prologue;
            self.program.generate_row();
        }
    }
}

/// DWARF's paths are neither empty nor hold a 0.
fn path(bytes: &[u8]) -> LineString {
    let is_valid = !bytes.is_empty() && !bytes.contains(&0);
    LineString::String(if is_valid {
        bytes.to_vec()
    } else {
        b".".to_vec()
    })
}
