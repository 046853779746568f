//! The fields of a struct or union, and where each lies (C11 6.7.2.1).

use atomc_diagnostics::Span;
use atomc_lexer::Symbol;
use atomc_parser::ast::{
    Attribute, BaseType, Declarator, ExprId, FieldDeclarator, Name, Specifiers,
};

use super::Checker;
use super::specifier::Subject;
use crate::errors;
use crate::layout::{Layout, RecordBuilder};
use crate::show::Show;
use crate::types::{Field, FieldId, RecordId, TypeId, TypeKind};

/// Offsets are counted in bits, and must not overflow.
const LARGEST_RECORD: u64 = 1 << 56;

/// A record between its braces.
pub(super) struct Body {
    pub record: RecordId,
    pub builder: RecordBuilder,
    /// An array field without a size, which has to stay the last.
    pub flexible: Option<Name>,
    pub is_packed: bool,
    /// The greatest alignment that `#pragma pack` allows.
    pub limit: Option<u32>,
    /// The bit-fields that have no storage unit yet.
    pub packed_bit_fields: Vec<FieldId>,
}

/// What the attributes of a field and of its record say about its place.
#[derive(Clone, Copy)]
struct Placement {
    align: u32,
    /// What an attribute of its own asks for, or 0.
    asked: u32,
    /// Whether a bit-field may cross from one storage unit into the next.
    is_packed: bool,
}

