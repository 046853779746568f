//! Which general registers an instruction may read, and which it surely overwrites.

use super::decode::{Shape, shape};
use super::read::{Kind, Listing};

/// A bit for each register, by the processor's numbers.
pub(super) type Set = u16;

const RAX: Set = 1;
const RCX: Set = 1 << 1;
const RDX: Set = 1 << 2;
pub(super) const STACK: Set = 1 << 4;
pub(super) const FRAME: Set = 1 << 5;
const ARGUMENTS: Set = 0b11_1100_0110;
/// The results, and what the caller has kept.
const AT_RETURN: Set = 0b1111_0000_0011_1101;
/// How many instructions are searched for a read.
const FARTHEST: usize = 64;

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Effects {
    pub reads: Set,
    /// The whole register gets a value that does not depend on the old one.
    pub overwrites: Set,
}

/// It may count the number of a vector register as a read, which does no harm.
pub(super) fn effects(code: &[u8]) -> Effects {
    let reading = |reads| Effects {
        reads,
        overwrites: 0,
    };
    let Some(Shape {
        opcode: Some(opcode),
        register,
        operand,
        is_direct,
        is_short,
        ..
    }) = shape(code)
    else {
        return reading(Set::MAX);
    };
    let defining = |overwrites, reads| match is_short {
        true => reading(overwrites | reads),
        false => Effects { reads, overwrites },
    };
    match opcode {
        (0, 0x63 | 0x8b | 0x8d) | (1, 0xb6 | 0xb7 | 0xbe | 0xbf) => defining(register, operand),
        (0, 0x89) if is_direct => defining(operand, register),
        (0, 0x31 | 0x33) if is_direct && register == operand => defining(register, 0),
        (0, 0xc7) if is_direct => defining(operand, 0),
        (0, 0xb8..=0xbf) => defining(register, 0),
        (0, 0x80..=0x83 | 0xc0 | 0xc1 | 0xc6 | 0xc7 | 0xd0 | 0xd1) => reading(operand),
        (0, 0xd2 | 0xd3) => reading(operand | RCX),
        (0, 0xf6 | 0xf7 | 0x98 | 0x99 | 0xa8 | 0xa9) => reading(operand | RAX | RDX),
        (0, 0xe8 | 0xff) => reading(operand | ARGUMENTS),
        (0, opcode @ 0x00..=0x3f) if opcode & 7 >= 4 => reading(RAX),
        (0, 0x00..=0x3f | 0x50..=0x5f | 0x69 | 0x6b | 0x84..=0x8a)
        | (1, 0x10..=0x7f | 0x90..=0x9f | 0xaf) => reading(register | operand),
        _ => reading(Set::MAX),
    }
}

/// Whether every way from the offset `start` overwrites these registers before it reads them.
pub(super) fn are_dead(code: &[u8], listing: &Listing, start: usize, registers: Set) -> bool {
    let mut ways = vec![(listing.index_at(start), registers)];
    for _ in 0..FARTHEST {
        let Some((index, wanted)) = ways.pop() else {
            return true;
        };
        let Some(instruction) = listing.instructions.get(index) else {
            return false;
        };
        match (instruction.kind, &code[instruction.bytes.clone()]) {
            (Kind::Jump { condition, target }, _) => {
                ways.extend(condition.map(|_| (index + 1, wanted)));
                ways.push((listing.index_at(target), wanted));
            }
            (Kind::Return, _) if wanted & AT_RETURN == 0 => {}
            (Kind::Return | Kind::TableJump, _) => return false,
            // A trap.
            (_, [0x0f, 0x0b]) => {}
            (_, bytes) => {
                let Effects { reads, overwrites } = effects(bytes);
                if reads & wanted != 0 {
                    return false;
                }
                let left = wanted & !overwrites;
                ways.extend((left != 0).then_some((index + 1, left)));
            }
        }
    }
    false
}
