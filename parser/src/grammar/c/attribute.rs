//! Attributes: `[[…]]` in C23, and `__attribute__((…))` in GNU C.
//!
//! They may stand almost anywhere, so the rules of the grammar leave them out. Most are only
//! hints. The others wait in [`Parser::attributes`] until the node around them is finished.

use atomc_lexer::TokenKind as T;

use crate::ast::{Attribute, ExprId, List, Name, Specifiers};
use crate::cursor::{Parsed, Parser};
use crate::errors;
use crate::failure::Expected;

/// These change layout or behaviour, so that skipping them would give a wrong program.
const UNSUPPORTED: &str = "alias cleanup ifunc mode ms_abi ms_struct naked scalar_storage_order \
    section transparent_union vector_size weakref";

/// The attributes of C23, which need no prefix such as `gnu::`.
const STANDARD: &str =
    "deprecated fallthrough maybe_unused nodiscard noreturn Noreturn reproducible unsequenced";

impl Parser<'_> {
    #[inline]
    pub(in crate::grammar) fn at_attribute(&self) -> bool {
        self.at(T::Attribute)
            || self.at(T::LeftBracket) && self.peek(1).kind == T::LeftBracket && self.syntax.has_c23
    }

    /// Reads any attributes that come next.
    #[inline]
    pub(in crate::grammar) fn attributes(&mut self) -> Parsed<()> {
        while self.at_attribute() {
            self.nested(Self::attribute_list)?;
        }
        Ok(())
    }

    /// Adds to `list` the attributes that have been read since there were `mark` of them.
    #[inline]
    pub(in crate::grammar) fn take_attributes(
        &mut self,
        list: List<Attribute>,
        mark: usize,
    ) -> List<Attribute> {
        if self.attributes.len() == mark {
            return list;
        }
        let all = [&self.ast[list], &self.attributes.split_off(mark)].concat();
        self.ast.add_list(all)
    }

    /// Adds to `list` any attributes that come next.
    #[inline]
    pub(in crate::grammar) fn more_attributes(
        &mut self,
        list: List<Attribute>,
    ) -> Parsed<List<Attribute>> {
        let mark = self.attributes.len();
        self.attributes()?;
        Ok(self.take_attributes(list, mark))
    }

    /// Right after its closing brace, attributes belong to the struct or enum.
    pub(in crate::grammar) fn attributes_after_body(
        &mut self,
        list: List<Attribute>,
    ) -> Parsed<List<Attribute>> {
        match self.tokens[self.position - 1].kind {
            T::RightBrace => self.more_attributes(list),
            _ => Ok(list),
        }
    }

    /// Specifiers whose first `attributes` have been read.
    #[inline]
    pub(in crate::grammar) fn specifiers_after(
        &mut self,
        attributes: List<Attribute>,
    ) -> Parsed<Specifiers> {
        let (mark, mut specifiers) = (self.attributes.len(), self.specifiers()?);
        self.attributes.extend(&self.ast[attributes]);
        specifiers.attributes = self.take_attributes(specifiers.attributes, mark);
        Ok(specifiers)
    }

    fn attribute_list(&mut self) -> Parsed<()> {
        let is_gnu = self.eat(T::Attribute);
        let (opener, closer) = match is_gnu {
            true => (T::LeftParen, T::RightParen),
            false => (T::LeftBracket, T::RightBracket),
        };
        let outer = self.expect(opener, "after `__attribute__`")?;
        let inner = self.expect(opener, "after `__attribute__(`")?;
        loop {
            if !self.at(T::Comma) && !self.at(closer) {
                self.attribute(is_gnu)?;
            }
            if !self.eat(T::Comma) {
                break;
            }
        }
        self.close(closer, inner)?;
        self.close(closer, outer).map(drop)
    }

    fn attribute(&mut self, is_gnu: bool) -> Parsed<()> {
        let interner = self.interner;
        let text = |name: Name| interner.name(name.symbol).trim_matches('_');
        let has = |list: &str, name| list.split(' ').any(|it| it == text(name));
        let mut name = self.attribute_word()?;
        if !is_gnu && self.eat(T::Colon) {
            self.expect(T::Colon, "after the prefix of an attribute")?;
            let prefix = std::mem::replace(&mut name, self.attribute_word()?);
            if text(prefix) != "gnu" {
                return self.skip_arguments();
            }
        } else if !is_gnu && !has(STANDARD, name) {
            self.complain(errors::unknown_attribute(text(name), name.span));
        }
        let attribute = match text(name) {
            "aligned" => Attribute::Aligned(self.attribute_argument()?),
            "packed" => Attribute::Packed,
            "noreturn" | "Noreturn" => Attribute::Noreturn,
            "unused" | "maybe_unused" => Attribute::Unused,
            "weak" => Attribute::Weak,
            "always_inline" => Attribute::AlwaysInline,
            "noinline" | "noipa" => Attribute::NoInline,
            "constructor" => Attribute::Constructor(self.attribute_argument()?),
            "destructor" => Attribute::Destructor(self.attribute_argument()?),
            word => {
                if has(UNSUPPORTED, name) {
                    self.complain(errors::unsupported_attribute(word, name.span));
                }
                return self.skip_arguments();
            }
        };
        self.attributes.push(attribute);
        self.skip_arguments()
    }

    /// Here a keyword is a name too, as in `__attribute__((const))`.
    fn attribute_word(&mut self) -> Parsed<Name> {
        if self.token.kind.is_keyword() {
            self.token.kind = T::Identifier;
        }
        self.name("attribute")
    }

    fn attribute_argument(&mut self) -> Parsed<Option<ExprId>> {
        if !self.at(T::LeftParen) || self.peek(1).kind == T::RightParen {
            return Ok(None);
        }
        let open = self.advance().span;
        let value = self.expr_cond()?;
        self.close(T::RightParen, open)?;
        Ok(Some(value))
    }

    fn skip_arguments(&mut self) -> Parsed<()> {
        let open = self.token.span;
        let mut depth = u32::from(self.eat(T::LeftParen));
        while depth > 0 {
            match self.token.kind {
                T::LeftParen => depth += 1,
                T::RightParen => depth -= 1,
                T::End | T::Semicolon | T::LeftBrace | T::RightBrace => {
                    return Err(self.fail(Expected::Closer(T::RightParen, open)));
                }
                _ => {}
            }
            self.advance();
        }
        Ok(())
    }
}
