//! Makes the moves of an edge before its branch, where the other way does not mind.
//!
//! Cranelift puts them after it, with a jump over them and a jump at their end:
//! `jl next; mov …; jmp far; next:`. That becomes `mov …; jge far`.

use super::read::{Instruction, Kind, Listing};
use super::registers::{FRAME, STACK, are_dead, effects};
use super::write::Piece;

const MOST_MOVES: usize = 3;

pub(super) fn hoist_moves(code: &[u8], listing: &Listing, mut pieces: Vec<Piece>) -> Vec<Piece> {
    let mut result = Vec::<Piece>::with_capacity(pieces.len());
    for index in 0..pieces.len() {
        if let Some((count, turned)) = edge(code, listing, &pieces[index..]) {
            let (branch, rest) = pieces[index..].split_first_mut().expect("a branch");
            let moves = Vec::from_iter(rest[..count].iter().map(Piece::copy));
            if insert(code, &mut result, moves) {
                rest[..=count].iter_mut().for_each(Piece::drop_code);
                branch.instruction.kind = turned;
            }
        }
        result.push(pieces[index].clone());
    }
    result
}

/// If `pieces` start with such a branch: how many moves follow it, and what it is to become.
fn edge(code: &[u8], listing: &Listing, pieces: &[Piece]) -> Option<(usize, Kind)> {
    let [branch, rest @ ..] = pieces else {
        return None;
    };
    let Kind::Jump {
        condition: Some(condition),
        target: next,
    } = branch.instruction.kind
    else {
        return None;
    };
    let is_inside = |it: &Piece| !it.is_copy && !listing.is_target[it.instruction.bytes.start];
    let moves = rest.iter().take(MOST_MOVES);
    let moves = moves.take_while(|it| is_inside(it) && is_move(code, &it.instruction));
    let (count, jump) = (moves.clone().count(), rest.get(moves.clone().count())?);
    let Kind::Jump {
        condition: None,
        target,
    } = jump.instruction.kind
    else {
        return None;
    };
    let written = moves.fold(0, |all, it| all | effects(it.bytes(code)).overwrites);
    let condition = Some(condition ^ 1);
    (is_inside(branch)
        && is_inside(jump)
        && jump.instruction.bytes.end == next
        && are_dead(code, listing, next, written))
    .then_some((count, Kind::Jump { condition, target }))
}

/// Puts the moves before the comparison, which the processor then still joins with its branch.
/// Or else after it, if they leave the flags alone.
fn insert(code: &[u8], result: &mut Vec<Piece>, moves: Vec<Piece>) -> bool {
    let written = (moves.iter()).fold(0, |all, it| all | effects(it.bytes(code)).overwrites);
    let is_free = |it: &&mut Piece| {
        matches!(it.instruction.kind, Kind::Plain | Kind::SmallConstant)
            && is_comparison(it.bytes(code))
            && effects(it.bytes(code)).reads & written == 0
    };
    if let Some(comparison) = result.last_mut().filter(is_free) {
        let copy = comparison.copy();
        comparison.drop_code();
        result.extend(moves);
        result.push(copy);
        return true;
    }
    let sets_flags = |it: &Piece| matches!(without_rex(it.bytes(code)), [0x31 | 0x33, _]);
    let is_possible = !moves.iter().any(sets_flags);
    result.extend(moves.into_iter().filter(|_| is_possible));
    is_possible
}

/// Whether it only gives a register another's value, a constant, or a word of the frame.
fn is_move(code: &[u8], instruction: &Instruction) -> bool {
    let bytes = &code[instruction.bytes.clone()];
    let is_harmless = match without_rex(bytes) {
        [0x31 | 0x33 | 0x89 | 0x8b, 0xc0..=0xff] | [0x8d | 0xb8..=0xbf, ..] => true,
        [0x8b, ..] => effects(bytes).reads == STACK,
        _ => false,
    };
    matches!(instruction.kind, Kind::Plain | Kind::Move { .. })
        && is_harmless
        && effects(bytes).overwrites & (STACK | FRAME) == 0
        && effects(bytes).overwrites != 0
}

fn is_comparison(bytes: &[u8]) -> bool {
    match without_rex(bytes) {
        [0x38..=0x3d | 0x84 | 0x85 | 0xa8 | 0xa9, ..] => true,
        [0x80 | 0x81 | 0x83, modrm, ..] => modrm & 0x38 == 0x38,
        [0xf6 | 0xf7, modrm, ..] => modrm & 0x38 == 0,
        _ => false,
    }
}

pub(super) fn without_rex(bytes: &[u8]) -> &[u8] {
    match bytes {
        [0x40..=0x4f, rest @ ..] => rest,
        _ => bytes,
    }
}
