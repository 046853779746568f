//! What the walk over a function knows at each point, for the warnings to ask about.

use std::mem;

use atomc_diagnostics::{Diagnostic, Span};
use rustc_hash::FxHashSet;

use crate::lints::counter::Counter;
use crate::lints::input::Input;
use crate::lints::reals::Reals;
use crate::tree::{Body, FunctionId, LabelId, LocalId, PlaceId, ValueId};

/// Counts stores. Zero is before them all.
pub(in crate::lints) type Time = u32;

/// What is known at the point of a function that the walk has reached.
#[derive(Debug, Default)]
pub(in crate::lints) struct Flow {
    pub function: Option<FunctionId>,
    pub is_reachable: bool,
    pub stores_to_parameter: bool,
    pub is_dead_code_reported: bool,
    /// How many branches and loops are around this point.
    pub guards: u32,
    pub case_labels: FxHashSet<LabelId>,
    /// Whether it has a label for `goto`.
    pub has_labels: bool,
    pub has_return: bool,
    /// The `void` functions that it calls.
    pub procedures: Vec<FunctionId>,
    /// Its calls so far.
    pub calls: Vec<ValueId>,
    pub input: Input,
    pub reals: Reals,
    pub clock: Time,
    /// The latest store that was not to a plain local, or call that could make one.
    pub memory_write: Time,
    /// The latest `return`, `goto` or `exit`.
    pub exit: Time,
    first_local: u32,
    usages: Vec<Usage>,
    pub frames: Vec<Frame>,
    /// Warnings that hold only if the function has no error.
    pub deferred: Vec<Diagnostic>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(in crate::lints) struct Usage {
    pub last_write: Time,
    /// Whether its address has been taken so far.
    pub is_exposed: bool,
    /// How many frames were open at its declaration.
    pub depth: u32,
    /// And how many branches and loops.
    pub guards: u32,
    pub early_read: Option<EarlyRead>,
    pub mentions: u32,
    pub last_read: Option<PlaceId>,
    /// Whether it may hold anything but the constant that it was declared with.
    pub is_changed: bool,
    /// Whether it is the variable that a `for` tests.
    pub is_counter: bool,
    /// The negative constant that it was last given, until it is read.
    pub negative: Option<i32>,
    /// For a parameter, a statement that stores to it, until it is read.
    pub unread_store: Option<ValueId>,
}

/// A read that comes before every store in the text.
#[derive(Clone, Copy, Debug)]
pub(in crate::lints) struct EarlyRead {
    pub span: Span,
    pub time: Time,
    pub guards: u32,
    /// Whether every call of the function gets here.
    pub is_unavoidable: bool,
    /// The start of a loop whose first iteration may skip the read, and store a value further down.
    pub skippable_in: Option<Time>,
}

/// A loop or a `switch` that the walk is in.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::lints) struct Frame {
    pub is_loop: bool,
    pub start: Time,
    pub guards: u32,
    pub has_break: bool,
    pub has_continue: bool,
    pub counter: Option<Counter>,
}

impl Flow {
    pub(super) fn begin_function(&mut self, function: FunctionId, body: &Body) {
        let mut usages = mem::take(&mut self.usages);
        usages.clear();
        usages.resize(body.locals.len(), Usage::default());
        self.calls.clear();
        *self = Flow {
            calls: mem::take(&mut self.calls),
            function: Some(function),
            first_local: body.locals.start,
            usages,
            frames: mem::take(&mut self.frames),
            ..Flow::default()
        };
    }

    #[inline]
    pub fn tick(&mut self) -> Time {
        self.clock += 1;
        self.clock
    }

    #[inline]
    pub fn usage(&self, local: LocalId) -> &Usage {
        &self.usages[(local.as_u32() - self.first_local) as usize]
    }

    #[inline]
    pub fn usage_mut(&mut self, local: LocalId) -> &mut Usage {
        &mut self.usages[(local.as_u32() - self.first_local) as usize]
    }

    pub(super) fn enter(&mut self, is_loop: bool) {
        self.guards += 1;
        let start = self.tick();
        self.frames.push(Frame {
            is_loop,
            start,
            guards: self.guards,
            ..Frame::default()
        });
    }

    pub(super) fn leave(&mut self) -> Frame {
        self.guards -= 1;
        self.frames.pop().unwrap_or_default()
    }
}
