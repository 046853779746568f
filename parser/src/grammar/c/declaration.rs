//! The parts of declarations that only C has (C11 6.7).

use atomc_lexer::TokenKind as T;

use crate::ast::{
    Attribute, BaseType, Declarator, ExprId, ExprKind, InitDeclarator, Specifiers, StaticAssert,
    StaticAssertId, StorageClass, TypeOrExpr,
};
use crate::cursor::{Parsed, Parser};
use crate::errors;
use crate::failure::Expected;

impl Parser<'_> {
    /// `initPart → ("__asm__" "(" STRING ")")? ("=" initializer)?`
    #[inline]
    pub(in crate::grammar) fn init_part(
        &mut self,
        mut declarator: Declarator,
    ) -> Parsed<InitDeclarator> {
        let link_name = self.at(T::Asm).then(|| self.link_name()).transpose()?;
        declarator.attributes = self.more_attributes(declarator.attributes)?;
        let initializer = self.eat(T::Equal).then(|| self.initializer()).transpose()?;
        Ok(InitDeclarator {
            declarator,
            link_name,
            initializer,
        })
    }

    /// `emptyItem → ERROR? ";"`
    ///
    /// Reads one if it comes next. `ERROR` stands for text that has been reported.
    pub(in crate::grammar) fn empty_item(&mut self) -> bool {
        if self.at(T::Semicolon) {
            let span = self.advance().span;
            if !self.syntax.has_empty_items {
                self.complain(errors::stray_semicolon(span));
            }
            return true;
        }
        self.peek(1).kind == T::Semicolon && self.eat(T::Error) && self.eat(T::Semicolon)
    }

    fn link_name(&mut self) -> Parsed<ExprId> {
        self.advance();
        let open = self.expect(T::LeftParen, "after `__asm__`")?;
        let name = self.string()?;
        self.close(T::RightParen, open)?;
        Ok(name)
    }

    /// `staticAssert → "_Static_assert" "(" exprCond ("," STRING)? ")" ";"`
    pub(in crate::grammar) fn static_assert(&mut self) -> Parsed<StaticAssertId> {
        let start = self.advance().span.start;
        let open = self.expect(T::LeftParen, "after `_Static_assert`")?;
        let condition = self.expr_cond()?;
        let message = self.eat(T::Comma).then(|| self.string()).transpose()?;
        self.close(T::RightParen, open)?;
        self.expect(T::Semicolon, "after this assertion")?;
        let span = self.span_from(start);
        Ok(self.ast.add(StaticAssert {
            condition,
            message,
            span,
        }))
    }

    fn string(&mut self) -> Parsed<ExprId> {
        if !self.at(T::StringLiteral) {
            return Err(self.fail(Expected::Expression("string")));
        }
        let token = self.advance();
        self.add_expr(ExprKind::String(token.symbol()), token.span.start, &[])
    }

    /// `alignment → "_Alignas" typeOrExpr`
    pub(in crate::grammar) fn alignment(&mut self) -> Parsed<()> {
        self.advance();
        let operand = self.type_or_expr("after `_Alignas`")?;
        self.attributes.push(Attribute::Alignas(operand));
        Ok(())
    }

    /// `typeof → ("typeof" | "typeof_unqual") typeOrExpr`
    pub(in crate::grammar) fn type_of_operand(&mut self) -> Parsed<BaseType> {
        let is_unqualified = self.advance().kind == T::TypeofUnqual;
        Ok(BaseType::Typeof(
            self.type_or_expr("after `typeof`")?,
            is_unqualified,
        ))
    }

    /// `typeOrExpr → "(" (typeName | expr) ")"`
    pub(super) fn type_or_expr(&mut self, place: &'static str) -> Parsed<TypeOrExpr> {
        if self.at_parenthesised_type() {
            return self.parenthesised_type().map(TypeOrExpr::Type);
        }
        let open = self.expect(T::LeftParen, place)?;
        let value = self.expr()?;
        self.close(T::RightParen, open)?;
        Ok(TypeOrExpr::Expr(value))
    }

    /// The type of specifiers that began at token `first`, and have named none.
    pub(in crate::grammar) fn unnamed_type(
        &mut self,
        specifiers: &mut Specifiers,
        first: usize,
    ) -> Parsed<BaseType> {
        let has_auto = self.tokens[first..self.position]
            .iter()
            .any(|it| it.kind == T::Auto);
        let is_unknown_type = self.at(T::Identifier) && self.peek(1).kind == T::Identifier;
        if !has_auto || is_unknown_type || !self.syntax.has_c23 || self.syntax.accepts_old_forms {
            return self.implicit_int(first);
        }
        specifiers.storage.take_if(|it| *it == StorageClass::Auto);
        Ok(BaseType::Auto)
    }
}
