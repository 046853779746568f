//! Cuts a function's bytes into instructions, tables of jumps, and the constants at its end.

use std::ops::Range;

use super::decode;

pub(super) struct Listing {
    pub instructions: Vec<Instruction>,
    /// Each entry is a distance from the start of its table.
    pub tables: Vec<Range<usize>>,
    pub constants_start: usize,
    /// For each offset, whether a jump leads there.
    pub is_target: Vec<bool>,
}

impl Listing {
    /// The number of the instruction at an offset.
    pub fn index_at(&self, offset: usize) -> usize {
        (self.instructions).partition_point(|it| it.bytes.start < offset)
    }
}

#[derive(Clone)]
pub(super) struct Instruction {
    /// Where it was.
    pub bytes: Range<usize>,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Plain,
    /// Its address has a tag, and it gets the prefix for addresses of 32 bits.
    Tagged,
    /// It must not be copied: the linker fills in a part of it, or its address is looked up.
    Unique,
    /// The 32 bits at `field` lead to a constant or a table.
    Reads {
        field: usize,
        target: usize,
    },
    /// The condition is the processor's number for it.
    Jump {
        condition: Option<u8>,
        target: usize,
    },
    TableJump,
    Return,
    /// It does what `mov` does.
    Move {
        to: u8,
        from: u8,
    },
    /// Arithmetic with a constant that has 32 bits and needs 8.
    SmallConstant,
    Dropped,
}

impl Listing {
    pub fn mark_tagged(&mut self, offset: usize) -> Option<()> {
        let index = (self.instructions).binary_search_by_key(&offset, |it| it.bytes.start);
        let kind = &mut self.instructions[index.ok()?].kind;
        (std::mem::replace(kind, Kind::Tagged) == Kind::Plain).then_some(())
    }
}

/// `block_starts` and `relocations` are offsets in rising order.
pub(super) fn listing(code: &[u8], block_starts: &[u32], relocations: &[u32]) -> Option<Listing> {
    let mut listing = Listing {
        instructions: Vec::with_capacity(code.len() / 4),
        tables: Vec::new(),
        constants_start: code.len(),
        is_target: vec![false; code.len()],
    };
    let (mut at, mut relocations) = (0, relocations.iter().peekable());
    let mut latest_read = 0;
    // Zeros fill the gap before the constants.
    while code
        .get(at..listing.constants_start)?
        .iter()
        .any(|&byte| byte != 0)
    {
        let shape = decode::shape(&code[at..])?;
        let bytes = at..at + shape.length;
        let kind = match relocations.next_if(|&&offset| (offset as usize) < bytes.end) {
            Some(_) => Kind::Unique,
            None => kind(code, &bytes, shape.relative_at)?,
        };
        at = bytes.end;
        match kind {
            Kind::Jump { target, .. } => *listing.is_target.get_mut(target)? = true,
            // The address of a table is taken just before the jump that it follows.
            Kind::Reads { target, .. } if is_table(code, at, target) => latest_read = target,
            Kind::Reads { target, .. } => {
                listing.constants_start = listing.constants_start.min(target)
            }
            Kind::TableJump if latest_read != at => return None,
            Kind::TableJump => {
                let next = block_starts.partition_point(|&start| start as usize <= at);
                let table = at..*block_starts.get(next)? as usize;
                for target in table_targets(code, &table) {
                    *listing.is_target.get_mut(target)? = true;
                }
                at = table.end;
                listing.tables.push(table);
            }
            _ => {}
        }
        listing.instructions.push(Instruction { bytes, kind });
    }
    // If each jump leads to the start of an instruction, nothing was misread.
    let starts = listing
        .instructions
        .iter()
        .filter(|it| listing.is_target[it.bytes.start]);
    let is_sound = starts.count() == listing.is_target.iter().filter(|&&it| it).count();
    (is_sound && relocations.next().is_none()).then_some(listing)
}

fn kind(code: &[u8], bytes: &Range<usize>, relative_at: Option<usize>) -> Option<Kind> {
    let from_end = |distance: isize| bytes.end.checked_add_signed(distance);
    let far = || from_end(distance(&code[bytes.end - 4..]));
    let near = |distance: u8| from_end(distance.cast_signed().into());
    let (condition, target) = match code[bytes.clone()] {
        [0xe9, ..] => (None, far()?),
        [0xeb, distance] => (None, near(distance)?),
        [0x0f, opcode @ 0x80..=0x8f, ..] => (Some(opcode & 0xf), far()?),
        [opcode @ 0x70..=0x7f, distance] => (Some(opcode & 0xf), near(distance)?),
        [0xff, 0xe0..=0xe7] | [0x41, 0xff, 0xe0..=0xe7] => return Some(Kind::TableJump),
        [0xc3] => return Some(Kind::Return),
        [0xe8, ..] => return None,
        // A trap, and a call through a pointer.
        [0x0f, 0x0b] => return Some(Kind::Unique),
        [0xff, modrm, ..] | [0x41..=0x43, 0xff, modrm, ..]
            if modrm & 0x38 == 0x10 && relative_at.is_none() =>
        {
            return Some(Kind::Unique);
        }
        _ => {
            let Some(field) = relative_at else {
                return Some(Kind::Plain);
            };
            let target = from_end(distance(&code[bytes.start + field..]))?;
            return Some(Kind::Reads { field, target });
        }
    };
    Some(Kind::Jump { condition, target })
}

/// Whether the code at `at` loads an entry, adds it, jumps, and then has reached `target`.
fn is_table(code: &[u8], at: usize, target: usize) -> bool {
    let step = |at: usize| Some(at + decode::shape(code.get(at..)?)?.length);
    let jump = step(at)
        .and_then(step)
        .and_then(|jump| code.get(jump..target));
    matches!(jump, Some([0xff, 0xe0..=0xe7] | [0x41, 0xff, 0xe0..=0xe7]))
}

pub(super) fn table_targets(code: &[u8], table: &Range<usize>) -> impl Iterator<Item = usize> {
    let entries = code[table.clone()].chunks_exact(4);
    entries.map(|entry| table.start.wrapping_add_signed(distance(entry)))
}

fn distance(bytes: &[u8]) -> isize {
    i32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]) as isize
}
