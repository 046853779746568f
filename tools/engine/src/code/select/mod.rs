//! Chooses the instructions for a function. Each value gets a register of its own.
//!
//! An instruction folds in what it can of its operands, such as the comparison of a branch. Those
//! are still written, and are dropped later unless something else reads them.

mod arithmetic;
mod checks;
mod control;
mod memory;
mod sum;

use atomc_ir::analysis::Cfg;
use atomc_ir::{BinaryOp, Target, UnaryOp};
use atomc_ir::{Declarations, Function, FunctionId, Module, Op, Position, Slot, Type, Value};
use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use rustc_hash::FxHashMap;

use super::instruction::{Binary, Detail, Instruction, Literal, Register, Sum, Unary};
use super::{Body, Draft, Kept, Step};
use crate::program::layout::MEMORY_START;
use crate::program::{Image, Mode};

/// Each call copies the function's constants to registers, so there must not be too many.
const MOST_CONSTANTS: usize = 256;
/// A frame of this size fits on no stack.
const HUGE_FRAME: u64 = i32::MAX as u64 / 2;

struct Selector<'a> {
    module: &'a Module,
    declarations: &'a Declarations,
    function: &'a Function,
    image: &'a Image,
    is_traced: bool,
    uses_environment: bool,
    draft: Draft,
    position: Position,
    registers: SecondaryMap<Value, Option<Register>>,
    constants: FxHashMap<u64, Register>,
    /// It holds the address of the frame.
    frame: Register,
    frame_size: u64,
    frame_align: u32,
    slots: PrimaryMap<Slot, u32>,
    kept: Kept,
    /// The steps that need the final size of the frame, as their displacement.
    after_frame: Vec<usize>,
    /// Counts the blocks, and the instructions that may change memory or records.
    epoch: u32,
    epochs: SecondaryMap<Value, u32>,
    /// The sums, differences and products in this block, and the checked ones among them.
    operations: FxHashMap<checks::Operation, checks::Result>,
    /// The address that was last checked against a record, and the same without its tag.
    checked_address: Option<(Sum, Sum)>,
}

/// The body still lacks what depends on the final code.
pub(super) fn run(
    module: &Module,
    id: FunctionId,
    image: &Image,
    mode: Mode,
    uses_environment: bool,
) -> (Draft, Body) {
    let function = module.bodies[id].as_ref().expect("a definition");
    let parameters = &function.blocks[Function::ENTRY].parameters;
    let parameter_count = parameters.len() as u32;
    let mut this = Selector {
        module,
        declarations: &module.declarations,
        function,
        image,
        is_traced: mode == Mode::Traced,
        uses_environment,
        draft: Draft {
            steps: Vec::new(),
            labels: vec![0; function.blocks.len()],
            given: parameter_count + 1,
            constants: Vec::new(),
            register_count: parameter_count + 1,
        },
        position: Position::default(),
        registers: SecondaryMap::new(),
        constants: FxHashMap::default(),
        frame: Register(parameter_count),
        frame_size: 0,
        frame_align: 16,
        slots: PrimaryMap::new(),
        kept: Kept::new(),
        after_frame: Vec::new(),
        epoch: 0,
        epochs: SecondaryMap::new(),
        operations: FxHashMap::default(),
        checked_address: None,
    };
    for (number, &parameter) in (0..).zip(parameters) {
        this.registers[parameter] = Some(Register(number));
    }
    for slot in function.slots.values() {
        let offset = this.reserve(slot.size, slot.align);
        this.slots.push(offset);
    }
    this.constant(0);
    (Cfg::of(function).order.into_iter()).for_each(|block| this.block(block));

    // A function with no locals takes room too, so that the stack bounds the depth of calls.
    let frame_size = this.frame_size.max(1).next_multiple_of(16) as u32;
    for &step in &this.after_frame {
        if let Instruction::Address(it) = &mut this.draft.steps[step].instruction {
            it.at.displacement = frame_size as i32;
        }
    }
    let body = Body {
        entry: 0,
        signature: module.declarations.functions[id].signature,
        parameter_count,
        constants: Box::default(),
        register_count: 0,
        frame_size,
        frame_align: this.frame_align,
        slots: this.slots,
        kept: this.kept,
        inlined_calls: function.inlined_calls.clone(),
    };
    (this.draft, body)
}

