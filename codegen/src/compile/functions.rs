//! Has Cranelift compile each function, on several threads if there is enough to do.

use std::cmp::Reverse;

use atomc_ir::{Function, FunctionId, Position, parallel};
use cranelift_codegen::binemit::Reloc;
use cranelift_codegen::ir::{StackSlot, TrapCode};
use cranelift_codegen::isa::unwind::UnwindInst;
use cranelift_codegen::isa::{OwnedTargetIsa, TargetIsa};
use cranelift_codegen::{CompiledCode, Context, FinalizedRelocTarget};
use gimli::Register;
use gimli::write::CallFrameInstruction;

use super::settings::{self, Allocator};
use super::{Result, Unit};
use crate::dwarf::Frame;
use crate::errors;
use crate::polish::polish;
use crate::sites::Kept;
use crate::translate::{
    FRAME_RECORD, LibraryFunction, Reference, TAGGED_ACCESS, Translation, translate,
};

/// How many instructions make a thread worth its start.
const WORK_FOR_A_THREAD: usize = 300;
/// Above this many instructions, the single-pass allocator is no longer the quicker one.
const SINGLE_PASS_LIMIT: usize = 20_000;

pub(crate) struct Compiled {
    pub id: FunctionId,
    pub code: Vec<u8>,

    pub relocations: Vec<CodeRelocation>,
    /// Where each stretch of code starts, and where in the source it comes from.
    pub positions: Vec<(u32, Position)>,
    pub kept: Vec<Kept>,
    /// Only for a debugger, and for the unwind tables.
    pub frame: Option<Frame>,
}

/// A relocation, before the object has symbols.
pub(crate) struct CodeRelocation {
    pub offset: u32,
    pub kind: Reloc,
    pub reference: Reference,
    pub addend: i64,
}

/// In the module's order, whatever the number of threads.
pub(super) fn compile_all(unit: &Unit) -> Result<Vec<Compiled>> {
    let mut jobs: Vec<_> = unit
        .module
        .definitions()
        .map(|(id, body)| (size(body), id, body))
        .collect();
    // With the largest first, the threads finish at about the same time.
    jobs.sort_unstable_by_key(|&(size, id, _)| (Reverse(size), id));
    let shareable: usize = jobs.iter().skip(1).map(|&(size, ..)| size).sum();
    let threads = (1 + shareable / WORK_FOR_A_THREAD).min(unit.options.threads);
    let mut results = parallel::map(&mut jobs, threads, || {
        let mut compiler = Compiler::new(unit);
        move |&mut (_, id, body)| (id, compiler.compile(id, body))
    });
    results.sort_unstable_by_key(|&(id, _)| id);
    results.into_iter().map(|(_, result)| result).collect()
}

fn size(function: &Function) -> usize {
    function
        .layout
        .iter()
        .map(|&block| function.blocks[block].body.len() + 1)
        .sum()
}

/// One thread's Cranelift, whose memory serves one function after another.
pub(super) struct Compiler<'a> {
    unit: &'a Unit<'a>,
    pub context: Context,
    /// For each allocator, made when first needed.
    isas: [Option<OwnedTargetIsa>; 2],
}

