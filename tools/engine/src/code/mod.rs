//! Turns the IR into *register code*, which is much quicker to interpret.
//!
//! Most of an interpreter's time goes into finding out what to do next. So each instruction here
//! does as much as it can, and knows its types and the places of its operands beforehand.
//!
//! ```text
//!    select                           allocate                tidy, fuse
//! IR ──────▶ a register for each value ────────▶ few registers ──────────▶ few instructions
//! ```

mod allocate;
mod fuse;
pub(crate) mod instruction;
mod liveness;
mod select;
mod tidy;

use std::collections::BTreeMap;

use atomc_contract::library::plain_name;
use atomc_ir::site::SiteId;
use atomc_ir::{FunctionId, InlinedCall, InlinedCallData, Module, Position, SignatureId, Slot};
use cranelift_entity::PrimaryMap;

use crate::library::environment;
use crate::program::{Image, Mode};
use instruction::{Bare, Detail, Instruction, Register, Role, Target};

/// The place of the one `Resume`, to which a function returns if the library has called it.
pub(crate) const RESUME: u32 = 0;

/// The instructions of all functions, and for each its detail and its position.
pub(crate) struct Code {
    pub instructions: Vec<Instruction>,
    pub details: Vec<Detail>,
    pub positions: Vec<Position>,
    /// Where each function starts, in ascending order.
    starts: Vec<(u32, FunctionId)>,
    /// Whether the program can change the direction of rounding, or ask for exceptions.
    uses_environment: bool,
}

/// What a call needs to know. Its first registers hold the arguments, the address of its frame,
/// and the constants.
pub(crate) struct Body {
    /// The instruction before this one never runs, and has the position of the function's name.
    pub entry: u32,
    pub signature: SignatureId,
    pub parameter_count: u32,
    pub constants: Box<[u64]>,
    pub register_count: u32,
    /// The extra arguments of a variadic function follow its frame.
    pub frame_size: u32,
    pub frame_align: u32,
    pub slots: PrimaryMap<Slot, u32>,
    pub inlined_calls: PrimaryMap<InlinedCall, InlinedCallData>,
    pub kept: Kept,
}

/// Where in the frame each site keeps its variables. See [`atomc_ir::Op::Keep`].
pub(crate) type Kept = BTreeMap<(SiteId, Option<InlinedCall>), u32>;

/// A function on its way to register code.
struct Draft {
    steps: Vec<Step>,
    /// For each label, the index of its step.
    labels: Vec<u32>,
    /// The parameters and the address of the frame are the first so many registers.
    given: u32,
    constants: Vec<(Register, u64)>,
    register_count: u32,
}

#[derive(Clone)]
struct Step {
    instruction: Instruction,
    detail: Detail,
    position: Position,
    /// Whether it can be left out if nothing reads its result.
    is_pure: bool,
}

impl Code {
    pub fn new(module: &Module) -> Code {
        let mut functions = module.declarations.functions.values();
        Code {
            uses_environment: functions.any(|it| environment::find(plain_name(&it.name)).is_some()),
            instructions: vec![Instruction::Resume(Bare {})],
            details: vec![Detail::None],
            positions: vec![Position::default()],
            starts: Vec::new(),
        }
    }

    /// `None` if the function needs too many registers.
    pub fn add(
        &mut self,
        module: &Module,
        id: FunctionId,
        image: &Image,
        mode: Mode,
    ) -> Option<Body> {
        let (mut draft, mut body) = select::run(module, id, image, mode, self.uses_environment);
        tidy::drop_unused(&mut draft);
        allocate::run(&mut draft)?;
        tidy::jumps(&mut draft);
        fuse::run(&mut draft);

        let mut position = Position {
            offset: module.declarations.functions[id].offset,
            ..Position::default()
        };
        self.starts.push((self.instructions.len() as u32, id));
        self.push(Instruction::Unreachable(Bare {}), Detail::None, position);
        body.entry = self.instructions.len() as u32;
        for mut step in draft.steps {
            step.visit_targets(|target| *target = body.entry + draft.labels[*target as usize]);
            // Code from nowhere counts with what comes before it.
            if step.position.offset != 0 {
                position = step.position;
            }
            self.push(step.instruction, step.detail, position);
        }
        body.constants = draft.constants.iter().map(|&(_, bits)| bits).collect();
        body.register_count = draft.register_count;
        Some(body)
    }

    fn push(&mut self, instruction: Instruction, detail: Detail, position: Position) {
        self.instructions.push(instruction);
        self.details.push(detail);
        self.positions.push(position);
    }

    /// The function that an instruction belongs to.
    pub fn owner(&self, at: u32) -> Option<FunctionId> {
        let after = self.starts.partition_point(|&(start, _)| start <= at);
        self.starts[..after].last().map(|&(_, id)| id)
    }
}

impl Draft {
    /// Keeps the steps for which `keep` holds. A label of another moves to the next that is kept.
    fn retain(&mut self, keep: &[bool]) {
        let mut kept_before = vec![0];
        for &is_kept in keep {
            kept_before.push(kept_before[kept_before.len() - 1] + u32::from(is_kept));
        }
        for label in &mut self.labels {
            *label = kept_before[*label as usize];
        }
        let mut keep = keep.iter();
        self.steps.retain(|_| keep.next() == Some(&true));
    }

    /// For each step, and for the end, whether a jump leads there.
    fn entered(&mut self) -> Vec<bool> {
        let mut entered = vec![false; self.steps.len() + 1];
        for step in &mut self.steps {
            step.visit_targets(|it| entered[self.labels[*it as usize] as usize] = true);
        }
        entered
    }
}

impl Step {
    /// Visits the registers that are read, and then the one that is written.
    fn visit(&mut self, mut visit: impl FnMut(&mut Register, Role)) {
        self.detail.visit(&mut visit);
        self.instruction.visit(&mut visit);
    }

    fn visit_targets(&mut self, mut visit: impl FnMut(&mut Target)) {
        if let Detail::Cases(cases) = &mut self.detail {
            cases.iter_mut().for_each(|(_, target)| visit(target));
        }
        self.instruction.target().map(visit);
    }
}
