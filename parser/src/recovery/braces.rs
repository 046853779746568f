//! Finding a missing or extra brace.
//!
//! Without its `}`, a block swallows what follows, and the parser fails only at the next function
//! or at the end of the file. So braces are counted first, function by function. If they do not
//! match, every way of adding or removing one is ranked by how well the result agrees with the
//! indentation, and the best one that also parses is taken.

use std::ops::Range;

use atomc_diagnostics::{Diagnostic, Fix, Span};
use atomc_lexer::TokenKind as T;

use super::Recovery;
use super::layout::{Spot, disagreement};
use super::repair::Splice;
use super::trial::WHOLE;
use crate::errors::repair as errors;

/// How many braces may be added or removed in one function.
const MOST_EDITS: usize = 8;

/// Ranking takes time for each edit and token. In a huge function only some edits are ranked.
const RANKING_BUDGET: usize = 4_000_000;

impl Recovery<'_> {
    /// Makes the braces match from the current token up to the next function definition.
    pub(super) fn repair_braces(&mut self) {
        let start = self.parser.position;
        self.balanced_until = self.next_function(start);
        for _ in 0..MOST_EDITS {
            let chunk = start..self.balanced_until;
            let surplus = self.surplus(chunk.clone(), T::LeftBrace, T::RightBrace);
            if surplus == 0 || self.budget == 0 {
                break;
            }
            let Some((splice, is_sure)) = self.best_brace_edit(chunk.clone(), surplus) else {
                break;
            };
            // A string that was never closed may have swallowed the brace.
            if !self.parser.tokens[chunk.clone()]
                .iter()
                .any(|it| it.kind == T::Error)
            {
                self.reports
                    .push(self.describe_brace(&splice, start, is_sure));
            }
            if !is_sure {
                self.lose_names(chunk.clone());
                self.doubt(splice.range.clone());
            }
            let end = chunk.end + splice.with.len() - splice.range.len();
            self.splice_all(vec![splice]);
            self.balanced_until = end;
            self.mistakes += 1;
        }
        self.balanced_until = self.balanced_until.max(start + 1);
        self.parser.move_to(start);
    }

    /// The next header of a function definition that is indented no more than token `start`.
    fn next_function(&self, start: usize) -> usize {
        let last = self.parser.tokens.len() - 1;
        let is_next = |&at: &usize| {
            matches!(
                self.kind(at - 1),
                T::Semicolon | T::LeftBrace | T::RightBrace
            ) && self.is_function_header(at)
                && self.starts_line(at)
                && self.indentation(at) <= self.indentation(start)
        };
        (start + 1..last).find(is_next).unwrap_or(last)
    }

    fn is_function_header(&self, at: usize) -> bool {
        let is_word = |&it: &usize| {
            matches!(self.kind(it), T::Identifier | T::Star)
                || self.parser.starts_type(self.token(it))
        };
        let open = at + (at..).take_while(is_word).count();
        open >= at + 2
            && self.kind(open - 1) == T::Identifier
            && self
                .after_parentheses(open)
                .is_some_and(|it| self.kind(it) == T::LeftBrace)
    }

    fn surplus(&self, chunk: Range<usize>, opener: T, closer: T) -> isize {
        let weight = |at| match self.kind(at) {
            kind if kind == opener => 1,
            kind if kind == closer => -1,
            _ => 0,
        };
        chunk.map(weight).sum()
    }

    /// The best edit, and whether the indentation leaves no doubt of it.
    fn best_brace_edit(&mut self, chunk: Range<usize>, surplus: isize) -> Option<(Splice, bool)> {
        let spots: Vec<Spot> = chunk.clone().map(|at| self.spot(at)).collect();
        let is_indented = spots
            .iter()
            .any(|spot| spot.indentation > Some(self.indentation(chunk.start)));
        let mut edits = self.brace_edits(chunk.clone(), surplus);
        let affordable = (RANKING_BUDGET / chunk.len()).max(2);
        if edits.len() > affordable {
            let suspect = chunk.start + first_disagreement(&spots);
            edits.sort_by_key(|edit| edit.range.start.abs_diff(suspect));
            edits.truncate(affordable);
        }
        self.budget = self.budget.saturating_sub(edits.len() * chunk.len() / 8);
        let rank = |edit: &Splice| match is_indented {
            true => disagreement(edited(&spots, edit, chunk.start)),
            false => 0,
        };
        let mut ranked: Vec<_> = edits.into_iter().map(|edit| (rank(&edit), edit)).collect();
        ranked.sort_by_key(|&(rank, _)| rank);

        let window: Vec<usize> = chunk.collect();
        let mut best: Option<(usize, u32, Splice)> = None;
        for (rank, edit) in ranked {
            let names = self.parser.names.snapshot();
            let reach = self
                .trial(&window, std::slice::from_ref(&edit), names)
                .reach;
            if best.as_ref().is_none_or(|(furthest, ..)| reach > *furthest) {
                best = Some((reach, rank, edit));
            }
            if reach == WHOLE || self.budget == 0 {
                break;
            }
        }
        let (_, rank, edit) = best?;
        let is_between_statements = matches!(
            self.kind_before(edit.range.start),
            T::Semicolon | T::RightBrace | T::RightParen | T::Else
        );
        Some((edit, is_indented && rank == 0 && is_between_statements))
    }

    /// Every edit that lessens the imbalance, the likeliest first.
    fn brace_edits(&self, chunk: Range<usize>, surplus: isize) -> Vec<Splice> {
        let (spare, lacking) = match surplus > 0 {
            true => (T::LeftBrace, T::RightBrace),
            false => (T::RightBrace, T::LeftBrace),
        };
        let mut edits = Vec::new();
        // A brace may have been typed for another bracket, or the other way round.
        for (opener, closer) in [
            (T::LeftParen, T::RightParen),
            (T::LeftBracket, T::RightBracket),
        ] {
            if self.surplus(chunk.clone(), opener, closer) == -surplus.signum() {
                let (like_spare, like_lacking) = if surplus > 0 {
                    (opener, closer)
                } else {
                    (closer, opener)
                };
                edits.extend(self.each_replaced(chunk.clone(), spare, &[like_spare]));
                edits.extend(self.each_replaced(chunk.clone(), like_lacking, &[lacking]));
            }
        }
        if surplus.abs() >= 2 {
            edits.extend(self.each_replaced(chunk.clone(), spare, &[lacking]));
        }
        let gaps = chunk.start + 1..=chunk.end;
        let insert = |at| self.insert(at, &[lacking]);
        if surplus > 0 {
            edits.extend(gaps.rev().filter(|&at| self.could_close(at)).map(insert));
        } else {
            edits.extend(gaps.filter(|&at| self.could_open(at)).map(insert));
        }
        edits.extend(self.each_replaced(chunk, spare, &[]));
        edits
    }

    fn each_replaced(&self, chunk: Range<usize>, kind: T, with: &[T]) -> Vec<Splice> {
        let places = chunk.rev().filter(|&at| self.kind(at) == kind);
        places.map(|at| self.replace(at..at + 1, with)).collect()
    }

    fn could_close(&self, at: usize) -> bool {
        matches!(
            self.kind(at - 1),
            T::Semicolon | T::LeftBrace | T::RightBrace
        ) || matches!(self.kind(at), T::Semicolon | T::Comma | T::RightParen)
            || self.starts_line(at)
    }

    fn could_open(&self, at: usize) -> bool {
        use T::*;
        let is_tagged = |kind| matches!(kind, Struct | Union | Enum);
        let before = self.kind(at - 1);
        let follows_header = matches!(before, RightParen | Else | Do | Colon)
            || is_tagged(before)
            || is_tagged(self.kind_before(at - 1));
        let is_in_header = before == Equal && self.kind_before(at.saturating_sub(2)) == LeftParen;
        let is_in_list = matches!(before, Equal | Comma) && !is_in_header
            || before == LeftBrace && matches!(self.kind_before(at - 1), Equal | Comma | LeftBrace);
        is_in_list || follows_header && self.kind(at) != LeftBrace
    }

    fn describe_brace(&self, splice: &Splice, start: usize, is_sure: bool) -> Diagnostic {
        let (at, span) = (splice.range.start, self.span_of(&splice.range));
        let fix = |message: &str| Fix::guess(message).sure_if(is_sure);
        match (
            splice.range.is_empty(),
            splice.with.first().map(|it| it.kind),
        ) {
            (true, Some(T::RightBrace)) => {
                let opener = self.innermost_opener(start..at).unwrap_or(start);
                let (place, text) = self.closing_line(at, opener);
                errors::missing_close_brace(span, self.token(opener).span)
                    .fix(fix("add `}`").edit(place, text))
            }
            (true, _) => errors::missing_open_brace(&self.quote(at - 1), span)
                .fix(fix("add `{`").edit(span, " {")),
            (false, None) => {
                errors::extra_brace(self.kind(at).text(), span).fix(fix("remove it").edit(span, ""))
            }
            (false, Some(kind)) => errors::wrong(kind.text(), &self.quote(at), span)
                .fix(fix(&format!("write `{}`", kind.text())).edit(span, kind.text())),
        }
    }

    fn innermost_opener(&self, before: Range<usize>) -> Option<usize> {
        let mut depth = 0;
        before.rev().find(|&at| {
            depth -= self.surplus(at..at + 1, T::LeftBrace, T::RightBrace);
            depth < 0
        })
    }

    /// Where and how to type a `}` before token `at`: on a line of its own if the `{` is on another.
    fn closing_line(&self, at: usize, opener: usize) -> (Span, String) {
        let sources = self.parser.sources;
        let gap = sources.resolve(self.span_of(&(at..at)));
        let is_own_line = self.line(opener) != self.line(at - 1) || opener + 1 == at;
        let (Some(file), true) = (sources.file_of(self.token(opener).span), is_own_line) else {
            return (gap, "}".to_owned());
        };
        let first_line = sources.file(file).line(self.line(opener));
        let margin = first_line
            .iter()
            .take_while(|byte| matches!(byte, b' ' | b'\t'));
        let margin: String = margin.map(|&byte| char::from(byte)).collect();
        let between = sources.text(gap.to(sources.resolve(self.token(at).span).before()));
        let rest = between
            .split(|byte| matches!(byte, b'\n' | b'\r'))
            .next()
            .unwrap_or_default();
        let comment = if rest.trim_ascii_start().starts_with(b"//") {
            rest.len() as u32
        } else {
            0
        };
        (
            Span::new(gap.end + comment, gap.end + comment),
            format!("\n{margin}}}"),
        )
    }

    fn spot(&self, at: usize) -> Spot {
        let is_label = self.kind(at + 1) == T::Colon;
        Spot {
            kind: self.kind(at),
            indentation: (self.starts_line(at) && !is_label).then(|| self.indentation(at)),
        }
    }
}

/// `spots`, which begin at token `offset`, as they would be after `edit`.
fn edited(spots: &[Spot], edit: &Splice, offset: usize) -> impl Iterator<Item = Spot> {
    let (before, rest) = spots.split_at(edit.range.start - offset);
    let (replaced, after) = rest.split_at(edit.range.len());
    let indentation = replaced.first().and_then(|spot| spot.indentation);
    let new = edit.with.iter().map(move |token| Spot {
        kind: token.kind,
        indentation,
    });
    before
        .iter()
        .copied()
        .chain(new)
        .chain(after.iter().copied())
}

/// The length of the longest prefix whose indentation is flawless.
fn first_disagreement(spots: &[Spot]) -> usize {
    let lengths: Vec<usize> = (0..spots.len()).collect();
    lengths.partition_point(|&length| disagreement(spots[..length].iter().copied()) == 0)
}
