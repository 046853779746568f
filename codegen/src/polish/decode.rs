//! Finds where an x86-64 instruction ends, and whether it refers to a place in the code.
//!
//! An instruction is some prefixes, an opcode, perhaps a *ModRM* byte with an address, and perhaps
//! a constant. The opcode says which of the last two it has (Intel's manual, volume 2, appendix A).

use super::registers::{STACK, Set};

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Shape {
    pub length: usize,
    /// Where it has an address of 32 bits that counts from the instruction's end.
    pub relative_at: Option<usize>,
    /// The number of its table, and its own. `None` for AVX, which names more registers.
    pub opcode: Option<(u8, u8)>,
    /// What the ModRM byte names first, or else what the opcode does.
    pub register: Set,
    /// The other register, or those of the address.
    pub operand: Set,
    /// Whether that is a register, and no address.
    pub is_direct: bool,
    /// Whether a prefix makes it work on 16 bits.
    pub is_short: bool,
}

/// `None` for an instruction that Cranelift is not known to write.
pub(super) fn shape(code: &[u8]) -> Option<Shape> {
    let mut at = code
        .iter()
        .position(|it| !matches!(it, 0x66 | 0xf0 | 0xf2 | 0xf3))?;
    let is_short = code[..at].contains(&0x66);
    let rex = if code[at] & 0xf0 == 0x40 { code[at] } else { 0 };
    let is_wide = rex & 8 != 0;
    // The prefix has the fourth bit of each register's number.
    let named = |bit: u8, low: u8| -> Set { 1 << ((rex >> bit & 1) << 3 | low & 7) };
    at += usize::from(rex != 0);
    let is_avx = matches!(code.get(at)?, 0x62 | 0xc4 | 0xc5);
    let (table, escape) = match code[at..] {
        [0x0f, 0x38, ..] => (2, 2),
        [0x0f, 0x3a, ..] => (3, 2),
        [0x0f, ..] => (1, 1),
        // The three forms of AVX.
        [0xc5, ..] => (1, 2),
        [0xc4, next, ..] => (next & 0x1f, 3),
        [0x62, next, ..] => (next & 7, 4),
        _ => (0, 0),
    };
    let opcode = *code.get(at + escape)?;
    at += escape + 1;
    let word = if is_short && !is_wide { 2 } else { 4 };
    let is_test = code.get(at).is_some_and(|modrm| modrm & 0x30 == 0);
    let (has_modrm, constant) = match (table, opcode) {
        (0, 0x00..=0x3f) if opcode & 7 < 4 => (true, 0),
        (0, 0x00..=0x3f) if opcode & 7 == 4 => (false, 1),
        (0, 0x00..=0x3f) if opcode & 7 == 5 => (false, word),
        (0, 0x50..=0x5f | 0x90..=0x99 | 0xc3 | 0xcc) | (1, 0x0b | 0xc8..=0xcf) => (false, 0),
        (0, 0x70..=0x7f | 0xa8 | 0xb0..=0xb7 | 0xeb) => (false, 1),
        (0, 0xb8..=0xbf) if is_wide => (false, 8),
        (0, 0xa9 | 0xb8..=0xbf | 0xe8 | 0xe9) | (1, 0x80..=0x8f) => (false, word),
        (0, 0xf6) if is_test => (true, 1),
        (0, 0xf7) if is_test => (true, word),
        (0, 0x69 | 0x81 | 0xc7) => (true, word),
        (0, 0x6b | 0x80 | 0x83 | 0xc0 | 0xc1 | 0xc6) => (true, 1),
        (1, 0x70..=0x73 | 0xa4 | 0xac | 0xba | 0xc2 | 0xc4..=0xc6) | (3, _) => (true, 1),
        (0, 0x63 | 0x84..=0x8f | 0xd0..=0xd3 | 0xf6 | 0xf7 | 0xfe | 0xff) | (2, _) => (true, 0),
        (1, 0x10..=0x2f | 0x40..=0x76 | 0x7c..=0x7f | 0x90..=0x9f | 0xa3 | 0xae..) => (true, 0),
        _ => return None,
    };
    let (mut relative_at, mut is_direct) = (None, false);
    let (mut register, mut operand) = (named(0, opcode), 0);
    if has_modrm {
        let mode = code.get(at)? >> 6;
        let has_index = mode != 3 && code[at] & 7 == 4;
        (register, is_direct) = (named(2, code[at] >> 3), mode == 3);
        at += 1 + usize::from(has_index);
        let has_no_base = mode == 0 && code.get(at - 1)? & 7 == 5;
        operand = if has_no_base {
            0
        } else {
            named(0, code[at - 1])
        };
        if has_index {
            // The stack pointer's number means that there is none.
            operand |= named(1, code[at - 1] >> 3) & !STACK;
        }
        relative_at = (has_no_base && !has_index).then_some(at);
        at += if mode == 2 || has_no_base {
            4
        } else {
            usize::from(mode == 1)
        };
    }
    let length = at + constant;
    (length <= code.len()).then_some(Shape {
        length,
        relative_at,
        opcode: (!is_avx).then_some((table, opcode)),
        register,
        operand,
        is_direct,
        is_short,
    })
}
