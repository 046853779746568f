//! Adding nodes to the tree. Each ends with the last token consumed.
//!
//! `a[0][0][0]…` is read by a loop, yet makes a tall tree, so the depth of the parser's calls is no
//! guard for the stack of later phases. The height of each expression is therefore counted here.

use atomc_diagnostics::Span;
use atomc_lexer::{Token, TokenKind as T};
use cranelift_entity::EntityRef;

use crate::ast::{
    BinaryOperator, Block, Declaration, DeclarationId, Declarator, Expr, ExprId, ExprKind,
};
use crate::ast::{Function, FunctionId, InitDeclarator, MAX_HEIGHT, Specifiers, Stmt, StmtId};
use crate::ast::{StmtKind, UnaryOperator};
use crate::cursor::{Parsed, Parser};

/// A binary operator, and the offset at which it was written.
pub(crate) type Operator = (BinaryOperator, u32);

impl Parser<'_> {
    /// Consumes the current token if it is one of `operators`.
    #[inline(always)]
    pub fn eat_operator(&mut self, operators: &[BinaryOperator]) -> Option<Operator> {
        let &operator = operators.iter().find(|it| self.at(it.token()))?;
        Some((operator, self.advance().span.start))
    }

    #[inline(never)]
    pub fn binary(&mut self, left: ExprId, operator: Operator, right: ExprId) -> Parsed<ExprId> {
        let (operator, operator_start) = operator;
        let kind = ExprKind::Binary {
            operator,
            operator_start,
            left,
            right,
        };
        // Later phases walk a left spine in a loop, so it adds no height.
        let height = match self.ast[left].kind {
            ExprKind::Binary { .. } => self.height(left).max(self.height(right) + 1),
            _ => self.height(left).max(self.height(right)) + 1,
        };
        self.push_expr(kind, self.start_of(left), height)
    }

    /// `sign` is the operator's token, before or after the operand.
    pub fn unary(
        &mut self,
        operator: UnaryOperator,
        sign: Token,
        operand: ExprId,
    ) -> Parsed<ExprId> {
        let operator_start = sign.span.start;
        let start = match operator.is_postfix() {
            true => self.start_of(operand),
            false => operator_start,
        };
        let kind = ExprKind::Unary {
            operator,
            operator_start,
            operand,
        };
        self.add_expr(kind, start, &[operand])
    }

    pub fn assignment(&mut self, target: ExprId, sign: Token, value: ExprId) -> Parsed<ExprId> {
        let kind = ExprKind::Assign {
            operator: BinaryOperator::of_assignment(sign.kind),
            operator_start: sign.span.start,
            target,
            value,
        };
        self.add_expr(kind, self.start_of(target), &[target, value])
    }

    #[inline]
    pub fn at_assignment_operator(&self) -> bool {
        self.at(T::Equal) || BinaryOperator::of_assignment(self.token.kind).is_some()
    }

    /// Adds a node that began at offset `start`.
    #[inline]
    pub fn add_expr(&mut self, kind: ExprKind, start: u32, operands: &[ExprId]) -> Parsed<ExprId> {
        let tallest = operands.iter().map(|&id| self.height(id)).max();
        self.push_expr(kind, start, tallest.unwrap_or(0) + 1)
    }

    /// Marks the start of an expression that holds a type, for [`Parser::add_around`].
    pub fn begin(&self) -> Beginning {
        Beginning {
            offset: self.token.span.start,
            expressions: self.heights.len(),
        }
    }

    /// Adds a node above all expressions since `start`, such as the sizes of arrays in its type.
    pub fn add_around(&mut self, kind: ExprKind, start: Beginning) -> Parsed<ExprId> {
        let tallest = self.heights[start.expressions..].iter().max();
        self.push_expr(kind, start.offset, tallest.unwrap_or(&0) + 1)
    }

    #[inline]
    fn push_expr(&mut self, kind: ExprKind, start: u32, height: u16) -> Parsed<ExprId> {
        if u32::from(height) + 2 * self.depth > MAX_HEIGHT {
            return Err(self.too_deep());
        }
        self.heights.push(height);
        let span = self.span_from(start);
        Ok(self.ast.add(Expr { kind, span }))
    }

    #[inline]
    fn height(&self, id: ExprId) -> u16 {
        self.heights[id.index()]
    }

    #[inline]
    pub fn start_of(&self, id: ExprId) -> u32 {
        self.ast[id].span.start
    }

    /// The span of the tokens consumed since the one at `first`, or else `empty`.
    pub fn span_since(&self, first: usize, empty: Span) -> Span {
        match self.position == first {
            true => empty,
            false => self.span_from(self.tokens[first].span.start),
        }
    }

    #[inline]
    pub fn add_stmt(&mut self, kind: StmtKind, start: u32) -> StmtId {
        let span = self.span_from(start);
        self.ast.add(Stmt { kind, span })
    }

    pub fn add_declaration(
        &mut self,
        specifiers: Specifiers,
        declarators: &[InitDeclarator],
    ) -> DeclarationId {
        let declaration = Declaration {
            specifiers,
            declarators: self.ast.add_list(declarators.iter().copied()),
            span: self.span_from(specifiers.span.start),
            damaged: false,
        };
        self.ast.add(declaration)
    }

    pub fn add_function(
        &mut self,
        specifiers: Specifiers,
        declarator: Declarator,
        body: Block,
    ) -> FunctionId {
        self.ast.add(Function {
            specifiers,
            declarator,
            body,
            span: specifiers.span.to(body.close),
            damaged: false,
        })
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Beginning {
    offset: u32,
    expressions: usize,
}

impl Beginning {
    pub fn at(self, offset: u32) -> Beginning {
        Beginning { offset, ..self }
    }
}
