//! Moves small structs, arrays and scalars from the stack frame into registers.
//!
//! A slot qualifies if it is only loaded, stored, copied and filled, at constant offsets. It is
//! cut into *pieces* wherever an access starts or ends, and each piece becomes a variable. Its
//! shadow is treated as a second slot.

use std::collections::BTreeMap;

use cranelift_entity::SecondaryMap;

use super::ssa;
use crate::BinaryOp::*;
use crate::UnaryOp::*;
use crate::analysis::Cfg;
use crate::edit::Outcome;
use crate::emit::{Cursor, Emit};
use crate::site::Site;
use crate::{Context, Function, Op, Slot, Type, Value, Variable};

const LARGEST_SLOT: u64 = 96;

/// A slot or its shadow.
type Area = (Slot, bool);

#[derive(Clone, Copy)]
struct Piece {
    start: i64,
    ty: Type,
    variable: Variable,
}

impl Piece {
    fn end(&self) -> i64 {
        self.start + i64::from(self.ty.bytes())
    }
}

struct Access {
    address: Value,
    size: i64,
    /// `Void` for a copy or a fill.
    ty: Type,
    is_load: bool,
}

impl Access {
    /// Whether it may write the byte at this distance from its start.
    fn covers(&self, distance: i64) -> bool {
        !self.is_load && (0..self.size).contains(&distance)
    }
}

pub(crate) fn run(function: &mut Function, context: Context) {
    if function
        .slots
        .values()
        .all(|slot| slot.size == 0 || slot.size > LARGEST_SLOT)
    {
        return;
    }
    let cfg = Cfg::of(function);
    let mut accesses = BTreeMap::<Area, Vec<(i64, Access)>>::new();
    let refused = survey(function, context, &cfg, &mut accesses);
    accesses.retain(|&(slot, _), _| !refused[slot]);
    let pieces = Pieces(
        accesses
            .iter()
            .map(|(&area, accesses)| (area, cut(function, accesses)))
            .collect(),
    );
    for (_, slot) in function
        .slots
        .iter_mut()
        .filter(|&(slot, _)| !refused[slot])
    {
        slot.size = 0;
    }
    if !pieces.0.is_empty() {
        function.rewrite(&cfg.order, |cursor, value| {
            pieces.rewrite(cursor, value).unwrap_or(Outcome::Keep)
        });
        ssa::construct_with(function, ssa::Costly::StaysInMemory);
    }
}

/// The area and offset of an address that is a slot plus a constant.
fn place(function: &Function, address: Value) -> Option<(Area, i64)> {
    let (base, offset) = function.split_offset(address);
    let (base, shadow) = match function.op(base) {
        Op::Unary(Shadow, inner) => (inner, true),
        _ => (base, false),
    };
    let Op::Slot(slot) = function.op(base) else {
        return None;
    };
    Some(((slot, shadow), offset))
}

/// Collects the accesses, and returns which slots are used in any other way.
fn survey(
    function: &Function,
    context: Context,
    cfg: &Cfg,
    all: &mut BTreeMap<Area, Vec<(i64, Access)>>,
) -> SecondaryMap<Slot, bool> {
    let mut refused = SecondaryMap::new();
    function
        .slots
        .iter()
        .for_each(|(slot, data)| refused[slot] = data.size > LARGEST_SLOT);
    let mut refuse = |value| {
        place(function, value)
            .into_iter()
            .for_each(|((slot, _), _)| refused[slot] = true)
    };
    for &block in &cfg.order {
        function.blocks[block].exit_operands().for_each(&mut refuse);
        for &value in function.blocks[block]
            .body
            .iter()
            .filter(|&&value| place(function, value).is_none())
        {
            let accesses = accesses(function, value);
            match function.op(value) {
                // An element that nothing has written so far is sure to get a report, which lists
                // the array from memory. No other report needs more than the address.
                Op::Check { site, values, .. }
                    if (context.declarations.sites.get(site)).is_some_and(Site::lists_array)
                        && let [base, offset, ..] = *function.list(values)
                        && let Some(((slot, _), _)) = place(function, base)
                        && let Some(at) = function.as_int(offset)
                        && let Some(earlier) = all.get(&(slot, false))
                        && !earlier.iter().any(|(start, it)| it.covers(at - start)) =>
                {
                    refuse(base)
                }
                Op::Check { .. } | Op::Note { .. } | Op::Keep { .. } => {}
                _ if accesses[0].is_none() => function.for_each_operand(value, &mut refuse),
                Op::Store { value: stored, .. } => refuse(stored),
                _ => {}
            }
            for access in accesses.into_iter().flatten() {
                let Some((area, start)) = place(function, access.address) else {
                    continue;
                };
                match start >= 0
                    && start.saturating_add(access.size) as u64 <= function.slots[area.0].size
                {
                    true => all.entry(area).or_default().push((start, access)),
                    false => refuse(access.address),
                }
            }
        }
    }
    refused
}

fn accesses(function: &Function, value: Value) -> [Option<Access>; 2] {
    let scalar = |address, ty: Type| {
        (!ty.is_vector()).then(|| Access {
            address,
            size: ty.bytes().into(),
            ty,
            is_load: matches!(function.op(value), Op::Load { .. }),
        })
    };
    let range = |address, size| {
        Some(Access {
            address,
            size: function.as_int(size).filter(|&size| size >= 0)?,
            ty: Type::Void,
            is_load: false,
        })
    };
    match function.op(value) {
        Op::Load {
            address,
            volatile: false,
        } => [scalar(address, function.type_of(value)), None],
        Op::Store {
            address,
            value,
            volatile: false,
        } => [scalar(address, function.type_of(value)), None],
        Op::Copy { to, from, size } => [range(to, size), range(from, size)],
        Op::Fill { to, byte, size } if function.as_int(byte).is_some() => [range(to, size), None],
        _ => [None, None],
    }
}

