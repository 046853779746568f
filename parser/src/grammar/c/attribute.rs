//! GNU C's `__attribute__((…))`.

use atomc_lexer::TokenKind as T;

use crate::cursor::{Parsed, Parser};
use crate::errors;
use crate::failure::Expected;

/// Attributes that change layout or behaviour, so that skipping them would miscompile.
const MEANINGFUL_ATTRIBUTES: &str = "alias aligned cleanup constructor destructor ifunc mode \
    ms_abi ms_struct naked packed scalar_storage_order section transparent_union vector_size \
    weak weakref";

impl Parser<'_> {
    /// Skips any `__attribute__((…))`. Most are only hints to GNU compilers.
    #[inline]
    pub(in crate::grammar) fn attributes(&mut self) -> Parsed<()> {
        while self.eat(T::Attribute) {
            self.attribute_list()?;
        }
        Ok(())
    }

    fn attribute_list(&mut self) -> Parsed<()> {
        let open = self.expect(T::LeftParen, "after `__attribute__`")?;
        let mut depth = 1;
        while depth > 0 {
            match self.token.kind {
                T::LeftParen => depth += 1,
                T::RightParen => depth -= 1,
                T::End | T::Semicolon | T::LeftBrace | T::RightBrace => {
                    return Err(self.fail(Expected::Closer(T::RightParen, open)));
                }
                T::Identifier if depth == 2 => {
                    let name = self.interner.name(self.token.symbol()).trim_matches('_');
                    self.saw_noreturn |= name == "noreturn";
                    if MEANINGFUL_ATTRIBUTES.split(' ').any(|it| it == name) {
                        self.complain(errors::unsupported_attribute(name, self.token.span));
                    }
                }
                _ => {}
            }
            self.advance();
        }
        Ok(())
    }
}
