//! Gives each instruction its new place, and writes the code again.
//!
//! Cranelift gives every jump 32 bits, where most need 8. And it aligns no loops, although a small
//! one that straddles two cache lines can take half as long again.

use std::collections::BTreeMap;

use super::read::{Instruction, Kind, Listing, table_targets};

/// A function must start at a multiple of this.
pub(crate) const CACHE_LINE: u32 = 64;
const LINE: usize = CACHE_LINE as usize;
/// In bytes. One more line matters little to a longer loop.
const LONGEST_LOOP: usize = 256;
/// The processor runs through the padding each time that it enters the loop.
const MOST_PADDING: usize = 40;
/// Each round makes some jumps short, which brings others within reach.
const ROUNDS: usize = 2;
const VECTOR_ALIGNMENT: usize = 16;
const INT3: u8 = 0xcc;
const SHORT_ADDRESS: u8 = 0x67;
/// The instructions that do nothing, by their length.
const NOPS: [&[u8]; 11] = [
    &[0x90],
    &[0x66, 0x90],
    &[0x0f, 0x1f, 0],
    &[0x0f, 0x1f, 0x40, 0],
    &[0x0f, 0x1f, 0x44, 0, 0],
    &[0x66, 0x0f, 0x1f, 0x44, 0, 0],
    &[0x0f, 0x1f, 0x80, 0, 0, 0, 0],
    &[0x0f, 0x1f, 0x84, 0, 0, 0, 0, 0],
    &[0x66, 0x0f, 0x1f, 0x84, 0, 0, 0, 0, 0],
    &[0x66, 0x2e, 0x0f, 0x1f, 0x84, 0, 0, 0, 0, 0],
    &[0x66, 0x66, 0x2e, 0x0f, 0x1f, 0x84, 0, 0, 0, 0, 0],
];

pub(crate) struct Polished {
    pub code: Vec<u8>,
    /// For each old offset, the new one.
    pub moved: Vec<u32>,
}

#[derive(Clone)]
pub(super) struct Piece {
    pub instruction: Instruction,
    pub is_copy: bool,
    size: usize,
    start: usize,
    /// How many pieces the loop has that starts here, or 0.
    loop_length: usize,
}

impl Piece {
    pub fn new(instruction: Instruction, is_copy: bool) -> Piece {
        let size = match instruction.kind {
            Kind::Dropped => 0,
            Kind::Move { .. } => 3,
            Kind::Tagged => 1 + instruction.bytes.len(),
            Kind::SmallConstant => instruction.bytes.len() - 3,
            Kind::Jump { condition, .. } => 5 + usize::from(condition.is_some()),
            _ => instruction.bytes.len(),
        };
        Piece {
            instruction,
            is_copy,
            size,
            start: 0,
            loop_length: 0,
        }
    }

    pub fn copy(&self) -> Piece {
        Piece::new(self.instruction.clone(), true)
    }

    /// What leads here now leads to the next piece.
    pub fn drop_code(&mut self) {
        (self.instruction.kind, self.size) = (Kind::Dropped, 0);
    }

    pub fn bytes<'a>(&self, old: &'a [u8]) -> &'a [u8] {
        &old[self.instruction.bytes.clone()]
    }
}

pub(super) fn write(old: &[u8], listing: &Listing, mut pieces: Vec<Piece>) -> Polished {
    let mut moved = vec![0; old.len() + 1];
    find_loops(&mut pieces);
    // With the most padding, a jump that is short stays so with the real one.
    for _ in 0..ROUNDS {
        place(&mut pieces, &mut moved, |_, _| MOST_PADDING);
        for piece in &mut pieces {
            if let Kind::Jump { target, .. } = piece.instruction.kind
                && i8::try_from(moved[target] as isize - (piece.start + 2) as isize).is_ok()
            {
                piece.size = 2;
            }
        }
    }
    let mut end = place(&mut pieces, &mut moved, padding).next_multiple_of(4);
    for table in &listing.tables {
        moved[table.clone()].fill(end as u32);
        end += table.len();
    }
    let constants = &old[listing.constants_start..];
    if !constants.is_empty() {
        end += listing.constants_start.wrapping_sub(end) % VECTOR_ALIGNMENT;
    }
    (moved[listing.constants_start..]
        .iter_mut()
        .zip(end as u32..))
    .for_each(|(to, new)| *to = new);

    let mut code = Vec::with_capacity(end + constants.len());
    for piece in &pieces {
        while code.len() < piece.start {
            code.extend(NOPS[(piece.start - code.len()).min(NOPS.len()) - 1]);
        }
        encode(piece, old, &moved, &mut code);
    }
    for table in &listing.tables {
        let start = moved[table.start];
        code.resize(start as usize, INT3);
        let entries = table_targets(old, table).map(|target| moved[target].wrapping_sub(start));
        code.extend(entries.flat_map(u32::to_le_bytes));
    }
    code.resize(end, INT3);
    code.extend(constants);
    Polished { code, moved }
}

