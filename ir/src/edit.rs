//! The tools with which passes change a function.

use cranelift_entity::PrimaryMap;

use crate::analysis::EdgeId;
use crate::emit::Cursor;
use crate::{Block, Edge, Exit, Function, Node, Op, SlotData, Type, Value};

impl Function {
    /// Makes `old` another name for `new`. The pass takes `old` out of its block, and resolves
    /// the uses before it ends.
    pub(crate) fn replace(&mut self, old: Value, new: Value) {
        self.nodes[old].op = Op::Alias(new);
    }

    #[inline]
    pub(crate) fn resolve(&self, value: Value) -> Value {
        resolve(&self.nodes, value)
    }

    #[inline]
    pub(crate) fn resolve_operands(&mut self, value: Value) {
        let mut op = self.op(value);
        let nodes = &self.nodes;
        if let Some(list) = op.visit_operands(|operand| *operand = resolve(nodes, *operand)) {
            for operand in list.as_mut_slice(&mut self.lists) {
                *operand = resolve(nodes, *operand);
            }
        }
        self.nodes[value].op = op;
    }

    pub(crate) fn resolve_exit(&mut self, block: Block) {
        self.blocks[block].map_exit_operands(|operand| resolve(&self.nodes, operand));
    }

    pub(crate) fn resolve_all(&mut self, blocks: &[Block]) {
        for &block in blocks {
            for index in 0..self.blocks[block].body.len() {
                self.resolve_operands(self.blocks[block].body[index]);
            }
            self.resolve_exit(block);
        }
    }

    /// `op` with other operands, and a list of its own if it has one.
    pub(crate) fn map_operands(&mut self, mut op: Op, mut map: impl FnMut(Value) -> Value) -> Op {
        if let Some(list) = op.visit_operands(|operand| *operand = map(*operand)) {
            *list = list.deep_clone(&mut self.lists);
            for operand in list.as_mut_slice(&mut self.lists) {
                *operand = map(*operand);
            }
        }
        op
    }

    /// Gives an instruction other operands, in the order of [`Function::for_each_operand`].
    pub(crate) fn set_operands(&mut self, value: Value, operands: Vec<Value>) {
        let mut operands = operands.into_iter();
        self.nodes[value].op =
            self.map_operands(self.op(value), |old| operands.next().unwrap_or(old));
    }

    /// Gives a check another condition.
    pub(crate) fn set_failed(&mut self, check: Value, condition: Value) {
        if let Op::Check { failed, .. } = &mut self.nodes[check].op {
            *failed = condition;
        }
    }

    /// The address of a new slot for one value.
    pub(crate) fn scalar_slot(&mut self, ty: Type) -> Value {
        let (size, align) = (ty.bytes().into(), ty.bytes());
        let slot = self.slots.push(SlotData { size, align });
        self.constant(Op::Slot(slot), Type::POINTER)
    }

    /// Adds a copy of an instruction, with other operands, to the end of `block`.
    pub(crate) fn copy_instruction(
        &mut self,
        value: Value,
        block: Block,
        map: impl FnMut(Value) -> Value,
    ) -> Value {
        let mut node = self.nodes[value];
        node.op = self.map_operands(node.op, map);
        let copy = self.nodes.push(node);
        self.blocks[block].body.push(copy);
        copy
    }

    /// Gives `block` parameters of the same types as those of `model`.
    pub(crate) fn add_parameters_like(&mut self, block: Block, model: Block) -> Vec<Value> {
        let model = self.blocks[model].parameters.clone();
        model
            .into_iter()
            .map(|value| self.add_parameter(block, self.type_of(value)))
            .collect()
    }

    /// Keeps the parameters of `block` for which `keep` is true, and their arguments.
    pub(crate) fn retain_parameters(
        &mut self,
        block: Block,
        incoming: &[EdgeId],
        keep: impl Fn(&Function, Value) -> bool,
    ) {
        if self.blocks[block]
            .parameters
            .iter()
            .all(|&value| keep(self, value))
        {
            return;
        }
        let kept: Vec<bool> = self.blocks[block]
            .parameters
            .iter()
            .map(|&value| keep(self, value))
            .collect();
        for &edge in incoming {
            let mut flags = kept.iter();
            self.edge_mut(edge)
                .arguments
                .retain(|_| flags.next() == Some(&true));
        }
        let mut flags = kept.iter();
        self.blocks[block]
            .parameters
            .retain(|_| flags.next() == Some(&true));
    }

    /// A new block that takes over the exit of `block`, which is left with none.
    pub(crate) fn split_off_exit(&mut self, block: Block) -> Block {
        let rest = self.new_block();
        self.move_exit(block, rest);
        self.blocks[rest].cold = self.blocks[block].cold;
        rest
    }

    /// Takes instruction number `at` out of `block`. What came after it goes to a new block.
    pub(crate) fn split_around(&mut self, block: Block, at: usize) -> Block {
        let after = self.split_off_exit(block);
        self.blocks[after].body = self.blocks[block].body.split_off(at + 1);
        self.blocks[block].body.pop();
        after
    }

    pub(crate) fn move_exit(&mut self, from: Block, to: Block) {
        self.blocks[to].exit = std::mem::take(&mut self.blocks[from].exit);
        self.blocks[to].edges = std::mem::take(&mut self.blocks[from].edges);
        self.blocks[to].exit_position = self.blocks[from].exit_position;
    }

    /// Puts a new, empty block on an edge.
    pub(crate) fn split_edge(&mut self, id: EdgeId) -> Block {
        let middle = self.new_block();
        let edge = std::mem::replace(self.edge_mut(id), Edge::to(middle));
        self.jump(middle, edge);
        middle
    }

    /// Makes `block` always take edge number `index`.
    pub(crate) fn keep_edge(&mut self, block: Block, index: usize) {
        let edge = self.blocks[block].edges.swap_remove(index);
        self.blocks[block].set_exit(Exit::Jump, [edge]);
    }

    pub(crate) fn jump(&mut self, from: Block, edge: Edge) {
        self.blocks[from].set_exit(Exit::Jump, [edge]);
    }

    /// Offers each instruction to `rule`, which may write others in its place. The blocks must
    /// be in an order that has definitions before their uses.
    pub(crate) fn rewrite(
        &mut self,
        blocks: &[Block],
        mut rule: impl FnMut(&mut Cursor, Value) -> Outcome,
    ) {
        let mut old_body = Vec::new();
        for &block in blocks {
            old_body.append(&mut self.blocks[block].body);
            for value in old_body.drain(..) {
                self.resolve_operands(value);
                let position = self.nodes[value].position;
                match rule(&mut self.cursor(block, position), value) {
                    Outcome::Keep => self.blocks[block].body.push(value),
                    Outcome::Remove => {}
                    Outcome::Replace(new) => self.replace(value, new),
                }
            }
            self.resolve_exit(block);
        }
    }
}

#[inline]
fn resolve(nodes: &PrimaryMap<Value, Node>, mut value: Value) -> Value {
    while let Op::Alias(next) = nodes[value].op {
        value = next;
    }
    value
}

/// What becomes of an instruction.
#[derive(Clone, Copy)]
pub(crate) enum Outcome {
    Keep,
    Remove,
    Replace(Value),
}

impl From<Option<Value>> for Outcome {
    fn from(replacement: Option<Value>) -> Outcome {
        replacement.map_or(Outcome::Keep, Outcome::Replace)
    }
}
