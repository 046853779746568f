//! Where the source defines or uses each name, so that the linker's errors can show the line.
//!
//! By the time of linking there may be only `.o` files. They hold no source text, so the line is
//! read from the source file, if that is there and unchanged.

use std::fs;
use std::path::Path;

use atomc_contract::table::fingerprint;
use atomc_diagnostics::{FileId, MAX_SOURCE_BYTES, SourceMap, Span, decode as decode_text};

#[derive(Debug)]
pub(crate) struct Mention {
    pub name: String,
    /// If objects were compiled together, the one that this comes from.
    pub object: Option<String>,
    file: String,
    folder: String,
    fingerprint: [u32; 2],
    line: u32,
    column: u32,
    /// In the file.
    span: Span,
}

impl Mention {
    pub fn new(name: String, span: Span, sources: &SourceMap) -> Option<Mention> {
        let (span, location) = (sources.resolve(span), sources.location(span)?);
        let (file, paths) = (sources.file(location.file), &sources.debug_paths);
        Some(Mention {
            name,
            object: None,
            file: paths.apply_to_text(&file.name),
            folder: paths.apply_to_text(&sources.folder.to_string_lossy()),
            fingerprint: file.fingerprint(),
            line: location.line,
            column: location.column,
            span: Span::new(span.start - file.start, span.end - file.start),
        })
    }

    pub fn in_object(self, name: &str) -> Mention {
        let object = Some(name.to_owned());
        Mention { object, ..self }
    }

    pub fn restore(&self, sources: &mut SourceMap) -> Span {
        let file = self.find_file(sources).map(|id| sources.file(id));
        if let Some(file) = file.filter(|it| self.span.end as usize <= it.text.len()) {
            return Span::new(file.start + self.span.start, file.start + self.span.end);
        }
        // A stand-in for the file, which is blank but for the name.
        let blank = "\n".repeat(self.line as usize - 1) + &" ".repeat(self.column as usize - 1);
        let file = sources.add_file(&self.file, (blank.clone() + &self.name).into_bytes());
        let start = sources.file(file).start + blank.len() as u32;
        Span::new(start, start + self.name.len() as u32)
    }

    fn find_file(&self, sources: &mut SourceMap) -> Option<FileId> {
        let named = sources
            .files()
            .filter(|(_, it)| it.name == self.file && it.compiled_in.is_none());
        if let Some((id, _)) = { named }.find(|(_, it)| it.fingerprint() == self.fingerprint) {
            return Some(id);
        }
        let is_source = |it: fs::Metadata| it.is_file() && it.len() <= MAX_SOURCE_BYTES as u64;
        let text = [self.folder.as_str(), ""].into_iter().find_map(|folder| {
            let path = Path::new(folder).join(&self.file);
            let bytes = path
                .metadata()
                .is_ok_and(is_source)
                .then(|| fs::read(path).ok())??;
            Some(decode_text(bytes).text).filter(|text| fingerprint(text) == self.fingerprint)
        })?;
        Some(sources.add_file(&self.file, text))
    }
}

/// Four strings for each mention, each ended by a 0. The last holds its numbers.
pub(super) fn encode(mentions: &[Mention]) -> String {
    let fields = |it: &Mention| {
        let ([low, high], Span { start, end }) = (it.fingerprint, it.span);
        let numbers = format!("{low} {high} {} {} {start} {end}", it.line, it.column);
        format!("{}\0{}\0{}\0{numbers}\0", it.name, it.file, it.folder)
    };
    mentions.iter().map(fields).collect()
}

/// Leaves out what is damaged, since an error can do without its line.
pub(super) fn decode(bytes: &[u8]) -> Vec<Mention> {
    const COUNTS: std::ops::Range<u32> = 1..1 << 24;
    let text = String::from_utf8_lossy(bytes);
    let fields: Vec<&str> = text.split('\0').collect();
    let mention = |&[name, file, folder, numbers]: &[&str; 4]| {
        let numbers = Vec::from_iter(numbers.split(' ').map_while(|it| it.parse().ok()));
        let [low, high, line, column, start, end] = numbers.try_into().ok()?;
        (COUNTS.contains(&line) && COUNTS.contains(&column) && start <= end).then(|| Mention {
            name: name.to_owned(),
            object: None,
            file: file.to_owned(),
            folder: folder.to_owned(),
            fingerprint: [low, high],
            line,
            column,
            span: Span::new(start, end),
        })
    };
    fields.as_chunks().0.iter().filter_map(mention).collect()
}
