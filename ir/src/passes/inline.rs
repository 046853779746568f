//! Replaces calls by the bodies of their callees.
//!
//! A copy costs build time, so a call is inlined only where it pays: if the callee is no bigger
//! than the call, or if the call runs often and the callee is small or called nowhere else. What
//! constant arguments remove does not count. A
//! small function that calls itself is inlined into itself, which halves its calls.

use std::collections::VecDeque;

use cranelift_entity::{EntityRef, SecondaryMap};

use super::{ssa, unset};
use crate::analysis::{Cfg, Loops, folded_size};
use crate::emit::Emit;
use crate::program::{CallGraph, Summaries};
use crate::{
    Block, Declarations, Edge, Exit, Function, FunctionId, InlinedCall, InlinedCallData, Op,
    Parameter, Position, Slot, SlotData, Type, Value,
};

// Sizes are those of `Summary::size`.
const TINY: usize = 4;
const SMALL: usize = 30;
const SMALL_WITH_LOOP: usize = 16;
const ONLY_CALL: usize = 120;
/// The limits are this many times as high for a function that asks to be inlined.
const ON_REQUEST: usize = 4;
/// Constant arguments are not expected to shrink a function by more than this factor.
const MOST_SHRINKING: usize = 6;
/// How much one function may grow.
const BUDGET: usize = 400;
/// Frames add up, which matters most in a recursion.
const LARGEST_FRAME: u64 = 128;

pub(crate) struct Inliner<'a> {
    declarations: &'a Declarations,
    bodies: &'a SecondaryMap<FunctionId, Option<Function>>,
    summaries: &'a Summaries,
    graph: &'a CallGraph,
    /// The size of each function with its own calls inlined.
    sizes: SecondaryMap<FunctionId, usize>,
}

