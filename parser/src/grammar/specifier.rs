//! The words that begin a declaration (C11 6.7.1 to 6.7.5).
//!
//! They may come in any order: `long static unsigned` is `static unsigned long int`. So they are
//! collected first and then folded into one type.

use atomc_lexer::{Token, TokenKind as T};

use crate::ast::{Alignment, BaseType, List, Qualifiers, Specifiers, StorageClass};
use crate::cursor::{Expected, Parsed, Parser};
use crate::errors;
use crate::names::Meaning;

/// Attributes that change layout or behaviour, so that skipping them would miscompile.
const MEANINGFUL_ATTRIBUTES: &str = "alias aligned cleanup constructor destructor ifunc mode \
    ms_abi ms_struct naked packed scalar_storage_order section transparent_union vector_size \
    weak weakref";

/// The type words seen so far.
#[derive(Clone, Copy, Default)]
struct TypeWords {
    noun: Option<BaseType>,
    /// `Some(true)` for `signed`, `Some(false)` for `unsigned`.
    signed: Option<bool>,
    shorts: u8,
    longs: u8,
}

impl TypeWords {
    /// These words and one more, if together they still name a type.
    fn with(mut self, word: T) -> Option<TypeWords> {
        match word {
            T::Short => self.shorts += 1,
            T::Long => self.longs += 1,
            T::Signed | T::Unsigned if self.signed.is_none() => {
                self.signed = Some(word == T::Signed);
            }
            _ if self.noun.is_none() => self.noun = Some(noun(word)?),
            _ => return None,
        }
        self.base().map(|_| self)
    }

    fn base(self) -> Option<BaseType> {
        use BaseType::*;
        let by_sign = |signed, unsigned| match self.signed {
            Some(false) => unsigned,
            _ => signed,
        };
        Some(match (self.noun, self.signed, self.shorts, self.longs) {
            (noun, None, 0, 0) => noun?,
            (Some(Char), _, 0, 0) => by_sign(SignedChar, UnsignedChar),
            (Some(Double), None, 0, 1) => LongDouble,
            (None | Some(Int), _, 0, 0) => by_sign(Int, UnsignedInt),
            (None | Some(Int), _, 1, 0) => by_sign(Short, UnsignedShort),
            (None | Some(Int), _, 0, 1) => by_sign(Long, UnsignedLong),
            (None | Some(Int), _, 0, 2) => by_sign(LongLong, UnsignedLongLong),
            _ => return None,
        })
    }
}

fn noun(word: T) -> Option<BaseType> {
    Some(match word {
        T::Void => BaseType::Void,
        T::Bool => BaseType::Bool,
        T::Char => BaseType::Char,
        T::Int => BaseType::Int,
        T::Float => BaseType::Float,
        T::Double => BaseType::Double,
        T::BuiltinVaList => BaseType::VaList,
        _ => return None,
    })
}

fn storage_class(word: T) -> Option<StorageClass> {
    Some(match word {
        T::Typedef => StorageClass::Typedef,
        T::Extern => StorageClass::Extern,
        T::Static => StorageClass::Static,
        T::Auto => StorageClass::Auto,
        T::Register => StorageClass::Register,
        _ => return None,
    })
}

