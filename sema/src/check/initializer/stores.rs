//! The stores that an initialiser comes to. A later one overrides what it covers.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use atomc_diagnostics::Span;
use atomc_lexer::Symbol;
use rustc_hash::FxHashMap;

use super::Part;
use crate::check::{Checker, Destination, Operand};
use crate::errors;
use crate::show::Show;
use crate::tree::{PlaceId, PlaceKind, Store, ValueId, ValueKind};
use crate::types::{Length, RecordId, TypeId};

/// The first bit of a store, and its end. Of two with one start, the longer is done first.
type Bits = (u64, Reverse<u64>);

#[derive(Debug, Default)]
pub(super) struct Stores {
    /// The stores so far, by the bits that they cover. Nearly always each one lies after the last,
    /// and then joins the cheaper `tail`.
    sorted: BTreeMap<Bits, Store>,
    tail: Vec<(Bits, Store)>,
    /// Above the start of every store.
    frontier: u64,
    /// How many stores ranges have made.
    repeated: u64,
    /// The member that each union, known by its offset, has been given.
    pub members: FxHashMap<(u64, RecordId), u64>,
    /// The variable, while the value at hand initialises all of it.
    pub name: Option<Symbol>,
}

/// Each store of a range takes memory, so `[0 ... 999999999] = 1` is refused.
const MOST_REPEATED: u64 = 1 << 22;

/// A designator `[first ... last]`.
pub(super) struct Range {
    pub count: u64,
    pub stride: u64,
    pub span: Span,
}

impl Stores {
    /// Forgets what earlier items put between these bits: a later one overrides them.
    pub fn clear(&mut self, start: u64, end: u64) {
        if start < self.frontier {
            self.sorted.extend(self.tail.drain(..));
            let starts = (start, Reverse(u64::MAX))..(end, Reverse(u64::MAX));
            self.sorted
                .extract_if(starts, |bits, _| bits.1.0 <= end)
                .for_each(drop);
        }
    }

    fn add(&mut self, start: u64, end: u64, store: Store) {
        self.clear(start, end);
        if start < self.frontier {
            self.sorted.insert((start, Reverse(end)), store);
        } else {
            self.tail.push(((start, Reverse(end)), store));
            self.frontier = start + 1;
        }
    }

    /// In ascending order.
    pub fn finish(self) -> impl Iterator<Item = Store> {
        self.sorted.into_iter().chain(self.tail).map(|it| it.1)
    }
}

impl Checker<'_> {
    pub(super) fn store(&mut self, part: Part, value: ValueId, stores: &mut Stores) {
        let value = self.coerce(value, part.ty, Destination::Initializer(stores.name));
        let (start, end) = self.bits_of(part, part.ty);
        stores.add(
            start,
            end,
            Store {
                offset: part.offset,
                bits: part.bits,
                value,
            },
        );
    }

    /// Copies what `part` has just been given to the earlier elements of each range.
    pub(super) fn repeat(
        &mut self,
        part: Part,
        ranges: &[Range],
        stores: &mut Stores,
    ) -> Option<()> {
        let Some(span) = ranges.last().map(|range| range.span) else {
            return Some(());
        };
        let (start, end) = self.bits_of(part, part.ty);
        stores.sorted.extend(stores.tail.drain(..));
        let given = stores
            .sorted
            .range((start, Reverse(end))..(end.max(start + 1), Reverse(u64::MAX)));
        let given: Vec<(Bits, Store)> = given.map(|(&bits, &store)| (bits, store)).collect();
        let count = ranges.iter().fold(given.len().max(1) as u64, |count, it| {
            count.saturating_mul(it.count)
        });
        stores.repeated = stores.repeated.saturating_add(count);
        let mut values = given.iter().map(|it| it.1.value);
        if let Some(value) =
            values.find(|&it| !self.type_of(it).is_error() && self.program.has_effects(it))
        {
            self.report(errors::range_with_effects(&self.show(value)));
            return None;
        } else if stores.repeated > MOST_REPEATED {
            self.report(errors::range_too_long(MOST_REPEATED, span));
            return None;
        }
        let mut distances = vec![0];
        for range in ranges {
            let back = |distance| {
                (0..range.count)
                    .rev()
                    .map(move |it| distance + it * range.stride)
            };
            distances = distances.into_iter().flat_map(back).collect();
        }
        // An array that is too large has had its offsets cut short, and gets its own error.
        for bytes in distances.into_iter().filter(|&it| it <= part.offset) {
            stores.clear(start - bytes * 8, end - bytes * 8);
            for &((start, Reverse(end)), store) in &given {
                let offset = store.offset - bytes;
                stores.add(
                    start - bytes * 8,
                    end - bytes * 8,
                    Store { offset, ..store },
                );
            }
        }
        Some(())
    }

    /// The bits that a value of type `ty` covers when it is put in `part`.
    pub(super) fn bits_of(&self, part: Part, ty: TypeId) -> (u64, u64) {
        let start = part.offset * 8 + part.bits.map_or(0, |bits| bits.shift.into());
        let width = part.bits.map_or_else(
            || self.types().size(ty).unwrap_or(0) * 8,
            |bits| bits.width.into(),
        );
        (start, start + width)
    }

    /// The string literal, if `operand` is one that can fill an array of type `ty`.
    pub(super) fn string_for(&self, ty: TypeId, operand: Operand) -> Option<PlaceId> {
        let Operand::Place(place) = operand else {
            return None;
        };
        let PlaceKind::String(_) = self.program[place].kind else {
            return None;
        };
        let width = self
            .types()
            .size(self.types().innermost_element(self.program[place].ty))?;
        self.holds_text(ty, width).then_some(place)
    }

    pub(super) fn holds_text(&self, ty: TypeId, width: u64) -> bool {
        let types = self.types();
        types.array(ty).is_some_and(|(element, _)| {
            types.is_integer(element)
                && element.unqualified() != TypeId::BOOL
                && types.size(element) == Some(width)
        })
    }

    /// The terminator is left out if the array has room for everything else (C11 6.7.9).
    pub(super) fn store_string(
        &mut self,
        part: Part,
        string: PlaceId,
        stores: &mut Stores,
    ) -> Option<u64> {
        let span = self.program[string].span;
        let (element, Length::Fixed(needed)) = self.types().array(self.program[string].ty)? else {
            return None;
        };
        let length = match self.types().array(part.ty)?.1 {
            Length::Fixed(room) if room + 1 < needed => {
                self.report(errors::string_too_long(needed, room, span));
                return None;
            }
            Length::Fixed(room) => room.min(needed),
            _ => needed,
        };
        let ty = self.program.types.array_of(element, Length::Fixed(length));
        let value = self.add_value(ValueKind::Load(string), ty, span);
        let (start, end) = self.bits_of(part, part.ty);
        stores.clear(start, end);
        stores.add(
            start,
            self.bits_of(part, ty).1,
            Store {
                offset: part.offset,
                bits: None,
                value,
            },
        );
        Some(length)
    }
}
