//! What to do about a syntax error: find the mistake, report it, and read on as if it were repaired.
//!
//! A parser stops at the first token that cannot be right, but the mistake is often earlier, and
//! skipping ahead from there loses declarations and breeds more errors. So we look for a
//! *repair*, after Burke and Fisher: a small edit of the tokens, such as inserting a `;`, with
//! which the parser gets well past the trouble. The likeliest edit that works is both the
//! diagnosis and the fix, and parsing goes on with the edited tokens.
//!
//! - [`division`] and [`braces`] go first, since a lost brace shows only far from where it was lost.
//! - [`recognise`] knows a few mistakes at sight, with [`cpp`], [`habits`], [`prose`],
//!   [`statement`] and [`stray_else`].
//! - [`candidates`] lists edits, [`trial`] tries them, and [`describe`] words the winner.
//! - [`discard`] is the last resort: it drops one statement.
//! - [`doubt`] keeps the checker away from the places where a repair is only a guess.

mod braces;
mod candidates;
mod cpp;
mod describe;
mod discard;
mod division;
mod doubt;
mod foreign;
mod habits;
mod layout;
mod macros;
mod prose;
mod recognise;
mod repair;
mod resume;
mod role;
mod statement;
mod stray_else;
mod tokens;
mod trial;

use atomc_diagnostics::{Diagnostic, Diagnostics, Span};
use atomc_lexer::TokenKind as T;
use rustc_hash::FxHashSet;

use crate::ast::{Ast, Sizes};
use crate::cursor::Parser;
use crate::failure::{Expected, Failure};
use crate::names::Scope;

/// After this many mistakes without a sure repair in one file, the rest of it is not read.
const MAX_MISTAKES: usize = 100;

/// How many tokens all trials together may read. Past that, statements are simply dropped.
const TRIAL_BUDGET: usize = 8_000_000;

/// An item is parsed again after each of its mistakes. Past this many tokens of that, the rest of
/// the file is not read either.
const MAX_REREAD: usize = 4_000_000;

/// A repair may reach back into the item before the failing one, if that is no longer than this.
const SHORT_ITEM: usize = 200;

struct Recovery<'a> {
    parser: Parser<'a>,
    reports: Vec<Diagnostic>,
    /// The places whose meaning is not known, because a repair was a guess.
    doubts: Vec<Span>,
    /// How many mistakes had no sure repair.
    mistakes: usize,
    /// How many tokens have been read again.
    reread: usize,
    /// How many lines have ended where a `;` was expected.
    missing_semicolons: usize,
    budget: usize,
    /// Braces are known to match up to this token.
    balanced_until: usize,
}

/// The state between two items, to come back to once the tokens are edited.
#[derive(Clone, Copy)]
struct Checkpoint {
    position: usize,
    scope: Scope,
    sizes: Sizes,
    complaints: usize,
}

/// Parses a file that has mistakes, and reports them.
pub(crate) fn parse(parser: Parser<'_>, diagnostics: &mut Diagnostics) -> Ast {
    let mut recovery = Recovery {
        parser,
        reports: Vec::new(),
        doubts: Vec::new(),
        mistakes: 0,
        reread: 0,
        missing_semicolons: 0,
        budget: TRIAL_BUDGET,
        balanced_until: 0,
    };
    if let Some(marker) = recovery.merge_conflict() {
        // Whatever else is wrong in the file may be so in only one of the versions.
        let sources = recovery.parser.sources;
        diagnostics.retain(|it| sources.file_of(it.span()) != sources.file_of(marker));
        recovery
            .reports
            .push(crate::errors::statement::merge_conflict(marker));
        return recovery.finish(diagnostics);
    }
    recovery.doubt_bad_tokens();
    recovery.restore_divisions();
    recovery.unit();
    recovery.parser.check_tree();
    recovery.mark_doubtful_nodes();
    recovery.finish(diagnostics)
}