impl Parser<'_> {
    #[inline]
    pub(crate) fn starts_type(&self, token: Token) -> bool {
        use T::*;
        match token.kind {
            Identifier => self.names.is_type(token.symbol()),
            Void | Bool | Char | Short | Int | Long | Signed | Unsigned | Float | Double => true,
            Struct | Union | Enum | BuiltinVaList | Const | Volatile | Restrict => true,
            Typedef | Extern | Static | Auto | Register | Inline | Noreturn | Alignas => true,
            Atomic | Complex | Imaginary | ThreadLocal | Typeof | Attribute => true,
            _ => false,
        }
    }

    #[inline]
    pub(super) fn at_declaration(&self) -> bool {
        self.starts_type(self.token) && self.peek(1).kind != T::Colon
    }

    /// `specifiers → (SPECIFIER | QUALIFIER | TYPEDEF_NAME | record | enumeration | alignment)+`
    pub(super) fn specifiers(&mut self) -> Parsed<Specifiers> {
        let mut specifiers = Specifiers {
            base: BaseType::Error,
            qualifiers: Qualifiers::default(),
            storage: None,
            is_inline: false,
            is_noreturn: false,
            alignments: List::EMPTY,
            span: self.token.span,
        };
        let mut words = TypeWords::default();
        let mut alignments = Vec::new();
        loop {
            if let Some(more) = words.with(self.token.kind) {
                words = more;
                self.advance();
            } else if words.base().is_none() && self.at_named_type() {
                words.noun = Some(self.named_type()?);
            } else if self.at(T::Alignas) {
                alignments.push(self.nested(Self::alignment)?);
            } else if !self.modifier(&mut specifiers)? {
                break;
            }
        }
        specifiers.base = words.base().ok_or_else(|| self.fail(Expected::Type))?;
        specifiers.alignments = self.ast.add_list(alignments);
        specifiers.span = self.span_from(specifiers.span.start);
        Ok(specifiers)
    }

    /// Specifiers that say only what a type is, as in a field or a cast.
    pub(super) fn type_specifiers(&mut self, place: &str) -> Parsed<Specifiers> {
        let first = self.position;
        let mut specifiers = self.specifiers()?;
        if specifiers.storage.take().is_some() || specifiers.is_inline || specifiers.is_noreturn {
            let misplaced = self.tokens[first..self.position].iter().find(|word| {
                storage_class(word.kind).is_some() || matches!(word.kind, T::Inline | T::Noreturn)
            });
            if let Some(&word) = misplaced {
                self.complain(errors::misplaced_specifier(
                    word.span,
                    word.kind.text(),
                    place,
                ));
            }
        }
        Ok(specifiers)
    }

    fn at_named_type(&self) -> bool {
        match self.token.kind {
            T::Identifier => self.names.is_type(self.token.symbol()),
            kind => matches!(kind, T::Struct | T::Union | T::Enum),
        }
    }

    fn named_type(&mut self) -> Parsed<BaseType> {
        match self.token.kind {
            T::Struct | T::Union => self.record(),
            T::Enum => self.enumeration(),
            _ => {
                let name = self.name("type")?;
                Ok(match self.names.meaning(name.symbol) {
                    Meaning::Typedef => BaseType::Typedef(name),
                    Meaning::BareTag(keyword) => self.bare_tag(keyword, name),
                    _ => BaseType::Error,
                })
            }
        }
    }

    /// Reads one word that does not name the type, if one comes next.
    fn modifier(&mut self, specifiers: &mut Specifiers) -> Parsed<bool> {
        let Token { kind, span, .. } = self.token;
        match kind {
            T::Inline => specifiers.is_inline = true,
            T::Noreturn => specifiers.is_noreturn = true,
            T::Complex | T::Imaginary | T::ThreadLocal | T::Typeof => {
                return Err(self.refuse(errors::unsupported_specifier(kind, span)));
            }
            _ => match storage_class(kind) {
                None => return self.qualifier(&mut specifiers.qualifiers),
                Some(_) if specifiers.storage.is_some() => {
                    self.complain(errors::second_storage_class(kind.text(), span));
                }
                storage => specifiers.storage = storage,
            },
        }
        self.advance();
        Ok(true)
    }

    pub(super) fn qualifiers(&mut self) -> Parsed<Qualifiers> {
        let mut qualifiers = Qualifiers::default();
        while self.qualifier(&mut qualifiers)? {}
        Ok(qualifiers)
    }

    fn qualifier(&mut self, qualifiers: &mut Qualifiers) -> Parsed<bool> {
        match self.token.kind {
            T::Const => qualifiers.is_const = true,
            T::Volatile => qualifiers.is_volatile = true,
            T::Restrict => qualifiers.is_restrict = true,
            T::Attribute => return self.attributes().map(|()| true),
            T::Atomic => {
                return Err(self.refuse(errors::unsupported_specifier(T::Atomic, self.token.span)));
            }
            _ => return Ok(false),
        }
        self.advance();
        Ok(true)
    }

    /// `alignment → "_Alignas" "(" (typeName | exprCond) ")"`
    fn alignment(&mut self) -> Parsed<Alignment> {
        self.advance();
        if self.at_parenthesised_type() {
            return self.parenthesised_type().map(Alignment::Type);
        }
        let open = self.expect(T::LeftParen, "after `_Alignas`")?;
        let value = self.whole("alignment", Self::expr_cond)?;
        self.close(T::RightParen, open)?;
        Ok(Alignment::Expr(value))
    }

    /// Skips any `__attribute__((…))`. Most are only hints to GNU compilers.
    #[inline]
    pub(super) fn attributes(&mut self) -> Parsed<()> {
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
