//! One diagnostic as a person reads it: a headline, the source with labels, then advice.
//!
//! ariadne draws the source. It is handed a stand-in for the file in which only the labelled
//! lines have text, already cut and escaped, so no file can upset it or the terminal.

use ariadne::{CharSet, Color, Config, Fmt, Report, ReportKind, Source};
use atomc_contract::excerpt::Excerpt;
use unicode_width::UnicodeWidthChar;

use super::{labels, place, shown};
use crate::{Diagnostic, Edit, FileId, Fix, Label, Severity, SourceFile, SourceMap};

/// The name of the stand-in, which no escaped text can hold.
const STAND_IN: &str = "\0";
const MAX_LABELS: usize = 6;

pub(super) fn render(diagnostic: &Diagnostic, sources: &SourceMap, colour: bool) -> String {
    let paint = |text: &str, with: Color| text.fg(colour.then_some(with)).to_string();
    let (tint, tag) = match diagnostic.severity {
        Severity::Error => (Color::Red, String::new()),
        Severity::Warning => (Color::Yellow, format!(" [-W{}]", diagnostic.code.name)),
    };
    let kind = format!("{}[{}]", diagnostic.severity.word(), diagnostic.code.id);
    let message = shown(&diagnostic.message);
    let mut text = format!("{}: {message}{tag}\n", paint(&kind, tint));

    let tints = std::iter::once(tint).chain(std::iter::repeat(Color::Blue));
    let labels = labels(diagnostic, sources).into_iter().take(MAX_LABELS);
    for (file, labels) in by_file(labels.zip(tints), sources) {
        text += &snippet(sources, sources.file(file), labels, colour);
    }

    let mut advise = |word: &str, advice: &str| {
        let lines: Vec<String> = advice.lines().map(shown).collect();
        let advice = lines.join("\n        ");
        text += &format!("  {}: {advice}\n", paint(word, Color::Cyan));
    };
    diagnostic.notes.iter().for_each(|it| advise("note", it));
    diagnostic.help.iter().for_each(|it| advise("help", it));
    for fix in &diagnostic.fixes {
        text += &format!(
            "  {}: {}\n",
            paint("help", Color::Cyan),
            shown(&fix.message)
        );
        if let Some(line) = corrected_line(fix, sources) {
            text += &format!("        {}\n", paint(&line, Color::Green));
        }
    }
    text
}

type Tinted = (Label, Color);

fn by_file(
    labels: impl Iterator<Item = Tinted>,
    sources: &SourceMap,
) -> Vec<(FileId, Vec<Tinted>)> {
    let mut groups: Vec<(FileId, Vec<Tinted>)> = Vec::new();
    for label in labels {
        let Some(file) = sources.file_of(label.0.span) else {
            continue;
        };
        match groups.iter_mut().find(|group| group.0 == file) {
            Some(group) => group.1.push(label),
            None => groups.push((file, vec![label])),
        }
    }
    groups
}

fn snippet(
    sources: &SourceMap,
    file: &SourceFile,
    mut labels: Vec<Tinted>,
    colour: bool,
) -> String {
    let place = place(labels[0].0.span, sources).unwrap_or_default();
    let line_of = |label: &Tinted| file.line_at(label.0.span.start);
    labels.sort_by_key(line_of);

    let config = Config::new().with_color(colour);
    let mut report = Report::build(ReportKind::Error, (STAND_IN, 0..0))
        .with_config(config.with_char_set(CharSet::Unicode));
    let (mut stand_in, mut lines) = (String::new(), 0);
    for on_line in labels.chunk_by(|left, right| line_of(left) == line_of(right)) {
        let number = line_of(&on_line[0]);
        stand_in += &"\n".repeat((number - lines - 1) as usize);
        let in_line = |offset: u32| (offset - file.line_start(number)) as usize;
        let excerpt = Excerpt::new(file.line(number), in_line(on_line[0].0.span.start), width);
        let base = stand_in.chars().count();
        for (label, tint) in on_line {
            let range = excerpt.locate(in_line(label.span.start)..in_line(label.span.end), |_| 1);
            let message = Some(shown(&label.message)).filter(|it| !it.is_empty());
            report.add_label(
                ariadne::Label::new((STAND_IN, base + range.start..base + range.end))
                    .with_message(message.as_deref().unwrap_or("here"))
                    .with_color(*tint),
            );
        }
        stand_in += &excerpt.to_string();
        stand_in += " \n";
        lines = number;
    }
    let mut drawn = Vec::new();
    let written = (report.finish()).write((STAND_IN, Source::from(stand_in)), &mut drawn);
    written.expect("writing to memory cannot fail");
    retitle(&String::from_utf8_lossy(&drawn), &place)
}

fn width(character: char) -> usize {
    character.width().unwrap_or(1)
}

/// Drops ariadne's headline and its empty margin lines, and names the true place.
fn retitle(drawn: &str, place: &str) -> String {
    let mut text = String::new();
    for (index, line) in drawn.lines().enumerate() {
        match index {
            0 | 2 => continue,
            1 => text += &line.replace(&format!("{STAND_IN}:1:1"), place),
            _ => text += line.trim_end(),
        }
        text.push('\n');
    }
    text
}

/// The line as it reads after a fix that stays within one line.
fn corrected_line(fix: &Fix, sources: &SourceMap) -> Option<String> {
    let edits = sources.edits(fix)?;
    let location = sources.location(edits.first()?.span)?;
    let file = sources.file(location.file);
    let (line, start) = (file.line(location.line), file.line_start(location.line));
    let corrected = Edit::apply_all(&edits, line, start)?;
    if corrected.contains(&b'\n') || corrected.contains(&b'\r') {
        return None;
    }
    let excerpt = Excerpt::new(&corrected, (edits[0].span.start - start) as usize, width);
    Some(excerpt.to_string().trim().to_string()).filter(|line| !line.is_empty())
}
