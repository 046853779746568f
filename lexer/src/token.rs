//! The words of the language.
//!
//! A [`Token`] is a kind, a place and, for names and literals, the [`Symbol`] of its spelling.
//!
//! The order of the kinds matters: each group begins with what AtomC has, and ends with what C
//! adds. An operator also needs its line in `scan/lexeme.rs`.
//!
//! Under an AtomC edition, C's extra operators still come through as tokens, unreported, so
//! that the parser can say how to do without them: see [`TokenKind::is_c_only_operator`].
//! C's extra keywords are ordinary names there: see [`Symbol::c_keyword`].

use atomc_diagnostics::Span;

use crate::Symbol;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub span: Span,
    pub kind: TokenKind,
    /// A [`Symbol`]. Three bytes are enough, and a large program has a million tokens.
    symbol: [u8; 3],
}

const _: () = assert!(size_of::<Token>() == 12);

impl Token {
    #[inline]
    pub fn new(kind: TokenKind, span: Span, symbol: Symbol) -> Token {
        let [low, middle, high, _] = (symbol.index() as u32).to_le_bytes();
        let symbol = [low, middle, high];
        Token { span, kind, symbol }
    }

    /// The spelling of a name, keyword or literal, and [`Symbol::EMPTY`] for an operator.
    /// [`crate::Interner::literal`] gives a literal's value.
    #[inline]
    pub fn symbol(self) -> Symbol {
        let [low, middle, high] = self.symbol;
        Symbol::from_index(u32::from_le_bytes([low, middle, high, 0]) as usize)
    }
}

/// Declares [`TokenKind`] and its spellings from one list.
macro_rules! token_kinds {
    (
        other { $($(#[$doc:meta])* $other:ident $description:literal,)* }
        operators { $($operator:ident $sign:literal,)* }
        keywords { $($keyword:ident $word:literal $(| $alias:literal)*,)* }
    ) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u8)]
        pub enum TokenKind {
            $($(#[$doc])* $other,)*
            $($operator,)*
            $($keyword,)*
        }

        impl TokenKind {
            /// How an operator or keyword is typed; for other kinds, a description.
            pub const fn text(self) -> &'static str {
                match self {
                    $(TokenKind::$other => $description,)*
                    $(TokenKind::$operator => $sign,)*
                    $(TokenKind::$keyword => $word,)*
                }
            }
        }

        /// Every spelling of every keyword of C.
        pub const KEYWORDS: &[(&str, TokenKind)] = &[
            $(($word, TokenKind::$keyword), $(($alias, TokenKind::$keyword),)*)*
        ];
    };
}

token_kinds! {
    other {
        End "the end of the file",
        /// Text that the lexer has already reported. Report nothing more because of it.
        Error "invalid text",
        Identifier "a name",
        IntegerLiteral "a number",
        RealLiteral "a number",
        CharLiteral "a character",
        /// In C, adjacent strings have already been joined into one token.
        StringLiteral "a string",
    }
    operators {
        Comma ",", Semicolon ";", LeftParen "(", RightParen ")", LeftBracket "[",
        RightBracket "]", LeftBrace "{", RightBrace "}", Plus "+", Minus "-", Star "*",
        Slash "/", Dot ".", AmpAmp "&&", PipePipe "||", Bang "!", Equal "=", EqualEqual "==",
        BangEqual "!=", Less "<", LessEqual "<=", Greater ">", GreaterEqual ">=",

        Percent "%", Amp "&", Pipe "|", Caret "^", Tilde "~", Question "?", Colon ":",
        Arrow "->", PlusPlus "++", MinusMinus "--", LessLess "<<", GreaterGreater ">>",
        PlusEqual "+=", MinusEqual "-=", StarEqual "*=", SlashEqual "/=", PercentEqual "%=",
        AmpEqual "&=", PipeEqual "|=", CaretEqual "^=", LessLessEqual "<<=",
        GreaterGreaterEqual ">>=", Ellipsis "...", Hash "#", HashHash "##",
    }
    keywords {
        Char "char", Double "double", Else "else", If "if", Int "int", Return "return",
        Struct "struct", Void "void", While "while", Break "break", For "for",

        Auto "auto", Case "case", Const "const" | "__const", Continue "continue",
        Default "default", Do "do", Enum "enum", Extern "extern", Float "float", Goto "goto",
        Inline "inline" | "__inline" | "__inline__", Long "long", Register "register",
        Restrict "restrict" | "__restrict" | "__restrict__", Short "short",
        Signed "signed" | "__signed__", Sizeof "sizeof", Static "static", Switch "switch",
        Typedef "typedef", Union "union", Unsigned "unsigned",
        Volatile "volatile" | "__volatile__",

        Alignas "_Alignas" | "alignas", Alignof "_Alignof" | "alignof" | "__alignof__" | "__alignof",
        Atomic "_Atomic",
        Bool "_Bool" | "bool", Complex "_Complex", Generic "_Generic", Imaginary "_Imaginary",
        Noreturn "_Noreturn", StaticAssert "_Static_assert" | "static_assert",
        ThreadLocal "_Thread_local" | "thread_local" | "__thread",
        True "true", False "false", Nullptr "nullptr", Constexpr "constexpr",
        TypeofUnqual "__typeof_unqual__" | "typeof_unqual",

        Asm "__asm__" | "__asm" | "asm", Attribute "__attribute__" | "__attribute",
        Extension "__extension__", Typeof "__typeof__" | "__typeof" | "typeof",
        BuiltinVaList "__builtin_va_list", BuiltinVaArg "__builtin_va_arg",
        BuiltinOffsetof "__builtin_offsetof", BuiltinSameTypes "__builtin_types_compatible_p",
        AutoType "__auto_type",
        Unsupported "_BitInt" | "_Decimal32" | "_Decimal64" | "_Decimal128" | "_Float16"
            | "__float128" | "__int128" | "__int128_t" | "__uint128_t" | "__label__",
    }
}

impl TokenKind {
    pub const fn is_keyword(self) -> bool {
        self as u8 >= TokenKind::Char as u8
    }

    pub const fn is_operator(self) -> bool {
        self as u8 >= TokenKind::Comma as u8 && !self.is_keyword()
    }

    pub const fn is_literal(self) -> bool {
        self as u8 >= TokenKind::IntegerLiteral as u8
            && self as u8 <= TokenKind::StringLiteral as u8
    }

    /// An operator that no edition of AtomC has. Before an operand, as in `a--b`, an edition
    /// gets `--` as two `Minus` tokens, since that is valid AtomC.
    pub const fn is_c_only_operator(self) -> bool {
        self as u8 >= TokenKind::Percent as u8 && !self.is_keyword()
    }
}
