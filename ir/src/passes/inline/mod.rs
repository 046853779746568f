//! Replaces calls by the bodies of their callees.
//!
//! A copy costs build time, so a call is inlined only where it pays: if the callee is no bigger
//! than the call, or if the call runs often and the callee is small or called nowhere else. What
//! constant arguments remove does not count, and `inline` raises the limits. A small function that calls itself is inlined into
//! itself, which halves its calls.

mod splice;

use cranelift_entity::SecondaryMap;

use super::ssa;
use crate::analysis::{Cfg, Loops, folded_size};
use crate::program::{CallGraph, Summaries, Summary};
use crate::{Block, Declarations, Exit, Function, FunctionId, Inlining, Op, Value};
use splice::splice;

// Sizes are those of `Summary::size`.
const TINY: usize = 4;
const SMALL: usize = 24;
const SMALL_WITH_LOOP: usize = 12;
const SMALL_RECURSION: usize = 30;
const ONLY_CALL: usize = 120;
/// The limits on small functions are this many times as high for a call in a loop.
const IN_LOOP: usize = 2;
/// The same for a function that asks to be inlined.
const ON_REQUEST: usize = 5;
/// Even `always_inline` has a limit, since a chain of such functions can double at each step.
const ALWAYS: usize = 1000;
/// Constant arguments are not expected to shrink a function by more than this factor.
const MOST_SHRINKING: usize = 6;
/// A function may grow by this much, and by a part of its own size.
const BUDGET: usize = 300;
/// Calls in more loops than this count as equally hot.
const DEEPEST: usize = 4;
/// Frames add up, which matters most in a recursion.
const LARGEST_FRAME: u64 = 128;

/// How often a call may run.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Heat {
    /// It is on a path that seldom runs, such as one that ends the program.
    Rare,
    Once,
    /// Its function may run many times.
    Repeated,
    /// It is in this many loops.
    InLoops(usize),
}

pub(crate) struct Inliner<'a> {
    declarations: &'a Declarations,
    bodies: &'a SecondaryMap<FunctionId, Option<Function>>,
    summaries: &'a Summaries,
    graph: &'a CallGraph,
    /// The size of each function with its small callees inlined.
    sizes: SecondaryMap<FunctionId, usize>,
}

