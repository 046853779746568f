//! The words that begin a declaration (C11 6.7.1 to 6.7.5).
//!
//! They may come in any order: `long static unsigned` is `static unsigned long int`. So they are
//! collected first and then folded into one type.

use atomc_diagnostics::Span;
use atomc_lexer::{Token, TokenKind as T};

use crate::ast::{BaseType, List, Qualifiers, Specifiers, StorageClass};
use crate::cursor::{Parsed, Parser};
use crate::errors;

/// The type words seen so far.
#[derive(Clone, Copy, Default)]
struct TypeWords {
    noun: Option<BaseType>,
    /// `Some(true)` for `signed`, `Some(false)` for `unsigned`.
    signed: Option<bool>,
    shorts: u8,
    longs: u8,
    complex: Option<Span>,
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
        T::AutoType => BaseType::Auto,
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
    /// `specifiers → (SPECIFIER | QUALIFIER | TYPEDEF_NAME | record | enumeration | typeof | alignment
    /// | atomic)+`
    pub(super) fn specifiers(&mut self) -> Parsed<Specifiers> {
        let mut specifiers = Specifiers::of(BaseType::Error, self.token.span);
        let (first, mut words) = (self.position, TypeWords::default());
        let mark = self.attributes.len();
        loop {
            if let Some(more) = words.with(self.token.kind) {
                words = more;
                self.advance();
            } else if words.base().is_none() && self.at_named_type() {
                words.noun = Some(self.named_type()?);
            } else if self.at(T::Complex) {
                words.complex = Some(self.token.span);
                self.advance();
            } else if self.at(T::Alignas) {
                self.nested(Self::alignment)?;
            } else if !self.modifier(&mut specifiers)? {
                break;
            }
        }
        specifiers.base = match (words.base(), words.complex) {
            (Some(base), None) => base,
            (None, None) => self.unnamed_type(&mut specifiers, first)?,
            (part, Some(word)) => self.complex(part, word)?,
        };
        specifiers.attributes = self.take_attributes(List::EMPTY, mark);
        specifiers.span = self.span_since(first, specifiers.span.before());
        Ok(specifiers)
    }

    /// The type that `_Complex` makes of the other words. With none, gcc takes `double`.
    fn complex(&mut self, part: Option<BaseType>, word: Span) -> Parsed<BaseType> {
        match part {
            Some(BaseType::Float) => Ok(BaseType::FloatComplex),
            Some(BaseType::Double) | None => Ok(BaseType::DoubleComplex),
            Some(BaseType::LongDouble) => Ok(BaseType::LongDoubleComplex),
            _ => Err(self.refuse(errors::complex_integer(word))),
        }
    }

    /// Specifiers that say only what a type is, as in a field or a cast.
    pub(super) fn type_specifiers(&mut self, place: &str) -> Parsed<Specifiers> {
        let first = self.position;
        let mut specifiers = self.specifiers()?;
        let is_thread_local = std::mem::take(&mut specifiers.is_thread_local);
        if specifiers.storage.take().is_some()
            || is_thread_local
            || specifiers.is_inline
            || specifiers.is_noreturn
            || specifiers.is_constexpr
        {
            let misplaced = self.tokens[first..self.position].iter().find(|word| {
                storage_class(word.kind).is_some()
                    || matches!(
                        word.kind,
                        T::Inline | T::Noreturn | T::ThreadLocal | T::Constexpr
                    )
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
            T::Atomic => self.peek(1).kind == T::LeftParen,
            kind => matches!(
                kind,
                T::Struct | T::Union | T::Enum | T::Typeof | T::TypeofUnqual
            ),
        }
    }

    fn named_type(&mut self) -> Parsed<BaseType> {
        match self.token.kind {
            T::Struct | T::Union => self.record(),
            T::Enum => self.enumeration(),
            T::Typeof | T::TypeofUnqual => self.nested(Self::type_of_operand),
            T::Atomic => self.nested(Self::atomic),
            _ => self.name("type").map(BaseType::Typedef),
        }
    }

    /// `atomic → "_Atomic" "(" typeName ")"`
    fn atomic(&mut self) -> Parsed<BaseType> {
        self.advance();
        self.parenthesised_type().map(BaseType::Atomic)
    }

    /// Reads one word that does not name the type, if one comes next.
    fn modifier(&mut self, specifiers: &mut Specifiers) -> Parsed<bool> {
        let Token { kind, span, .. } = self.token;
        match kind {
            T::Inline => specifiers.is_inline = true,
            T::Noreturn => specifiers.is_noreturn = true,
            T::Constexpr => specifiers.is_constexpr = true,
            // In `static auto n = 1`, it stands for the type.
            T::Auto if specifiers.storage.is_some() && !self.starts_type(self.peek(1)) => {}
            T::ThreadLocal => specifiers.is_thread_local = true,
            T::Imaginary | T::Unsupported => {
                let word = self.interner.name(self.token.symbol());
                return Err(self.refuse(errors::unsupported_keyword(word, span)));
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
            _ if self.at_attribute() => return self.attributes().map(|()| true),
            T::Atomic => qualifiers.is_atomic = true,
            _ => return Ok(false),
        }
        self.advance();
        Ok(true)
    }
}
