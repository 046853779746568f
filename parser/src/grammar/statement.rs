//! Statements (C11 6.8). The first token says which kind follows.

use atomc_diagnostics::Span;
use atomc_lexer::TokenKind as T;
use smallvec::SmallVec;

use crate::ast::{Block, ExprId, ForHeader, IfArm, StmtId, StmtKind};
use crate::cursor::{Parsed, Parser};
use crate::failure::Expected;

impl Parser<'_> {
    /// `stmCompound → "{" blockItem* "}"`
    pub(super) fn stm_compound(&mut self) -> Parsed<Block> {
        let open = self.open_braces();
        let scope = self.names.open_scope();
        let mut items = SmallVec::<[StmtId; 16]>::new();
        while self.more_in_braces() {
            items.push(self.block_item()?);
        }
        let close = self.close(T::RightBrace, open)?;
        self.names.close_scope(scope);
        let items = self.ast.add_list(items);
        Ok(Block { items, close })
    }

    /// `blockItem → declaration | staticAssert | stm`
    pub(super) fn block_item(&mut self) -> Parsed<StmtId> {
        let start = self.token.span.start;
        let kind = if self.at_declaration() {
            self.declaration()?
        } else if self.at(T::StaticAssert) {
            StmtKind::StaticAssert(self.static_assert()?)
        } else {
            return self.stm();
        };
        Ok(self.add_stmt(kind, start))
    }

    /// `stm → stmCompound | stmIf | stmWhile | stmDo | stmFor | stmSwitch | stmLabeled
    /// | stmGoto | "continue" ";" | "break" ";" | "return" expr? ";" | expr? ";"`
    fn stm(&mut self) -> Parsed<StmtId> {
        let start = self.token.span.start;
        let kind = match self.token.kind {
            T::LeftBrace => StmtKind::Block(self.nested(Self::stm_compound)?),
            T::If => self.stm_if()?,
            T::While => self.stm_while()?,
            T::Do => self.stm_do()?,
            T::For => self.stm_for()?,
            T::Switch => self.stm_switch()?,
            T::Goto => self.goto()?,
            T::Continue => self.word_alone(StmtKind::Continue, "after `continue`")?,
            T::Break => self.word_alone(StmtKind::Break, "after `break`")?,
            T::Return => self.return_statement()?,
            T::Semicolon => {
                self.advance();
                StmtKind::Empty
            }
            T::Asm => return Err(self.inline_assembly()),
            _ if self.at_label() => self.nested(Self::stm_labeled)?,
            _ if self.at_pointer_to_unknown_type() => return Err(self.fail(Expected::Type)),
            _ if self.at_expression() => self.expression_statement()?,
            _ => return Err(self.fail(Expected::Statement)),
        };
        Ok(self.add_stmt(kind, start))
    }

    /// The statement that an `if` or a loop governs. With its braces it is one level of nesting.
    pub(super) fn body(&mut self) -> Parsed<StmtId> {
        match self.token.kind {
            T::LeftBrace => self.stm(),
            _ => self.nested(Self::block_item),
        }
    }

    /// `stmIf → "if" "(" expr ")" stm ("else" stm)?`
    ///
    /// The innermost `if` is the first to see an `else`, and so takes it. A chain of `else if`
    /// is read by the loop, since it can be thousands long.
    fn stm_if(&mut self) -> Parsed<StmtKind> {
        let mut arms = SmallVec::<[IfArm; 2]>::new();
        let otherwise = loop {
            let (header, condition) = self.header("after `if`")?;
            let body = self.body()?;
            let else_keyword = self.at(T::Else).then(|| self.advance().span);
            arms.push(IfArm {
                header,
                condition,
                body,
                else_keyword,
            });
            match else_keyword {
                None => break None,
                Some(_) if self.at(T::If) => continue,
                Some(_) => break Some(self.body()?),
            }
        };
        let arms = self.ast.add_list(arms);
        Ok(StmtKind::If { arms, otherwise })
    }

    /// `stmWhile → "while" "(" expr ")" stm`
    fn stm_while(&mut self) -> Parsed<StmtKind> {
        let (header, condition) = self.header("after `while`")?;
        Ok(StmtKind::While {
            header,
            condition,
            body: self.body()?,
        })
    }

    /// `stmFor → "for" "(" (declaration | expr? ";") expr? ";" expr? ")" stm`
    fn stm_for(&mut self) -> Parsed<StmtKind> {
        let keyword = self.advance().span;
        let open = self.expect(T::LeftParen, "after `for`")?;
        let scope = self.names.open_scope();
        let init = self.for_init()?;
        let condition = self.optional_expr(T::Semicolon)?;
        self.expect(T::Semicolon, "after the condition of `for`")?;
        let step = self.optional_expr(T::RightParen)?;
        let header = ForHeader {
            span: keyword.to(self.close(T::RightParen, open)?),
            init,
            condition,
            step,
        };
        let body = self.body()?;
        self.names.close_scope(scope);
        let header = self.ast.add(header);
        Ok(StmtKind::For { header, body })
    }

    fn for_init(&mut self) -> Parsed<Option<StmtId>> {
        let start = self.token.span.start;
        let kind = if self.at_declaration() {
            Some(self.declaration()?)
        } else {
            let value = self.optional_expr(T::Semicolon)?;
            self.expect(T::Semicolon, "after the first part of `for`")?;
            value.map(StmtKind::Expr)
        };
        Ok(kind.map(|kind| self.add_stmt(kind, start)))
    }

    fn word_alone(&mut self, kind: StmtKind, place: &'static str) -> Parsed<StmtKind> {
        self.advance();
        self.expect(T::Semicolon, place)?;
        Ok(kind)
    }

    fn return_statement(&mut self) -> Parsed<StmtKind> {
        self.advance();
        let value = self.optional_expr(T::Semicolon)?;
        self.expect(T::Semicolon, "after this statement")?;
        Ok(StmtKind::Return(value))
    }

    fn expression_statement(&mut self) -> Parsed<StmtKind> {
        let value = self.expr()?;
        self.expect(T::Semicolon, "after this statement")?;
        Ok(StmtKind::Expr(value))
    }

    /// A keyword and an expression in parentheses.
    pub(super) fn header(&mut self, place: &'static str) -> Parsed<(Span, ExprId)> {
        let keyword = self.advance().span;
        let open = self.expect(T::LeftParen, place)?;
        let value = self.expr()?;
        Ok((keyword.to(self.close(T::RightParen, open)?), value))
    }

    /// An expression, unless `follower` comes first.
    fn optional_expr(&mut self, follower: T) -> Parsed<Option<ExprId>> {
        (!self.at(follower)).then(|| self.expr()).transpose()
    }
}
