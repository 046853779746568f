//! `#if` and its kin, which choose the text that is compiled (C11 6.10.1).
//!
//! Each open `#if` has an entry on a stack. Text that is left out is still searched for comments,
//! since one may hide an `#endif`, but only its conditional directives are heeded.

use atomc_diagnostics::Span;

use super::Preprocessor;
use crate::scan::Scanner;
use crate::{Symbol, TokenKind, errors};

pub(super) struct Conditional {
    opening: Span,
    state: State,
    else_span: Option<Span>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// No condition has held yet.
    Searching,
    Compiling,
    /// A branch was compiled, or the whole conditional lies in text that is left out.
    Done,
}

/// Whether a file is one `#ifndef NAME … #endif` and nothing else. While `NAME` is defined, such
/// a file need not be opened again. The numbers count the tokens passed on up to that moment.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Guard {
    Awaited(usize),
    Open(Symbol),
    Closed(Symbol, usize),
    #[default]
    Absent,
}

impl Guard {
    pub fn of_whole_file(self, emitted: usize) -> Option<Symbol> {
        match self {
            Guard::Closed(name, at) if at == emitted => Some(name),
            _ => None,
        }
    }
}

impl Preprocessor<'_> {
    pub(super) fn open_conditional(&mut self, name: &str, span: Span, scanner: &mut Scanner) {
        let state = if self.is_excluding() {
            State::Done
        } else {
            self.test(name, span, scanner)
        };
        self.file.conditionals.push(Conditional {
            opening: span,
            state,
            else_span: None,
        });
    }

    pub(super) fn continue_conditional(&mut self, name: &str, span: Span, scanner: &mut Scanner) {
        let Some(mut conditional) = self.file.conditionals.pop() else {
            return self.report(errors::conditional_without_if(name, span));
        };
        if matches!(name, "else" | "endif") && !self.is_excluding() {
            let extra = self.line(scanner);
            self.refuse_extra(name, &extra);
        }
        if self.file.conditionals.is_empty() {
            self.file.guard = match self.file.guard {
                Guard::Open(guard) if name == "endif" => Guard::Closed(guard, self.emitted()),
                _ => Guard::Absent,
            };
        }
        if name == "endif" {
            return;
        }
        if let Some(first) = conditional.else_span {
            self.report(errors::branch_after_else(name, span, first));
        }
        conditional.else_span = (name == "else").then_some(span);
        conditional.state = match conditional.state {
            State::Searching if name == "else" => State::Compiling,
            State::Searching => self.test(name, span, scanner),
            State::Compiling | State::Done => State::Done,
        };
        self.file.conditionals.push(conditional);
    }

    fn test(&mut self, name: &str, span: Span, scanner: &mut Scanner) -> State {
        scanner.is_skipping = false;
        let line = self.line(scanner);
        let holds = match name {
            "if" | "elif" => self.condition(name, span, &line),
            _ => self.macro_name(name, span, &line).is_some_and(|tested| {
                self.refuse_extra(name, &line[1..]);
                if self.file.guard == Guard::Awaited(self.emitted()) {
                    self.file.guard = Guard::Open(tested.symbol());
                }
                self.is_defined(tested.symbol()) != name.ends_with("ndef")
            }),
        };
        if holds {
            State::Compiling
        } else {
            State::Searching
        }
    }

    /// Reads on until the text is to be compiled again.
    pub(super) fn skip_excluded_text(&mut self, scanner: &mut Scanner) {
        while self.is_excluding() && !self.output.incomplete {
            scanner.is_skipping = true;
            let next = scanner.next(self.interner);
            if next.kind() == TokenKind::End {
                break;
            }
            if self.is_directive(next) {
                scanner.in_directive = true;
                let word = scanner.next(self.interner);
                let span = next.span().to(word.span());
                match self.known_directive(word) {
                    name @ ("if" | "ifdef" | "ifndef") => {
                        self.open_conditional(name, span, scanner)
                    }
                    name @ ("elif" | "elifdef" | "elifndef" | "else" | "endif") => {
                        self.continue_conditional(name, span, scanner);
                    }
                    _ => {}
                }
            }
            scanner.skip_line();
        }
        scanner.is_skipping = false;
    }

    pub(super) fn check_conditionals_closed(&mut self) {
        let is_excluding = self.is_excluding();
        if let Some(conditional) = self
            .file
            .conditionals
            .pop()
            .filter(|_| !self.output.incomplete)
        {
            self.report(errors::unclosed_conditional(conditional.opening));
            self.output.incomplete = is_excluding;
        }
    }

    fn is_excluding(&self) -> bool {
        (self.file.conditionals.last()).is_some_and(|it| it.state != State::Compiling)
    }
}