impl<'a> Inliner<'a> {
    pub fn new(
        declarations: &'a Declarations,
        bodies: &'a SecondaryMap<FunctionId, Option<Function>>,
        summaries: &'a Summaries,
        graph: &'a CallGraph,
    ) -> Inliner<'a> {
        let mut inliner = Inliner {
            declarations,
            bodies,
            summaries,
            graph,
            sizes: SecondaryMap::new(),
        };
        for &id in &graph.postorder {
            let Some(summary) = &summaries[id] else {
                continue;
            };
            let inlined = summary.calls.iter().filter_map(|call| {
                call.callee
                    .filter(|&callee| inliner.pays(callee, call.in_loop || graph.nodes[id].is_hot))
            });
            inliner.sizes[id] =
                summary.size + inlined.map(|callee| inliner.sizes[callee]).sum::<usize>();
        }
        inliner
    }

    fn is_possible(&self, callee: FunctionId) -> bool {
        let is_variadic = self.declarations.signature_of(callee).fixed.is_some();
        let is_pinned = self.bodies[callee]
            .as_ref()
            .is_some_and(|body| !body.returns_twice.is_empty());
        self.summaries[callee].as_ref().is_some_and(|summary| {
            !is_variadic && !is_pinned && summary.frame_size <= LARGEST_FRAME
        })
    }

    fn pays(&self, callee: FunctionId, is_hot: bool) -> bool {
        self.limit(callee, is_hot)
            .is_some_and(|limit| self.sizes[callee] <= limit)
    }

    /// The greatest size at which a call is inlined, if it can be at all.
    fn limit(&self, callee: FunctionId, is_hot: bool) -> Option<usize> {
        let node = self.graph.nodes[callee];
        let factor = if self.declarations.functions[callee].is_inline {
            ON_REQUEST
        } else {
            1
        };
        let limit = match &self.summaries[callee] {
            _ if !is_hot => TINY,
            _ if node.call_sites == 1 && !node.is_exposed => ONLY_CALL,
            Some(summary) if summary.has_loop => factor * SMALL_WITH_LOOP,
            _ => factor * SMALL,
        };
        (self.is_possible(callee) && !node.is_recursive).then_some(limit)
    }

    /// The body of `id`, with calls inlined.
    pub fn expand(&self, id: FunctionId, mut function: Function) -> Function {
        if !function.returns_twice.is_empty() {
            return function;
        }
        let cfg = Cfg::of(&function);
        let is_in_loop = Loops::membership(&function, &cfg);
        let is_hot = |block| self.graph.nodes[id].is_hot || is_in_loop(block);
        let mut pending = VecDeque::from_iter(cfg.order.iter().map(|&it| (it, is_hot(it))));
        let mut budget = BUDGET;
        while let Some((block, is_hot)) = pending.pop_front() {
            // From the end, so that splitting the block leaves the earlier calls in place.
            for at in (0..function.blocks[block].body.len()).rev() {
                let call = function.blocks[block].body[at];
                let Some((callee, body, size)) =
                    self.choose(&function, id, call, is_hot && !function.blocks[block].cold)
                else {
                    continue;
                };

                let Some(rest) = budget.checked_sub(size + 1) else {
                    continue;
                };
                budget = rest;
                let copies = splice(&mut function, self.declarations, block, at, callee, body);
                pending.extend(copies.into_iter().map(|copy| (copy, is_hot)));
            }
        }
        if budget < BUDGET {
            function.resolve_all(&Cfg::of(&function).order);
            ssa::construct(&mut function);
        }
        function
    }

    /// The callee, if it should be inlined, with its body and the size that this adds.
    fn choose(
        &self,
        function: &Function,
        id: FunctionId,
        call: Value,
        is_hot: bool,
    ) -> Option<(FunctionId, &'a Function, usize)> {
        let Op::Call {
            callee,
            signature,
            arguments,
        } = function.op(call)
        else {
            return None;
        };
        let callee = self.declarations.callee(function, callee, signature)?;
        let is_own_call = callee == id && function.nodes[call].position.inlined.is_none();
        let (body, size) = (
            self.bodies[callee].as_ref()?,
            self.summaries[callee].as_ref()?.size,
        );
        let unrolls = is_own_call && self.is_possible(id) && self.sizes[id] <= SMALL;
        if unrolls || self.pays(callee, is_hot) {
            return Some((callee, body, size));
        }
        let limit = self.limit(callee, is_hot)?.min(ON_REQUEST * SMALL);
        let constants = function
            .list(arguments)
            .iter()
            .map(|&it| function.as_int(it));
        let may_shrink = size <= MOST_SHRINKING * limit && constants.clone().any(|it| it.is_some());
        let saved = may_shrink.then(|| folded_size(body, constants))?.min(size);
        (self.sizes[callee] - saved <= limit).then_some((callee, body, size - saved))
    }
}

/// Replaces instruction number `at` of `block` by a copy of `body`, and returns the new blocks.
fn splice(
    function: &mut Function,
    declarations: &Declarations,
    block: Block,
    at: usize,
    callee: FunctionId,
    body: &Function,
) -> Vec<Block> {
    let call = function.blocks[block].body[at];
    let position = function.nodes[call].position;
    let arguments = own_arguments(function, declarations, block, at);

    // The call's value becomes the parameter of the block that the returns jump to.
    let mut instructions = function.blocks[block].body.iter();
    let at = instructions.rposition(|&value| value == call).unwrap_or(at);
    let after = function.split_around(block, at);
    let result_type = function.type_of(call);
    if result_type != Type::Void {
        let result = function.add_parameter(after, result_type);
        function.replace(call, result);
    }

    let mut copier = Copier {
        first_slot: function.slots.len(),
        inlined: function
            .inlined_calls
            .push(InlinedCallData { callee, position }),
        values: SecondaryMap::new(),
        function,
        body,
    };
    let copies = copier.copy(after, result_type);
    unset::connect(function, block, &copies, after);
    function.jump(block, Edge::with(copies[0], arguments));
    function.blocks[block].exit_position = position;
    copies
}

