//! Enumerations: a list of named `int` constants, and an integer type for them (C11 6.7.2.2).

use atomc_parser::ast::{self, Enumerator, Name};

use super::Checker;
use crate::errors;
use crate::scope::{Entity, NameSpace};
use crate::show::Show;
use crate::types::{Enumeration, TypeId, TypeKind};

impl Checker<'_> {
    pub(super) fn enum_type(&mut self, id: ast::EnumId) -> TypeId {
        let written = self.ast[id];
        match (written.enumerators, written.tag) {
            (Some(enumerators), _) => self.define_enum(&written, &self.ast[enumerators]),
            (None, Some(tag)) => self.existing_enum(tag),
            (None, None) => TypeId::ERROR,
        }
    }

    fn existing_enum(&mut self, tag: Name) -> TypeId {
        let Some(&binding) = self.scopes.find(tag.symbol, NameSpace::Tags) else {
            self.unknown_tag("enum", tag);
            return TypeId::ERROR;
        };
        self.annotations.add_use(tag.span, binding);
        match binding.entity {
            Entity::Tag(ty) if matches!(self.types().kind(ty), TypeKind::Enum(_)) => ty,
            _ => self.wrong_tag("enum", tag, binding),
        }
    }

    fn define_enum(&mut self, written: &ast::Enum, enumerators: &[Enumerator]) -> TypeId {
        let mut next = 0;
        let mut values = Vec::new();
        for &Enumerator { name, value } in enumerators {
            let number = value
                .map_or(Some(next), |value| {
                    self.integer_constant(value, "the value of an enumerator")
                })
                .unwrap_or(next);
            let number = i32::try_from(number).unwrap_or_else(|_| {
                self.report(errors::enumerator_range(
                    &self.name(name.symbol),
                    number,
                    name.span,
                ));
                0
            });
            self.define(name, Entity::Enumerator(number));
            values.push((name.symbol, i64::from(number)));
            next = i128::from(number) + 1;
        }
        let has_negative = values.iter().any(|&(_, value)| value < 0);
        let id = self.program.types.enums.push(Enumeration {
            tag: written.tag.map(|tag| tag.symbol),
            alias: None,
            span: written.tag.map_or(written.span, |tag| tag.span),
            underlying: if has_negative {
                TypeId::INT
            } else {
                TypeId::UNSIGNED_INT
            },
            enumerators: values,
        });
        let ty = self.program.types.intern(TypeKind::Enum(id));
        if let Some(tag) = written.tag {
            if let Some(first) = self.scopes.find_here(tag.symbol, NameSpace::Tags) {
                self.report(errors::redefinition(
                    &self.name(tag.symbol),
                    tag.span,
                    first.span,
                ));
            }
            self.bind(tag, Entity::Tag(ty));
        }
        ty
    }
}
