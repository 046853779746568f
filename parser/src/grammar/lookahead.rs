//! The questions with which the rules choose among their alternatives. None consumes a token.

use atomc_lexer::{Symbol, Token, TokenKind as T};

use crate::ast::{BaseType, Declarator, ExprId, ExprKind};
use crate::cursor::Parser;
use crate::names::Meaning;

impl Parser<'_> {
    #[inline]
    pub(crate) fn starts_type(&self, token: Token) -> bool {
        use T::*;
        match token.kind {
            Identifier => self.names.is_type(token.symbol()),
            Void | Bool | Char | Short | Int | Long | Signed | Unsigned | Float | Double => true,
            Struct | Union | Enum | BuiltinVaList | Const | Volatile | Restrict => true,
            Typedef | Extern | Static | Auto | Register | Inline | Noreturn | Alignas => true,
            Atomic | Complex | Imaginary | ThreadLocal | Attribute | Constexpr => true,
            Typeof | TypeofUnqual | AutoType | Unsupported => true,
            _ => false,
        }
    }

    #[inline]
    pub(super) fn at_declaration(&self) -> bool {
        self.starts_type(self.token) && (self.peek(1).kind != T::Colon || self.at(T::Enum))
            || self.at_attribute()
    }

    #[inline]
    pub(super) fn at_parenthesised_type(&self) -> bool {
        self.at(T::LeftParen) && self.starts_type(self.peek(1))
    }

    pub(super) fn at_function_body(&self, declarator: &Declarator) -> bool {
        let is_function = self.ast.parameters_of(declarator).is_some();
        is_function && self.at(T::LeftBrace) || self.ast.is_old_style(declarator)
    }

    #[inline]
    pub(super) fn at_label(&self) -> bool {
        match self.token.kind {
            T::Identifier => self.peek(1).kind == T::Colon,
            kind => matches!(kind, T::Case | T::Default),
        }
    }

    #[inline]
    pub(super) fn at_expression(&self) -> bool {
        use T::*;
        match self.token.kind {
            Identifier => !self.names.is_type(self.token.symbol()),
            LeftParen | Minus | Bang | Plus | Tilde | Star | Amp | PlusPlus | MinusMinus => true,
            Sizeof | Alignof | Generic | BuiltinVaArg | BuiltinOffsetof | BuiltinSameTypes => true,
            True | False | Nullptr | Error => true,
            AmpAmp => self.at_label_address(),
            kind => kind.is_literal(),
        }
    }

    /// Whether the `&&` that comes next stands before a label. Before a variable, it is more
    /// likely a mistake.
    pub(super) fn at_label_address(&self) -> bool {
        let name = self.peek(1);
        let is_label = |pair: &[Token]| {
            (pair[0].kind, pair[1].kind) == (T::Identifier, T::Colon)
                && pair[0].symbol() == name.symbol()
        };
        self.syntax.has_extensions
            && name.kind == T::Identifier
            && (self.names.meaning(name.symbol()) == Meaning::Unknown
                || self.tokens.windows(2).any(is_label))
    }

    /// Whether a struct stands among the fields of another, without a name of its own. One with an
    /// empty tag has had its error.
    pub(super) fn at_end_of_anonymous_member(&self, base: BaseType) -> bool {
        let is_excused = |id| {
            self.ast.records[id]
                .tag
                .is_some_and(|tag| tag.symbol == Symbol::EMPTY)
        };
        self.at(T::Semicolon)
            && matches!(base, BaseType::Record(id) if self.syntax.has_unnamed_parts || is_excused(id))
    }

    /// Whether a name or a literal comes next, and is a whole expression.
    #[inline]
    pub(super) fn at_lone_operand(&self) -> bool {
        let is_last = matches!(
            self.peek(1).kind,
            T::Comma | T::Semicolon | T::RightParen | T::RightBracket
        );
        is_last && (self.at(T::Identifier) || self.token.kind.is_literal())
    }

    /// In `2(a + b)` the mistake is a missing `*`, and it is no help to hear of a bad call.
    pub(super) fn can_be_called(&self, callee: ExprId) -> bool {
        match self.ast[callee].kind {
            ExprKind::Name(_) | ExprKind::Error => true,
            ExprKind::Integer(_) | ExprKind::Real(_) => false,
            ExprKind::Character(_) | ExprKind::String(_) => false,
            _ => self.syntax.has_pointers,
        }
    }

    /// `FILE *f = …;` without its header would otherwise be a product of two undeclared names.
    #[inline]
    pub(super) fn at_pointer_to_unknown_type(&self) -> bool {
        if self.peek(1).kind != T::Star || !self.at(T::Identifier) || !self.syntax.has_pointers {
            return false;
        }
        let stars = (1..).take_while(|&n| self.peek(n).kind == T::Star).count();
        let after = self.peek(stars + 2).kind;
        self.names.meaning(self.token.symbol()) == Meaning::Unknown
            && self.peek(stars + 1).kind == T::Identifier
            && matches!(after, T::Semicolon | T::Equal | T::Comma | T::LeftBracket)
    }

    /// Whether a `{` comes next, and starts statements rather than a list of values.
    #[inline]
    pub(super) fn at_statement_expression(&self) -> bool {
        let is_decisive =
            |kind: &T| matches!(kind, T::Semicolon | T::LeftBrace | T::RightBrace | T::End);
        let first_decisive = || (2..).map(|at| self.peek(at).kind).find(is_decisive);
        self.at(T::LeftBrace)
            && self.syntax.has_extensions
            && (is_decisive(&self.peek(1).kind) || first_decisive() != Some(T::RightBrace))
    }
}
