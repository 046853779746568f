//! Gives a loop its own copies of the numbers that go into it and come out of it.
//!
//! The register allocator judges a value by its whole life. If that crosses a call, the value is
//! cut into pieces, and the moves between the pieces can land inside a loop. A copy that lives
//! only in the loop keeps one register.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use super::fixed_registers::is_copyable;
use super::ssa;
use crate::analysis::{Cfg, Dominators, EdgeId, Loop, LoopId, Loops};
use crate::duplicate::read_variables;
use crate::emit::Emit;
use crate::preheaders::loops_with_preheaders;
use crate::{Block, Context, Exit, Function, Position, UnaryOp, Value, Variable};

/// With more values than registers, copies would only add to the crowd.
const MOST_COPIES: usize = 12;

pub(crate) fn run(function: &mut Function, _: Context) {
    let Some((cfg, dominators, loops)) = loops_with_preheaders(function) else {
        return;
    };

    if !cfg.order.iter().any(|&block| function.has_warm_call(block)) {
        return;
    }
    let chosen = choose(function, &loops);
    let territory = Territory {
        owners: owners(function, &cfg, &dominators, &loops, &chosen),
        homes: function.homes(&cfg.order),
    };
    for &id in &chosen {
        let preheader = dominators.parent(loops.all[id].header);
        let is_outside = |value| territory.owner_of(value) != Some(id);
        copy_in(function, preheader, &loops.all[id], is_outside);
    }
    let results = territory.read_results(function, &cfg);
    for &id in &chosen {
        for &from in &loops.all[id].blocks {
            let is_ready =
                |&(value, _): &Outflow| dominators.dominates(territory.homes[value], from);
            for index in 0..function.blocks[from].edges.len() as u32 {
                let edge = EdgeId { from, index };
                if territory.owners[function.edge(edge).to] != Some(id) {
                    copy_out(function, edge, results[id].iter().copied().filter(is_ready));
                }
            }
        }
    }
    ssa::construct(function);
}

/// A value of a loop, and the variable from which the code after the loop reads it.
type Outflow = (Value, Variable);

/// Which of the chosen loops each block and value belongs to.
struct Territory {
    owners: SecondaryMap<Block, Option<LoopId>>,
    homes: SecondaryMap<Value, Block>,
}

impl Territory {
    fn owner_of(&self, value: Value) -> Option<LoopId> {
        self.owners[self.homes[value]]
    }

    /// Makes each use of a loop's value outside that loop read a variable.
    fn read_results(
        &self,
        function: &mut Function,
        cfg: &Cfg,
    ) -> SecondaryMap<LoopId, Vec<Outflow>> {
        let mut variables = FxHashMap::default();
        for &block in &cfg.order {
            read_variables(function, block, &mut variables, |function, value| {
                let owner = self.owner_of(value);
                owner.is_some() && owner != self.owners[block] && is_carried_well(function, value)
            });
        }
        let mut all = Vec::from_iter(variables);
        all.sort_unstable();
        let mut results = SecondaryMap::<LoopId, Vec<Outflow>>::new();
        for (value, variable) in all {
            results[self.owner_of(value).expect("it is from a loop")].push((value, variable));
        }
        results
    }
}

fn owners(
    function: &Function,
    cfg: &Cfg,
    dominators: &Dominators,
    loops: &Loops,
    chosen: &[LoopId],
) -> SecondaryMap<Block, Option<LoopId>> {
    let mut owners = SecondaryMap::new();
    for &id in chosen {
        (loops.all[id].blocks.iter()).for_each(|&block| owners[block] = Some(id));
    }
    // The report of a fault can use the loop's own values, since nothing comes after it.
    for &block in cfg.order.iter().filter(|&&it| is_report(function, it)) {
        owners[block] = owners[dominators.parent(block)];
    }
    owners
}

fn is_report(function: &Function, block: Block) -> bool {
    function.blocks[block].cold && function.blocks[block].exit == Exit::Unreachable
}

/// The largest loops that call nothing.
fn choose(function: &Function, loops: &Loops) -> Vec<LoopId> {
    let mut has_call = SecondaryMap::new();
    (loops.all.iter()).for_each(|(id, it)| has_call[id] = it.has_call(function));
    let is_chosen = |&id: &LoopId| {
        let the_loop = &loops.all[id];
        !has_call[id]
            && the_loop.parent.is_none_or(|parent| has_call[parent])
            && !function.blocks[the_loop.header].leftover
    };
    loops.all.keys().filter(is_chosen).collect()
}

fn copy_in(
    function: &mut Function,
    preheader: Block,
    the_loop: &Loop,
    is_outside: impl Fn(Value) -> bool,
) {
    let mut needed = Vec::new();
    let mut note = |value: Value| {
        let is_worthy = is_copyable(function, value) && is_outside(value);
        if is_worthy && needed.len() <= MOST_COPIES && !needed.contains(&value) {
            needed.push(value);
        }
    };
    (the_loop.instructions(function)).for_each(|value| function.for_each_operand(value, &mut note));
    if needed.len() > MOST_COPIES {
        return;
    }
    let copies: FxHashMap<Value, Value> = (needed
        .into_iter()
        .map(|value| (value, copy(function, preheader, value))))
    .collect();
    for value in the_loop.instructions(function).collect::<Vec<_>>() {
        let own = |operand| *copies.get(&operand).unwrap_or(&operand);
        function.nodes[value].op = function.map_operands(function.op(value), own);
    }
    copy_arguments(function, preheader);
}

/// Puts a block with the copies on one of the loop's exits.
fn copy_out(function: &mut Function, edge: EdgeId, results: impl Iterator<Item = Outflow>) {
    let cold = function.blocks[function.edge(edge).to].cold;
    let exit = function.split_edge(edge);
    function.blocks[exit].cold = cold;
    copy_arguments(function, exit);
    for (value, variable) in results {
        let copy = copy(function, exit, value);
        function
            .cursor(exit, Position::default())
            .set(variable, copy);
    }
}

fn copy_arguments(function: &mut Function, block: Block) {
    for index in 0..function.blocks[block].edges[0].arguments.len() {
        let argument = function.blocks[block].edges[0].arguments[index];
        if is_carried_well(function, argument) {
            function.blocks[block].edges[0].arguments[index] = copy(function, block, argument);
        }
    }
}

fn copy(function: &mut Function, block: Block, value: Value) -> Value {
    let (ty, position) = (
        function.type_of(value),
        function.blocks[block].exit_position,
    );
    function
        .cursor(block, position)
        .unary(UnaryOp::Duplicate, ty, value)
}

/// A float that a loop only reads may as well come from memory, but not one that it changes.
fn is_carried_well(function: &Function, value: Value) -> bool {
    is_copyable(function, value)
        || (function.type_of(value).is_float() && !function.op(value).is_constant())
}