impl<'a> Compiler<'a> {
    pub fn new(unit: &'a Unit) -> Compiler<'a> {
        Compiler {
            unit,
            context: Context::new(),
            isas: [None, None],
        }
    }

    fn compile(&mut self, id: FunctionId, body: &Function) -> Result<Compiled> {
        let unit = self.unit;
        let is_polished = unit.is_optimised() && unit.machine.is_polished;
        self.compile_with(id, body, is_polished && unit.module.checked)
    }

    /// Code that `keeps_tags` in its addresses is right only once it has been polished.
    fn compile_with(
        &mut self,
        id: FunctionId,
        body: &Function,
        keeps_tags: bool,
    ) -> Result<Compiled> {
        let translation = self.translate(id, body, keeps_tags)?;
        let (unit, machine) = (self.unit, self.unit.machine);
        let (output, isa) = self.generate(id, body)?;
        let (mut code, mut relocations) = (
            output.code_buffer().to_vec(),
            relocations(output, &translation),
        );
        if let Some(shorten) = machine.shorten_address {
            relocations
                .iter_mut()
                .for_each(|relocation| shorten(&mut code, relocation));
        }
        let mut moved = Vec::new();
        if unit.is_optimised() && machine.is_polished {
            let offsets = Vec::from_iter(relocations.iter().map(|it| it.offset));
            let tagged = output
                .buffer
                .traps()
                .iter()
                .filter(|it| it.code == TAGGED_ACCESS);
            let tagged = Vec::from_iter(tagged.map(|it| it.offset));
            match polish(&code, &output.bb_starts, &offsets, &tagged) {
                Some(polished) => (code, moved) = (polished.code, polished.moved),
                None if keeps_tags => return self.compile_with(id, body, false),
                None => {}
            }
        }
        let moved = |offset: u32| moved.get(offset as usize).copied().unwrap_or(offset);
        relocations
            .iter_mut()
            .for_each(|it| it.offset = moved(it.offset));
        // With checks, no division that would fail is reached.
        for trap in output
            .buffer
            .traps()
            .iter()
            .filter(|_| !unit.module.checked)
        {
            if let TrapCode::INTEGER_DIVISION_BY_ZERO | TrapCode::INTEGER_OVERFLOW = trap.code
                && let Some(kind) = (machine.raise_for_division)(&mut code, moved(trap.offset))
            {
                let reference = Reference::Library(LibraryFunction::DivisionFault);
                relocations.push(CodeRelocation {
                    offset: moved(trap.offset),
                    kind,
                    reference,
                    addend: 0,
                });
            }
        }
        Ok(Compiled {
            id,
            code,
            relocations,
            positions: positions(output, &translation, moved),
            kept: kept(output, &translation),
            frame: unit
                .describes_frames
                .then(|| frame(output, &translation, unwinding(output, isa, unit, moved))),
        })
    }

    pub fn translate(
        &mut self,
        id: FunctionId,
        body: &Function,
        keeps_tags: bool,
    ) -> Result<Translation> {
        self.context.clear();
        translate(self.unit, id, body, keeps_tags, &mut self.context.func)
    }

    /// Compiles what was translated last.
    pub fn generate(
        &mut self,
        id: FunctionId,
        body: &Function,
    ) -> Result<(&CompiledCode, &dyn TargetIsa)> {
        let unit = self.unit;
        let allocator = match unit.is_optimised() || size(body) > SINGLE_PASS_LIMIT {
            true => Allocator::Backtracking,
            false => Allocator::SinglePass,
        };
        let isa =
            self.isas[allocator as usize].get_or_insert_with(|| settings::isa(unit, allocator));
        let output = self.context.compile(&**isa, &mut Default::default());
        output.map(|output| (output, &**isa)).map_err(|error| {
            let reason = format!("{:?}", error.inner);
            errors::not_compiled(&unit.module.declarations.functions[id], reason).into()
        })
    }
}

fn relocations(output: &CompiledCode, translation: &Translation) -> Vec<CodeRelocation> {
    let relocations = output.buffer.relocs().iter();
    relocations
        .map(|relocation| {
            let FinalizedRelocTarget::ExternalName(name) = &relocation.target else {
                unreachable!("we take the address of no block")
            };
            CodeRelocation {
                offset: relocation.offset,
                kind: relocation.kind,
                reference: translation.reference(name),
                addend: relocation.addend,
            }
        })
        .collect()
}

fn positions(
    output: &CompiledCode,
    translation: &Translation,
    moved: impl Fn(u32) -> u32,
) -> Vec<(u32, Position)> {
    let stretches = output.buffer.get_srclocs_sorted().iter();
    let mut positions: Vec<_> = stretches
        .filter_map(|stretch| Some((moved(stretch.start), translation.position(stretch.loc)?)))
        .collect();
    positions.dedup_by_key(|&mut (_, position)| position);
    positions
}

/// How far below the frame pointer a slot starts.
fn depth(output: &CompiledCode, slot: StackSlot) -> u32 {
    let layout = output.buffer.frame_layout();
    let layout = layout.expect("a function has a frame");
    layout.frame_to_fp_offset - layout.stackslots[slot].offset
}

fn kept(output: &CompiledCode, translation: &Translation) -> Vec<Kept> {
    let kept = translation.kept.iter();
    let mut kept = Vec::from_iter(kept.map(|(&(site, inlined), &slot)| Kept {
        site,
        inlined,
        below: depth(output, slot),
    }));
    // An inner loop has the later site.
    kept.sort_unstable_by_key(|it| (Reverse(it.site), it.inlined));
    kept
}

fn frame(
    output: &CompiledCode,
    translation: &Translation,
    unwinding: Vec<(u32, CallFrameInstruction)>,
) -> Frame {
    let offsets = translation.slots.iter().filter_map(|(slot, made)| {
        let below = i64::from(depth(output, made.expand()?));
        Some((slot, -below - FRAME_RECORD.cast_signed()))
    });

    Frame {
        slot_offsets: offsets.collect(),
        unwinding,
    }
}

/// What each step of the prologue means for one who looks for the caller's frame.
fn unwinding(
    output: &CompiledCode,
    isa: &dyn TargetIsa,
    unit: &Unit,
    moved: impl Fn(u32) -> u32,
) -> Vec<(u32, CallFrameInstruction)> {
    use CallFrameInstruction::{CfaOffset, CfaRegister, Offset};
    const RECORD: i32 = FRAME_RECORD as i32;
    let [frame_pointer, return_address] = unit.machine.frame_record.map(Register);
    let (mut changes, mut saved_at) = (Vec::new(), 0);
    for (offset, step) in &output.buffer.unwind_info {
        let mut add = |change| changes.push((moved(*offset), change));
        match *step {
            UnwindInst::PushFrameRegs { .. } => {
                add(CfaOffset(RECORD));
                add(Offset(frame_pointer, -RECORD));
                add(Offset(return_address, -RECORD / 2));
            }
            UnwindInst::DefineNewFrame {
                offset_downward_to_clobbers,
                ..
            } => {
                add(CfaRegister(frame_pointer));
                saved_at = -RECORD - offset_downward_to_clobbers as i32;
            }
            UnwindInst::SaveReg {
                clobber_offset,
                reg,
            } => {
                let number = isa.map_regalloc_reg_to_dwarf(reg.into());
                let register = Register(number.expect("DWARF numbers every register"));
                add(Offset(register, saved_at + clobber_offset as i32));
            }
            _ => {}
        }
    }
    changes
}
