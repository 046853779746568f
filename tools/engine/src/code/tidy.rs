//! Removes the instructions that selection and allocation have made needless.

use super::Draft;
use super::instruction::{Instruction, Role};

/// A loop of jumps has no end.
const LONGEST_CHAIN: usize = 8;

/// Drops what is computed and never read, mostly because its users have folded it in.
pub(super) fn drop_unused(draft: &mut Draft) {
    let mut reads = vec![0u32; draft.register_count as usize];
    for step in &mut draft.steps {
        step.visit(|it, role| reads[it.0 as usize] += u32::from(role == Role::Read));
    }
    let mut keep = vec![true; draft.steps.len()];
    for (index, step) in draft.steps.iter_mut().enumerate().rev() {
        let mut is_used = !step.is_pure;
        step.visit(|it, role| is_used |= role == Role::Write && reads[it.0 as usize] > 0);
        if !is_used {
            step.visit(|it, role| reads[it.0 as usize] -= u32::from(role == Role::Read));
            keep[index] = false;
        }
    }
    draft.retain(&keep);
    draft.constants.retain(|(it, _)| reads[it.0 as usize] > 0);
}

pub(super) fn jumps(draft: &mut Draft) {
    let is_idle = |it: &Instruction| matches!(it, Instruction::Move(it) if it.to == it.from);
    let keep = Vec::from_iter(draft.steps.iter().map(|it| !is_idle(&it.instruction)));
    draft.retain(&keep);
    follow_chains(draft);
    drop_unreachable(draft);
    fall_through(draft);
}

/// A jump to a jump goes straight to the end of the chain.
fn follow_chains(draft: &mut Draft) {
    for label in 0..draft.labels.len() {
        for _ in 0..LONGEST_CHAIN {
            let step = draft.steps.get(draft.labels[label] as usize);
            let Some(Instruction::Jump(jump)) = step.map(|it| it.instruction) else {
                break;
            };
            draft.labels[label] = draft.labels[jump.target as usize];
        }
    }
}

fn drop_unreachable(draft: &mut Draft) {
    let (mut keep, mut goes_on) = (draft.entered(), true);
    for (is_kept, step) in keep.iter_mut().zip(&draft.steps) {
        *is_kept |= goes_on;
        goes_on = *is_kept && step.instruction.goes_on();
    }
    draft.retain(&keep);
}

/// Drops a jump to the next step, and turns a branch over a jump into one branch.
fn fall_through(draft: &mut Draft) {
    let (entered, mut keep) = (draft.entered(), vec![true; draft.steps.len()]);
    for index in 0..draft.steps.len() {
        let Instruction::Jump(jump) = draft.steps[index].instruction else {
            continue;
        };
        let is_next = |label: u32| draft.labels[label as usize] as usize == index + 1;
        if is_next(jump.target) {
            keep[index] = false;
        } else if let Some(before) = index.checked_sub(1).filter(|_| !entered[index])
            && let Some(mut negated) = draft.steps[before].instruction.negated()
            && let Some(target) = negated.target().filter(|it| is_next(**it))
        {
            *target = jump.target;
            draft.steps[before].instruction = negated;
            keep[index] = false;
        }
    }
    draft.retain(&keep);
}
