//! Diagnostics as text, for people and for tools.
//!
//! The phases report in their own order, and a broken file may yield thousands of errors.
//! [`render`] first picks the ones worth reading and sorts them as the source reads.

mod human;
mod json;
#[cfg(test)]
mod tests;

use crate::{Diagnostic, Label, Severity, SourceMap, Span, escape};

/// How many diagnostics the formats of one line each show.
const MAX_SHOWN: usize = 100;
/// The human format starts no further diagnostic after this many lines.
const MAX_HUMAN_LINES: usize = 170;
/// Longer messages, which only a huge name can cause, are cut in the middle.
const MAX_MESSAGE_CHARACTERS: usize = 400;
/// How many levels of macros an error is traced through.
const MAX_MACRO_LABELS: usize = 3;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    /// With the source lines, labels and advice.
    #[default]
    Human,
    /// `FILE:LINE:COLUMN: error: MESSAGE`, which editors parse.
    Short,
    /// One object a line.
    Json,
    /// `error in line N: MESSAGE` for the first error alone, as the course's compiler does.
    Course,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct RenderOptions {
    pub format: Format,
    /// Only the human format has colour.
    pub colour: bool,
}

/// The whole text for standard error. Each line is ended; no diagnostics give no text.
pub fn render(diagnostics: &[Diagnostic], sources: &SourceMap, options: RenderOptions) -> String {
    let wanted = most_useful_first(diagnostics, sources);
    let (mut shown, mut lines) = (Vec::new(), 0);
    for &diagnostic in wanted.iter().take(MAX_SHOWN) {
        let text = match options.format {
            Format::Human if lines >= MAX_HUMAN_LINES => break,
            Format::Human => human::render(diagnostic, sources, options.colour),
            Format::Short => short(diagnostic, sources),
            Format::Json => json::render(diagnostic, sources),
            Format::Course => return course(diagnostic, sources),
        };
        lines += text.lines().count() + 1;
        shown.push((position(diagnostic, sources), text));
    }
    let hidden = wanted.len() - shown.len();
    shown.sort_by(|left, right| left.0.cmp(&right.0));
    let mut texts: Vec<String> = shown.into_iter().map(|(_, text)| text).collect();
    if hidden > 0 && options.format != Format::Json {
        texts.push(format!(
            "note: {hidden} more not shown; correct these first\n"
        ));
    }
    texts.join(if options.format == Format::Human {
        "\n"
    } else {
        ""
    })
}

/// Each diagnostic once. Errors come first, so that warnings cannot crowd them out.
pub fn most_useful_first<'a>(all: &'a [Diagnostic], sources: &SourceMap) -> Vec<&'a Diagnostic> {
    let mut wanted: Vec<&Diagnostic> = all.iter().collect();
    wanted.sort_by_cached_key(|it| (it.severity == Severity::Warning, position(it, sources)));
    wanted.dedup_by_key(|it| (it.code, &it.message, sources.resolve(it.span())));
    wanted
}

/// Sorts as a reader meets things: a header's text stands where its `#include` does.
fn position(diagnostic: &Diagnostic, sources: &SourceMap) -> Vec<u32> {
    let mut span = diagnostic.span();
    let mut path = Vec::new();
    while let Some(file) = sources.file_of(span) {
        path.insert(0, sources.resolve(span).start);
        match sources.file(file).origin.included_at() {
            None => return path,
            Some(at) => span = at,
        }
    }
    path
}

fn short(diagnostic: &Diagnostic, sources: &SourceMap) -> String {
    let place = place(diagnostic.span(), sources).unwrap_or_else(|| "atomc".to_string());
    let (severity, code) = (diagnostic.severity.word(), diagnostic.code.id);
    let message = shown(&diagnostic.message);
    format!("{place}: {severity}: {message} [{code}]\n")
}

fn course(diagnostic: &Diagnostic, sources: &SourceMap) -> String {
    let message = shown(&diagnostic.message);
    match (diagnostic.severity, sources.line(diagnostic.span())) {
        (Severity::Warning, _) => String::new(),
        (Severity::Error, 0) => format!("error: {message}\n"),
        (Severity::Error, line) => format!("error in line {line}: {message}\n"),
    }
}

/// `FILE:LINE:COLUMN`.
fn place(span: Span, sources: &SourceMap) -> Option<String> {
    let location = sources.location(span)?;
    let name = escape(&sources.file(location.file).name);
    Some(format!("{name}:{}:{}", location.line, location.column))
}

/// All labels, the primary first, each at its place in a file. If the fault lies in the
/// user's own macros, further labels point into their definitions.
fn labels(diagnostic: &Diagnostic, sources: &SourceMap) -> Vec<Label> {
    let mut labels: Vec<Label> = diagnostic.primary.iter().cloned().collect();
    labels.extend(diagnostic.secondary.iter().cloned());
    labels.extend(macro_labels(diagnostic.span(), sources));
    for label in &mut labels {
        label.span = sources.resolve(label.span);
    }
    labels.retain(|label| label.span != Span::NOWHERE);
    labels
}

fn macro_labels(mut span: Span, sources: &SourceMap) -> Vec<Label> {
    let mut labels = Vec::new();
    while let Some(expansion) = sources.expansion_at(span.start) {
        let start = expansion.in_definition(span.start);
        let end = match sources.expansion_at(span.end) {
            Some(other) if std::ptr::eq(other, expansion) => expansion.in_definition(span.end),
            _ => expansion.body.end,
        };
        if !sources.is_built_in(expansion.name) && labels.len() < MAX_MACRO_LABELS {
            let name = String::from_utf8_lossy(sources.text(expansion.name));
            labels.push(Label {
                span: Span::new(start, end),
                message: format!("in the definition of the macro `{name}`"),
            });
        }
        span = expansion.call;
    }
    labels
}

/// A message of bounded length that is safe for a terminal.
fn shown(message: &str) -> String {
    escape(&shortened(message))
}

fn shortened(message: &str) -> String {
    let length = message.chars().count();
    if length <= MAX_MESSAGE_CHARACTERS {
        return message.to_string();
    }
    let kept = MAX_MESSAGE_CHARACTERS / 2;
    let head: String = message.chars().take(kept).collect();
    let tail: String = message.chars().skip(length - kept).collect();
    format!("{head}…{tail}")
}
