//! One diagnostic as one line of JSON. The names of the fields are a promise to tools.

use atomc_contract::text::is_invisible;
use serde::Serialize;

use super::{labels, shortened};
use crate::{Diagnostic, Edit, SourceMap, Span};

#[derive(Serialize)]
struct Report<'a> {
    severity: &'a str,
    code: &'a str,
    #[serde(flatten)]
    remark: Remark<'a>,
    labels: Vec<Remark<'a>>,
    notes: Vec<String>,
    fixes: Vec<Correction<'a>>,
}

#[derive(Serialize)]
struct Remark<'a> {
    message: String,
    #[serde(flatten)]
    place: Place<'a>,
}

/// All null for a fault that has no place. The end is exclusive.
#[derive(Serialize)]
struct Place<'a> {
    file: Option<&'a str>,
    line: Option<u32>,
    column: Option<u32>,
    end_line: Option<u32>,
    end_column: Option<u32>,
}

#[derive(Serialize)]
struct Correction<'a> {
    message: String,
    sure: bool,
    edits: Vec<Replacement<'a>>,
}

#[derive(Serialize)]
struct Replacement<'a> {
    #[serde(flatten)]
    place: Place<'a>,
    text: String,
}

pub(super) fn render(diagnostic: &Diagnostic, sources: &SourceMap) -> String {
    let remark = |message: &str, span| Remark {
        message: shortened(message),
        place: place(span, sources),
    };
    let replacement = |edit: Edit| Replacement {
        place: place(edit.span, sources),
        text: edit.text,
    };
    let fixes = diagnostic.fixes.iter().filter_map(|fix| {
        Some(Correction {
            message: shortened(&fix.message),
            sure: fix.sure,
            edits: sources.edits(fix)?.into_iter().map(replacement).collect(),
        })
    });
    let (labels, notes) = (labels(diagnostic, sources), diagnostic.notes.iter());
    let report = Report {
        severity: diagnostic.severity.word(),
        code: diagnostic.code.id,
        remark: remark(&diagnostic.message, diagnostic.span()),
        labels: (labels.iter().map(|it| remark(&it.message, it.span))).collect(),
        notes: (notes.chain(&diagnostic.help).map(|it| shortened(it))).collect(),
        fixes: fixes.collect(),
    };
    let text = serde_json::to_string(&report).expect("a report holds only text and numbers");
    escape_invisible(&text) + "\n"
}

fn place(span: Span, sources: &SourceMap) -> Place<'_> {
    let span = sources.resolve(span);
    let (start, end) = (sources.location(span), sources.location(span.after()));
    Place {
        file: start.map(|it| sources.file(it.file).name.as_str()),
        line: start.map(|it| it.line),
        column: start.map(|it| it.column),
        end_line: end.map(|it| it.line),
        end_column: end.map(|it| it.column),
    }
}

/// JSON itself escapes only the controls of ASCII.
fn escape_invisible(json: &str) -> String {
    let mut escaped = String::with_capacity(json.len());
    for character in json.chars() {
        match is_invisible(character) {
            true => escaped += &format!("\\u{:04x}", character as u32),
            false => escaped.push(character),
        }
    }
    escaped
}