impl Selector<'_> {
    fn block(&mut self, block: atomc_ir::Block) {
        self.place_label(block.index() as u32);
        self.epoch += 1;
        self.operations.clear();
        self.checked_address = None;
        for &value in &self.function.blocks[block].body {
            let node = self.function.nodes[value];
            let only_looks = matches!(
                node.op,
                Op::Check { .. } | Op::Keep { .. } | Op::Load { .. }
            );
            self.epoch += u32::from(node.op.has_effect() && !only_looks);
            (self.position, self.epochs[value]) = (node.position, self.epoch);
            self.registers[value] = self.instruction(value, node.op, node.ty);
        }
        self.position = self.function.blocks[block].exit_position;
        self.exit(block);
    }

    /// Gives the register of the result, if there is one.
    fn instruction(&mut self, value: Value, op: Op, ty: Type) -> Option<Register> {
        match op {
            _ if self.bits(value).is_some() => None,
            _ if self.uses_environment
                && let Some(result) = self.rounded(op, ty) =>
            {
                Some(result)
            }
            Op::Unary(op, operand) => Some(self.unary(op, ty, operand)),
            Op::Binary(op, left, right) => Some(self.binary(value, op, ty, [left, right])),
            Op::Compare(condition, left, right) => Some(self.compare(condition, left, right)),
            Op::Select(test, yes, no) => Some(self.select([test, yes, no])),
            Op::Call {
                callee,
                signature,
                arguments,
            } => Some(self.call(callee, signature, self.function.list(arguments))),
            Op::Load { .. } | Op::Store { .. } | Op::Copy { .. } | Op::Fill { .. } => {
                self.access(op, ty)
            }
            Op::Atomic(op, operands) => self.atomic(op, ty, self.function.list(operands)),
            Op::VaStart(list) => {
                self.start_arguments(list);
                None
            }
            Op::VaArg {
                list,
                signature,
                to,
            } => Some(self.next_argument(list, signature, to)),
            _ => self.for_checks(op),
        }
    }

    /// The register in which a value is, from here on.
    fn register(&mut self, value: Value) -> Register {
        if let Some(register) = self.registers[value] {
            return register;
        }
        match (self.bits(value), self.function.op(value)) {
            (Some(bits), _) => self.constant(bits),
            (_, Op::Slot(slot)) => self.frame_address(self.slots[slot]),
            (_, Op::Frame) => self.frame,
            (_, Op::Parameter(_)) => {
                let register = self.fresh();
                *self.registers[value].insert(register)
            }
            (_, op) => unreachable!("{op:?} is used before it is defined"),
        }
    }

    /// What the register of a value would hold, if that is known now.
    fn bits(&self, value: Value) -> Option<u64> {
        let address = |target| Some(self.image.address_of(target).into());
        match self.function.op(value) {
            Op::Int(number) => Some(number as u64),
            Op::Float(bits) if self.function.type_of(value) == Type::F32 => {
                Some((f64::from_bits(bits) as f32).to_bits() as i32 as u64)
            }
            Op::Float(bits) => Some(bits),
            Op::Global(id) => address(Target::Global(id)),
            Op::Function(id) => address(Target::Function(id)),
            Op::Site(id) => address(Target::Site(id)),
            Op::Binary(BinaryOp::Tag, address, record) => {
                Some((self.bits(record)? - u64::from(MEMORY_START)) << 32 | self.bits(address)?)
            }
            Op::Unary(UnaryOp::Untag, pointer) => Some(self.bits(pointer)? as u32 as u64),
            _ => None,
        }
    }

    fn constant(&mut self, bits: u64) -> Register {
        if let Some(&register) = self.constants.get(&bits) {
            return register;
        }
        if self.constants.len() == MOST_CONSTANTS {
            return self.pure(|to| Instruction::Literal(Literal { to, bits }));
        }
        let register = self.fresh();
        self.constants.insert(bits, register);
        self.draft.constants.push((register, bits));
        register
    }

    /// Gives the offset of some new bytes in the frame.
    fn reserve(&mut self, size: u64, align: u32) -> u32 {
        let offset = self.frame_size.next_multiple_of(align.max(1).into());
        self.frame_size = offset.saturating_add(size).min(HUGE_FRAME);
        self.frame_align = self.frame_align.max(align);
        offset as u32
    }

    fn fresh(&mut self) -> Register {
        self.draft.register_count += 1;
        Register(self.draft.register_count - 1)
    }

    fn new_label(&mut self) -> u32 {
        self.draft.labels.push(0);
        self.draft.labels.len() as u32 - 1
    }

    fn place_label(&mut self, label: u32) {
        self.draft.labels[label as usize] = self.draft.steps.len() as u32;
    }

    fn emit(&mut self, instruction: Instruction) {
        self.push(instruction, Detail::None, false);
    }

    fn emit_with(&mut self, instruction: Instruction, detail: Detail) {
        self.push(instruction, detail, false);
    }

    /// Writes an instruction that only computes a new register.
    fn pure(&mut self, instruction: impl FnOnce(Register) -> Instruction) -> Register {
        let to = self.fresh();
        self.push(instruction(to), Detail::None, true);
        to
    }

    fn apply(&mut self, make: fn(Unary) -> Instruction, from: Register) -> Register {
        self.pure(|to| make(Unary { to, from }))
    }

    fn combine(
        &mut self,
        make: fn(Binary) -> Instruction,
        [left, right]: [Register; 2],
    ) -> Register {
        self.pure(|to| make(Binary { to, left, right }))
    }

    fn push(&mut self, instruction: Instruction, detail: Detail, is_pure: bool) {
        self.draft.steps.push(Step {
            instruction,
            detail,
            position: self.position,
            is_pure,
        });
    }
}
