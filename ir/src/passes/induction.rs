//! Strength reduction: an array index that moves by a fixed step gets a counter of its own.
//!
//! `a[i * n + j]`, in a loop over `j`, multiplies, adds and widens on every iteration. With `j`
//! kept in 64 bits and `a + i * n` computed before the loop, it is one addressing mode.
//!
//! The wide counter does not wrap where the `int` would. That cannot show, because only an
//! access that is made on every iteration is changed, and a wrapped index is outside any array.

use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashMap;

use crate::BinaryOp::*;
use crate::UnaryOp::*;
use crate::analysis::{Dominators, EdgeId};
use crate::edit::Outcome;
use crate::emit::{Cursor, Emit};
use crate::preheaders::loops_with_preheaders;
use crate::{Block, Context, Function, Op, Position, Type, Value};

/// Each counter takes a register.
const MOST_COUNTERS: usize = 4;
const DEEPEST_INDEX: u32 = 4;

pub(crate) fn run(function: &mut Function, _: Context) {
    let Some((cfg, dominators, loops)) = loops_with_preheaders(function) else {
        return;
    };
    let (homes, old_values) = (function.homes(&cfg.order), function.nodes.len());
    for the_loop in loops.all.values().filter(|it| it.is_innermost()) {
        let &[entry, back] = cfg.incoming(the_loop.header) else {
            continue;
        };
        let mut reducer = Reducer {
            dominators: &dominators,
            homes: &homes,
            old_values,
            header: the_loop.header,
            entry,
            back,
            counters: Vec::new(),
            indices: FxHashMap::default(),
        };
        let every_iteration = the_loop
            .blocks
            .iter()
            .filter(|&&block| dominators.dominates(block, back.from));
        for value in every_iteration
            .flat_map(|&block| function.blocks[block].body.clone())
            .collect::<Vec<_>>()
        {
            if let Op::Load { address, .. } | Op::Store { address, .. } = function.op(value) {
                reducer.consider(function, address);
            }
        }
        reducer.finish(function, &the_loop.blocks);
    }
    function.resolve_all(&cfg.order);
}

/// A wide parameter that follows `of`, an `I32` that changes by `step` on each iteration.
#[derive(Clone, Copy)]
struct Counter {
    of: Value,
    wide: Value,
    first: Value,
    step: Value,
}

struct Reducer<'a> {
    dominators: &'a Dominators,
    homes: &'a SecondaryMap<Value, Block>,
    old_values: usize,
    header: Block,
    entry: EdgeId,
    back: EdgeId,
    counters: Vec<Counter>,
    /// Each `Index` as a wide counter plus an invariant.
    indices: FxHashMap<Value, (Value, Value)>,
}

