//! The regular expressions of the language, which logos turns into one automaton.
//!
//! At each position the automaton takes the longest match, so `<=` is one lexeme and not two.
//! For strings, characters and comments it matches only the opening, since where those end
//! depends on the dialect and on what a mistake most likely meant.

use logos::Logos;

use crate::TokenKind::{self, *};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(utf8 = false)]
#[logos(skip r"[ \t\x0b\x0c]+")]
pub(super) enum Lexeme {
    #[regex("[a-zA-Z_][a-zA-Z0-9_]*")]
    Word,

    /// Anything that starts like a number, so that `09` or `2x` is judged as a whole.
    #[regex(r"\.?[0-9][0-9a-zA-Z_.]*")]
    Number,

    #[regex(r#"(L|u8|u|U)?""#)]
    OpenString,

    #[regex("(L|u8|u|U)?'")]
    OpenCharacter,

    #[token("//")]
    LineComment,

    #[token("/*")]
    BlockComment,

    #[regex(r"[\r\n][ \t\r\n]*")]
    Newline,

    #[token(",", |_| Comma)]
    #[token(";", |_| Semicolon)]
    #[token("(", |_| LeftParen)]
    #[token(")", |_| RightParen)]
    #[token("[", |_| LeftBracket)]
    #[token("]", |_| RightBracket)]
    #[token("{", |_| LeftBrace)]
    #[token("}", |_| RightBrace)]
    #[token("+", |_| Plus)]
    #[token("-", |_| Minus)]
    #[token("*", |_| Star)]
    #[token("/", |_| Slash)]
    #[token(".", |_| Dot)]
    #[token("&&", |_| AmpAmp)]
    #[token("||", |_| PipePipe)]
    #[token("!", |_| Bang)]
    #[token("=", |_| Equal)]
    #[token("==", |_| EqualEqual)]
    #[token("!=", |_| BangEqual)]
    #[token("<", |_| Less)]
    #[token("<=", |_| LessEqual)]
    #[token(">", |_| Greater)]
    #[token(">=", |_| GreaterEqual)]
    Operator(TokenKind),

    /// The operators that C has and AtomC lacks.
    #[token("%", |_| Percent)]
    #[token("&", |_| Amp)]
    #[token("|", |_| Pipe)]
    #[token("^", |_| Caret)]
    #[token("~", |_| Tilde)]
    #[token("?", |_| Question)]
    #[token(":", |_| Colon)]
    #[token("->", |_| Arrow)]
    #[token("++", |_| PlusPlus)]
    #[token("--", |_| MinusMinus)]
    #[token("<<", |_| LessLess)]
    #[token(">>", |_| GreaterGreater)]
    #[token("+=", |_| PlusEqual)]
    #[token("-=", |_| MinusEqual)]
    #[token("*=", |_| StarEqual)]
    #[token("/=", |_| SlashEqual)]
    #[token("%=", |_| PercentEqual)]
    #[token("&=", |_| AmpEqual)]
    #[token("|=", |_| PipeEqual)]
    #[token("^=", |_| CaretEqual)]
    #[token("<<=", |_| LessLessEqual)]
    #[token(">>=", |_| GreaterGreaterEqual)]
    #[token("...", |_| Ellipsis)]
    #[token("#", |_| Hash)]
    #[token("##", |_| HashHash)]
    COperator(TokenKind),

    /// Other spellings, for keyboards without brackets (C11 6.4.6).
    #[token("<:", |_| LeftBracket)]
    #[token(":>", |_| RightBracket)]
    #[token("<%", |_| LeftBrace)]
    #[token("%>", |_| RightBrace)]
    #[token("%:", |_| Hash)]
    #[token("%:%:", |_| HashHash)]
    Digraph(TokenKind),
}
