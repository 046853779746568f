//! Sizes, alignments and field offsets, as the System V ABI sets them.
//!
//! A processor reads a value fastest from an address that is a multiple of its size. So each
//! field starts at the next multiple of its alignment, and a struct is padded to a multiple of
//! its strictest field, which keeps the elements of an array of structs aligned too.

use std::ops::Range;

use crate::types::{Field, Length, RecordId, Scalar, TypeId, TypeKind, Types};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    pub size: u64,
    pub align: u32,
}

/// Where a bit-field lies in its storage unit, counted from the least significant bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BitField {
    pub shift: u8,
    pub width: u8,
    /// Whether a plain field lies in the unit too. Another thread may be writing that field.
    pub shares_unit: bool,
    /// Whether the unit is larger than its packed record, as for 24 bits in three bytes.
    pub overhangs: bool,
}

impl BitField {
    /// The bytes of the unit that hold these bits.
    pub fn bytes(self) -> Range<u8> {
        self.shift / 8..(self.shift + self.width).div_ceil(8)
    }

    /// The offset and the size of the smallest integer that holds these bits, which start in the
    /// byte at `offset`, and lies within a record of `size` bytes if it can.
    pub(crate) fn fit_in(&mut self, offset: u64, size: u64) -> Option<(u64, u64)> {
        let bytes = u64::from(self.bytes().end).next_power_of_two();
        let start = offset.min(size.saturating_sub(bytes));
        self.overhangs = size < bytes;
        self.shift += 8 * (offset - start) as u8;
        (bytes <= 8).then_some((start, bytes))
    }
}

impl Types {
    /// The size in bytes, or `None` for an incomplete type, a function or a variable-length array.
    pub fn size(&self, ty: TypeId) -> Option<u64> {
        match self.scalar(ty) {
            Some(Scalar::Integer { bytes, .. } | Scalar::Wide { bytes }) => Some(bytes.into()),
            Some(Scalar::Float) => Some(4),
            Some(Scalar::Double | Scalar::Pointer) => Some(8),
            None => match self.kind(ty) {
                TypeKind::Array {
                    element,
                    length: Length::Fixed(length),
                } => Some(self.size(element)?.saturating_mul(length)),
                TypeKind::Record(record) => Some(self[record].layout?.size),
                _ => None,
            },
        }
    }

    /// The alignment in bytes; 1 for a type that has none.
    pub fn align(&self, ty: TypeId) -> u32 {
        match self.kind(ty) {
            TypeKind::Array { element, .. } | TypeKind::Complex(element) => self.align(element),
            TypeKind::Record(record) => self[record].layout.map_or(1, |layout| layout.align),
            _ => self.size(ty).map_or(1, |size| size as u32),
        }
    }

    /// Sets [`BitField::shares_unit`], by comparing each unit with the plain fields on both sides.
    pub(crate) fn find_shared_units(&mut self, record: RecordId) {
        let fields = &self[record].fields;
        if self[record].is_union || fields.iter().all(|&it| self[it].bits.is_none()) {
            return;
        }
        let forwards = fields.clone();
        let backwards = Vec::from_iter(fields.iter().rev().copied());
        for order in [forwards, backwards] {
            let mut plain = 0..0;
            for id in order {
                let Field { offset, ty, .. } = self[id];
                // A flexible array has no size, but starts here.
                let bytes = offset..offset + self.size(ty).unwrap_or(1);
                match &mut self.fields[id].bits {
                    Some(bits) => {
                        bits.shares_unit |= plain.start < bytes.end && bytes.start < plain.end
                    }
                    None => plain = bytes,
                }
            }
        }
    }

    /// Whether the size is known only at run time.
    pub fn is_variable_length(&self, ty: TypeId) -> bool {
        self.array(ty).is_some_and(|(element, length)| {
            matches!(length, Length::Variable(_) | Length::Unspecified)
                || self.is_variable_length(element)
        })
    }
}

/// Places the fields of one struct or union, first to last.
#[derive(Debug)]
pub(crate) struct RecordBuilder {
    is_union: bool,
    /// The bits used so far.
    end: u64,
    align: u32,
}

impl RecordBuilder {
    pub fn new(is_union: bool) -> RecordBuilder {
        RecordBuilder {
            is_union,
            end: 0,
            align: 1,
        }
    }

    /// Returns the offset of the new field.
    pub fn add_field(&mut self, field: Layout) -> u64 {
        let start = self
            .next_free()
            .next_multiple_of(u64::from(field.align) * 8);
        self.end = self.end.max(start + field.size * 8);
        self.align = self.align.max(field.align);
        start / 8
    }

    /// Returns the offset of the storage unit, of `unit` bytes, and the place in it.
    ///
    /// A bit-field follows the previous one unless it would cross into the next unit. A width of
    /// zero closes the unit. If it `is_packed`, nothing else does: the offset is then that
    /// of the first byte, and [`BitField::fit_in`] finds a unit once the size of the record is known.
    pub fn add_bit_field(
        &mut self,
        unit: u32,
        width: u8,
        align: u32,
        is_packed: bool,
    ) -> (u64, BitField) {
        let unit_bits = u64::from(unit) * 8;
        let mut start = self.next_free();
        if width == 0 || !is_packed && start % unit_bits + u64::from(width) > unit_bits {
            start = start.next_multiple_of(unit_bits);
        }
        self.end = self.end.max(start + u64::from(width));
        self.align = self.align.max(align);
        let shift = start % if is_packed { 8 } else { unit_bits };
        (
            (start - shift) / 8,
            BitField {
                shift: shift as u8,
                width,
                shares_unit: false,
                overhangs: false,
            },
        )
    }

    pub fn pad_to(&mut self, align: u32) {
        self.add_field(Layout { size: 0, align });
    }

    pub fn finish(&self) -> Layout {
        Layout {
            size: self.end.div_ceil(8).next_multiple_of(self.align.into()),
            align: self.align,
        }
    }

    fn next_free(&self) -> u64 {
        if self.is_union { 0 } else { self.end }
    }
}
