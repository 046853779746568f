//! Enumerations: a list of named constants, and an integer type for them (C23 6.7.3.3).

use atomc_parser::ast::{self, Attribute, Enumerator, Name, TypeNameId};

use super::Checker;
use crate::constant::fold;
use crate::errors;
use crate::scope::{Entity, NameSpace};
use crate::show::Show;
use crate::types::{EnumId, Enumeration, TypeId, TypeKind};

/// The types that an enumerator can have, unless its enum names one. It gets the first that fits.
const ENUMERATOR_TYPES: [TypeId; 4] = [
    TypeId::INT,
    TypeId::UNSIGNED_INT,
    TypeId::LONG,
    TypeId::UNSIGNED_LONG,
];

/// The same for the enum itself, as in the System V ABI. The first four are only for a packed one.
const ENUM_TYPES: [TypeId; 8] = [
    TypeId::UNSIGNED_CHAR,
    TypeId::SIGNED_CHAR,
    TypeId::UNSIGNED_SHORT,
    TypeId::SHORT,
    TypeId::UNSIGNED_INT,
    TypeId::INT,
    TypeId::UNSIGNED_LONG,
    TypeId::LONG,
];

impl Checker<'_> {
    pub(super) fn enum_type(&mut self, id: ast::EnumId) -> TypeId {
        let written = self.ast[id];
        match (written.enumerators, written.tag) {
            (Some(enumerators), _) => self.define_enum(&written, &self.ast[enumerators]),
            (None, Some(_)) if written.underlying.is_some() => self.define_enum(&written, &[]),
            (None, Some(tag)) => self.named_enum(&written, tag),
            (None, None) => TypeId::ERROR,
        }
    }

    fn named_enum(&mut self, written: &ast::Enum, tag: Name) -> TypeId {
        let Some(&binding) = self.scopes.find(tag.symbol, NameSpace::Tags) else {
            // gcc lets an enum be named before it is defined, like a struct.
            if self.rules.has_gnu_c {
                return self.new_enum(written).1;
            }
            self.unknown_tag("enum", tag);
            return TypeId::ERROR;
        };
        self.annotations.add_use(tag.span, binding);
        match binding.entity {
            Entity::Tag(ty) if matches!(self.types().kind(ty), TypeKind::Enum(_)) => ty,
            _ => self.wrong_tag("enum", tag, binding),
        }
    }

    fn new_enum(&mut self, written: &ast::Enum) -> (EnumId, TypeId) {
        let id = self.program.types.enums.push(Enumeration {
            tag: written.tag.map(|tag| tag.symbol),
            alias: None,
            span: written.tag.map_or(written.span, |tag| tag.span),
            underlying: TypeId::VOID,
            enumerators: Vec::new(),
        });
        let ty = self.program.types.intern(TypeKind::Enum(id));
        written.tag.inspect(|&tag| self.bind(tag, Entity::Tag(ty)));
        (id, ty)
    }

    /// The enum that was only named so far, or else a new one.
    fn enum_to_define(&mut self, written: &ast::Enum) -> (EnumId, TypeId) {
        if let Some(tag) = written.tag
            && let Some(&first) = self.scopes.find_here(tag.symbol, NameSpace::Tags)
        {
            if let Entity::Tag(ty) = first.entity
                && let TypeKind::Enum(id) = self.types().kind(ty)
                && (self.types()[id].enumerators.is_empty() || written.enumerators.is_none())
            {
                self.annotations.add_use(tag.span, first);
                self.program.types.enums[id].span = tag.span;
                return (id, ty);
            }
            let name = self.name(tag.symbol);
            self.report(errors::redefinition(&name, tag.span, first.span));
        }
        self.new_enum(written)
    }

    fn define_enum(&mut self, written: &ast::Enum, enumerators: &[Enumerator]) -> TypeId {
        let (id, ty) = self.enum_to_define(written);
        let fixed = written.underlying.map(|it| self.underlying_type(it));
        fixed.inspect(|&it| self.program.types.complete_enum(id, it));
        let choices = match fixed {
            Some(_) => &[ty],
            None if self.rules.has_c23 => &ENUMERATOR_TYPES[..],
            None => &[TypeId::INT],
        };
        let (mut next, mut least, mut greatest) = (0, 0, 0);
        for &Enumerator { name, value } in enumerators {
            let role = "the value of an enumerator";
            let given = value.and_then(|value| self.integer_constant(value, role));
            let mut number = given.unwrap_or(next);
            let own_type = self
                .first_that_holds(choices, number, number)
                .unwrap_or_else(|| {
                    let widest = self.noun(fixed.unwrap_or(choices[choices.len() - 1]));
                    self.report(errors::enumerator_range(
                        &self.name(name.symbol),
                        number,
                        &widest,
                        name.span,
                    ));
                    number = 0;
                    choices[0]
                });
            self.define(name, Entity::Enumerator(number as i64, own_type));
            let enumerators = &mut self.program.types.enums[id].enumerators;
            enumerators.push((name.symbol, number as i64));
            (next, least, greatest) = (number + 1, least.min(number), greatest.max(number));
        }
        let is_packed = self.ast[written.attributes].contains(&Attribute::Packed);
        let candidates = &ENUM_TYPES[if is_packed { 0 } else { 4 }..];
        let underlying = fixed.or_else(|| self.first_that_holds(candidates, least, greatest));
        self.program
            .types
            .complete_enum(id, underlying.unwrap_or(TypeId::LONG));
        ty
    }

    fn underlying_type(&mut self, written: TypeNameId) -> TypeId {
        let ty = self.type_name(written).0.unqualified();
        match self.types().kind(ty) {
            TypeKind::Char | TypeKind::Integer { .. } => return ty,
            TypeKind::Error => {}
            _ => self.report(errors::underlying_type(
                &self.show_type(ty, self.ast[written].span),
            )),
        }
        TypeId::LONG
    }

    fn first_that_holds(&self, choices: &[TypeId], least: i128, greatest: i128) -> Option<TypeId> {
        choices.iter().copied().find(|&ty| {
            let range = fold::range(self.types(), ty);
            range.0 <= least && greatest <= range.1
        })
    }
}
