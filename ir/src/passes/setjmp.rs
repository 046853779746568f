//! Makes a function safe for a call that can return twice, as `setjmp` does.
//!
//! The second return can come from any later call, and no edge of the graph shows it. So the
//! function is not optimised, and all that it needs after that call is kept in its frame.

use cranelift_entity::PrimaryMap;
use rustc_hash::FxHashMap;

use super::spill;
use crate::analysis::{Cfg, Dominators};
use crate::edit::Outcome;
use crate::emit::Emit;
use crate::{Context, Exit, Function, Op, Position, Type, Value, Variable};

/// Gives each variable a slot, so that it has its latest value after the jump. A jump may also
/// leave or enter a block unseen, so each local object lives as long as the whole call.
pub(crate) fn pin_locals(function: &mut Function, _: Context) {
    if function.returns_twice.is_empty() {
        return;
    }
    let order = Cfg::of(function).order;
    let types = std::mem::take(&mut function.variables);
    let slots: PrimaryMap<Variable, Value> =
        types.values().map(|&ty| function.scalar_slot(ty)).collect();
    let (mut opens, mut by_address) = (Vec::new(), FxHashMap::default());
    function.rewrite(&order, |cursor, value| match cursor.function.op(value) {
        Op::Get(variable) => Outcome::Replace(cursor.load(types[variable], slots[variable])),
        Op::Set(variable, new) => {
            cursor.store(slots[variable], new);
            Outcome::Remove
        }
        Op::Open { address, .. } => match *by_address.entry(address).or_insert(value) {
            first if first != value => Outcome::Replace(first),
            _ => {
                opens.push(value);
                Outcome::Remove
            }
        },
        Op::Close(_) => Outcome::Remove,
        _ => Outcome::Keep,
    });

    let body = std::mem::replace(&mut function.blocks[Function::ENTRY].body, opens.clone());
    for (variable, &slot) in &slots {
        let zero = function.zero(types[variable]);
        function
            .cursor(Function::ENTRY, Position::default())
            .store(slot, zero);
    }
    function.blocks[Function::ENTRY].body.extend(body);
    for block in order {
        if let Exit::Return(_) = function.blocks[block].exit {
            let mut cursor = function.cursor(block, function.blocks[block].exit_position);
            opens
                .iter()
                .for_each(|&open| _ = cursor.emit(Op::Close(open), Type::Void));
        }
    }
}

/// The register allocator reuses the place of a value that it takes to be dead. So each value
/// from before the call, which may be needed again after it, gets a slot of its own.
pub(crate) fn pin_values(function: &mut Function, _: Context) {
    if function.returns_twice.is_empty() {
        return;
    }
    let cfg = Cfg::of(function);
    let (dominators, homes) = (Dominators::of(function, &cfg), function.homes(&cfg.order));
    let mut pinned = Vec::new();
    for &block in &cfg.order {
        let mut consider = |value: Value| {
            let may_cross = |&call: &Value| {
                dominators.dominates(homes[value], homes[call])
                    && (homes[value] != block || homes[call] == block)
            };
            if !function.op(value).is_constant() && function.returns_twice.iter().any(may_cross) {
                pinned.push(value);
            }
        };
        let data = &function.blocks[block];
        data.body
            .iter()
            .for_each(|&value| function.for_each_operand(value, &mut consider));
        data.exit_operands().for_each(consider);
    }
    pinned.sort_unstable();
    pinned.dedup();
    spill::spill(function, &cfg.order, &pinned);
}
