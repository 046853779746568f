//! `#define`: reads a macro's parameters and body into a form that is quick to substitute.

use std::cell::Cell;
use std::rc::Rc;

use atomc_diagnostics::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use super::Preprocessor;
use super::predefined::Special;
use super::substitute::PLACEMARKER;
use crate::scan::Scanned;
use crate::{Symbol, TokenKind, errors, headers};

#[derive(Default)]
pub(super) struct Macro {
    pub name: Span,
    /// `None` for a macro that is used without parentheses.
    pub parameters: Option<Vec<Symbol>>,
    /// Whether the last parameter takes all remaining arguments.
    pub is_variadic: bool,
    pub body: Vec<Piece>,
    /// If the body has `__VA_OPT__`: the body for a use with no remaining arguments.
    pub body_without_rest: Option<Vec<Piece>>,
    pub body_span: Span,
    pub special: Option<Special>,
    pub is_active: Cell<bool>,
}

/// One token of a macro's body. The operators `#` and `##` have become flags.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub token: Scanned,
    pub parameter: Option<usize>,
    /// After `#`.
    pub is_quoted: bool,
    /// After `##`.
    pub is_glued: bool,
}

type Parsed<T> = Result<T, Box<Diagnostic>>;

impl Macro {
    pub fn arity(&self) -> usize {
        self.parameters.as_ref().map_or(0, Vec::len)
    }

    fn means_the_same(&self, other: &Macro) -> bool {
        let meaning = |it: &Piece| {
            (
                it.token.kind(),
                it.token.symbol(),
                it.is_quoted,
                it.is_glued,
            )
        };
        self.parameters == other.parameters
            && self.special == other.special
            && (self.body.iter().map(meaning)).eq(other.body.iter().map(meaning))
    }
}

impl Preprocessor<'_> {
    #[inline]
    pub(super) fn macro_named(&self, symbol: Symbol) -> Option<&Rc<Macro>> {
        self.macros.get(symbol.index())?.as_ref()
    }

    pub(super) fn is_defined(&self, symbol: Symbol) -> bool {
        self.macro_named(symbol)
            .is_some_and(|it| it.special.is_none_or(Special::counts_as_macro))
    }

    pub(super) fn set_macro(&mut self, symbol: Symbol, definition: Option<Macro>) {
        *self.macro_slot(symbol) = definition.map(Rc::new);
    }

    pub(super) fn macro_slot(&mut self, symbol: Symbol) -> &mut Option<Rc<Macro>> {
        if self.macros.len() <= symbol.index() {
            self.macros.resize(symbol.index() + 1, None);
        }
        &mut self.macros[symbol.index()]
    }

    /// `rest` is what follows the name on its line.
    pub(super) fn define(&mut self, name: Scanned, rest: &[Scanned]) {
        if self.file.is_system && is_protected(self.interner.name(name.symbol()), name.symbol()) {
            return;
        }
        let definition = self.parse_macro(name, rest).unwrap_or_else(|fault| {
            self.report(*fault);
            broken_macro(name)
        });
        if !self.file.is_system && !self.sources.is_built_in(name.span()) {
            self.output.macros.push(name.symbol());
            if definition.parameters.is_none() {
                self.note_surplus_tokens(name, rest);
            }
            if let Some(old) = self.macro_named(name.symbol())
                && self.is_defined(name.symbol())
                && !old.means_the_same(&definition)
            {
                let (text, first) = (self.text_of(name), old.name);
                self.report(errors::macro_redefined(
                    &text,
                    self.dialect,
                    name.span(),
                    first,
                ));
            }
        }
        self.set_macro(name.symbol(), Some(definition));
    }

    fn parse_macro(&mut self, name: Scanned, mut body: &[Scanned]) -> Parsed<Macro> {
        let mut definition = Macro {
            name: name.span(),
            ..Macro::default()
        };
        // With a space before it, the parenthesis is part of the body.
        if body
            .first()
            .is_some_and(|it| it.kind() == TokenKind::LeftParen && !it.after_space)
        {
            body = self.parse_parameters(body, &mut definition)?;
        }
        definition.body_span = match (body.first(), body.last()) {
            (Some(first), Some(last)) => first.span().to(last.span()),
            _ => name.span().after(),
        };
        let optional = definition
            .is_variadic
            .then(|| self.interner.intern("__VA_OPT__"));
        if let Some(optional) = optional.filter(|&it| body.iter().any(|token| token.symbol() == it))
        {
            let without = choose_optional(body, optional, false)?;
            definition.body_without_rest = Some(pieces(&without, &definition)?);
            definition.body = pieces(&choose_optional(body, optional, true)?, &definition)?;
        } else {
            definition.body = pieces(body, &definition)?;
        }
        Ok(definition)
    }

    /// `parameters → "(" (name ("," name)* ("," "...")? | "...")? ")"`. Returns what follows.
    fn parse_parameters<'line>(
        &mut self,
        line: &'line [Scanned],
        definition: &mut Macro,
    ) -> Parsed<&'line [Scanned]> {
        let kind = |at: usize| line.get(at).map(|token| token.kind());
        let expected = |what, at: usize| {
            let span = line
                .get(at)
                .map_or(line[at - 1].span().after(), |it| it.span());
            Box::new(errors::expected_in_directive(what, "define", span))
        };
        let (parameters, mut at) = (definition.parameters.insert(Vec::new()), 1);
        while at > 1 || kind(at) != Some(TokenKind::RightParen) {
            match kind(at) {
                Some(TokenKind::Identifier) => parameters.push(line[at].symbol()),
                Some(TokenKind::Ellipsis) => parameters.push(self.interner.intern("__VA_ARGS__")),
                _ => return Err(expected("the name of a parameter", at)),
            }
            // gcc lets the remaining arguments have a name: `rest...`.
            if kind(at) == Some(TokenKind::Identifier) && kind(at + 1) == Some(TokenKind::Ellipsis)
            {
                at += 1;
            }
            definition.is_variadic = kind(at) == Some(TokenKind::Ellipsis);
            at += 1;
            match kind(at) {
                Some(TokenKind::RightParen) => break,
                Some(TokenKind::Comma) if !definition.is_variadic => at += 1,
                _ if definition.is_variadic => return Err(expected("`)`", at)),
                _ => return Err(expected("`,` or `)`", at)),
            }
        }
        Ok(&line[at + 1..])
    }
}

