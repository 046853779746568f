//! Initialisers (C11 6.7.9): from braces and designators to a flat list of stores.
//!
//! Each value goes to the part of the object at which the [`cursor`] points, and joins the
//! [`stores`].

mod cursor;
mod stores;

use atomc_diagnostics::Span;
use atomc_lexer::Symbol;
use atomc_parser::ast::{self, ExprId, ExprKind, InitializerItem, InitializerListId};

use super::{Checker, Destination};
use crate::constant::data;
use crate::errors;
use crate::layout::BitField;
use crate::show::Show;
use crate::tree::{Data, Initializer, Store};
use crate::types::{Length, TypeId, TypeKind};
use stores::Stores;

/// An element or field of the object, or all of it.
#[derive(Clone, Copy, Debug)]
struct Part {
    ty: TypeId,
    offset: u64,
    bits: Option<BitField>,
}

/// An array or record that the cursor is in, and the position of its next part.
#[derive(Clone, Copy, Debug)]
struct Level {
    whole: Part,
    next: u64,
}

impl Checker<'_> {
    /// Also returns the type, which now has a length if it was `T[]`.
    pub(super) fn local_initializer(
        &mut self,
        ty: TypeId,
        written: ast::Initializer,
        name: Option<Symbol>,
        span: Span,
    ) -> (TypeId, Initializer) {
        if let (ast::Initializer::Expr(value), Some(_)) = (written, self.types().scalar(ty)) {
            let value = self.inferred.take().unwrap_or_else(|| self.value(value));
            let value = self.coerce(value, ty, Destination::Initializer(name));
            let stores = self.program.stores.add([Store {
                offset: 0,
                bits: None,
                value,
            }]);
            return (
                ty,
                Initializer {
                    zero_first: false,
                    stores,
                },
            );
        }
        let (ty, stores) = self.flatten(ty, written, name, span);
        let size = |store: &Store| self.types().size(self.type_of(store.value));
        let covers = |store: &Store| store.bits.is_none() && size(store) == self.types().size(ty);
        let is_covered = matches!(&stores[..], [only] if covers(only));
        (
            ty,
            Initializer {
                zero_first: !is_covered,
                stores: self.program.stores.add(stores),
            },
        )
    }

    /// Returns the type, the contents, and the stores that they come from.
    pub(super) fn static_initializer(
        &mut self,
        ty: TypeId,
        written: ast::Initializer,
        name: Option<Symbol>,
        span: Span,
        is_constexpr: bool,
    ) -> (TypeId, Data, Vec<Store>) {
        let outer = self.static_object.replace(ty);
        let (ty, stores) = self.flatten(ty, written, name, span);
        self.static_object = outer;
        match data::evaluate(&self.program, &stores) {
            Ok(data) => (ty, data, stores),
            Err(value) => {
                self.report(match is_constexpr {
                    true => errors::constexpr_not_constant(&self.show(value)),
                    false => {
                        errors::initializer_not_constant(&self.show(value), self.function.is_open)
                    }
                });
                (
                    if is_constexpr { TypeId::ERROR } else { ty },
                    Data::default(),
                    Vec::new(),
                )
            }
        }
    }

    fn flatten(
        &mut self,
        mut ty: TypeId,
        written: ast::Initializer,
        name: Option<Symbol>,
        span: Span,
    ) -> (TypeId, Vec<Store>) {
        let unsized_element = self.types().unsized_element(ty);
        // An array of unknown length is at least as large as one element.
        let least = unsized_element.unwrap_or(ty);
        if !self.require_sized(least, span) || self.limit_size(least, span).is_error() {
            ty = TypeId::ERROR;
        }
        let mut stores = Stores::default();
        stores.name = name;
        let whole = Part {
            ty,
            offset: 0,
            bits: None,
        };
        let length = match written {
            ast::Initializer::List(list) => self.fill_from_list(whole, list, &mut stores),
            ast::Initializer::Expr(value) => self.fill_from_expression(whole, value, &mut stores),
        };
        if let Some(element) = unsized_element {
            ty = match length {
                None => TypeId::ERROR,
                Some(0) => self.fail_type(errors::array_size_not_positive(0, span)),
                Some(length) => self.program.types.array_of(element, Length::Fixed(length)),
            };
            ty = self.limit_size(ty, span);
        }
        (ty, stores.finish().filter(|_| !ty.is_error()).collect())
    }

    /// `whole = value`, without braces. Like its kin, returns how many elements were given.
    fn fill_from_expression(
        &mut self,
        whole: Part,
        id: ExprId,
        stores: &mut Stores,
    ) -> Option<u64> {
        if let Some(value) = self.inferred.take() {
            self.store(whole, value, stores);
            return None;
        }
        if let Some(list) = self.static_compound_literal(id, whole.ty) {
            return self.fill_from_list(whole, list, stores);
        }
        let operand = self.operand(id);
        if let Some(string) = self.string_for(whole.ty, operand) {
            return self.store_string(whole, string, stores);
        }
        let value = self.read(operand);
        let value = self.require_value(value);
        match self.types().array(whole.ty) {
            None => self.store(whole, value, stores),
            Some(_) if self.type_of(value).is_error() => {}
            Some((element, _)) => {
                let is_text =
                    self.types().is_character(element) && self.is_character_literal(value);
                self.report(errors::array_needs_braces(
                    &self.show(value),
                    &self.array_noun(element),
                    is_text,
                ));
            }
        }
        None
    }

    /// `static struct P p = (struct P){1, 2};` is no constant in ISO C, but compilers take it.
    fn static_compound_literal(&mut self, id: ExprId, ty: TypeId) -> Option<InitializerListId> {
        let ExprKind::CompoundLiteral {
            type_name,
            initializer,
        } = self.ast[self.ast.without_parens(id)].kind
        else {
            return None;
        };
        let written = self.ast[type_name];
        let defines_type = match written.specifiers.base {
            ast::BaseType::Record(record) => self.ast[record].members.is_some(),
            _ => false,
        };
        let can_match = self.types().record(ty).is_some()
            && written.declarator.derivations.is_empty()
            && !defines_type;
        let is_allowed = self.static_object.is_some() && self.rules.has_gnu_c && can_match;
        (is_allowed && self.type_name(type_name).0.unqualified() == ty.unqualified())
            .then_some(initializer)
    }

    fn fill_from_list(
        &mut self,
        whole: Part,
        id: InitializerListId,
        stores: &mut Stores,
    ) -> Option<u64> {
        let ast = self.ast;
        let (list, items) = (ast[id], &ast[ast[id].items]);
        if list.damaged || whole.ty.is_error() {
            self.skip_items(items);
            return None;
        }

        let (start, end) = self.bits_of(whole, whole.ty);
        stores.clear(start, end);
        if let [
            InitializerItem {
                designators,
                value: ast::Initializer::Expr(only),
            },
        ] = *items
            && designators.is_empty()
            && let ExprKind::String(symbol) = ast[ast.without_parens(only)].kind
            && self.holds_text(whole.ty, self.interner.string(symbol).prefix.width() as u64)
        {
            return self.fill_from_expression(whole, only, stores);
        }
        stores.name = None;
        let mut cursor = vec![Level { whole, next: 0 }];
        let mut length = 0;
        for (position, item) in items.iter().enumerate() {
            if self.fill_item(&mut cursor, item, stores).is_none() {
                self.skip_items(&items[position + 1..]);
                return None;
            }
            length = length.max(cursor[0].next + 1);
            self.step(&mut cursor);
        }
        Some(length)
    }

    /// Checks the expressions of items that have nowhere to go, for their own mistakes.
    fn skip_items(&mut self, items: &[InitializerItem]) {
        self.function.has_errors = true;
        for item in items {
            match item.value {
                ast::Initializer::Expr(value) => drop(self.operand(value)),
                ast::Initializer::List(list) => self.skip_items(&self.ast[self.ast[list].items]),
            }
        }
    }

    fn fill_item(
        &mut self,
        cursor: &mut Vec<Level>,
        item: &InitializerItem,
        stores: &mut Stores,
    ) -> Option<()> {
        let ast = self.ast;
        let span = match item.value {
            ast::Initializer::Expr(value) => ast[value].span,
            ast::Initializer::List(list) => ast[list].span,
        };
        let mut ranges = Vec::new();
        for (position, &designator) in ast[item.designators].iter().enumerate() {
            if position == 0 {
                cursor.truncate(1);
            } else {
                self.descend(cursor, span, stores)?;
            }
            self.designate(cursor, designator, &mut ranges, stores)?;
        }
        let part = self.fill_part(cursor, item.value, span, stores)?;
        self.repeat(part, &ranges, stores)
    }

    /// Returns the part that has taken the value: the current one, or one inside it.
    fn fill_part(
        &mut self,
        cursor: &mut Vec<Level>,
        value: ast::Initializer,
        span: Span,
        stores: &mut Stores,
    ) -> Option<Part> {
        let mut part = self.current(cursor, span, stores)?;
        let id = match value {
            ast::Initializer::List(list) => {
                return self.fill_from_list(part, list, stores).map(|_| part);
            }
            ast::Initializer::Expr(id) => id,
        };
        if let Some(list) = self.static_compound_literal(id, part.ty) {
            return self.fill_from_list(part, list, stores).map(|_| part);
        }
        let operand = self.operand(id);
        let found = self.operand_type(operand).unqualified();
        loop {
            if let Some(string) = self.string_for(part.ty, operand) {
                return self.store_string(part, string, stores).map(|_| part);
            }
            let is_aggregate = matches!(
                self.types().kind(part.ty),
                TypeKind::Array { .. } | TypeKind::Record(_)
            );
            if !is_aggregate
                || self.types().record(found).is_some() && found == part.ty.unqualified()
            {
                break;
            }
            if found.is_error() {
                return None;
            }
            self.descend(cursor, span, stores)?;
            part = self.current(cursor, span, stores)?;
        }
        let value = self.read(operand);
        let value = self.require_value(value);
        let errors_before = self.diagnostics.error_count();
        self.store(part, value, stores);
        // After one misplaced value the rest are likely to be off as well.
        (errors_before == self.diagnostics.error_count()).then_some(part)
    }
}
