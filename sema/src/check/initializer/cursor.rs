//! The cursor that walks an object's parts in order.
//!
//! It is a stack, because inner braces may be left out: a number that meets a struct or an array
//! goes to its first scalar, and the next number carries on from there. A designator simply
//! moves the cursor.

use atomc_diagnostics::Span;
use atomc_parser::ast::{Designator, ExprId};

use super::stores::{Range, Stores};
use super::{Level, Part};
use crate::check::Checker;
use crate::errors;
use crate::show::Show;
use crate::types::{Length, TypeId, TypeKind};

impl Checker<'_> {
    /// The part that a level points at, or `None` if it is past the end.
    fn part_at(&self, level: Level) -> Option<Part> {
        let Level { whole, next } = level;
        match self.types().kind(whole.ty) {
            TypeKind::Array {
                length: Length::Fixed(length),
                ..
            } if next >= length => None,
            TypeKind::Array { element, .. } => {
                let offset = next
                    .saturating_mul(self.types().size(element)?)
                    .min(crate::MAX_OBJECT_SIZE);
                Some(Part {
                    ty: element,
                    offset: whole.offset + offset,
                    bits: None,
                })
            }
            TypeKind::Record(record) => {
                let field = self.types()[*self.types()[record].fields.get(next as usize)?];
                let part = Part {
                    ty: field.ty,
                    offset: whole.offset + field.offset,
                    bits: field.bits,
                };
                // gcc makes a static variable as large as the elements of its last field need.
                let can_grow = self.static_object == Some(whole.ty) && self.rules.has_gnu_c;
                (self.types().is_complete(field.ty) || can_grow).then_some(part)
            }
            _ => (next == 0).then_some(whole),
        }
    }

    /// The part that the cursor points at, which is about to be given a value.
    pub(super) fn current(
        &mut self,
        cursor: &[Level],
        span: Span,
        stores: &mut Stores,
    ) -> Option<Part> {
        let level = *cursor.last()?;
        let kind = self.types().kind(level.whole.ty);
        let Some(part) = self.part_at(level) else {
            if !matches!(kind, TypeKind::Record(record) if self.reported.is_record_reported(record))
            {
                let room = self.types().array(level.whole.ty).map(|_| level.next);
                self.report(errors::too_many_initializers(
                    &self.type_text(level.whole.ty),
                    room,
                    span,
                ));
            }
            return None;
        };
        if let TypeKind::Record(record) = kind
            && self.types()[record].is_union
            && stores
                .members
                .insert((level.whole.offset, record), level.next)
                .is_some_and(|earlier| earlier != level.next)
        {
            let (start, end) = self.bits_of(level.whole, level.whole.ty);
            stores.clear(start, end);
        }
        Some(part)
    }

    pub(super) fn descend(
        &mut self,
        cursor: &mut Vec<Level>,
        span: Span,
        stores: &mut Stores,
    ) -> Option<()> {
        let whole = self.current(cursor, span, stores)?;
        cursor.push(Level { whole, next: 0 });
        Some(())
    }

    /// Moves to the next part, and out of each level that this fills.
    pub(super) fn step(&self, cursor: &mut Vec<Level>) {
        while let Some(mut level) = cursor.pop() {
            let union = self
                .types()
                .record(level.whole.ty)
                .filter(|record| record.is_union);
            level.next = union.map_or(level.next + 1, |union| union.fields.len() as u64);
            if cursor.is_empty() || self.part_at(level).is_some() {
                return cursor.push(level);
            }
        }
    }

    pub(super) fn designate(
        &mut self,
        cursor: &mut Vec<Level>,
        designator: Designator,
        ranges: &mut Vec<Range>,
        stores: &mut Stores,
    ) -> Option<()> {
        let ty = cursor.last()?.whole.ty;
        match (designator, self.types().kind(ty)) {
            (_, TypeKind::Error) => return None,
            (Designator::Index(index), TypeKind::Array { length, .. }) => {
                cursor.last_mut()?.next = self.designated_index(index, length)?
            }
            // The last element is filled in the usual way, and is then copied to the others.
            (Designator::Range(first, written), TypeKind::Array { element, length }) => {
                let (first, last) = (
                    self.designated_index(first, length)?,
                    self.designated_index(written, length)?,
                );
                let span = self.ast[written].span;
                if last < first {
                    self.report(errors::empty_range(span));
                    return None;
                }
                cursor.last_mut()?.next = last;
                ranges.push(Range {
                    count: last - first + 1,
                    stride: self.types().size(element)?,
                    span,
                });
            }
            (Designator::Field(name), TypeKind::Record(record)) => {
                for (depth, field) in self.field_path(record, name)?.into_iter().enumerate() {
                    if depth > 0 {
                        self.descend(cursor, name.span, stores)?;
                    }
                    let fields = &self.types()[self.types()[field].record].fields;
                    cursor.last_mut()?.next =
                        fields.partition_point(|it| it.as_u32() < field.as_u32()) as u64;
                }
            }
            _ => {
                self.wrong_designator(designator, ty);
                return None;
            }
        }
        Some(())
    }

    fn designated_index(&mut self, id: ExprId, length: Length) -> Option<u64> {
        let index = self.integer_constant(id, "the index of a designator")?;
        let limit = match length {
            Length::Fixed(length) => length,
            _ => crate::MAX_OBJECT_SIZE,
        };
        let inside = u64::try_from(index).ok().filter(|&index| index < limit);
        if inside.is_none() {
            self.report(errors::designator_out_of_range(
                index,
                limit,
                self.ast[id].span,
            ));
        }
        inside
    }

    pub(in crate::check) fn wrong_designator(&mut self, designator: Designator, ty: TypeId) {
        let (span, is_field) = match designator {
            Designator::Field(name) => (name.span, true),
            Designator::Index(index) | Designator::Range(index, _) => (self.ast[index].span, false),
        };
        self.report(errors::wrong_designator(is_field, &self.noun(ty), span));
    }
}
