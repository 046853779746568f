//! The compiler's diagnostics and their fixes, in the protocol's terms.

use std::collections::HashMap;

use atomc_diagnostics::{Diagnostic, Fix, Label, Severity, Span, escape};
use gen_lsp_types::{
    self as lsp, CodeAction, CodeActionKind, CodeActionParams, DiagnosticRelatedInformation,
    DiagnosticSeverity, DiagnosticTag, TextEdit, WorkspaceEdit,
};

use crate::snapshot::Snapshot;

/// A file that is no C at all has thousands, which would only slow the editor down.
const MOST_SHOWN: usize = 200;

pub(super) fn all(snapshot: &Snapshot) -> Vec<lsp::Diagnostic> {
    let snapshot = snapshot.faithful();
    shown(snapshot)
        .into_iter()
        .map(|it| convert(snapshot, it))
        .collect()
}

/// The fixes for the lines that the range touches, as a cursor is seldom exactly on the spot.
pub(super) fn quick_fixes(snapshot: &Snapshot, request: &CodeActionParams) -> Vec<CodeAction> {
    let is_wanted =
        |kind: &CodeActionKind| matches!(kind, CodeActionKind::QuickFix | CodeActionKind::Empty);
    let only = request.context.only.as_ref();
    if !snapshot.client.action_literals || only.is_some_and(|kinds| !kinds.iter().any(is_wanted)) {
        return Vec::new();
    }
    let (snapshot, mut actions) = (snapshot.faithful(), Vec::new());
    for diagnostic in shown(snapshot) {
        let converted = convert(snapshot, diagnostic);
        let (here, asked) = (converted.range, request.range);
        if here.start.line <= asked.end.line && asked.start.line <= here.end.line {
            actions.extend(
                diagnostic
                    .fixes
                    .iter()
                    .filter_map(|fix| action(snapshot, fix, &converted)),
            );
        }
    }
    actions
}

fn action(snapshot: &Snapshot, fix: &Fix, diagnostic: &lsp::Diagnostic) -> Option<CodeAction> {
    let mut changes = HashMap::<_, Vec<_>>::new();
    for edit in snapshot.sources.edits(fix).filter(|it| !it.is_empty())? {
        let lsp::Location { uri, range } = snapshot.location(edit.span)?;
        changes.entry(uri).or_default().push(TextEdit {
            range,
            new_text: edit.text,
        });
    }
    Some(CodeAction {
        title: fix.message.clone(),
        kind: Some(CodeActionKind::QuickFix),
        diagnostics: Some(vec![diagnostic.clone()]),
        is_preferred: snapshot.client.preferred_actions.then_some(fix.sure),
        edit: Some(WorkspaceEdit {
            changes: Some(changes),
            ..WorkspaceEdit::default()
        }),
        ..CodeAction::default()
    })
}

/// Errors first, so that warnings cannot crowd them out.
fn shown(snapshot: &Snapshot) -> Vec<&Diagnostic> {
    // What a header defines is for other files to use.
    let is_irrelevant = |it: &Diagnostic| snapshot.is_header() && is_about_unused(it);
    let mut shown: Vec<_> = snapshot
        .diagnostics
        .iter()
        .filter(|it| !is_irrelevant(it))
        .collect();
    shown.sort_by_cached_key(|it| (!it.is_error(), snapshot.in_main_file(it.span())));
    shown.dedup_by_key(|it| (it.code, &it.message, snapshot.sources.resolve(it.span())));
    shown.truncate(MOST_SHOWN);
    shown
}

fn is_about_unused(diagnostic: &Diagnostic) -> bool {
    diagnostic.code.name == "unused-variable"
}

fn convert(snapshot: &Snapshot, diagnostic: &Diagnostic) -> lsp::Diagnostic {
    let elsewhere = diagnostic
        .primary
        .iter()
        .filter(|it| !snapshot.is_in_main_file(it.span));
    let relate = |label: &Label| {
        let message = if label.message.is_empty() {
            &diagnostic.message
        } else {
            &label.message
        };
        Some(DiagnosticRelatedInformation {
            location: snapshot.location(label.span)?,
            message: message.clone(),
        })
    };
    let related: Vec<_> = elsewhere
        .chain(&diagnostic.secondary)
        .filter(|_| snapshot.client.related_information)
        .filter_map(relate)
        .collect();
    lsp::Diagnostic {
        range: snapshot.range(snapshot.in_main_file(diagnostic.span())),
        severity: Some(match diagnostic.severity {
            Severity::Error => DiagnosticSeverity::Error,
            Severity::Warning => DiagnosticSeverity::Warning,
        }),
        code: Some(lsp::Code::String(diagnostic.code.id.to_owned())),
        source: Some("atomc".to_owned()),
        message: lsp::Message::String(message(snapshot, diagnostic)),
        tags: (snapshot.client.unused_tag && is_about_unused(diagnostic))
            .then(|| vec![DiagnosticTag::Unnecessary]),
        related_information: Some(related).filter(|it| !it.is_empty()),
        ..lsp::Diagnostic::default()
    }
}

/// The first line stands by itself, since some editors show no more.
fn message(snapshot: &Snapshot, diagnostic: &Diagnostic) -> String {
    let mut lines = vec![
        place_in_header(snapshot, diagnostic.span()).unwrap_or_default() + &diagnostic.message,
    ];
    let labels = diagnostic.primary.iter().map(|it| it.message.clone());
    lines.extend(labels.filter(|it| !it.is_empty()));
    lines.extend(diagnostic.notes.iter().map(|it| format!("note: {it}")));
    let fixes = diagnostic.fixes.iter().map(|it| &it.message);
    let advice = diagnostic.help.iter().chain(fixes);
    lines.extend(advice.map(|it| format!("help: {it}")));
    Vec::from_iter(lines.iter().map(|it| escape(it))).join("\n")
}

/// Such as `in list.h, line 3: `, since the editor marks only the `#include`.
fn place_in_header(snapshot: &Snapshot, span: Span) -> Option<String> {
    if snapshot.is_in_main_file(span) {
        return None;
    }
    let place = snapshot.sources.location(span)?;
    let path = &snapshot.sources.file(place.file).name;
    let name = path.rsplit(std::path::is_separator).next()?;
    Some(format!("in {name}, line {}: ", place.line))
}
