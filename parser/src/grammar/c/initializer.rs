//! Initialisers (C11 6.7.9). Which field each value fills is for the checker to work out.

use atomc_lexer::TokenKind as T;

use crate::ast::{
    Designator, ExprId, Initializer, InitializerItem, InitializerList, InitializerListId,
};
use crate::cursor::{Parsed, Parser};
use crate::errors;

impl Parser<'_> {
    /// `initializer → exprAssign | initializerList`
    pub(in crate::grammar) fn initializer(&mut self) -> Parsed<Initializer> {
        Ok(if self.at(T::LeftBrace) {
            Initializer::List(self.nested(Self::initializer_list)?)
        } else {
            Initializer::Expr(self.expr_assign()?)
        })
    }

    /// `initializerList → "{" (initializerItem ("," initializerItem)* ","?)? "}"`
    pub(in crate::grammar) fn initializer_list(&mut self) -> Parsed<InitializerListId> {
        let open = self.advance().span;
        let mut items = Vec::new();
        while !self.at(T::RightBrace) {
            items.push(self.initializer_item()?);
            if !self.eat(T::Comma) {
                break;
            }
        }
        let span = open.to(self.close(T::RightBrace, open)?);
        let is_refused = items.is_empty() && !self.syntax.has_c23;
        if is_refused {
            self.complain(errors::empty_initializer(span, open));
        }
        let list = InitializerList {
            damaged: is_refused,
            items: self.ast.add_list(items),
            span,
        };
        Ok(self.ast.add(list))
    }

    /// `initializerItem → (designator+ "=")? initializer`
    fn initializer_item(&mut self) -> Parsed<InitializerItem> {
        let mut designators = Vec::new();
        while let Some(designator) = self.designator()? {
            designators.push(designator);
        }
        if designators.len() > crate::ast::MAX_NESTING as usize {
            return Err(self.too_deep());
        }
        if !designators.is_empty() {
            self.expect(T::Equal, "before the value")?;
        }
        Ok(InitializerItem {
            designators: self.ast.add_list(designators),
            value: self.initializer()?,
        })
    }

    /// `designator → "." ID | "[" exprCond endOfRange "]"`
    pub(in crate::grammar) fn designator(&mut self) -> Parsed<Option<Designator>> {
        let open = self.token.span;
        if self.eat(T::Dot) {
            return Ok(Some(Designator::Field(self.name("field name")?)));
        }
        if !self.eat(T::LeftBracket) {
            return Ok(None);
        }
        let index = self.expr_cond()?;
        let last = self.end_of_range()?;
        self.close(T::RightBracket, open)?;
        Ok(Some(match last {
            Some(last) => Designator::Range(index, last),
            None => Designator::Index(index),
        }))
    }

    /// `endOfRange → ("..." exprCond)?`
    pub(super) fn end_of_range(&mut self) -> Parsed<Option<ExprId>> {
        let dots = self.token.span;
        if !self.eat(T::Ellipsis) {
            return Ok(None);
        }
        self.require_gnu_c("ranges such as `1 ... 5`", dots);
        self.expr_cond().map(Some)
    }
}
