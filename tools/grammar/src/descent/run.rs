//! Runs a recursive-descent parser. Its calls are frames in a vector, so depth is no danger.

use super::{Alternative, Plan};
use crate::bnf::{Nonterminal, Symbol, Terminal};
use crate::limit::Limit;
use crate::trace::{Failure, Trace, stack_text};
use crate::tree::{Move, Tree};

/// Trying alternatives again inside alternatives takes exponential time.
const STEPS: Limit = Limit::new("recursive descent", 50_000_000, "steps");

/// Parses the whole of `input`.
pub fn parse(plan: &Plan, input: &[Terminal], trace: &mut Trace) -> Result<Tree, Failure> {
    let mut parser = Parser::new(plan, input, trace);
    let (no_start, no_end) = plan.outer_messages();
    match parser.run()? {
        true if parser.cursor == input.len() => Ok(Tree::from_moves(plan.grammar, &parser.moves)),
        true => Err(parser.error(no_end)),
        false => Err(parser.error(no_start)),
    }
}

/// Calls the start symbol's predicate alone. If it returns true, tells how many tokens it consumed.
pub fn recognise(plan: &Plan, input: &[Terminal]) -> Result<Option<usize>, Failure> {
    let mut trace = Trace::off();
    let mut parser = Parser::new(plan, input, &mut trace);
    Ok(parser.run()?.then_some(parser.cursor))
}

/// One call of a predicate.
#[derive(Clone, Copy)]
struct Frame {
    nonterminal: Nonterminal,
    /// The index of the alternative being tried, and how many of its symbols have matched.
    attempt: usize,
    matched: usize,
    /// The cursor, and the number of moves, on entry.
    start: usize,
    moves_at_start: usize,
}

struct Parser<'a> {
    plan: &'a Plan<'a>,
    input: &'a [Terminal],
    trace: &'a mut Trace,
    cursor: usize,
    frames: Vec<Frame>,
    moves: Vec<Move>,
    /// How many of the alternatives being tried are in doubt.
    doubts: usize,
    /// The failure in doubt that got furthest: its cursor and its frame.
    furthest: Option<(usize, Frame)>,
}

impl<'a> Parser<'a> {
    fn new(plan: &'a Plan, input: &'a [Terminal], trace: &'a mut Trace) -> Parser<'a> {
        Parser {
            plan,
            input,
            trace,
            cursor: 0,
            frames: Vec::new(),
            moves: Vec::new(),
            doubts: 0,
            furthest: None,
        }
    }

    fn run(&mut self) -> Result<bool, Failure> {
        let grammar = self.plan.grammar;
        self.call(grammar.start());
        for step in 0.. {
            STEPS.check(step)?;
            let frame = self.frames[self.frames.len() - 1];
            let success = match self
                .alternative(frame)
                .map(|alternative| grammar.rules[alternative.rule].right.get(frame.matched))
            {
                Some(Some(&Symbol::Nonterminal(next))) => {
                    self.call(next);
                    continue;
                }
                Some(Some(&Symbol::Terminal(next))) => self.consume(next),
                Some(None) | None => self.return_from(frame),
            };
            match self.frames.last_mut() {
                None => return Ok(success),
                Some(caller) if success => caller.matched += 1,
                Some(&mut caller) => self.abandon(caller)?,
            }
        }
        unreachable!("the steps are limited")
    }

    fn alternative(&self, frame: Frame) -> Option<Alternative> {
        self.plan.alternatives[frame.nonterminal]
            .get(frame.attempt)
            .copied()
    }

    fn doubt(&self, frame: Frame) -> usize {
        usize::from(
            self.alternative(frame)
                .is_some_and(|alternative| alternative.is_in_doubt),
        )
    }

    fn record(&mut self, action: impl FnOnce() -> String) {
        let name = |frame: &Frame| {
            self.plan
                .grammar
                .nonterminal_name(frame.nonterminal)
                .to_owned()
        };
        self.trace
            .record(self.cursor, || (stack_text(&self.frames, name), action()));
    }

    fn call(&mut self, nonterminal: Nonterminal) {
        self.enter(Frame {
            nonterminal,
            attempt: 0,
            matched: 0,
            start: self.cursor,
            moves_at_start: self.moves.len(),
        });
    }

    fn enter(&mut self, frame: Frame) {
        self.frames.push(frame);
        self.doubts += self.doubt(frame);
        if let Some(alternative) = self.alternative(frame) {
            let grammar = self.plan.grammar;
            self.record(|| format!("try {}", grammar.rule_text(alternative.rule)));
        }
    }

    fn consume(&mut self, terminal: Terminal) -> bool {
        let found = self.input.get(self.cursor) == Some(&terminal);
        let name = self.plan.grammar.terminal_name(terminal);
        self.record(|| format!("consume({name}) is {found}"));
        if found {
            self.cursor += 1;
            self.moves.push(Move::Shift(terminal));
        }
        found
    }

    /// True if the alternative has matched to its end, false if none is left.
    fn return_from(&mut self, frame: Frame) -> bool {
        let matched = self.alternative(frame);
        self.moves
            .extend(matched.map(|alternative| Move::Reduce(alternative.rule)));
        let name = self.plan.grammar.nonterminal_name(frame.nonterminal);
        self.record(|| format!("{name} is {}", matched.is_some()));
        self.doubts -= self.doubt(frame);
        self.frames.pop();
        matched.is_some()
    }

    /// Gives up the alternative of `frame`, whose next symbol has failed.
    fn abandon(&mut self, frame: Frame) -> Result<(), Failure> {
        if self.cursor > frame.start {
            if self.doubts == 0 {
                return Err(self.error(self.message(frame)));
            }
            if self
                .furthest
                .is_none_or(|(position, _)| position < self.cursor)
            {
                self.furthest = Some((self.cursor, frame));
            }
            self.record(|| format!("go back to token {}", frame.start + 1));
        }
        self.cursor = frame.start;
        self.moves.truncate(frame.moves_at_start);
        self.doubts -= self.doubt(frame);
        self.frames.pop();
        self.enter(Frame {
            attempt: frame.attempt + 1,
            matched: 0,
            ..frame
        });
        Ok(())
    }

    fn message(&self, frame: Frame) -> String {
        self.plan.message(
            self.plan.alternatives[frame.nonterminal][frame.attempt].rule,
            frame.matched,
        )
    }

    fn error(&mut self, message: String) -> Failure {
        let further = self
            .furthest
            .filter(|&(position, _)| position > self.cursor);
        let (position, message) = further.map_or((self.cursor, message), |(position, frame)| {
            (position, self.message(frame))
        });
        self.record(|| format!("error: {message}"));
        Failure::Missing { position, message }
    }
}
