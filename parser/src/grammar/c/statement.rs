//! The statements that only C has (C11 6.8).

use atomc_lexer::TokenKind as T;
use smallvec::SmallVec;

use crate::ast::{Label, LabelKind, StmtKind};
use crate::cursor::{Parsed, Parser, Stop};
use crate::errors;
use crate::failure::Expected;

impl Parser<'_> {
    /// `stmDo → "do" stm "while" "(" expr ")" ";"`
    pub(in crate::grammar) fn stm_do(&mut self) -> Parsed<StmtKind> {
        self.advance();
        let body = self.body()?;
        if !self.at(T::While) {
            return Err(self.fail(Expected::Token(T::While, "after the body of `do`")));
        }
        let (_, condition) = self.header("after `while`")?;
        self.expect(T::Semicolon, "after `do … while (…)`")?;
        Ok(StmtKind::DoWhile { body, condition })
    }

    /// `stmSwitch → "switch" "(" expr ")" stm`
    pub(in crate::grammar) fn stm_switch(&mut self) -> Parsed<StmtKind> {
        let (header, value) = self.header("after `switch`")?;
        Ok(StmtKind::Switch {
            header,
            value,
            body: self.body()?,
        })
    }

    /// `stmLabeled → label+ blockItem?`
    pub(in crate::grammar) fn stm_labeled(&mut self) -> Parsed<StmtKind> {
        let mut labels = SmallVec::<[Label; 2]>::new();
        while self.at_label() {
            labels.push(self.label()?);
        }
        let label = labels[labels.len() - 1].span;
        let is_declaration =
            self.at(T::StaticAssert) || self.at_declaration() && !self.at_attribute();
        let is_refused = (is_declaration || self.at(T::RightBrace)) && !self.syntax.has_c23;
        if is_refused {
            self.complain(errors::label_without_statement(label));
        }
        let body = if is_refused || self.at(T::RightBrace) {
            self.add_stmt(StmtKind::Empty, label.end)
        } else {
            self.block_item()?
        };
        let labels = self.ast.add_list(labels);
        Ok(StmtKind::Labeled { labels, body })
    }

    /// `label → (ID | "case" exprCond endOfRange | "default") ":"`
    fn label(&mut self) -> Parsed<Label> {
        let start = self.token.span.start;
        let kind = if self.eat(T::Case) {
            let value = self.expr_cond()?;
            match self.end_of_range()? {
                Some(last) => LabelKind::Range(value, last),
                None => LabelKind::Case(value),
            }
        } else if self.eat(T::Default) {
            LabelKind::Default
        } else {
            LabelKind::Named(self.name("label")?)
        };
        self.expect(T::Colon, "after the label")?;
        let span = self.span_from(start);
        Ok(Label { kind, span })
    }

    /// `stmGoto → "goto" (ID | "*" expr) ";"`
    pub(in crate::grammar) fn goto(&mut self) -> Parsed<StmtKind> {
        self.advance();
        let kind = match self.eat(T::Star) {
            true => StmtKind::ComputedGoto(self.expr()?),
            false => StmtKind::Goto(self.name("label")?),
        };
        self.expect(T::Semicolon, "after this statement")?;
        Ok(kind)
    }

    pub(in crate::grammar) fn inline_assembly(&mut self) -> Stop {
        self.refuse(errors::inline_assembly(self.token.span))
    }
}
