//! Copies blocks, and restores SSA form afterwards.
//!
//! A value in a copied block has two definitions. Where it is used outside its block it becomes
//! a variable, set by both, and SSA construction adds the parameters that join them.

use cranelift_entity::SecondaryMap;
use cranelift_entity::packed_option::PackedOption;
use rustc_hash::FxHashMap;

use crate::analysis::Cfg;
use crate::emit::Emit;
use crate::passes::ssa;
use crate::{Block, Function, Op, Position, Value, Variable};

#[derive(Default)]
pub(crate) struct Duplicator {
    /// The block of each value that has been copied.
    homes: SecondaryMap<Value, PackedOption<Block>>,
    /// Each original with a block that defines it, and the value that it has there.
    definitions: Vec<(Value, Block, Value)>,
}

impl Duplicator {
    /// Whether `block` may be copied, and has at most `most` instructions.
    pub fn accepts(function: &Function, block: Block, most: usize) -> bool {
        let body = &function.blocks[block].body;
        body.len() <= most
            && !body
                .iter()
                .any(|&value| matches!(function.op(value), Op::Open { .. }))
    }

    /// A copy of `block` that no edge leads to yet. It must not itself be a copy.
    pub fn copy(&mut self, function: &mut Function, block: Block) -> Block {
        let copy = function.new_block();
        let original = function.blocks[block].clone();
        let parameters = function.add_parameters_like(copy, block);
        let mut copies: FxHashMap<Value, Value> = original
            .parameters
            .iter()
            .copied()
            .zip(parameters)
            .collect();
        for &value in &original.body {
            let new = function.copy_instruction(value, copy, |operand| {
                *copies.get(&operand).unwrap_or(&operand)
            });
            copies.insert(value, new);
        }
        for &value in original.parameters.iter().chain(&original.body) {
            if self.homes[value].is_none() {
                self.homes[value] = block.into();
                self.definitions.push((value, block, value));
            }
            self.definitions.push((value, copy, copies[&value]));
        }
        let data = &mut function.blocks[copy];
        (data.exit, data.edges, data.exit_position) =
            (original.exit, original.edges, original.exit_position);
        data.cold = original.cold;
        data.map_exit_operands(|operand| *copies.get(&operand).unwrap_or(&operand));
        copy
    }

    /// A copy of a loop's blocks, whose edges lead to each other. Gives the copy of each block.
    pub fn copy_all(
        &mut self,
        function: &mut Function,
        blocks: &[Block],
    ) -> FxHashMap<Block, Block> {
        let copies: FxHashMap<Block, Block> = (blocks
            .iter()
            .map(|&block| (block, self.copy(function, block))))
        .collect();
        for block in blocks {
            for edge in &mut function.blocks[copies[block]].edges {
                edge.to = *copies.get(&edge.to).unwrap_or(&edge.to);
            }
        }
        copies
    }

    pub fn finish(self, function: &mut Function) {
        if self.definitions.is_empty() {
            return;
        }
        let mut variables = FxHashMap::default();
        for block in Cfg::of(function).order {
            let is_foreign = |_: &Function, value: Value| {
                self.homes[value].expand().is_some_and(|home| home != block)
            };
            read_variables(function, block, &mut variables, is_foreign);
        }
        for (original, block, value) in self.definitions {
            if let Some(&variable) = variables.get(&original) {
                function
                    .cursor(block, Position::default())
                    .set(variable, value);
            }
        }
        ssa::construct(function);
    }
}

/// Makes `block` read each foreign value that it uses from a variable, which is still to be set.
pub(crate) fn read_variables(
    function: &mut Function,
    block: Block,
    variables: &mut FxHashMap<Value, Variable>,
    is_foreign: impl Fn(&Function, Value) -> bool,
) {
    let mut foreign = Vec::new();
    let mut note = |operand| foreign.extend(is_foreign(function, operand).then_some(operand));
    function.blocks[block]
        .body
        .iter()
        .for_each(|&value| function.for_each_operand(value, &mut note));
    function.blocks[block].exit_operands().for_each(&mut note);
    if foreign.is_empty() {
        return;
    }
    let body = std::mem::take(&mut function.blocks[block].body);
    let mut reads = FxHashMap::default();
    for original in foreign {
        let ty = function.type_of(original);
        let variable = *variables
            .entry(original)
            .or_insert_with(|| function.variables.push(ty));
        reads
            .entry(original)
            .or_insert_with(|| function.cursor(block, Position::default()).get(variable));
    }
    let read = |operand| *reads.get(&operand).unwrap_or(&operand);
    for &value in &body {
        function.nodes[value].op = function.map_operands(function.op(value), read);
    }
    function.blocks[block].body.extend(body);
    function.blocks[block].map_exit_operands(read);
}
