//! An error or warning as a value, and the list that collects them.

use crate::{Code, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

impl Severity {
    pub fn word(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
        }
    }
}

/// A remark on a stretch of source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub span: Span,
    pub message: String,
}

/// Replaces `span` by `text`. An empty span inserts; an empty text deletes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    /// `text`, which starts at the offset `start`, after `edits`. `None` unless they lie within
    /// it, in order.
    pub fn apply_all(edits: &[Edit], text: &[u8], start: u32) -> Option<Vec<u8>> {
        let (mut edited, mut done) = (Vec::with_capacity(text.len()), 0);
        for edit in edits {
            edited.extend(text.get(done..edit.span.start.checked_sub(start)? as usize)?);
            edited.extend(edit.text.bytes());
            done = (edit.span.end - start) as usize;
        }
        edited.extend(text.get(done..)?);
        Some(edited)
    }
}

/// A way to correct the mistake.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub message: String,
    pub edits: Vec<Edit>,
    /// Whether this is surely what the writer meant, so that `atomc fix` may apply it.
    pub sure: bool,
}

impl Fix {
    pub fn sure(message: impl Into<String>) -> Fix {
        Fix::guess(message).sure_if(true)
    }

    pub fn guess(message: impl Into<String>) -> Fix {
        Fix {
            message: message.into(),
            edits: Vec::new(),
            sure: false,
        }
    }

    /// Makes a guess sure, if the circumstances leave no doubt.
    pub fn sure_if(self, sure: bool) -> Fix {
        Fix { sure, ..self }
    }

    pub fn edit(mut self, span: Span, text: impl Into<String>) -> Fix {
        let text = text.into();
        self.edits.push(Edit { span, text });
        self
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    /// Whether this is a warning that `gcc -Wall -Wextra` does not give.
    pub is_advice: bool,
    pub code: &'static Code,
    pub message: String,
    /// Where the fix belongs. `None` for a fault with no place, such as an unreadable file.
    pub primary: Option<Label>,
    pub secondary: Vec<Label>,
    pub notes: Vec<String>,
    pub help: Option<String>,
    pub fixes: Vec<Fix>,
}

impl Diagnostic {
    pub fn error(code: &'static Code, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity: Severity::Error,
            is_advice: false,
            code,
            message: message.into(),
            primary: None,
            secondary: Vec::new(),
            notes: Vec::new(),
            help: None,
            fixes: Vec::new(),
        }
    }

    pub fn warning(code: &'static Code, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity: Severity::Warning,
            ..Diagnostic::error(code, message)
        }
    }

    /// A warning of our own. A bare `-Werror` leaves it, so that what builds with gcc builds here.
    pub fn advice(code: &'static Code, message: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(code, message).advice_if(true)
    }

    pub fn advice_if(self, is_advice: bool) -> Diagnostic {
        Diagnostic { is_advice, ..self }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The place of the primary label, or [`Span::NOWHERE`].
    pub fn span(&self) -> Span {
        (self.primary.as_ref()).map_or(Span::NOWHERE, |label| label.span)
    }

    pub fn primary(mut self, span: Span, message: impl Into<String>) -> Diagnostic {
        let message = message.into();
        self.primary = Some(Label { span, message });
        self
    }

    pub fn secondary(mut self, span: Span, message: impl Into<String>) -> Diagnostic {
        if span != Span::NOWHERE {
            let message = message.into();
            self.secondary.push(Label { span, message });
        }
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Diagnostic {
        self.help = Some(help.into());
        self
    }

    pub fn fix(mut self, fix: Fix) -> Diagnostic {
        self.fixes.push(fix);
        self
    }
}

/// The diagnostics of one compilation, in the order in which they were found.
#[derive(Debug, Default)]
pub struct Diagnostics {
    list: Vec<Diagnostic>,
    errors: usize,
}

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        if diagnostic.is_error() {
            self.errors += 1;
        }
        self.list.push(diagnostic);
    }

    pub fn error_count(&self) -> usize {
        self.errors
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    pub fn retain(&mut self, keep: impl FnMut(&Diagnostic) -> bool) {
        self.list.retain(keep);
        self.errors = self.list.iter().filter(|it| it.is_error()).count();
    }

    /// Keeps only the first `length`, and returns the others.
    pub fn split_off(&mut self, length: usize) -> Vec<Diagnostic> {
        let rest = self.list.split_off(length);
        self.errors -= rest.iter().filter(|it| it.is_error()).count();
        rest
    }

    pub fn as_slice(&self) -> &[Diagnostic] {
        &self.list
    }

    pub fn into_vec(self) -> Vec<Diagnostic> {
        self.list
    }
}
