//! Reads a regular language: one expression, a sheet of token definitions, or an automaton.

mod automaton;
mod parser;
mod scanner;

use atomc_diagnostics::{Diagnostics, SourceFile, Span, suggest};

use super::automaton::Token;
use super::{Definition, Language};
use crate::errors::{self, Fallible};
use crate::read::as_text;
use crate::text::is_word;
pub use automaton::is_automaton;
use parser::{Bodies, Parser};
use scanner::{Kind, Piece};

/// A handout says only in its prose that tokens with such words in their names are skipped.
const SKIPPED: [&str; 4] = ["SPACE", "COMMENT", "BLANK", "SKIP"];

/// The language in `file`, in whichever of the three notations it is. `None` after an error.
pub fn read(file: &SourceFile, diagnostics: &mut Diagnostics) -> Option<Language> {
    let text = as_text(&file.text);
    let start = scanner::after_blanks(&text, true);
    let base = file.start + (text.len() - start.len()) as u32;
    let first = scanner::word(start.trim_start_matches("fragment").trim_start(), true);
    let (line, below) = start.split_at(start.find(['\n', '\r']).unwrap_or(start.len()));
    let below = below.trim_start();
    let language = if is_automaton(&file.text) {
        automaton::read(&text, file.start).map(Language::Automaton)
    } else if let Some((Kind::Head(_) | Kind::Directive(_), _)) = first {
        definitions(&text, file.start)
    } else if below.is_empty() || below.starts_with('|') || line.trim_end().ends_with('|') {
        return expression(start, base, diagnostics);
    } else {
        // Several lines are a sheet in some other form, and not one long expression.
        Err(errors::not_a_definition(Span::new(base, base + line.len() as u32)).into())
    };
    language.map_err(|error| diagnostics.push(*error)).ok()
}

/// Takes the whole of `file` as one expression, in which letters stand for themselves.
pub fn read_expression(file: &SourceFile, diagnostics: &mut Diagnostics) -> Option<Language> {
    expression(&as_text(&file.text), file.start, diagnostics)
}

fn expression(text: &str, base: u32, diagnostics: &mut Diagnostics) -> Option<Language> {
    let expression = scanner::scan(text, base, false).and_then(|pieces| {
        if let [end] = &pieces[..] {
            return Err(errors::no_expression(end.span).into());
        }
        if let Some(span) = plus_as_union(&pieces) {
            diagnostics.push(errors::plus_is_repetition(span));
        }
        Parser::new(&Bodies::new()).whole(&pieces, 0)
    });
    let expression = expression.map_err(|error| diagnostics.push(*error)).ok()?;
    let token = Token::default();
    Some(Language::Definitions(vec![Definition {
        token,
        expression,
    }]))
}

/// Books on automata write `(0+1)*` for `(0|1)*`, and use no `|` at all.
fn plus_as_union(pieces: &[Piece]) -> Option<Span> {
    let is_modern = |piece: &Piece| match &piece.kind {
        Kind::Letter(set) => set.only().is_none(),
        kind => matches!(kind, Kind::Operator('|' | '?')),
    };
    let plus = pieces.windows(2).find(|pair| {
        pair[0].kind == Kind::Operator('+')
            && matches!(
                pair[1].kind,
                Kind::Letter(_) | Kind::Text(_) | Kind::Operator('(')
            )
    });
    Some(plus?[0].span).filter(|_| !pieces.iter().any(is_modern))
}

fn definitions(text: &str, base: u32) -> Fallible<Language> {
    let pieces = scanner::scan(text, base, true)?;
    let (mut bodies, mut tokens) = (Bodies::new(), Vec::new());
    let (mut skipped, mut is_list) = (Vec::new(), false);
    for (at, Piece { kind, span }) in pieces.iter().enumerate() {
        let before = at.checked_sub(1).map(|before| &pieces[before].kind);
        match kind {
            Kind::Head(name) => {
                let body = &pieces[at + 1..];
                if matches!(
                    body[0].kind,
                    Kind::Head(_) | Kind::Operator(';') | Kind::End
                ) {
                    return Err(errors::no_expression(*span).into());
                }
                if bodies.insert(name.as_str(), body).is_some() {
                    return Err(errors::token_defined_twice(name, *span).into());
                }
                let is_fragment = before == Some(&Kind::Name("fragment".into()));
                tokens.push((name.as_str(), *span, is_fragment));
                is_list = false;
            }
            Kind::Directive(word) if word == "%skip" => is_list = true,
            Kind::Directive(word) if word == "->skip" => {
                skipped.extend(tokens.last().map(|&(name, span, _)| (name, span)));
            }
            Kind::Name(name) if name == "fragment" => {}
            Kind::Name(name) if is_list => skipped.push((name.as_str(), *span)),
            Kind::End => {}
            _ if matches!(kind, Kind::Directive(_)) || before == Some(&Kind::Operator(';')) => {
                return Err(errors::not_a_definition(*span).into());
            }
            _ => {}
        }
    }
    if let Some(&(name, span)) = skipped.iter().find(|(name, _)| !bodies.contains_key(name)) {
        let nearest = suggest::nearest(name, bodies.keys().copied());
        return Err(errors::undefined_token(name, span, nearest).into());
    }
    let is_skipped = |name: &str, is_keyword: bool| match &skipped[..] {
        [] if is_keyword => false,
        [] => name == "WS" || SKIPPED.iter().any(|it| name.to_uppercase().contains(it)),
        named => named.iter().any(|&(it, _)| it == name),
    };
    let (mut parser, mut definitions) = (Parser::new(&bodies), Vec::new());
    for (name, span, is_fragment) in tokens {
        let expression = parser.named(name, span, 0)?;
        let is_keyword = expression
            .fixed_text()
            .is_some_and(|it| it.chars().all(is_word));
        let token = Token {
            name: name.to_owned(),
            is_skipped: is_skipped(name, is_keyword),
        };
        definitions.extend((!is_fragment).then_some(Definition { token, expression }));
    }
    // A sheet lists `ID` before the keywords, and still means `if` to be a keyword.
    definitions.sort_by_cached_key(|it| it.expression.fixed_text().is_none());
    Ok(Language::Definitions(definitions))
}
