//! The optimisation lab: rules that replace a few neighbouring instructions by fewer.
//!
//! Each rule makes one pass over the code, and the passes repeat until nothing changes. Only the
//! first instruction of a sequence may be the target of a jump; that jump then goes to what is left.

use crate::instruction::{Instruction, Operator, Type};
use crate::listing::Listing;

/// If the code starts with the rule's sequence, its length and what it becomes.
type Rule = fn(&[Instruction]) -> Option<(usize, Option<Instruction>)>;

const RULES: [Rule; 4] = {
    use Instruction::*;
    [
        |code| match code {
            [
                PushInt(4),
                Binary(Operator::Multiply, Type::Int),
                Offset,
                ..,
            ] => Some((3, Some(OffsetInt))),
            _ => None,
        },
        |code| match *code {
            [Store(ty), Drop, ..] => Some((2, Some(StoreDrop(ty)))),
            _ => None,
        },
        |code| matches!(code, [Nop, ..]).then_some((1, None)),
        |code| match *code {
            // A `char` must be widened, which a load of the whole cell does not do.
            [FrameAddress(_, index), Load(ty), ..] if ty != Type::Char => {
                Some((2, Some(FrameLoad(index))))
            }
            _ => None,
        },
    ]
};

/// Returns a line for each replacement.
pub fn optimise(listing: &mut Listing) -> Vec<String> {
    let mut steps = Vec::new();
    loop {
        let before = listing.code.len();
        for (number, rule) in (1..).zip(RULES) {
            steps.extend(
                pass(listing, rule)
                    .iter()
                    .map(|step| format!("rule {number}, {step}")),
            );
        }
        if listing.code.len() == before {
            return steps;
        }
    }
}

fn pass(listing: &mut Listing, rule: Rule) -> Vec<String> {
    let (old, spans): (Vec<_>, Vec<_>) = std::mem::take(&mut listing.code).into_iter().unzip();
    let mut is_target = vec![false; old.len() + 1];
    for mut instruction in old.iter().copied() {
        if let Some(&mut label) = instruction.label() {
            is_target[listing.labels[label].position] = true;
        }
    }
    // For each old instruction, the place of what stands for it.
    let (mut moved, mut steps) = (Vec::new(), Vec::new());
    while let Some(&first) = old.get(moved.len()) {
        let at = moved.len();
        let found =
            rule(&old[at..]).filter(|&(length, _)| !is_target[at + 1..at + length].contains(&true));
        let (length, new) = found.unwrap_or((1, Some(first)));
        if found.is_some() {
            let sequence = Vec::from_iter(old[at..at + length].iter().map(|&it| listing.text(it)));
            let result = new.map_or("nothing".to_owned(), |it| listing.text(it));
            steps.push(format!("at {at}: {} → {result}", sequence.join("; ")));
        }
        moved.resize(at + length, listing.code.len());
        listing.code.extend(new.map(|it| (it, spans[at])));
    }
    moved.push(listing.code.len());
    listing
        .labels
        .iter_mut()
        .for_each(|label| label.position = moved[label.position]);
    steps
}
