//! What every parser here has in common: the record of its steps, and the way it fails.

use crate::bnf::{RuleId, Terminal};
use crate::limit::Limit;

pub const STEPS: Limit = Limit::new("the trace", 10_000, "steps");

/// A deeper stack is shown by its top only.
const SHOWN_DEPTH: usize = 24;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    /// The top is on the right.
    pub stack: String,
    /// How many tokens have been read.
    pub position: usize,
    pub action: String,
    /// The cells of the table that chose the action, by row and column as the table is shown.
    pub cells: Vec<(usize, usize)>,
    pub growth: Option<Growth>,
}

/// What a step of a table-driven parser does to the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Growth {
    Shift(Terminal),
    Reduce(RuleId),
    /// Gives children to the leftmost leaf that still waits.
    Expand(RuleId),
    /// That leaf is the next token.
    Match,
}

#[derive(Debug)]
pub struct Trace {
    pub steps: Vec<Step>,
    /// Whether there were more steps than are kept.
    pub is_cut: bool,
    room: usize,
}

impl Trace {
    pub fn on() -> Trace {
        Trace {
            room: STEPS.most,
            ..Trace::off()
        }
    }

    pub fn off() -> Trace {
        Trace {
            steps: Vec::new(),
            is_cut: false,
            room: 0,
        }
    }

    pub(crate) fn has_room(&self) -> bool {
        self.steps.len() < self.room
    }

    /// `describe` gives the stack and the action, and is only called if they will be kept.
    pub(crate) fn record(&mut self, position: usize, describe: impl FnOnce() -> (String, String)) {
        if self.has_room() {
            let (stack, action) = describe();
            self.steps.push(Step {
                stack,
                position,
                action,
                cells: Vec::new(),
                growth: None,
            });
        } else {
            self.is_cut = self.room > 0;
        }
    }

    /// The step that was just recorded, if it was kept.
    pub(crate) fn latest(&mut self) -> Option<&mut Step> {
        self.steps.last_mut().filter(|_| !self.is_cut)
    }
}

pub(crate) fn stack_text<Entry>(stack: &[Entry], describe: impl Fn(&Entry) -> String) -> String {
    let hidden = stack.len().saturating_sub(SHOWN_DEPTH);
    let ellipsis = (hidden > 0).then(|| "…".to_owned());
    ellipsis
        .into_iter()
        .chain(stack[hidden..].iter().map(describe))
        .collect::<Vec<_>>()
        .join(" ")
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The token at `position`, counted from 0, cannot come next.
    Syntax {
        position: usize,
        expected: Vec<Terminal>,
    },
    /// Recursive descent found something missing at `position`, and has words for it.
    Missing {
        position: usize,
        message: String,
    },
    Limit(Limit),
}

impl Failure {
    /// How many tokens were read before it.
    pub fn position(&self) -> Option<usize> {
        match self {
            Failure::Syntax { position, .. } | Failure::Missing { position, .. } => Some(*position),
            Failure::Limit(_) => None,
        }
    }
}

impl From<Limit> for Failure {
    fn from(limit: Limit) -> Failure {
        Failure::Limit(limit)
    }
}
