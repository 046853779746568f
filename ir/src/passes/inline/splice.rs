//! Puts a copy of a function's body in the place of one call.

use cranelift_entity::{EntityRef, SecondaryMap};

use crate::analysis::Cfg;
use crate::emit::Emit;
use crate::passes::unset;
use crate::{
    Block, Declarations, Edge, Exit, Function, FunctionId, InlinedCall, InlinedCallData, Op,
    Parameter, Position, Slot, SlotData, Type, Value,
};

/// Replaces instruction number `at` of `block` by a copy of `body`, and returns the new blocks,
/// in the order of its [`Cfg`].
pub(super) fn splice(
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
    // So the calls in the copy see the constants, and the functions, that this call passes.
    for (&parameter, argument) in body.blocks[Function::ENTRY]
        .parameters
        .iter()
        .zip(arguments)
    {
        copier.values[parameter] = Some(argument);
    }
    let copies = copier.copy(after, result_type);
    unset::connect(function, block, &copies, after);
    function.jump(block, Edge::with(copies[0], None));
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
            if block == Function::ENTRY {
                data.parameters.clear();
            }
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
