//! The operators and operands that only C has (C11 6.5).

use atomc_diagnostics::Span;
use atomc_lexer::TokenKind as T;

use crate::ast::{
    Association, BinaryOperator as B, Designator, ExprId, ExprKind, TypeNameId, TypeOrExpr,
    UnaryOperator,
};
use crate::cursor::{Parsed, Parser};
use crate::errors;
use crate::nodes::Beginning;

impl Parser<'_> {
    /// `exprCond → exprOr ("?" expr? ":" exprCond)?`
    #[inline]
    pub(in crate::grammar) fn expr_cond(&mut self) -> Parsed<ExprId> {
        let condition = self.expr_or()?;
        if !self.eat(T::Question) {
            return Ok(condition);
        }
        if self.at(T::Colon) && self.syntax.has_gnu_c {
            return self.or_else(condition);
        }
        let then = self.nested(Self::expr)?;
        self.expect(T::Colon, "between the two choices of `?`")?;
        let otherwise = self.nested(Self::expr_cond)?;
        let kind = ExprKind::Conditional {
            condition,
            then,
            otherwise,
        };
        self.add_expr(
            kind,
            self.start_of(condition),
            &[condition, then, otherwise],
        )
    }

    fn or_else(&mut self, first: ExprId) -> Parsed<ExprId> {
        self.advance();
        let otherwise = self.nested(Self::expr_cond)?;
        let kind = ExprKind::OrElse { first, otherwise };
        self.add_expr(kind, self.start_of(first), &[first, otherwise])
    }

    /// `exprBitOr → exprBitXor ("|" exprBitXor)*`
    pub(in crate::grammar) fn expr_bit_or(&mut self) -> Parsed<ExprId> {
        let mut left = self.expr_bit_xor()?;
        while let Some(operator) = self.eat_operator(&[B::BitOr]) {
            let right = self.expr_bit_xor()?;
            left = self.binary(left, operator, right)?;
        }
        Ok(left)
    }

    /// `exprBitXor → exprBitAnd ("^" exprBitAnd)*`
    fn expr_bit_xor(&mut self) -> Parsed<ExprId> {
        let mut left = self.expr_bit_and()?;
        while let Some(operator) = self.eat_operator(&[B::BitXor]) {
            let right = self.expr_bit_and()?;
            left = self.binary(left, operator, right)?;
        }
        Ok(left)
    }

    /// `exprBitAnd → exprEq ("&" exprEq)*`
    fn expr_bit_and(&mut self) -> Parsed<ExprId> {
        let mut left = self.expr_eq()?;
        while let Some(operator) = self.eat_operator(&[B::BitAnd]) {
            let right = self.expr_eq()?;
            left = self.binary(left, operator, right)?;
        }
        Ok(left)
    }

    /// `exprShift → exprAdd (("<<" | ">>") exprAdd)*`
    pub(in crate::grammar) fn expr_shift(&mut self) -> Parsed<ExprId> {
        let mut left = self.expr_add()?;
        while let Some(operator) = self.eat_operator(&[B::ShiftLeft, B::ShiftRight]) {
            let right = self.expr_add()?;
            left = self.binary(left, operator, right)?;
        }
        Ok(left)
    }

    /// `exprSizeof → "sizeof" ("(" typeName ")" compoundLiteral? | exprUnary)`
    pub(in crate::grammar) fn expr_sizeof(&mut self) -> Parsed<ExprId> {
        let start = self.begin();
        self.advance();
        let operand_start = self.begin();
        let kind = if self.at_parenthesised_type() {
            let type_name = self.parenthesised_type()?;
            if self.at(T::LeftBrace) {
                ExprKind::SizeofExpr(self.compound_literal(type_name, operand_start)?)
            } else {
                ExprKind::SizeofType(type_name)
            }
        } else {
            ExprKind::SizeofExpr(self.expr_unary()?)
        };
        self.add_around(kind, start)
    }

    pub(in crate::grammar) fn alignof(&mut self) -> Parsed<ExprId> {
        let start = self.begin();
        self.advance();
        let operand = match self.syntax.has_gnu_c {
            true => self.type_or_expr("after `_Alignof`")?,
            false => TypeOrExpr::Type(self.parenthesised_type()?),
        };
        self.add_around(ExprKind::Alignof(operand), start)
    }

    /// `labelAddress → "&&" ID`
    pub(in crate::grammar) fn label_address(&mut self) -> Parsed<ExprId> {
        let start = self.begin();
        self.advance();
        let label = self.name("label")?;
        self.add_around(ExprKind::LabelAddress(label), start)
    }

    /// `++` or `--` after its operand.
    pub(in crate::grammar) fn step(
        &mut self,
        operand: ExprId,
        operator: UnaryOperator,
    ) -> Parsed<ExprId> {
        let sign = self.advance();
        self.unary(operator, sign, operand)
    }

    /// `compoundLiteral → initializerList suffixes`
    pub(in crate::grammar) fn compound_literal(
        &mut self,
        type_name: TypeNameId,
        start: Beginning,
    ) -> Parsed<ExprId> {
        let kind = ExprKind::CompoundLiteral {
            type_name,
            initializer: self.nested(Self::initializer_list)?,
        };
        let literal = self.add_around(kind, start)?;
        self.nested(|parser| parser.suffixes(literal))
    }

    /// `statementExpr → "(" stmCompound ")"`
    ///
    /// The `(` has been read, at `open`.
    pub(in crate::grammar) fn statement_expression(&mut self, open: Span) -> Parsed<ExprId> {
        self.require_gnu_c("statement expressions", open.to(self.token.span));
        let start = self.begin().at(open.start);
        let block = self.nested(Self::block_item)?;
        self.close(T::RightParen, open)?;
        self.add_around(ExprKind::Statements(block), start)
    }

    pub(super) fn require_gnu_c(&mut self, what: &str, span: Span) {
        if !self.syntax.has_gnu_c {
            self.complain(errors::only_in_gnu_c(what, span));
        }
    }

    /// `sameTypes → "__builtin_types_compatible_p" "(" typeName "," typeName ")"`
    pub(in crate::grammar) fn same_types(&mut self) -> Parsed<ExprId> {
        let start = self.begin();
        self.advance();
        let open = self.expect(T::LeftParen, "before the types")?;
        let one = self.type_name()?;
        self.expect(T::Comma, "between the types")?;
        let other = self.type_name()?;
        self.close(T::RightParen, open)?;
        self.add_around(ExprKind::SameTypes(one, other), start)
    }

    /// `generic → "_Generic" "(" exprAssign ("," association)+ ")"`
    pub(in crate::grammar) fn generic(&mut self) -> Parsed<ExprId> {
        let start = self.begin();
        self.advance();
        let open = self.expect(T::LeftParen, "after `_Generic`")?;
        let controlling = self.expr_assign()?;
        self.expect(T::Comma, "before the choices of `_Generic`")?;
        let mut associations = vec![self.association()?];
        while self.eat(T::Comma) {
            associations.push(self.association()?);
        }
        self.close(T::RightParen, open)?;
        let kind = ExprKind::Generic {
            controlling,
            associations: self.ast.add_list(associations),
        };
        self.add_around(kind, start)
    }

    /// `association → (typeName | "default") ":" exprAssign`
    fn association(&mut self) -> Parsed<Association> {
        let start = self.token.span.start;
        let is_default = self.eat(T::Default);
        let type_name = (!is_default).then(|| self.type_name()).transpose()?;
        self.expect(T::Colon, "after the type of this choice")?;
        Ok(Association {
            type_name,
            value: self.expr_assign()?,
            span: self.span_from(start),
        })
    }

    /// `vaArg → "__builtin_va_arg" "(" exprAssign "," typeName ")"`
    pub(in crate::grammar) fn va_arg(&mut self) -> Parsed<ExprId> {
        let start = self.begin();
        self.advance();
        let open = self.expect(T::LeftParen, "after `va_arg`")?;
        let list = self.expr_assign()?;
        self.expect(T::Comma, "before the type")?;
        let type_name = self.type_name()?;
        self.close(T::RightParen, open)?;
        self.add_around(ExprKind::VaArg { list, type_name }, start)
    }

    /// `offsetof → "__builtin_offsetof" "(" typeName "," ID designator* ")"`
    pub(in crate::grammar) fn offsetof(&mut self) -> Parsed<ExprId> {
        let start = self.begin();
        self.advance();
        let open = self.expect(T::LeftParen, "after `offsetof`")?;
        let type_name = self.type_name()?;
        self.expect(T::Comma, "before the field")?;
        let mut path = vec![Designator::Field(self.name("field name")?)];
        while let Some(designator) = self.designator()? {
            path.push(designator);
        }
        self.close(T::RightParen, open)?;
        let path = self.ast.add_list(path);
        self.add_around(ExprKind::Offsetof { type_name, path }, start)
    }
}
