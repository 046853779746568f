//! Lets one instruction do the work of an access and its checks.
//!
//! If anything is amiss, it does nothing but jump to the instructions that it stands for, which are
//! moved to the end of the function. So it needs to know nothing about reports.

use super::instruction::Instruction::{self, *};
use super::instruction::{self as shape, Detail, Sum, Target};
use super::{Draft, Step};

/// A load or a store has at most two other instructions with it.
const LONGEST: usize = 3;

pub(super) fn run(draft: &mut Draft) {
    let (entered, count) = (draft.entered(), draft.steps.len());
    let mut keep = vec![true; count];
    let mut index = 0;
    while index < count {
        let run = (index..count).take(LONGEST);
        let run = run.take_while(|&it| it == index || !entered[it]);
        let run = Vec::from_iter(run.map(|it| draft.steps[it].instruction));
        let slow = draft.labels.len() as Target;
        let Some((quick, length)) = load(&run, slow).or_else(|| store(&run, slow)) else {
            index += 1;
            continue;
        };
        let (end, position) = (index + length, draft.steps[index].position);
        let step = |instruction| Step {
            instruction,
            detail: Detail::None,
            position,
            is_pure: false,
        };
        draft
            .labels
            .extend([draft.steps.len(), end].map(|it| it as u32));
        draft.steps.extend_from_within(index..end);
        draft
            .steps
            .push(step(Jump(shape::Jump { target: slow + 1 })));
        draft.steps[index] = step(quick);
        keep[index + 1..end].fill(false);
        index = end;
    }
    keep.resize(draft.steps.len(), true);
    draft.retain(&keep);
}

/// A load with a check of its bounds, of its shadow, or of both.
fn load(instructions: &[Instruction], target: Target) -> Option<(Instruction, usize)> {
    let (index, (load, width)) =
        (instructions.iter().enumerate()).find_map(|(at, it)| Some((at, as_load(it)?)))?;
    let is_its_check = |it: &&Instruction| match **it {
        CheckReadable(it) => (it.at, it.width) == (load.at, width),
        CheckSet8(it) => (it.at, 1) == (load.at.shadow(), width),
        CheckSet16(it) => (it.at, 2) == (load.at.shadow(), width),
        CheckSet32(it) => (it.at, 4) == (load.at.shadow(), width),
        CheckSet64(it) => (it.at, 8) == (load.at.shadow(), width),
        _ => false,
    };
    let keeps_address = ![load.at.base, load.at.index].contains(&load.to);
    let after = instructions[index + 1..].iter().take(keeps_address.into());
    let length = index + 1 + after.filter(is_its_check).count();
    let fits = length > 1 && instructions[..index].iter().all(|it| is_its_check(&it));
    let make = [QuickLoad8, QuickLoad16, QuickLoad32, QuickLoad64][width.ilog2() as usize];
    let (to, at) = (load.to, load.at);
    fits.then(|| (make(shape::QuickLoad { to, at, target }), length))
}

/// A check of the bounds, and the stores to memory and perhaps to its shadow.
fn store(instructions: &[Instruction], target: Target) -> Option<(Instruction, usize)> {
    let CheckWritable(check) = *instructions.first()? else {
        return None;
    };
    let stored_at = |index: usize, at: Sum| {
        let (store, width) = as_store(instructions.get(index)?)?;
        ((store.at, width) == (at, check.width)).then_some(store.value)
    };
    let (at, shadow) = (check.at, check.at.shadow());
    let both = |first, second| stored_at(first, at).zip(stored_at(second, shadow));
    let ((value, mask), length) = match both(1, 2).or_else(|| both(2, 1)) {
        Some(registers) => (registers, 3),
        None => (stored_at(1, at).map(|it| (it, it))?, 2),
    };
    let make =
        [QuickStore8, QuickStore16, QuickStore32, QuickStore64][check.width.ilog2() as usize];
    let operands = shape::QuickStore {
        value,
        mask,
        at,
        target,
        has_mask: length == 3,
    };
    Some((make(operands), length))
}

fn as_load(instruction: &Instruction) -> Option<(shape::Load, u32)> {
    match *instruction {
        Load8(it) => Some((it, 1)),
        Load16(it) => Some((it, 2)),
        Load32(it) => Some((it, 4)),
        Load64(it) => Some((it, 8)),
        _ => None,
    }
}

fn as_store(instruction: &Instruction) -> Option<(shape::Store, u32)> {
    match *instruction {
        Store8(it) => Some((it, 1)),
        Store16(it) => Some((it, 2)),
        Store32(it) => Some((it, 4)),
        Store64(it) => Some((it, 8)),
        _ => None,
    }
}