impl Checker<'_> {
    pub(super) fn fields(
        &mut self,
        body: &mut Body,
        specifiers: &Specifiers,
        declarators: &[FieldDeclarator],
        span: Span,
    ) {
        let has_bit_field = declarators.iter().any(|it| it.width.is_some());
        let subject = if has_bit_field {
            Subject::Other
        } else {
            Subject::Object
        };
        self.refuse_specifiers(specifiers, subject);
        let base = self.base_type(specifiers);
        if declarators.is_empty() && !base.is_error() {
            match specifiers.base {
                BaseType::Record(inner) if self.ast[inner].tag.is_none() => {
                    let declarator = Declarator::absent(span);
                    let placement = self.placement(body, specifiers, &declarator, base, false);
                    self.plain_field(body, placement, None, span, base)
                }
                _ if self.ast.damaged => {}
                _ => self.report(errors::declares_nothing(span)),
            }
        }
        for FieldDeclarator { declarator, width } in declarators {
            let ty = self.declared_type(base, declarator);
            let placement = self.placement(body, specifiers, declarator, ty, width.is_some());
            match (*width, declarator.name) {
                (Some(width), name) => self.bit_field(body, placement, name, ty, width),
                (None, Some(name)) => {
                    let ty = self.field_type(body, name, ty);
                    self.plain_field(body, placement, Some(name.symbol), name.span, ty);
                }
                (None, None) => {}
            }
        }
    }

    fn placement(
        &mut self,
        body: &Body,
        specifiers: &Specifiers,
        declarator: &Declarator,
        ty: TypeId,
        is_bit_field: bool,
    ) -> Placement {
        let is_packed = body.is_packed
            || self
                .attributes(specifiers, declarator)
                .any(|it| it == Attribute::Packed);
        // For a bit-field, gcc lets `#pragma pack` overrule the attribute.
        let natural = match is_packed && !(is_bit_field && body.limit.is_some()) {
            true => 1,
            false => self.natural_alignment(specifiers, declarator, ty),
        };
        let asked = self.asked_alignment(
            [specifiers.attributes, declarator.attributes],
            ty,
            specifiers.span,
        );
        let limit = body.limit.unwrap_or(u32::MAX);
        Placement {
            align: natural.max(asked).min(limit),
            asked: asked.min(limit),
            is_packed: is_packed || body.limit.is_some(),
        }
    }

    /// Gives a packed bit-field the type of the integer through which it is read and written.
    pub(super) fn choose_storage_unit(&mut self, id: FieldId, size: u64) {
        let mut field = self.types()[id];
        let Some((offset, bytes)) = field
            .bits
            .as_mut()
            .and_then(|bits| bits.fit_in(field.offset, size))
        else {
            return self.report(errors::packed_bit_field(field.span));
        };
        if self.types().size(field.ty) != Some(bytes) {
            let choices = match self.types().is_signed(field.ty) {
                true => [
                    TypeId::SIGNED_CHAR,
                    TypeId::SHORT,
                    TypeId::INT,
                    TypeId::LONG,
                ],
                false => [
                    TypeId::UNSIGNED_CHAR,
                    TypeId::UNSIGNED_SHORT,
                    TypeId::UNSIGNED_INT,
                    TypeId::UNSIGNED_LONG,
                ],
            };
            field.ty = self
                .program
                .types
                .qualified(choices[bytes.ilog2() as usize], field.ty.qualifiers());
        }
        self.program.types.fields[id] = Field { offset, ..field };
    }

    /// Checks that a field can have this type.
    fn field_type(&mut self, body: &Body, name: Name, ty: TypeId) -> TypeId {
        let (types, text) = (self.types(), || self.name(name.symbol));
        let record = &types[body.record];
        let may_be_flexible =
            self.rules.has_variable_lengths && !record.is_union && !record.fields.is_empty();
        let error = match (types.kind(ty), types.unsized_element(ty)) {
            (TypeKind::Void, _) => errors::void_object("a field", name.span),
            (TypeKind::Function(_), _) => errors::function_as_field(&text(), name.span),
            (_, Some(element)) if self.rules.sizes_empty_brackets => {
                return self.array_of_one(element);
            }
            (_, Some(_)) if may_be_flexible => return ty,
            (_, Some(_)) => errors::field_without_size(&text(), name.span),
            _ if types.is_variably_modified(ty) => {
                errors::variable_length_here("a field", name.span)
            }
            _ => {
                let is_complete = self.require_complete(ty, name.span);
                return if is_complete { ty } else { TypeId::ERROR };
            }
        };
        self.fail_type(error)
    }

    fn plain_field(
        &mut self,
        body: &mut Body,
        placement: Placement,
        name: Option<Symbol>,
        span: Span,
        mut ty: TypeId,
    ) {
        let room = LARGEST_RECORD.saturating_sub(body.builder.finish().size);
        if self.types().size(ty).is_some_and(|size| size > room) {
            ty = self.fail_type(errors::too_large("this struct", span));
        }
        let layout = Layout {
            size: self.types().size(ty).unwrap_or(0),
            align: placement.align,
        };
        let offset = body.builder.add_field(layout);
        self.add_field(
            body,
            Field {
                name,
                span,
                ty,
                record: body.record,
                offset,
                align: placement.align,
                bits: None,
            },
        );
        if let (Some(symbol), Some(_)) = (name, self.types().unsized_element(ty)) {
            body.flexible = Some(Name { symbol, span });
        }
    }

    fn bit_field(
        &mut self,
        body: &mut Body,
        placement: Placement,
        name: Option<Name>,
        mut ty: TypeId,
        width: ExprId,
    ) {
        let span = self.ast[width].span;
        let unit = self
            .types()
            .size(ty)
            .filter(|_| self.types().is_integer(ty))
            .unwrap_or(0) as u32;
        let most = if ty.unqualified() == TypeId::BOOL {
            1
        } else {
            unit * 8
        };
        let widths = i128::from(name.is_some())..=most.into();
        let (mut offset, mut bits) = (0, None);
        match self
            .integer_constant(width, "the width of a bit-field")
            .filter(|_| !ty.is_error())
        {
            None => ty = TypeId::ERROR,
            Some(_) if unit == 0 => {
                ty = self.fail_type(errors::bit_field_type(&self.noun(ty), span))
            }
            Some(width) if !widths.contains(&width) => {
                ty = self.fail_type(errors::bit_field_width(width, widths, span))
            }
            Some(width) => {
                if placement.asked != 0 {
                    body.builder.pad_to(placement.asked);
                }
                // Only a named bit-field adds to the alignment of its record.
                let align = name.map_or(1, |_| placement.align);
                let placed =
                    body.builder
                        .add_bit_field(unit, width as u8, align, placement.is_packed);
                (offset, bits) = (placed.0, Some(placed.1));
            }
        }
        if let Some(name) = name {
            self.add_field(
                body,
                Field {
                    name: Some(name.symbol),
                    span: name.span,
                    ty,
                    record: body.record,
                    offset,
                    align: placement.align,
                    bits,
                },
            );
            if placement.is_packed && bits.is_some() {
                body.packed_bit_fields
                    .extend(self.types()[body.record].fields.last());
            }
        }
    }

    fn add_field(&mut self, body: &mut Body, field: Field) {
        if let Some(array) = body.flexible.take() {
            self.report(errors::field_without_size(
                &self.name(array.symbol),
                array.span,
            ));
        }
        let has_const_part = self.types().has_const_part(field.ty);
        let has_volatile_part = self.types().has_volatile_part(field.ty);
        let id = self.program.types.fields.push(field);
        let record = &mut self.program.types.records[body.record];
        record.fields.push(id);
        record.has_const_field |= has_const_part;
        record.has_volatile_field |= has_volatile_part;
        match (field.name, self.types().kind(field.ty)) {
            (Some(_), _) => self.name_field(body.record, id, id),
            (None, TypeKind::Record(inner)) => {
                for named in self.types().named_fields(inner) {
                    self.name_field(body.record, named, id);
                }
            }
            _ => {}
        }
    }

    /// Makes the name of `named` lead to `through`, which is itself or an anonymous member.
    fn name_field(&mut self, record: RecordId, named: FieldId, through: FieldId) {
        let Field {
            name: Some(name),
            span,
            ..
        } = self.types()[named]
        else {
            return;
        };
        if let Some(first) = self.fields.insert((record, name), through) {
            self.report(errors::redefinition(
                &self.name(name),
                span,
                self.types()[first].span,
            ));
        }
    }
}
