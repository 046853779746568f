//! Expressions, from the loosest operators to the tightest (C11 6.5).
//!
//! Each level of precedence is a nonterminal whose operands are of the next level. That is all it
//! takes for `a + b * c` to group as it should: `exprAdd` never sees the `*`, because `exprMul`
//! has consumed it.
//!
//! `eat_operator` consumes the current token if it is one of the given operators. `binary`,
//! `unary` and the `add_…` functions only add a node to the tree.
//!
//! C has more levels than AtomC: `exprCond` above `exprOr`, three for bits above `exprEq`, and
//! `exprShift` above `exprAdd`. An AtomC program falls straight through them.

use atomc_lexer::TokenKind as T;
use smallvec::SmallVec;

use crate::ast::{BinaryOperator as B, ExprId, ExprKind, Selector, UnaryOperator as U};
use crate::cursor::{Parsed, Parser};
use crate::failure::Expected;

impl Parser<'_> {
    /// `expr → exprAssign ("," exprAssign)*`
    pub(super) fn expr(&mut self) -> Parsed<ExprId> {
        let mut left = self.expr_assign()?;
        while let Some(operator) = self.eat_operator(&[B::Comma]) {
            let right = self.expr_assign()?;
            left = self.binary(left, operator, right)?;
        }
        Ok(left)
    }

    /// `exprAssign → exprCond (ASSIGN_OPERATOR exprAssign)?`
    ///
    /// The standard has `exprUnary "=" exprAssign | exprCond`, but no fixed number of tokens
    /// tells those two apart. So any operand is read, and a bad target is refused afterwards.
    pub(super) fn expr_assign(&mut self) -> Parsed<ExprId> {
        // Most expressions are one name or literal, which need not fall through every level.
        if self.at_lone_operand() {
            return self.expr_primary();
        }
        let target = self.expr_cond()?;
        if !self.at_assignment_operator() {
            return Ok(target);
        }
        let sign = self.advance();
        let value = self.nested(Self::expr_assign)?;
        self.assignment(target, sign, value)
    }

    /// `exprOr → exprAnd ("||" exprAnd)*`
    pub(super) fn expr_or(&mut self) -> Parsed<ExprId> {
        let mut left = self.expr_and()?;
        while let Some(operator) = self.eat_operator(&[B::Or]) {
            let right = self.expr_and()?;
            left = self.binary(left, operator, right)?;
        }
        Ok(left)
    }

    /// `exprAnd → exprBitOr ("&&" exprBitOr)*`
    fn expr_and(&mut self) -> Parsed<ExprId> {
        let mut left = self.expr_bit_or()?;
        while let Some(operator) = self.eat_operator(&[B::And]) {
            let right = self.expr_bit_or()?;
            left = self.binary(left, operator, right)?;
        }
        Ok(left)
    }

    /// `exprEq → exprRel (("==" | "!=") exprRel)*`
    pub(super) fn expr_eq(&mut self) -> Parsed<ExprId> {
        let mut left = self.expr_rel()?;
        while let Some(operator) = self.eat_operator(&[B::Equal, B::NotEqual]) {
            let right = self.expr_rel()?;
            left = self.binary(left, operator, right)?;
        }
        Ok(left)
    }

    /// `exprRel → exprShift (("<" | "<=" | ">" | ">=") exprShift)*`
    fn expr_rel(&mut self) -> Parsed<ExprId> {
        let mut left = self.expr_shift()?;
        while let Some(operator) =
            self.eat_operator(&[B::Less, B::LessEqual, B::Greater, B::GreaterEqual])
        {
            let right = self.expr_shift()?;
            left = self.binary(left, operator, right)?;
        }
        Ok(left)
    }

    /// `exprAdd → exprMul (("+" | "-") exprMul)*`
    ///
    /// The textbook's rule, `exprAdd → exprAdd "+" exprMul`, would call itself forever.
    /// The loop reads the same sentences and still groups to the left.
    pub(super) fn expr_add(&mut self) -> Parsed<ExprId> {
        let mut left = self.expr_mul()?;
        while let Some(operator) = self.eat_operator(&[B::Add, B::Subtract]) {
            let right = self.expr_mul()?;
            left = self.binary(left, operator, right)?;
        }
        Ok(left)
    }

    /// `exprMul → exprCast (("*" | "/" | "%") exprCast)*`
    fn expr_mul(&mut self) -> Parsed<ExprId> {
        let mut left = self.expr_cast()?;
        while let Some(operator) = self.eat_operator(&[B::Multiply, B::Divide, B::Remainder]) {
            let right = self.expr_cast()?;
            left = self.binary(left, operator, right)?;
        }
        Ok(left)
    }

    /// `exprCast → "(" typeName ")" (exprCast | compoundLiteral) | exprUnary`
    fn expr_cast(&mut self) -> Parsed<ExprId> {
        if !self.at_parenthesised_type() {
            return self.expr_unary();
        }
        let start = self.begin();
        let type_name = self.nested(Self::parenthesised_type)?;
        if self.at(T::LeftBrace) {
            return self.compound_literal(type_name, start);
        }
        let operand = self.nested(Self::expr_cast)?;
        self.add_around(ExprKind::Cast { type_name, operand }, start)
    }

    /// `exprUnary → PREFIX_OPERATOR exprCast | exprSizeof | "_Alignof" typeOrExpr | exprPostfix
    /// | labelAddress`
    pub(super) fn expr_unary(&mut self) -> Parsed<ExprId> {
        let operator = match self.token.kind {
            T::Minus => U::Negate,
            T::Bang => U::Not,
            T::Plus => U::Plus,
            T::Tilde => U::Complement,
            T::Star => U::Dereference,
            T::Amp => U::AddressOf,
            T::PlusPlus => U::PreIncrement,
            T::MinusMinus => U::PreDecrement,
            T::Sizeof => return self.nested(Self::expr_sizeof),
            T::Alignof => return self.nested(Self::alignof),
            T::AmpAmp if self.at_label_address() => return self.label_address(),
            _ => return self.expr_postfix(),
        };
        let sign = self.advance();
        let operand = self.nested(Self::expr_cast)?;
        self.unary(operator, sign, operand)
    }

    /// `exprPostfix → exprPrimary suffixes`
    fn expr_postfix(&mut self) -> Parsed<ExprId> {
        let operand = self.expr_primary()?;
        self.suffixes(operand)
    }

    /// `suffixes → (index | call | selector | "++" | "--")*`
    #[inline]
    pub(super) fn suffixes(&mut self, mut operand: ExprId) -> Parsed<ExprId> {
        loop {
            operand = match self.token.kind {
                T::LeftBracket => self.index(operand)?,
                T::LeftParen if self.can_be_called(operand) => self.call(operand)?,
                T::Dot | T::Arrow => self.selector(operand)?,
                T::PlusPlus => self.step(operand, U::PostIncrement)?,
                T::MinusMinus => self.step(operand, U::PostDecrement)?,
                _ => return Ok(operand),
            };
        }
    }

    /// `index → "[" expr "]"`
    fn index(&mut self, base: ExprId) -> Parsed<ExprId> {
        let open = self.advance().span;
        let index = self.nested(Self::expr)?;
        self.close(T::RightBracket, open)?;
        let kind = ExprKind::Index { base, index };
        self.add_expr(kind, self.start_of(base), &[base, index])
    }

    /// `call → "(" (exprAssign ("," exprAssign)*)? ")"`
    fn call(&mut self, callee: ExprId) -> Parsed<ExprId> {
        let open = self.advance().span;
        let mut operands = SmallVec::<[ExprId; 8]>::from_slice(&[callee]);
        if !self.at(T::RightParen) {
            operands.push(self.nested(Self::expr_assign)?);
            while self.eat(T::Comma) {
                operands.push(self.nested(Self::expr_assign)?);
            }
        }
        self.close(T::RightParen, open)?;
        let arguments = self.ast.add_list(operands[1..].iter().copied());
        let kind = ExprKind::Call { callee, arguments };
        self.add_expr(kind, self.start_of(callee), &operands)
    }

    /// `selector → ("." | "->") ID`
    fn selector(&mut self, base: ExprId) -> Parsed<ExprId> {
        let operator = self.advance();
        let field = self.name("field name")?;
        let selector = self.ast.add(Selector {
            is_arrow: operator.kind == T::Arrow,
            operator: operator.span,
            field,
        });
        let kind = ExprKind::Member { base, selector };
        self.add_expr(kind, self.start_of(base), &[base])
    }

    /// `exprPrimary → ID | LITERAL | "(" expr ")" | statementExpr | generic | vaArg | offsetof | sameTypes`
    #[inline]
    fn expr_primary(&mut self) -> Parsed<ExprId> {
        let symbol = self.token.symbol();
        let kind = match self.token.kind {
            T::Identifier if !self.names.is_type(symbol) => ExprKind::Name(symbol),
            T::IntegerLiteral => ExprKind::Integer(symbol),
            T::RealLiteral => ExprKind::Real(symbol),
            T::CharLiteral => ExprKind::Character(symbol),
            T::StringLiteral => ExprKind::String(symbol),
            T::True => ExprKind::Bool(true),
            T::False => ExprKind::Bool(false),
            T::Nullptr => ExprKind::Nullptr,
            T::Error => ExprKind::Error,
            T::LeftParen => return self.nested(Self::parenthesised),
            T::Generic => return self.nested(Self::generic),
            T::BuiltinVaArg => return self.nested(Self::va_arg),
            T::BuiltinSameTypes => return self.nested(Self::same_types),
            T::BuiltinOffsetof => return self.nested(Self::offsetof),
            _ => return Err(self.fail(Expected::Expression("operand"))),
        };
        let start = self.advance().span.start;
        self.add_expr(kind, start, &[])
    }

    fn parenthesised(&mut self) -> Parsed<ExprId> {
        let open = self.advance().span;
        if self.at_statement_expression() {
            return self.statement_expression(open);
        }
        let inner = self.expr()?;
        self.close(T::RightParen, open)?;
        self.add_expr(ExprKind::Paren(inner), open.start, &[inner])
    }
}
