//! Where the indentation says one thing and the grammar another.
//!
//! The compiler ignores white space; the writer does not. So when the two disagree about what
//! an `if` or a loop controls, the indentation is usually what was meant.

use atomc_diagnostics::Span;
use atomc_parser::ast::{StmtId, StmtKind};

use super::Linter;
use crate::errors;

/// The head of a branch or loop, and the one statement that it controls.
#[derive(Clone, Copy)]
struct Guard {
    keyword: &'static str,
    header: Span,
    body: StmtId,
}

impl Linter<'_> {
    /// Looks at how the statement `id` ends, and at the one after it in its block.
    #[inline]
    pub fn lint_layout(&mut self, id: StmtId, next: Option<StmtId>) {
        let mut innermost = id;
        while let Some(guard) = self.last_guard(innermost) {
            if self.is_misleading(guard, next) {
                break;
            }
            innermost = guard.body;
        }
    }

    #[inline]
    fn last_guard(&self, id: StmtId) -> Option<Guard> {
        let (keyword, header, body) = match self.ast[id].kind {
            StmtKind::If {
                arms,
                otherwise: Some(body),
            } => ("else", self.ast[arms].last()?.else_keyword?, body),
            StmtKind::If { arms, .. } => self.ast[arms]
                .last()
                .map(|arm| ("if", arm.header, arm.body))?,
            StmtKind::While { header, body, .. } => ("while", header, body),
            StmtKind::For { header, body } => ("for", self.ast[header].span, body),
            _ => return None,
        };
        let is_plain = !matches!(self.ast[body].kind, StmtKind::Block(_));
        let is_written = || {
            !self.sources.is_from_macro(header) && !self.sources.is_from_macro(self.ast[body].span)
        };
        (is_plain && is_written()).then_some(Guard {
            keyword,
            header,
            body,
        })
    }

    /// Returns whether it gave a warning.
    fn is_misleading(&mut self, guard: Guard, next: Option<StmtId>) -> bool {
        let body = self.ast[guard.body];

        let warning = if matches!(body.kind, StmtKind::Empty) {
            if !self.is_stray_semicolon(guard, next) {
                return false;
            }
            errors::empty_body(guard.keyword, body.span)
        } else if let Some(other) = self.dangling_else(guard) {
            errors::dangling_else(other, guard.header)
        } else if let Some(next) = next.filter(|&next| self.looks_guarded(guard, next)) {
            let next = self.sources.resolve(self.ast[next].span);
            self.explained.extend(self.endless.get(&body.span));
            errors::misleading_indentation(guard.keyword, guard.header, body.span, next)
        } else {
            return false;
        };
        self.warn(warning);
        true
    }

    /// A loop with an empty body is an idiom too, so there the next statement has to look like
    /// a body. A `;` on a line of its own, or left by a macro that is empty, is meant.
    fn is_stray_semicolon(&self, guard: Guard, next: Option<StmtId>) -> bool {
        let gap = self
            .sources
            .text(Span::new(guard.header.end, self.ast[guard.body].span.start));
        let looks_like_body = |next: StmtId| {
            let span = self.ast[next].span;
            matches!(self.ast[next].kind, StmtKind::Block(_))
                || self.sources.starts_line(span)
                    && self.sources.indentation(span) > self.sources.indentation(guard.header)
        };
        gap.iter().all(|byte| b" \t".contains(byte))
            && (matches!(guard.keyword, "if" | "else")
                || self.stuck_loops.contains(&self.ast[guard.body].span)
                || next.is_some_and(looks_like_body))
    }

    /// An `else` that lines up with this `if`, but belongs to the one inside it.
    fn dangling_else(&self, guard: Guard) -> Option<Span> {
        let StmtKind::If { arms, .. } = self.ast[guard.body].kind else {
            return None;
        };
        let (sources, inner) = (self.sources, self.ast[arms].first()?);
        let keyword = inner.else_keyword.filter(|&keyword| {
            guard.keyword == "if"
                && sources.starts_line(keyword)
                && sources.starts_line(inner.header)
        })?;
        let outer = sources.indentation(guard.header);
        (sources.indentation(keyword) == outer && sources.indentation(inner.header) > outer)
            .then_some(keyword)
    }

    fn looks_guarded(&self, guard: Guard, next: StmtId) -> bool {
        let (sources, body) = (self.sources, self.ast[guard.body]);
        if matches!(
            self.ast[next].kind,
            StmtKind::Empty | StmtKind::Labeled { .. } | StmtKind::Error
        ) {
            return false;
        }
        let next = sources.resolve(self.ast[next].span);
        let gap = sources.text(Span::new(body.span.end, next.start));
        if gap.iter().all(|byte| b" \t".contains(byte)) {
            let is_same_line = body.span.end <= next.start && !sources.starts_line(next);
            return is_same_line
                && matches!(body.kind, StmtKind::Expr(_))
                && sources.starts_line(guard.header);
        }
        // The white space is compared as it is written, since tabs have no certain width.
        let margin = margin_of(sources.text(Span::new(guard.header.end, body.span.start)));
        margin.is_some()
            && margin == margin_of(gap)
            && !gap.contains(&b'#')
            && sources.indentation(next) > sources.indentation(guard.header)
            && self.first_byte_of_line(guard.header).is_none_or(|byte| {
                !byte.is_ascii_whitespace() || margin.is_some_and(|it| it.starts_with(&[byte]))
            })
    }

    fn first_byte_of_line(&self, span: Span) -> Option<u8> {
        let location = self.sources.location(span)?;
        let line = self.sources.file(location.file).line(location.line);
        line.first().copied()
    }
}

/// The white space that ends `gap`, if nothing else follows its last line break.
fn margin_of(gap: &[u8]) -> Option<&[u8]> {
    let last = gap.iter().rposition(|byte| !b" \t".contains(byte))?;
    b"\r\n".contains(&gap[last]).then_some(&gap[last + 1..])
}