/// Marks the start of each short loop that holds no other.
fn find_loops(pieces: &mut [Piece]) {
    let mut ends = BTreeMap::new();
    for (end, piece) in pieces.iter().enumerate().filter(|(_, it)| !it.is_copy) {
        let here = piece.instruction.bytes.start;
        if let Kind::Jump { target, .. } = piece.instruction.kind
            && here
                .checked_sub(target)
                .is_some_and(|size| size < LONGEST_LOOP)
        {
            let is_start = |it: &Piece| !it.is_copy && it.instruction.bytes.start == target;
            // What lies beyond a return is a cold block that comes back.
            let returns = |it: &Piece| !it.is_copy && it.instruction.kind == Kind::Return;
            let start = pieces[..=end]
                .iter()
                .rposition(|it| is_start(it) || returns(it));
            ends.extend(
                start
                    .filter(|&start| is_start(&pieces[start]))
                    .map(|start| (start, end)),
            );
        }
    }
    for (&start, &end) in &ends {
        if ends
            .range(start + 1..)
            .next()
            .is_none_or(|(&next, _)| next > end)
        {
            pieces[start].loop_length = end + 1 - start;
        }
    }
}

/// What moves a loop of `size` bytes to the next line, if it then touches one line fewer.
fn padding(start: usize, size: usize) -> usize {
    let gap = start.wrapping_neg() % LINE;
    let helps = (start % LINE + size).div_ceil(LINE) > size.div_ceil(LINE);
    if helps && gap <= MOST_PADDING / size.div_ceil(LINE).max(1) {
        gap
    } else {
        0
    }
}

/// Gives where the last piece ends.
fn place(pieces: &mut [Piece], moved: &mut [u32], padding: fn(usize, usize) -> usize) -> usize {
    let mut at = 0;
    for index in 0..pieces.len() {
        let the_loop = &pieces[index..index + pieces[index].loop_length];
        if !the_loop.is_empty() {
            at += padding(at, the_loop.iter().map(|it| it.size).sum());
        }
        let piece = &mut pieces[index];
        piece.start = at;
        if !piece.is_copy {
            for (inside, old) in piece.instruction.bytes.clone().enumerate() {
                moved[old] = (at + inside.min(piece.size)) as u32;
            }
        }
        at += piece.size;
    }
    at
}

fn encode(piece: &Piece, old: &[u8], moved: &[u32], code: &mut Vec<u8>) {
    let distance = |target: usize| {
        moved[target]
            .wrapping_sub((piece.start + piece.size) as u32)
            .to_le_bytes()
    };
    let bytes = piece.bytes(old);
    match piece.instruction.kind {
        Kind::Dropped => {}
        Kind::Tagged => code.extend([SHORT_ADDRESS].iter().chain(bytes)),
        Kind::Move { to, from } => code.extend([
            0x48 | to >> 3 << 2 | from >> 3,
            0x8b,
            0xc0 | (to & 7) << 3 | from & 7,
        ]),
        Kind::Jump { condition, target } if piece.size == 2 => {
            code.extend([condition.map_or(0xeb, |it| 0x70 | it), distance(target)[0]])
        }
        Kind::Jump { condition, target } => {
            match condition {
                Some(condition) => code.extend([0x0f, 0x80 | condition]),
                None => code.push(0xe9),
            }
            code.extend(distance(target));
        }
        Kind::Reads { field, target } => {
            code.extend(bytes);
            code[piece.start + field..][..4].copy_from_slice(&distance(target));
        }
        Kind::SmallConstant => {
            code.extend(&bytes[..piece.size]);
            code[piece.start + usize::from(bytes[0] != 0x81)] = 0x83;
        }
        Kind::Plain | Kind::Unique | Kind::TableJump | Kind::Return => code.extend(bytes),
    }
}
