//! Structs and unions (C11 6.7.2.1).

use atomc_lexer::TokenKind as T;

use super::declarator::Naming;
use crate::ast::{BaseType, FieldDeclarator, List, Member, Name, Record, RecordKind};
use crate::cursor::{Parsed, Parser};
use crate::errors;

impl Parser<'_> {
    /// `record → ("struct" | "union") (ID members? | members)`
    pub(super) fn record(&mut self) -> Parsed<BaseType> {
        let keyword = self.advance();
        let attributes = self.more_attributes(List::EMPTY)?;
        let tag = self.tag()?;
        let members = self
            .at(T::LeftBrace)
            .then(|| self.nested(Self::members))
            .transpose()?;
        let span = self.span_from(keyword.span.start);
        let attributes = self.attributes_after_body(attributes)?;
        Ok(BaseType::Record(self.ast.add(Record {
            kind: RecordKind::of(keyword.kind),
            tag,
            members,
            attributes,
            packing: None,
            span,
            damaged: false,
        })))
    }

    /// The tag may be left out only before a body. In an edition, what matters more about
    /// `typedef struct {` is the `typedef`.
    pub(super) fn tag(&mut self) -> Parsed<Option<Name>> {
        let follows_typedef = self.tokens[self.position.saturating_sub(2)].kind == T::Typedef;
        if self.at(T::LeftBrace) && (self.syntax.has_unnamed_parts || follows_typedef) {
            return Ok(None);
        }
        self.name("name").map(Some)
    }

    /// `members → "{" (member | emptyItem)* "}"`
    fn members(&mut self) -> Parsed<List<Member>> {
        let open = self.open_braces();
        let mut members = Vec::new();
        while self.more_in_braces() {
            if !self.empty_item() {
                members.push(self.member()?);
            }
        }
        self.close(T::RightBrace, open)?;
        Ok(self.ast.add_list(members))
    }

    /// `member → specifiers (field ("," field)*)? ";" | staticAssert`
    fn member(&mut self) -> Parsed<Member> {
        if self.at(T::StaticAssert) {
            return self.static_assert().map(Member::StaticAssert);
        }
        let specifiers = self.type_specifiers("a field")?;
        let mut fields = Vec::new();
        if !self.at_end_of_anonymous_member(specifiers.base) {
            fields.push(self.field()?);
            while self.eat(T::Comma) {
                fields.push(self.field()?);
            }
        }
        self.expect(T::Semicolon, "after this field")?;
        Ok(Member::Fields {
            specifiers,
            declarators: self.ast.add_list(fields),
            span: self.span_from(specifiers.span.start),
        })
    }

    /// `field → declarator (":" exprCond)?`
    fn field(&mut self) -> Parsed<FieldDeclarator> {
        let mut declarator = self.declarator(match self.at(T::Colon) {
            true => Naming::Absent,
            false => Naming::Required,
        })?;
        let width = self.eat(T::Colon).then(|| self.expr_cond()).transpose()?;
        declarator.attributes = self.more_attributes(declarator.attributes)?;
        if self.at(T::Equal) {
            let equal = self.advance().span;
            self.initializer()?;
            self.complain(errors::field_with_value(self.span_from(equal.start)));
        }
        Ok(FieldDeclarator { declarator, width })
    }
}
