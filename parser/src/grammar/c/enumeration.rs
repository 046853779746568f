//! Enumerations (C11 6.7.2.2).

use atomc_lexer::TokenKind as T;

use crate::ast::{BaseType, Enum, Enumerator, List};
use crate::cursor::{Parsed, Parser};
use crate::names::Meaning;

impl Parser<'_> {
    /// `enumeration → "enum" (ID (":" typeName)? enumerators? | (":" typeName)? enumerators)`
    pub(in crate::grammar) fn enumeration(&mut self) -> Parsed<BaseType> {
        let start = self.advance().span.start;
        let attributes = self.more_attributes(List::EMPTY)?;
        let tag = if self.at_underlying_type() {
            None
        } else {
            self.tag()?
        };
        let has_type = self.at_underlying_type() && self.eat(T::Colon);
        let underlying = has_type.then(|| self.nested(Self::type_name)).transpose()?;
        let has_body = self.at(T::LeftBrace) || tag.is_none();
        let enumerators = has_body.then(|| self.nested(Self::enumerators));
        let written = Enum {
            tag,
            underlying,
            enumerators: enumerators.transpose()?,
            span: self.span_from(start),
            attributes: self.attributes_after_body(attributes)?,
        };
        Ok(BaseType::Enum(self.ast.add(written)))
    }

    /// Before anything but a type, the `:` is that of a bit-field or of a `_Generic`.
    fn at_underlying_type(&self) -> bool {
        self.at(T::Colon) && self.starts_type(self.peek(1)) && self.syntax.has_c23
    }

    /// `enumerators → "{" enumerator ("," enumerator)* ","? "}"`
    fn enumerators(&mut self) -> Parsed<List<Enumerator>> {
        let open = self.expect(T::LeftBrace, "before the enumerators")?;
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
        self.more_attributes(List::EMPTY)?;
        let has_value = self.eat(T::Equal);
        let value = has_value.then(|| self.expr_cond());
        let value = value.transpose()?;
        self.names.declare(name.symbol, Meaning::Ordinary);
        Ok(Enumerator { name, value })
    }
}
