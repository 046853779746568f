//! The list of tokens as the course prints it: `LINE`, a tab, `NAME`, and `:VALUE` if any.

use atomc_diagnostics::{Diagnostics, FileId, SourceMap, Span};

use crate::preprocess::Preprocessor;
use crate::{Dialect, Interner, Literal, Loader, Options, Token, TokenKind};

/// The text for `--emit=tokens`. An edition's own rules cut the tokens, so `++` is two of
/// them and `%` is an error. The tokens of built-in headers are left out.
pub fn dump_tokens(
    sources: &mut SourceMap,
    file: FileId,
    options: &Options,
    loader: &mut Loader<'_>,
    interner: &mut Interner,
    diagnostics: &mut Diagnostics,
) -> Vec<u8> {
    let rows = token_rows(sources, file, options, loader, interner, diagnostics);
    let lines = rows
        .into_iter()
        .map(|(text, _)| text.into_iter().chain([b'\n']));
    lines.flatten().collect()
}

/// The lines of [`dump_tokens`], each with its token's place. A string's bytes need not be UTF-8.
pub fn token_rows(
    sources: &mut SourceMap,
    file: FileId,
    options: &Options,
    loader: &mut Loader<'_>,
    interner: &mut Interner,
    diagnostics: &mut Diagnostics,
) -> Vec<(Vec<u8>, Span)> {
    let mut preprocessor = Preprocessor::new(sources, options, loader, interner, diagnostics);
    preprocessor.follows_edition = !options.dialect.lexicon().has_all_operators;
    let tokens = preprocessor.run(file).finish(file).list;
    let mut rows = Vec::new();
    for token in tokens
        .into_iter()
        .filter(|it| !sources.is_built_in(it.span))
    {
        let line = sources.line(end_at_nul(token, sources, file, options.dialect));
        let mut text = format!("{line}\t{}", name(token.kind, options.dialect)).into_bytes();
        if let Some(value) = value(token, interner) {
            text.push(b':');
            text.extend(value);
        }
        rows.push((text, token.span));
    }
    rows
}

/// An edition's `END` stands at the first zero byte, if there is one.
fn end_at_nul(token: Token, sources: &SourceMap, file: FileId, dialect: Dialect) -> Span {
    let file = sources.file(file);
    let is_end = token.kind == TokenKind::End && dialect.lexicon().ends_at_zero_byte;
    match is_end.then(|| memchr::memchr(0, &file.text)).flatten() {
        Some(at) => Span::new(file.start + at as u32, file.start + at as u32),
        None => token.span,
    }
}

fn name(kind: TokenKind, dialect: Dialect) -> String {
    use TokenKind::*;
    let by_edition = |old, new| match dialect.lexicon().has_old_token_names {
        true => old,
        false => new,
    };
    let name = match kind {
        Identifier => "ID",
        IntegerLiteral => by_edition("CT_INT", "INT"),
        RealLiteral => by_edition("CT_REAL", "DOUBLE"),
        CharLiteral => by_edition("CT_CHAR", "CHAR"),
        StringLiteral => by_edition("CT_STRING", "STRING"),
        Int => by_edition("INT", "TYPE_INT"),
        Double => by_edition("DOUBLE", "TYPE_DOUBLE"),
        Char => by_edition("CHAR", "TYPE_CHAR"),
        LeftParen => "LPAR",
        RightParen => "RPAR",
        LeftBracket => "LBRACKET",
        RightBracket => "RBRACKET",
        LeftBrace => "LACC",
        RightBrace => "RACC",
        Plus => "ADD",
        Minus => "SUB",
        Star => "MUL",
        Slash => "DIV",
        AmpAmp => "AND",
        PipePipe => "OR",
        Bang => "NOT",
        Equal => "ASSIGN",
        EqualEqual => "EQUAL",
        BangEqual => "NOTEQ",
        LessEqual => "LESSEQ",
        GreaterEqual => "GREATEREQ",
        _ => return format!("{kind:?}").to_uppercase(),
    };
    name.to_string()
}

fn value(token: Token, interner: &Interner) -> Option<Vec<u8>> {
    if token.kind == TokenKind::Identifier {
        return Some(interner.spelling(token.symbol()).to_vec());
    }
    Some(match interner.literal(token.symbol())? {
        Literal::Integer(integer) => integer.value.to_string().into_bytes(),
        Literal::Real(real) => general_format(real.value).into_bytes(),
        Literal::Character(character) => match i8::try_from(character.value) {
            Ok(byte) => vec![byte as u8],
            Err(_) => character.value.to_string().into_bytes(),
        },
        Literal::String(text) if text.prefix.width() == 1 => text.bytes.to_vec(),
        Literal::String(_) => interner.spelling(token.symbol()).to_vec(),
    })
}

/// Six significant digits without trailing zeros, as C's `%g` prints.
pub fn general_format(value: f64) -> String {
    if value.is_nan() {
        return (if value.is_sign_negative() {
            "-nan"
        } else {
            "nan"
        })
        .to_owned();
    }
    let trimmed = |digits: &str| match digits.contains('.') {
        true => digits
            .trim_end_matches('0')
            .trim_end_matches('.')
            .to_string(),
        false => digits.to_string(),
    };
    let scientific = format!("{value:.5e}");
    let Some((digits, exponent)) = scientific.split_once('e') else {
        return scientific;
    };
    match exponent.parse::<i32>().unwrap_or(0) {
        exponent @ -4..6 => trimmed(&format!("{value:.*}", (5 - exponent) as usize)),
        exponent => format!("{}e{exponent:+03}", trimmed(digits)),
    }
}