/// A block whose calls are still to be looked at.
#[derive(Clone, Copy)]
struct Pending {
    block: Block,
    heat: Heat,
    /// Whether the program has no other copy of it.
    is_single: bool,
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
                let heat = if call.in_loop {
                    Heat::InLoops(1)
                } else {
                    inliner.heat_of(id)
                };
                call.callee.filter(|&callee| inliner.is_small(callee, heat))
            });
            inliner.sizes[id] =
                summary.size + inlined.map(|callee| inliner.sizes[callee]).sum::<usize>();
        }
        inliner
    }

    fn heat_of(&self, function: FunctionId) -> Heat {
        if self.graph.nodes[function].is_hot {
            Heat::Repeated
        } else {
            Heat::Once
        }
    }

    fn is_possible(&self, callee: FunctionId) -> bool {
        let is_variadic = self.declarations.signature_of(callee).fixed.is_some();
        let is_pinned = self.bodies[callee]
            .as_ref()
            .is_some_and(|body| !body.returns_twice.is_empty());
        let largest_frame = match self.declarations.functions[callee].inlining {
            Inlining::Never => return false,
            Inlining::Unasked => LARGEST_FRAME,
            Inlining::Asked | Inlining::Always => ON_REQUEST as u64 * LARGEST_FRAME,
        };
        let fits = |summary: &Summary| summary.frame_size <= largest_frame;
        !is_variadic && !is_pinned && self.summaries[callee].as_ref().is_some_and(fits)
    }

    fn is_small(&self, callee: FunctionId, heat: Heat) -> bool {
        (self.limit(callee, heat)).is_some_and(|limit| self.sizes[callee] <= limit)
    }

    fn has_one_call(&self, function: FunctionId) -> bool {
        let node = self.graph.nodes[function];
        node.call_sites == 1 && !node.is_exposed
    }

    /// The greatest size at which a function is copied to a call, if it can be at all.
    fn limit(&self, callee: FunctionId, heat: Heat) -> Option<usize> {
        let has_loop = self.summaries[callee].as_ref()?.has_loop;
        let small = if has_loop { SMALL_WITH_LOOP } else { SMALL };
        let limit = match (heat, self.declarations.functions[callee].inlining) {
            (Heat::Rare, _) => TINY,
            (Heat::Once, _) if !has_loop => TINY,
            (_, Inlining::Always) => ALWAYS,
            (_, Inlining::Asked) => ON_REQUEST * SMALL,
            (Heat::Once, _) => TINY,
            (Heat::Repeated, _) => small,
            (Heat::InLoops(_), _) => IN_LOOP * small,
        };
        (self.is_possible(callee) && !self.graph.nodes[callee].is_recursive).then_some(limit)
    }

    /// The body of `id`, with calls inlined. The hottest have the first claim on the budget.
    pub fn expand(&self, id: FunctionId, mut function: Function) -> Function {
        let Some(summary) = self.summaries[id]
            .as_ref()
            .filter(|it| !it.calls.is_empty())
        else {
            return function;
        };
        if !function.returns_twice.is_empty() {
            return function;
        }
        let is_single = self.has_one_call(id) || !self.is_small(id, Heat::Repeated);
        let blocks = heats(&function, self.heat_of(id)).into_iter();
        let mut pending = Vec::from_iter(blocks.map(|(block, heat)| Pending {
            block,
            heat,
            is_single,
        }));
        pending.reverse();
        pending.sort_by_key(|it| it.heat);
        let (mut budget, mut has_changed) = (BUDGET + summary.size / 2, false);
        while let Some(place) = pending.pop() {
            // From the end, so that splitting the block leaves the earlier calls in place.
            for at in (0..function.blocks[place.block].body.len()).rev() {
                let call = function.blocks[place.block].body[at];
                let Some((callee, body, size)) = self.choose(&function, id, call, place) else {
                    continue;
                };
                let cost = match self.declarations.functions[callee].inlining {
                    Inlining::Asked => size / ON_REQUEST,
                    Inlining::Always => size / (ON_REQUEST * ON_REQUEST),
                    _ => size.saturating_sub(TINY),
                };
                let Some(rest) = budget.checked_sub(cost + 1) else {
                    continue;
                };
                (budget, has_changed) = (rest, true);
                let copies = splice(
                    &mut function,
                    self.declarations,
                    place.block,
                    at,
                    callee,
                    body,
                );
                let is_single = place.is_single && self.has_one_call(callee);
                let inner = copies.into_iter().zip(heats(body, place.heat));
                pending.extend(inner.rev().map(|(block, (_, heat))| Pending {
                    block,
                    heat,
                    is_single,
                }));
            }
        }
        if has_changed {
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
        place: Pending,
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
        if is_own_call && self.is_possible(id) && self.sizes[id] <= SMALL_RECURSION {
            return Some((callee, body, size));
        }
        let limit = self.limit(callee, place.heat)?;
        // It then only moves, and no copy is left.
        let moves = place.is_single && place.heat > Heat::Once && self.has_one_call(callee);
        let limit = if moves { limit.max(ONLY_CALL) } else { limit };
        if self.sizes[callee] <= limit {
            return Some((callee, body, size));
        }
        let constants = function
            .list(arguments)
            .iter()
            .map(|&it| function.as_int(it));
        let may_shrink = size <= MOST_SHRINKING * limit && constants.clone().any(|it| it.is_some());
        let saved = may_shrink.then(|| folded_size(body, constants))?.min(size);
        (self.sizes[callee] - saved <= limit).then_some((callee, body, size - saved))
    }
}

/// The blocks in the order of their [`Cfg`], each with its heat if the entry has `outer`.
fn heats(function: &Function, outer: Heat) -> Vec<(Block, Heat)> {
    let cfg = Cfg::of(function);
    let loops = Loops::find(function, &cfg);
    let mut never_returns = SecondaryMap::<Block, bool>::new();
    for &block in cfg.order.iter().rev() {
        let data = &function.blocks[block];
        never_returns[block] = !matches!(data.exit, Exit::Return(_))
            && data.successors().all(|next| never_returns[next]);
    }
    let heat = |block: Block| {
        let depth = loops.nest(block).take(DEEPEST).count();
        match outer {
            _ if function.blocks[block].cold || never_returns[block] => Heat::Rare,
            _ if depth == 0 => outer,
            Heat::InLoops(around) => Heat::InLoops(around + depth),
            _ => Heat::InLoops(depth),
        }
    };
    Vec::from_iter(cfg.order.iter().map(|&block| (block, heat(block))))
}
