//! Enumerations (C11 6.7.2.2).

use atomc_lexer::TokenKind as T;

use crate::ast::{BaseType, Enum, Enumerator, List};
use crate::cursor::{Parsed, Parser};
use crate::names::Meaning;

impl Parser<'_> {
    /// `enumeration → "enum" (ID enumerators? | enumerators)`
    pub(in crate::grammar) fn enumeration(&mut self) -> Parsed<BaseType> {
        let start = self.advance().span.start;
        let tag = self.tag()?;
        let has_body = self.at(T::LeftBrace);
        let enumerators = has_body.then(|| self.nested(Self::enumerators));
        let enumerators = enumerators.transpose()?;
        let span = self.span_from(start);
        Ok(BaseType::Enum(self.ast.add(Enum {
            tag,
            enumerators,
            span,
        })))
    }

    /// `enumerators → "{" enumerator ("," enumerator)* ","? "}"`
    fn enumerators(&mut self) -> Parsed<List<Enumerator>> {
        let open = self.advance().span;
        let mut enumerators = vec![self.enumerator()?];
        while self.eat(T::Comma) && !self.at(T::RightBrace) {
            enumerators.push(self.enumerator()?);
        }
        self.close(T::RightBrace, open)?;
        Ok(self.ast.add_list(enumerators))
    }

    /// `enumerator → ID ("=" exprCond)?`
    fn enumerator(&mut self) -> Parsed<Enumerator> {
        let name = self.name("name")?;
        self.attributes()?;
        let has_value = self.eat(T::Equal);
        let value = has_value.then(|| self.expr_cond());
        let value = value.transpose()?;
        self.names.declare(name.symbol, Meaning::Ordinary);
        Ok(Enumerator { name, value })
    }
}