impl Reducer<'_> {
    fn consider(&mut self, function: &mut Function, mut address: Value) -> Option<()> {
        let index = loop {
            address = match function.op(address) {
                Op::Unary(Shadow, inner) => inner,
                Op::Binary(PointerAdd, inner, offset) if self.is_invariant(offset) => inner,
                Op::Binary(PointerAdd, _, offset) => break function.split_factor(offset).0,
                _ => return None,
            };
        };
        let Op::Unary(Index, narrow) = function.op(index) else {
            return None;
        };
        if self.indices.contains_key(&index) {
            return None;
        }
        let moving = self.moving_term(function, narrow, DEEPEST_INDEX)?;
        let counter = self.counter(function, moving)?;
        let first = self.on_first_iteration(function, narrow);
        let mut before = self.before(function);
        let first = before.unary(Index, Type::I64, first);
        self.indices.insert(
            index,
            (counter.wide, before.binary(Subtract, first, counter.first)),
        );
        Some(())
    }

    /// The one term of a sum that is not invariant.
    fn moving_term(&self, function: &Function, value: Value, depth: u32) -> Option<Value> {
        match function.op(value) {
            Op::Binary(Add | Subtract, moving, fixed) | Op::Binary(Add, fixed, moving)
                if self.is_invariant(fixed) =>
            {
                self.moving_term(function, moving, depth.checked_sub(1)?)
            }
            _ => (!self.is_invariant(value)).then_some(value),
        }
    }

    /// The counter for a parameter, or for a parameter times an invariant.
    fn counter(&mut self, function: &mut Function, of: Value) -> Option<Counter> {
        if let Some(&counter) = self.counters.iter().find(|counter| counter.of == of) {
            return Some(counter);
        }
        (self.counters.len() < MOST_COUNTERS).then_some(())?;
        let step = match function.op(of) {
            Op::Binary(Multiply, moving, factor) | Op::Binary(Multiply, factor, moving)
                if self.is_invariant(factor) =>
            {
                let step = self.step(function, moving)?;
                self.before(function).binary(Multiply, step, factor)
            }
            _ => self.step(function, of)?,
        };
        let first = self.on_first_iteration(function, of);
        let [first, step] =
            [first, step].map(|value| self.before(function).unary(Index, Type::I64, value));
        self.counters.push(Counter {
            of,
            wide: function.add_parameter(self.header, Type::I64),
            first,
            step,
        });
        self.counters.last().copied()
    }

    fn step(&self, function: &Function, parameter: Value) -> Option<Value> {
        match function.op(self.argument(function, self.back, parameter)?) {
            Op::Binary(Add, from, step) | Op::Binary(Add, step, from)
                if from == parameter && self.is_invariant(step) =>
            {
                Some(step)
            }
            _ => None,
        }
    }

    fn argument(&self, function: &Function, edge: EdgeId, parameter: Value) -> Option<Value> {
        let index = function.blocks[self.header]
            .parameters
            .iter()
            .position(|&value| value == parameter)?;
        function.edge(edge).arguments.get(index).copied()
    }

    fn on_first_iteration(&self, function: &mut Function, value: Value) -> Value {
        match function.op(value) {
            Op::Binary(op, left, right) if !self.is_invariant(value) => {
                let [left, right] =
                    [left, right].map(|operand| self.on_first_iteration(function, operand));
                self.before(function).binary(op, left, right)
            }
            _ => self.argument(function, self.entry, value).unwrap_or(value),
        }
    }

    /// Writes the counters' steps, and uses them for the indices and for what they follow.
    fn finish(&self, function: &mut Function, blocks: &[Block]) {
        if self.counters.is_empty() {
            return;
        }
        let mut step_at = FxHashMap::default();
        for &counter in &self.counters {
            let place = function.edge(self.back).arguments.len();
            let next = match self.argument(function, self.back, counter.of) {
                // Stepping where the narrow one does keeps the two in one register.
                Some(narrow_next) => *step_at
                    .entry(narrow_next)
                    .insert_entry((counter, place))
                    .key(),
                None => function.cursor(self.back.from, Position::default()).binary(
                    Add,
                    counter.wide,
                    counter.step,
                ),
            };
            function.edge_mut(self.entry).arguments.push(counter.first);
            function.edge_mut(self.back).arguments.push(next);
        }
        function.rewrite(blocks, |cursor, value| match step_at.get(&value) {
            Some(&(counter, place)) => {
                let next = cursor.binary(Add, counter.wide, counter.step);
                cursor.function.edge_mut(self.back).arguments[place] = next;
                Outcome::Replace(cursor.unary(Truncate, Type::I32, next))
            }
            None => self.use_counter(cursor, value).into(),
        });
        self.narrow_parameters(function);
    }

    fn use_counter(&self, cursor: &mut Cursor, value: Value) -> Option<Value> {
        if let Some(&(wide, distance)) = self.indices.get(&value) {
            return Some(cursor.binary(Add, wide, distance));
        }
        let Op::Binary(PointerAdd, base, offset) = cursor.function.op(value) else {
            return None;
        };
        let (index, size) = cursor.function.split_factor(offset);
        let Op::Binary(Add, wide, distance) = cursor.function.op(index) else {
            return None;
        };
        (self.is_invariant(base) && self.indices.values().any(|&sum| sum == (wide, distance)))
            .then_some(())?;
        let mut before = self.before(cursor.function);
        let skipped = before.binary_with(Multiply, distance, size);
        let base = before.binary(PointerAdd, base, skipped);
        let offset = cursor.binary_with(Multiply, wide, size);
        Some(cursor.binary(PointerAdd, base, offset))
    }

    /// A parameter that has a wide counter becomes that counter's lower half.
    fn narrow_parameters(&self, function: &mut Function) {
        for &Counter { of, wide, .. } in &self.counters {
            if function.op(of) == Op::Parameter(self.header) {
                function.retain_parameters(self.header, &[self.entry, self.back], |_, value| {
                    value != of
                });
                function.nodes[of].op = Op::Unary(Truncate, wide);
                function.blocks[self.header].body.insert(0, of);
            }
        }
    }

    /// What this pass has made counts as varying, having no home.
    fn is_invariant(&self, value: Value) -> bool {
        value.index() < self.old_values
            && !self.dominators.dominates(self.header, self.homes[value])
    }

    fn before<'f>(&self, function: &'f mut Function) -> Cursor<'f> {
        function.cursor(self.entry.from, Position::default())
    }
}
