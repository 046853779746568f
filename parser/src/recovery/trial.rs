//! Trying a repair: parse a copy of the edited tokens, and see how far the parser gets.

use std::cmp::Reverse;

use atomc_lexer::{Symbol, Token, TokenKind as T};

use super::Recovery;
use super::repair::{Cause, FAR_FETCHED, Repair, Splice};
use crate::cursor::Parser;
use crate::failure::{Expected, Failure};
use crate::names::Names;

/// A repair is as good as can be told if the parser gets this many tokens past the failure.
const HORIZON: usize = 40;

/// What a repair costs for each complaint that the parser makes under it.
const COMPLAINT_COST: u32 = 30;

/// A repair that costs no more is so telling that complaints do not count against it.
const TELLING: u32 = 4;

/// A mistake that is made more often than this in one file is a habit.
const HABIT: usize = 5;

/// The parser read all that it was given.
pub(super) const WHOLE: usize = usize::MAX;

pub(super) struct Outcome {
    /// The token at which the parser failed, as an index into the unedited list, or [`WHOLE`].
    pub reach: usize,
    pub complaints: u32,
}

impl Recovery<'_> {
    /// The repair that gets furthest, and of those the cheapest. It is of use only if it gets
    /// beyond the failing line, where any further trouble can be a mistake of its own.
    pub(super) fn best_repair(&mut self, failure: &Failure, first: usize) -> Option<Repair> {
        let window = self.window(failure, first);
        if let Some(repair) = self.another_semicolon(failure, &window) {
            return Some(repair);
        }
        let mut candidates = self.candidates(failure, first);
        candidates.retain(|repair| repair.splices.iter().all(|it| is_within(it, &window)));
        candidates.sort_by_key(|repair| repair.cost);

        let mut best: Option<((usize, Reverse<u32>), Repair)> = None;
        for repair in candidates {
            let at_best = (WHOLE, Reverse(repair.cost));
            if self.budget == 0 || best.as_ref().is_some_and(|(score, _)| *score >= at_best) {
                break;
            }
            let mut names = self.parser.names.snapshot();
            if let Cause::AsType(at, meaning) = repair.cause {
                names.declare_for_good(self.token(at).symbol(), meaning);
            }
            let Outcome { reach, complaints } = self.trial(&window, &repair.splices, names);
            let penalty = if repair.cost > TELLING {
                complaints * COMPLAINT_COST
            } else {
                0
            };
            let score = (reach, Reverse(repair.cost + penalty));
            if best.as_ref().is_none_or(|(other, _)| score > *other) {
                best = Some((score, repair));
            }
        }
        let ((reach, _), repair) = best?;
        let is_credible =
            reach == WHOLE || repair.cost < FAR_FETCHED || repair.cause == Cause::Garbled;
        // What is inserted before the first token of a line belongs to the line above.
        let ends_line_above = repair.sure
            && repair.cause == Cause::Missing
            && repair.splices[0].range.start == failure.at
            && self.starts_line(failure.at);
        let is_clear = is_credible
            && reach > failure.at + 1
            && (reach == WHOLE
                || self.line(reach) > self.line(failure.at)
                || ends_line_above
                || repair.cost <= TELLING);
        is_clear.then_some(repair)
    }

    /// Someone who has left out the `;` of many lines has done so once more. Were all other edits
    /// tried, each would fail on the next line too, at great cost.
    fn another_semicolon(&mut self, failure: &Failure, window: &[usize]) -> Option<Repair> {
        let at = failure.at;
        if !matches!(failure.expected, Expected::Token(T::Semicolon, _)) || !self.starts_line(at) {
            return None;
        }
        self.missing_semicolons += 1;
        let is_lone_word = at == failure.start() + 1;
        if self.missing_semicolons <= HABIT || is_lone_word {
            return None;
        }
        let (splices, budget) = (vec![self.insert(at, &[T::Semicolon])], self.budget);
        let reach = self
            .trial(window, &splices, self.parser.names.snapshot())
            .reach;
        self.budget = budget;
        (reach == WHOLE || self.line(reach) > self.line(at)).then_some(Repair {
            cause: Cause::Missing,
            splices,
            cost: 0,
            sure: true,
        })
    }

    /// The tokens worth parsing again: from `first` to the horizon, less the earlier statements of
    /// the enclosing blocks. So a trial takes no longer in a long function than in a short one.
    fn window(&self, failure: &Failure, mut first: usize) -> Vec<usize> {
        let mut window = Vec::new();
        for sound in failure.sound.iter().rev() {
            window.extend(first..sound.start);
            first = sound.end;
        }
        window.extend(first..(failure.at + HORIZON).min(self.parser.tokens.len() - 1));
        window
    }

    /// Parses the tokens at the indices in `window`, edited by `splices`.
    pub(super) fn trial(&mut self, window: &[usize], splices: &[Splice], names: Names) -> Outcome {
        let (tokens, origins) = self.edited(window, splices);
        self.budget = self
            .budget
            .saturating_sub(tokens.len() + self.parser.interner.count() / 256);
        let real = &self.parser;
        let mut parser =
            Parser::with_names(&tokens, real.sources, real.interner, real.syntax, names);
        let result = parser.unit();
        parser.check_tree();
        // Near the end of a window, the parser may fail only because the rest is cut off.
        let is_cut = origins[origins.len() - 1] < real.tokens.len() - 1;
        let is_whole = result.is_ok() || is_cut && parser.failure.at + 2 >= tokens.len();
        Outcome {
            reach: if is_whole {
                WHOLE
            } else {
                origins[parser.failure.at]
            },
            complaints: parser.complaints.len() as u32,
        }
    }

    /// The edited tokens, and for each the index that it had or was inserted at.
    fn edited(&self, window: &[usize], splices: &[Splice]) -> (Vec<Token>, Vec<usize>) {
        let end = window.last().map_or(0, |last| last + 1);
        let mut tokens = Vec::with_capacity(window.len() + 8);
        let mut origins = Vec::with_capacity(window.len() + 8);
        let mut splices = splices.iter().peekable();
        let mut deleted_until = 0;
        for &index in window.iter().chain([&end]) {
            while let Some(splice) = splices.next_if(|splice| splice.range.start <= index) {
                tokens.extend(&splice.with);
                deleted_until = splice.range.end;
            }
            if index == end {
                tokens.push(Token::new(T::End, self.token(end).span, Symbol::EMPTY));
            } else if index >= deleted_until {
                tokens.push(self.parser.tokens[index]);
            }
            origins.resize(tokens.len(), index);
        }
        (tokens, origins)
    }
}

fn is_within(splice: &Splice, window: &[usize]) -> bool {
    let has = |index: usize| window.binary_search(&index).is_ok();
    let start = splice.range.start;
    splice.range.clone().all(has) && (has(start) || window.last().is_some_and(|it| it + 1 == start))
}