impl Recovery<'_> {
    fn unit(&mut self) {
        let mut previous: Option<Checkpoint> = None;
        while !self.parser.at(T::End) {
            if self.mistakes >= MAX_MISTAKES || self.reread > MAX_REREAD {
                return self.lose_names(self.parser.position..self.parser.tokens.len());
            }
            if self.parser.position >= self.balanced_until {
                self.repair_braces();
                continue;
            }
            let current = self.checkpoint();
            if let Ok(item) = self.parser.item() {
                self.parser.ast.items.extend(item);
                previous = Some(current);
                continue;
            }
            let near = |before: &Checkpoint| current.position - before.position <= SHORT_ITEM;
            // To resume within this item, no repair before it may move it.
            let is_costly = self.reread > resume::CHEAP_REREAD;
            let restart = previous.take().filter(|it| near(it) && !is_costly);
            let restart = restart.unwrap_or(current);
            self.reread += self.parser.position - restart.position;
            self.repair(restart.position, current.position);
            if is_costly {
                self.repair_rest_of_item(current.position);
            }
            self.rewind(restart);
        }
    }

    /// Edits the tokens, from `first` on, to get past the failure in the item at `item`.
    fn repair(&mut self, first: usize, item: usize) {
        let mut failure = std::mem::take(&mut self.parser.failure);
        failure.statement.get_or_insert(item);
        if let Expected::Expression("operand") = failure.expected {
            failure.expected = Expected::Expression(self.role_of_expression(&failure));
        }
        self.parser.trail.skipped = failure.sound.clone();
        self.mistakes += 1;
        if let Expected::Nothing(refusal) = &failure.expected {
            self.reports.push(Diagnostic::clone(refusal));
            return self.discard(&failure);
        }
        if self.recognise(&failure) {
            return;
        }
        match self.best_repair(&failure, first) {
            Some(repair) => {
                if repair.sure {
                    self.mistakes -= 1;
                }
                let report = self.describe(&repair, &failure);
                self.report(report, &failure);
                self.apply(repair, &failure);
            }
            None => {
                self.report(self.describe_failure(&failure), &failure);
                self.discard(&failure);
            }
        }
    }

    /// Reports a mistake, unless it follows from bad text that has been reported already.
    fn report(&mut self, report: Option<Diagnostic>, failure: &Failure) {
        let around = self.clause_around(failure.at.saturating_sub(1)..failure.at);
        let last = (around.end + 1).min(self.parser.tokens.len());
        let line = self.line(failure.at);
        let is_bad = |index: usize| {
            self.kind(index) == T::Error && (index <= failure.at || self.line(index) == line)
        };
        if !(around.start..last).any(is_bad) {
            self.reports.extend(report);
        }
    }

    fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            position: self.parser.position,
            scope: self.parser.names.open_scope(),
            sizes: self.parser.ast.sizes(),
            complaints: self.parser.complaints.len(),
        }
    }

    fn rewind(&mut self, checkpoint: Checkpoint) {
        self.parser.names.close_scope(checkpoint.scope);
        self.parser.trail.skipped.clear();
        self.parser.ast.truncate(checkpoint.sizes);
        self.parser
            .heights
            .truncate(self.parser.ast.expressions.len());
        self.parser.complaints.truncate(checkpoint.complaints);
        self.parser.move_to(checkpoint.position);
    }

    /// A second syntax error on one line is seldom a second mistake, so only the first is kept.
    fn finish(self, diagnostics: &mut Diagnostics) -> Ast {
        let Parser {
            mut ast,
            mut complaints,
            sources,
            ..
        } = self.parser;
        complaints.sort_by_key(|it| sources.resolve(it.span()).end);
        let mut lines = FxHashSet::default();
        let (operators, mut reports): (Vec<_>, Vec<_>) = self
            .reports
            .into_iter()
            .partition(foreign::is_about_operator);
        reports.extend(complaints.into_iter().chain(operators));
        for report in reports {
            let span = report.span();
            if !report.is_error() || lines.insert((sources.file_of(span), sources.line(span))) {
                diagnostics.push(report);
            }
        }
        ast.damaged = diagnostics.has_errors();
        debug_assert!(ast.damaged || self.mistakes == 0, "a repair is unreported");
        ast
    }
}

impl Failure {
    /// Where the failing statement, field or item begins.
    fn start(&self) -> usize {
        self.statement.unwrap_or(self.at)
    }
}
