//! Improves Cranelift's finished code for x86-64, in ways that CLIF cannot ask for.
//!
//! The bytes are [`read`] back into instructions. Here a few of those are replaced, and the
//! dispatch of an interpreter is copied to the end of each arm. Some moves go before their branch
//! ([`edges`]). Then all are written again, with short jumps and with loops that fit the cache
//! lines ([`write`]). The blocks keep their order.

mod decode;
mod edges;
mod read;
mod registers;
#[cfg(test)]
mod tests;
mod write;

use read::{Instruction, Kind, Listing};
pub(crate) use write::{CACHE_LINE, Polished};

/// How many bytes may be copied in place of a jump: up to a jump through a table, or a return.
const LONGEST_DISPATCH: usize = 128;
const LONGEST_RETURN: usize = 8;

/// `None` if the code holds anything unexpected, and so should stay as it is. The accesses at the
/// offsets `tagged` are to use only the lower half of their address.
pub(crate) fn polish(
    code: &[u8],
    block_starts: &[u32],
    relocations: &[u32],
    tagged: &[u32],
) -> Option<Polished> {
    let mut listing = read::listing(code, block_starts, relocations)?;
    for &offset in tagged {
        listing.mark_tagged(offset as usize)?;
    }
    for index in 0..listing.instructions.len() {
        replace(code, &mut listing, index);
    }
    let mut pieces = Vec::with_capacity(listing.instructions.len());
    for instruction in &listing.instructions {
        let tail = tail(&listing, instruction);
        let kind = if tail.is_some() {
            Kind::Dropped
        } else {
            instruction.kind
        };
        pieces.push(write::Piece::new(
            Instruction {
                kind,
                ..instruction.clone()
            },
            false,
        ));
        pieces.extend(
            tail.into_iter()
                .flatten()
                .map(|it| write::Piece::new(it.clone(), true)),
        );
    }
    let pieces = edges::hoist_moves(code, &listing, pieces);
    Some(write::write(code, &listing, pieces))
}

fn replace(code: &[u8], listing: &mut Listing, index: usize) {
    const OVERFLOW: u8 = 0;
    const ZERO: u8 = 4;
    const NOT_ZERO: u8 = 5;
    let [first, rest @ ..] = &mut listing.instructions[index..] else {
        return;
    };
    if first.kind != Kind::Plain {
        return;
    }
    let register = |rex: u8, bit: u8, low: u8| (rex >> bit & 1) << 3 | low & 7;
    match (&code[first.bytes.clone()], rest) {
        // `seto`, `test` and a jump, where nothing else reads the register: `jo`.
        ([.., 0x0f, 0x90, flag @ 0xc0..=0xff], [test, jump, ..])
            if is_self_test(&code[first.bytes.clone()], &code[test.bytes.clone()], *flag)
                && !listing.is_target[test.bytes.start]
                && !listing.is_target[jump.bytes.start] =>
        {
            if let Kind::Jump {
                condition: Some(condition @ (ZERO | NOT_ZERO)),
                ..
            } = &mut jump.kind
            {
                *condition = OVERFLOW + u8::from(*condition == ZERO);
                (first.kind, test.kind) = (Kind::Dropped, Kind::Dropped);
            }
        }
        // CLIF has no copy, so a copy of 64 bits comes as an addition of 0, in one of three forms.
        ([0x48 | 0x49, 0x81, 0xc0..=0xc7, 0, 0, 0, 0] | [0x48, 0x05, 0, 0, 0, 0], [next, ..])
            if !reads_overflow(&code[next.bytes.clone()]) =>
        {
            first.kind = Kind::Dropped
        }
        // The frame is given up twice: by `add` to `rsp`, and then by `mov %rbp, %rsp`.
        ([0x48, 0x81 | 0x83, 0xc4, ..], [next, ..])
            if code[next.bytes.clone()] == [0x48, 0x89, 0xec] =>
        {
            first.kind = Kind::Dropped
        }
        (
            &[
                rex @ (0x48 | 0x49 | 0x4c | 0x4d),
                0x8d,
                modrm,
                ref address @ ..,
            ],
            _,
        ) if matches!(
            (modrm & 0xc7, address),
            (0..=3 | 6 | 7, []) | (4, [0x24]) | (0x45, [0])
        ) =>
        {
            let (to, from) = (register(rex, 2, modrm >> 3), register(rex, 0, modrm));
            first.kind = Kind::Move { to, from };
        }
        (bytes, _) if has_small_constant(bytes) => first.kind = Kind::SmallConstant,
        _ => {}
    }
}

fn has_small_constant(bytes: &[u8]) -> bool {
    matches!(
        edges::without_rex(bytes),
        [0x81, .., 0x00..=0x7f, 0, 0, 0] | [0x81, .., 0x80..=0xff, 0xff, 0xff, 0xff]
    )
}

/// Whether `set` is a `seto` of the byte register `flag`, and `test` tests that same one.
fn is_self_test(set: &[u8], test: &[u8], flag: u8) -> bool {
    let operands = 0xc0 | (flag & 7) << 3 | flag & 7;
    matches!((set, test),
        ([_, _, _], &[0x84, both]) | ([0x40, _, _, _], &[0x40, 0x84, both]) | ([0x41, _, _, _], &[0x45, 0x84, both])
        if both == operands)
}

fn reads_overflow(next: &[u8]) -> bool {
    matches!(next, [0x0f, 0x90, _] | [_, 0x0f, 0x90, _])
}

/// What a jump leads to, if it is better copied. A processor predicts each copy of a jump through
/// a table by itself, and the jump to the shared one is saved: this is *threaded dispatch*.
fn tail<'a>(listing: &'a Listing, jump: &Instruction) -> Option<Vec<&'a Instruction>> {
    let Kind::Jump {
        condition: None,
        target,
    } = jump.kind
    else {
        return None;
    };
    let find = |target| listing.index_at(target);
    // A table before the jump is that of a `switch` which a loop comes back to.
    let is_dispatch = listing
        .tables
        .first()
        .is_some_and(|table| table.start < jump.bytes.start);
    let limit = if is_dispatch {
        LONGEST_DISPATCH
    } else {
        LONGEST_RETURN
    };
    let (mut tail, mut size, mut index) = (Vec::new(), 0, find(target));
    loop {
        let next = listing.instructions.get(index)?;
        size += next.bytes.len();
        index += 1;
        match next.kind {
            _ if size > limit => return None,
            Kind::Unique => return None,
            Kind::TableJump if next.bytes.start > jump.bytes.start => return None,
            Kind::Return if size > LONGEST_RETURN => return None,
            Kind::Jump {
                condition: None,
                target,
            } => index = find(target),
            _ => tail.push(next),
        }
        if matches!(next.kind, Kind::TableJump | Kind::Return) {
            return Some(tail);
        }
    }
}