/// The call's arguments, with each aggregate copied to a slot of its own just before the call.
fn own_arguments(
    function: &mut Function,
    declarations: &Declarations,
    block: Block,
    at: usize,
) -> Vec<Value> {
    let call = function.nodes[function.blocks[block].body[at]];
    let Op::Call {
        signature,
        arguments,
        ..
    } = call.op
    else {
        return Vec::new();
    };
    let mut arguments = function.list(arguments).to_vec();
    // A `Send` must stay just before its call.
    let previous = function.blocks[block].body[..at].last();
    let has_send = previous.is_some_and(|&it| matches!(function.op(it), Op::Send { .. }));
    let rest = function.blocks[block]
        .body
        .split_off(at - usize::from(has_send));
    for (argument, parameter) in arguments
        .iter_mut()
        .rev()
        .zip(declarations.signatures[signature].parameters.iter().rev())
    {
        if let Parameter::Aggregate(aggregate) = parameter {
            let slot = function.slots.push(SlotData {
                size: aggregate.size,
                align: aggregate.align,
            });
            let to = function.constant(Op::Slot(slot), Type::POINTER);
            let size = function.int(Type::I64, aggregate.size as i64);
            let from = std::mem::replace(argument, to);
            let mut cursor = function.cursor(block, call.position);
            cursor.emit(Op::Copy { to, from, size }, Type::Void);
        }
    }
    function.blocks[block].body.extend(rest);
    arguments
}

struct Copier<'a> {
    function: &'a mut Function,
    /// It has no inlined calls of its own.
    body: &'a Function,
    first_slot: usize,
    inlined: InlinedCall,
    values: SecondaryMap<Value, Option<Value>>,
}

impl Copier<'_> {
    fn copy(&mut self, after: Block, result_type: Type) -> Vec<Block> {
        let body = self.body;
        let cfg = Cfg::of(body);
        for &slot in body.slots.values() {
            self.function.slots.push(slot);
        }
        let copies: Vec<Block> = cfg
            .order
            .iter()
            .map(|_| self.function.new_block())
            .collect();
        for (&block, &copy) in cfg.order.iter().zip(&copies) {
            let mut data = body.blocks[block].clone();
            for value in &mut data.parameters {
                let new = self.function.new_node(
                    Op::Parameter(copy),
                    body.type_of(*value),
                    Position::default(),
                );
                *value = *self.values[*value].insert(new);
            }
            data.body
                .iter_mut()
                .for_each(|value| *value = self.instruction(*value));
            data.map_exit_operands(|value| self.value(value));
            data.edges
                .iter_mut()
                .for_each(|edge| edge.to = copies[cfg.rank(edge.to) as usize]);
            data.exit_position.inlined = self.inlined.into();
            if let Exit::Return(result) = data.exit {
                let result = (result_type != Type::Void)
                    .then(|| result.unwrap_or_else(|| self.function.zero(result_type)));
                data.set_exit(Exit::Jump, [Edge::with(after, result)]);
            }
            self.function.blocks[copy] = data;
        }
        copies
    }

    fn instruction(&mut self, value: Value) -> Value {
        let mut node = self.body.nodes[value];
        if let Some(list) = node
            .op
            .visit_operands(|operand| *operand = self.value(*operand))
        {
            let operands: Vec<Value> = self
                .body
                .list(*list)
                .iter()
                .map(|&operand| self.value(operand))
                .collect();
            *list = self.function.new_list(&operands);
        }
        node.position.inlined = self.inlined.into();
        *self.values[value].insert(self.function.nodes.push(node))
    }

    fn value(&mut self, value: Value) -> Value {
        self.values[value].unwrap_or_else(|| {
            let op = match self.body.op(value) {
                Op::Slot(slot) => Op::Slot(Slot::new(self.first_slot + slot.index())),
                constant => constant,
            };
            self.function.constant(op, self.body.type_of(value))
        })
    }
}