/// Whether a header of the system's is kept from defining this macro. For a compiler other than
/// gcc, glibc defines `__attribute__` as nothing, which would lose the program's `packed`. It also
/// turns functions into macros or gives them other names, which would hide them from our checks.
fn is_protected(name: &str, symbol: Symbol) -> bool {
    name.starts_with('_') && symbol.c_keyword().is_some()
        || name == "__USE_FILE_OFFSET64"
        // Without its extensions glibc has another `signal`, and declares only that one.
        || headers::function_named(name).is_some() && name != "signal"
}

/// Stands in for a definition that could not be read, so that its uses raise no more errors.
fn broken_macro(name: Scanned) -> Macro {
    let piece = Piece {
        token: Scanned::new(TokenKind::Error, name.span(), Symbol::EMPTY),
        parameter: None,
        is_quoted: false,
        is_glued: false,
    };
    Macro {
        name: name.span(),
        body: vec![piece],
        body_span: name.span(),
        ..Macro::default()
    }
}

fn pieces(body: &[Scanned], definition: &Macro) -> Parsed<Vec<Piece>> {
    let names = definition.parameters.iter().flatten().copied();
    let positions: FxHashMap<Symbol, usize> = names.zip(0..).collect();
    if positions.len() < definition.arity() {
        return Err(errors::repeated_macro_parameter(definition.name).into());
    }
    let position = |token: &Scanned| positions.get(&token.symbol()).copied();
    let (mut pieces, mut is_glued) = (Vec::with_capacity(body.len()), false);
    let mut tokens = body.iter().peekable();
    while let Some(&token) = tokens.next() {
        let is_quoted = token.kind() == TokenKind::Hash && definition.parameters.is_some();
        if token.kind() == TokenKind::HashHash {
            if pieces.is_empty() || tokens.peek().is_none() {
                return Err(errors::paste_at_edge(token.span()).into());
            }
            is_glued = true;
            continue;
        }
        let parameter = match is_quoted {
            true => Some(
                tokens
                    .next()
                    .and_then(position)
                    .ok_or_else(|| errors::hash_without_parameter(token.span()))?,
            ),
            false => position(&token),
        };
        pieces.push(Piece {
            token,
            parameter,
            is_quoted,
            is_glued: std::mem::take(&mut is_glued),
        });
    }
    Ok(pieces)
}

/// Replaces each `__VA_OPT__(tokens)` by its tokens, or by nothing.
fn choose_optional(body: &[Scanned], optional: Symbol, keep: bool) -> Parsed<Vec<Scanned>> {
    let (mut chosen, mut tokens) = (Vec::new(), body.iter());
    while let Some(&token) = tokens.next() {
        if token.symbol() != optional {
            chosen.push(token);
            continue;
        }
        let mut depth = 0;
        let mut inside = tokens.by_ref().take_while(|next| {
            depth += next.nesting();
            depth > 0
        });
        let is_opened = inside.next().is_some();
        let first = chosen.len();
        chosen.extend(inside.filter(|_| keep));
        if !is_opened || depth != 0 {
            return Err(errors::expected_in_directive(
                "`(…)` after `__VA_OPT__`",
                "define",
                token.span(),
            )
            .into());
        }
        if chosen.len() == first {
            chosen.push(Scanned::new(PLACEMARKER, token.span(), Symbol::EMPTY));
        }
        chosen[first].after_space = token.after_space;
    }
    Ok(chosen)
}
