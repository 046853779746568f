//! Lets values share registers, so that a call needs few and a loop needs no moves.
//!
//! First the two sides of a move become one register, if they are never live together. Then a
//! *linear scan* goes through the code, and gives each value a register that is free by then.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Draft;
use super::instruction::{Instruction, MOST_REGISTERS, Register};
use super::liveness::{self, Life};

/// `None` if there are not enough.
pub(super) fn run(draft: &mut Draft) -> Option<()> {
    let mut lives = liveness::lives(draft);
    let leaders = coalesce(draft, &mut lives);

    let mut assigned = Vec::from_iter(0..draft.register_count);
    let mut count = draft.given;
    for (register, _) in &draft.constants {
        assigned[register.0 as usize] = count;
        count += 1;
    }
    let extent = |(register, life): (usize, &Life)| {
        Some((
            *life.first_key_value()?.0,
            *life.last_key_value()?.1,
            register,
        ))
    };
    let unassigned = lives.iter().enumerate().skip(draft.given as usize);
    let mut extents = Vec::from_iter(unassigned.filter_map(extent));
    extents.sort_unstable();
    let mut taken_until = BinaryHeap::new();
    for (start, end, register) in extents {
        assigned[register] = match taken_until.peek() {
            Some(&Reverse((until, free))) if until < start => {
                taken_until.pop();
                free
            }
            _ => {
                count += 1;
                count - 1
            }
        };
        taken_until.push(Reverse((end, assigned[register])));
    }

    for step in &mut draft.steps {
        step.visit(|it, _| *it = Register(assigned[leaders[it.0 as usize]]));
    }
    draft.register_count = count;
    // One more takes the result of a function that the library calls.
    ((count as usize) < MOST_REGISTERS).then_some(())
}

/// For each register, the one that it has become a part of. That one gets its life.
fn coalesce(draft: &Draft, lives: &mut [Life]) -> Vec<usize> {
    let mut leaders = Vec::from_iter(0..lives.len());
    // The moves at the end of a loop matter most, and come after those that enter it.
    for step in draft.steps.iter().rev() {
        let Instruction::Move(it) = step.instruction else {
            continue;
        };
        let [to, from] = [it.to, it.from].map(|it| leader(&mut leaders, it.0 as usize));
        // The lower one leads, since what the caller gives must stay where it is.
        let (kept, joined) = (to.min(from), to.max(from));
        let is_constant = lives[from].is_empty();
        if kept == joined || joined < draft.given as usize || is_constant {
            continue;
        }
        let [own, other] = lives
            .get_disjoint_mut([kept, joined])
            .expect("two registers");
        if !overlap(own, other) {
            if own.len() < other.len() {
                std::mem::swap(own, other);
            }
            own.extend(std::mem::take(other));
            leaders[joined] = kept;
        }
    }
    Vec::from_iter((0..lives.len()).map(|it| leader(&mut leaders, it)))
}

fn leader(leaders: &mut [usize], mut register: usize) -> usize {
    while leaders[register] != register {
        leaders[register] = leaders[leaders[register]];
        register = leaders[register];
    }
    register
}

fn overlap(one: &Life, other: &Life) -> bool {
    if one.len() > other.len() {
        return overlap(other, one);
    }
    one.iter().any(|(&start, &end)| {
        let latest = other.range(..=end).next_back();
        latest.is_some_and(|(_, &its_end)| its_end >= start)
    })
}
