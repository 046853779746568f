//! Structs and unions, and their tags (C11 6.7.2.3).
//!
//! A tag can be named before its body is known. The type is then incomplete: one can point to
//! it, which is how a list node refers to its own kind, but nothing else.

use atomc_diagnostics::Span;
use atomc_parser::ast::{self, Attribute, List, Member, Name, RecordKind};

use super::Checker;
use super::field::Body;
use crate::errors;
use crate::layout::RecordBuilder;
use crate::scope::{Binding, Entity, NameSpace};
use crate::show::Show;
use crate::types::{RecordId, TypeId, TypeKind};

impl Checker<'_> {
    pub(super) fn record_type(&mut self, id: ast::RecordId) -> TypeId {
        let written = self.ast[id];
        match (written.members, written.tag) {
            (Some(members), _) => self.define_record(&written, &self.ast[members]),
            (None, Some(tag)) => match self.scopes.find(tag.symbol, self.tag_space()) {
                Some(&binding) => self.existing_record(&written, tag, binding),
                None => self.mention_record(&written, tag),
            },
            (None, None) => TypeId::ERROR,
        }
    }

    /// `struct P;` starts a new type in this scope, even if an outer one has that tag.
    pub(super) fn declare_record(&mut self, written: &ast::Record, tag: Name) {
        match self.scopes.find_here(tag.symbol, self.tag_space()) {
            Some(&binding) => self.existing_record(written, tag, binding),
            None => self.mention_record(written, tag),
        };
    }

    fn mention_record(&mut self, written: &ast::Record, tag: Name) -> TypeId {
        if !self.rules.has_forward_declarations {
            self.unknown_tag("struct", tag);
            return TypeId::ERROR;
        }
        let (_, ty) = self.new_record(written);
        self.bind(tag, Entity::Tag(ty));
        ty
    }

    fn new_record(&mut self, written: &ast::Record) -> (RecordId, TypeId) {
        let (tag, span) = (
            written.tag.map(|tag| tag.symbol),
            written.tag.map_or(written.span, |tag| tag.span),
        );
        let record = self
            .program
            .types
            .new_record(tag, span, written.kind == RecordKind::Union);
        (record, self.program.types.intern(TypeKind::Record(record)))
    }

    fn existing_record(&mut self, written: &ast::Record, tag: Name, binding: Binding) -> TypeId {
        let is_union = written.kind == RecordKind::Union;
        self.annotations.add_use(tag.span, binding);
        match binding.entity {
            Entity::Tag(ty)
                if self
                    .types()
                    .record(ty)
                    .is_some_and(|record| record.is_union == is_union) =>
            {
                ty
            }
            Entity::Error => TypeId::ERROR,
            _ => self.wrong_tag(if is_union { "union" } else { "struct" }, tag, binding),
        }
    }

    pub(super) fn wrong_tag(&mut self, keyword: &str, tag: Name, binding: Binding) -> TypeId {
        let actual = match binding.entity {
            Entity::Tag(ty) => self.noun(ty),
            Entity::Function(_) => "a function".to_string(),
            _ => "a variable".to_string(),
        };
        self.fail_type(errors::wrong_tag(
            keyword,
            &self.name(tag.symbol),
            tag.span,
            &actual,
            binding.span,
        ))
    }

    fn define_record(&mut self, written: &ast::Record, members: &[Member]) -> TypeId {
        let (record, ty) = self.record_to_define(written);
        let mut body = Body {
            record,
            builder: RecordBuilder::new(written.kind == RecordKind::Union),
            flexible: None,
            is_packed: self.ast[written.attributes].contains(&Attribute::Packed),
            limit: written.packing.map(u32::from),
            packed_bit_fields: Vec::new(),
        };
        self.open_records.push(record);
        for member in members {
            match *member {
                Member::Fields {
                    specifiers,
                    declarators,
                    span,
                } => self.fields(&mut body, &specifiers, &self.ast[declarators], span),
                Member::StaticAssert(id) => self.static_assert(id),
            }
        }
        self.open_records.pop();
        if written.damaged {
            self.reported.mark_record_reported(record);
        } else if members.is_empty() && written.kind == RecordKind::Union {
            self.report(errors::empty_union(written.span));
        } else if members.is_empty() {
            self.report_extension(errors::empty_record(written.span));
        }
        let align = self
            .asked_alignment([written.attributes, List::EMPTY], ty, written.span)
            .max(1);
        body.builder.pad_to(align);
        let layout = body.builder.finish();
        for field in body.packed_bit_fields {
            self.choose_storage_unit(field, layout.size);
        }
        self.program.types.find_shared_units(record);
        self.program.types.complete_record(record, layout);

        self.limit_depth(ty, written.span)
    }

    /// The incomplete record that this body completes, or else a new one.
    fn record_to_define(&mut self, written: &ast::Record) -> (RecordId, TypeId) {
        let Some(tag) = written.tag else {
            return self.new_record(written);
        };
        if let Some(&first) = self.scopes.find_here(tag.symbol, self.tag_space()) {
            if !matches!(first.entity, Entity::Tag(ty) if !self.types().is_complete(ty)) {
                self.report(errors::redefinition(
                    &self.name(tag.symbol),
                    tag.span,
                    first.span,
                ));
            } else if let ty = self.existing_record(written, tag, first)
                && let TypeKind::Record(record) = self.types().kind(ty)
            {
                if self.open_records.contains(&record) {
                    self.report(errors::redefinition(
                        &self.name(tag.symbol),
                        tag.span,
                        first.span,
                    ));
                    return self.new_record(written);
                }
                self.program.types.records[record].span = tag.span;
                return (record, ty);
            }
            // Either body may be the one that later lines mean, so neither is held against them.
            let (record, ty) = self.new_record(written);
            self.reported.mark_record_reported(record);
            self.bind(tag, Entity::Tag(ty));
            return (record, ty);
        }
        self.redefines_builtin(tag);
        let (record, ty) = self.new_record(written);
        self.bind(tag, Entity::Tag(ty));
        (record, ty)
    }

    /// Reports a struct without a body, or an array without a size, where the size is needed.
    #[inline]
    pub(super) fn require_complete(&mut self, ty: TypeId, span: Span) -> bool {
        self.types().is_complete(ty) || self.incomplete(ty, span)
    }

    #[cold]
    fn incomplete(&mut self, ty: TypeId, span: Span) -> bool {
        match self.types().kind(ty) {
            TypeKind::Record(record) if self.open_records.contains(&record) => {
                self.report(errors::record_contains_itself(
                    &self.type_text(ty),
                    span,
                    self.rules,
                ));
            }
            TypeKind::Record(record) => self.unknown_record(record, span),
            TypeKind::Enum(id) => self.unknown_enum(id, span),
            _ => self.report(errors::incomplete_type(&self.type_text(ty), span)),
        }
        self.function.has_errors = true;
        false
    }

    pub(super) fn tag_space(&self) -> NameSpace {
        if self.rules.has_tag_space {
            NameSpace::Tags
        } else {
            NameSpace::Ordinary
        }
    }
}