fn cut(function: &mut Function, accesses: &[(i64, Access)]) -> Vec<Piece> {
    let mut cuts: Vec<i64> = accesses
        .iter()
        .flat_map(|(start, access)| [*start, start + access.size])
        .collect();
    cuts.sort_unstable();
    cuts.dedup();
    let mut pieces = Vec::new();
    for pair in cuts.windows(2) {
        let mut start = pair[0];
        while start < pair[1] {
            let size = 1
                << (pair[1] - start)
                    .min(8)
                    .ilog2()
                    .min((start | 8).trailing_zeros());
            let exact = accesses.iter().find(|(at, access)| {
                (*at, access.size) == (start, size) && access.ty != Type::Void
            });
            let ty = exact.map_or(integer(size), |(_, access)| access.ty);
            pieces.push(Piece {
                start,
                ty,
                variable: function.variables.push(ty),
            });
            start += size;
        }
    }
    pieces
}

fn integer(size: i64) -> Type {
    Type::integer(size as u64).expect("a piece is 1, 2, 4 or 8 bytes")
}

struct Pieces(BTreeMap<Area, Vec<Piece>>);

impl Pieces {
    /// The pieces that overlap `size` bytes at `address`, with starts counted from there.
    fn at(&self, function: &Function, address: Value, size: i64) -> Option<Vec<Piece>> {
        let (area, offset) = place(function, address)?;
        let pieces = self.0.get(&area)?.iter().map(|piece| Piece {
            start: piece.start - offset,
            ..*piece
        });
        Some(
            pieces
                .filter(|piece| piece.start < size && piece.end() > 0)
                .collect(),
        )
    }

    fn rewrite(&self, cursor: &mut Cursor, value: Value) -> Option<Outcome> {
        let function = &*cursor.function;
        match function.op(value) {
            Op::Load { address, .. } => {
                let ty = function.type_of(value);
                let pieces = self.at(function, address, ty.bytes().into())?;
                return Some(Outcome::Replace(read(cursor, &pieces, 0, ty)));
            }
            Op::Store { address, value, .. } => {
                let pieces = self.at(function, address, function.type_of(value).bytes().into())?;
                write(cursor, &pieces, value);
            }
            Op::Fill { to, byte, size } => {
                let pattern = i64::from_le_bytes([function.as_int(byte)? as u8; 8]);
                for piece in self.at(function, to, function.as_int(size)?)? {
                    let bits = cursor.int(integer(piece.ty.bytes().into()), pattern);
                    set(cursor, piece, bits);
                }
            }
            Op::Copy { to, from, size } => self.copy(cursor, to, from, function.as_int(size)?)?,
            _ => return None,
        }
        Some(Outcome::Remove)
    }

    fn copy(&self, cursor: &mut Cursor, to: Value, from: Value, size: i64) -> Option<()> {
        match (
            self.at(cursor.function, to, size),
            self.at(cursor.function, from, size),
        ) {
            (Some(targets), sources) => {
                for piece in targets {
                    let value = if let Some(sources) = &sources {
                        read(cursor, sources, piece.start, piece.ty)
                    } else {
                        let address = cursor.binary_with(PointerAdd, from, piece.start);
                        cursor.load(piece.ty, address)
                    };
                    set(cursor, piece, value);
                }
            }
            (None, sources) => {
                for piece in sources? {
                    let value = cursor.get(piece.variable);
                    let address = cursor.binary_with(PointerAdd, to, piece.start);
                    cursor.store(address, value);
                }
            }
        }
        Some(())
    }
}

/// The value of type `ty` at `start`, put together from the pieces that overlap it.
fn read(cursor: &mut Cursor, pieces: &[Piece], start: i64, ty: Type) -> Value {
    let end = start + i64::from(ty.bytes());
    let mut bits = cursor.int(Type::I64, 0);
    for piece in pieces
        .iter()
        .filter(|piece| piece.start < end && piece.end() > start)
    {
        let value = cursor.get(piece.variable);
        if (piece.start, piece.end()) == (start, end) {
            return cursor.unary(Reinterpret, ty, value);
        }
        let wide = widen(cursor, value);
        let shift = if piece.start < start {
            UnsignedShiftRight
        } else {
            ShiftLeft
        };
        let placed = cursor.binary_with(shift, wide, (piece.start - start).abs() * 8);
        bits = cursor.binary(Or, bits, placed);
    }
    let narrow = cursor.unary(Truncate, integer(end - start), bits);
    cursor.unary(Reinterpret, ty, narrow)
}

/// A store covers its pieces whole, since the slot was cut at its ends.
fn write(cursor: &mut Cursor, pieces: &[Piece], value: Value) {
    if let [only] = *pieces {
        return set(cursor, only, value);
    }
    let wide = widen(cursor, value);
    for &piece in pieces {
        let shifted = cursor.binary_with(UnsignedShiftRight, wide, piece.start * 8);
        let part = cursor.unary(Truncate, integer(piece.ty.bytes().into()), shifted);
        set(cursor, piece, part);
    }
}

fn widen(cursor: &mut Cursor, value: Value) -> Value {
    let bits = cursor.unary(
        Reinterpret,
        integer(cursor.function.type_of(value).bytes().into()),
        value,
    );
    cursor.unary(ZeroExtend, Type::I64, bits)
}

fn set(cursor: &mut Cursor, piece: Piece, value: Value) {
    let value = cursor.unary(Reinterpret, piece.ty, value);
    cursor.set(piece.variable, value);
}
