//! Finds where each register holds a value that will still be read.
//!
//! Step `i` reads at the *moment* `2i + 1`, and writes at `2i + 2`. From each read, a walk goes
//! backwards along all paths until it meets an earlier mention of the register.

use std::collections::BTreeMap;

use super::Draft;
use super::instruction::Role;

/// The first and the last moment of each stretch in which a register is live. They do not overlap.
pub(super) type Life = BTreeMap<u32, u32>;

#[derive(Default)]
struct Block {
    first_moment: u32,
    last_moment: u32,
    predecessors: Vec<usize>,
}

pub(super) fn lives(draft: &mut Draft) -> Vec<Life> {
    let (blocks, block_of_step) = blocks(draft);
    let mut mentions = vec![Vec::new(); draft.register_count as usize];
    // What the caller gives is written before the first step.
    (mentions.iter_mut().take(draft.given as usize)).for_each(|it| it.push(0));
    for (index, step) in (0..).zip(&mut draft.steps) {
        step.visit(|it, role| {
            mentions[it.0 as usize].push(2 * index + 1 + u32::from(role == Role::Write))
        });
    }
    // A constant keeps its register to itself.
    (draft.constants.iter()).for_each(|(it, _)| mentions[it.0 as usize].clear());

    let mut visited_for = vec![usize::MAX; blocks.len()];
    let life = |(register, mentions): (usize, Vec<u32>)| {
        let mut stretches = Vec::from_iter(mentions.iter().map(|&moment| (moment, moment)));
        let reads = mentions.iter().filter(|&moment| moment % 2 == 1);
        // Each entry has a block, and a moment just before which the register is live in it.
        let mut pending = Vec::from_iter(reads.map(|&it| (block_of_step[it as usize / 2], it)));
        while let Some((block, moment)) = pending.pop() {
            let block = &blocks[block];
            let before = mentions[..mentions.partition_point(|&it| it < moment)].last();
            if let Some(&mention) = before.filter(|&&it| it >= block.first_moment) {
                stretches.push((mention, moment - 1));
                continue;
            }
            stretches
                .extend((block.first_moment < moment).then(|| (block.first_moment, moment - 1)));
            for &before in &block.predecessors {
                if std::mem::replace(&mut visited_for[before], register) != register {
                    pending.push((before, blocks[before].last_moment + 1));
                }
            }
        }
        joined(stretches)
    };
    mentions.into_iter().enumerate().map(life).collect()
}

fn joined(mut stretches: Vec<(u32, u32)>) -> Life {
    stretches.sort_unstable();
    stretches.dedup_by(|next, kept| {
        let touches = next.0 <= kept.1 + 1;
        if touches {
            kept.1 = kept.1.max(next.1);
        }
        touches
    });
    Life::from_iter(stretches)
}

/// Each block ends with a jump or a branch, which writes nothing, or just before a label.
fn blocks(draft: &mut Draft) -> (Vec<Block>, Vec<usize>) {
    let entered = draft.entered();
    // The first block stands for the caller.
    let (mut blocks, mut block_of_step) = (vec![Block::default()], Vec::new());
    let (mut has_ended, mut goes_on) = (true, true);
    for (index, step) in (0..).zip(&mut draft.steps) {
        if has_ended || entered[index as usize] {
            blocks.push(Block {
                first_moment: 2 * index + 1,
                last_moment: 0,
                predecessors: Vec::from_iter(goes_on.then_some(blocks.len() - 1)),
            });
        }
        let last = blocks.len() - 1;
        blocks[last].last_moment = 2 * index + 2;
        block_of_step.push(last);
        goes_on = step.instruction.goes_on();
        has_ended = !goes_on || step.instruction.target().is_some();
    }
    for (step, &from) in draft.steps.iter_mut().zip(&block_of_step) {
        step.visit_targets(|&mut label| {
            let to = block_of_step[draft.labels[label as usize] as usize];
            blocks[to].predecessors.push(from);
        });
    }
    (blocks, block_of_step)
}
