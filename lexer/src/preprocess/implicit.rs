//! Old C calls `printf` or `sqrt` without including their headers.
//!
//! By C89's rule, such a function is taken to return `int`, which is wrong for half the library.
//! Like gcc, we give it its real prototype instead.

use atomc_diagnostics::{Origin, Span};
use rustc_hash::FxHashSet;

use super::Preprocessor;
use crate::TokenKind::*;
use crate::{Prototype, Token, errors, headers};

/// What a prototype may use without its header.
const PLAIN_TYPES: [(&str, &str); 8] = [
    ("ssize_t", "long"),
    ("size_t", "unsigned long"),
    ("time_t", "long"),
    ("clock_t", "long"),
    ("off_t", "long"),
    ("pid_t", "int"),
    ("mode_t", "unsigned"),
    ("useconds_t", "unsigned"),
];

impl Preprocessor<'_> {
    pub(super) fn declare_functions_without_headers(&mut self) {
        let program = std::mem::take(&mut self.output.list);
        let mut known = declared_names(&program);
        for call in program
            .windows(2)
            .filter(|it| (it[0].kind, it[1].kind) == (Identifier, LeftParen))
        {
            let name = self.interner.name(call[0].symbol());
            if let Some(prototype) =
                headers::function_named(name).filter(|_| known.insert(call[0].symbol()))
            {
                self.declare_without_header(prototype, call[0].span);
            }
        }
        self.output.list.extend(program);
    }

    fn declare_without_header(&mut self, prototype: Prototype, call: Span) {
        let replace = |text: String, (name, meaning): (&str, &str)| text.replace(name, meaning);
        let text = PLAIN_TYPES
            .into_iter()
            .fold(prototype.text.to_owned(), replace);
        let header = headers::header_declaring(prototype.name).unwrap_or_default();
        if ["FILE", "struct", "_t ", "_t)"]
            .iter()
            .any(|it| text.contains(it))
        {
            return;
        }
        let top = self
            .sources
            .file_of(call)
            .map_or(0, |it| self.sources.file(it).start);
        self.report(errors::call_without_header(
            prototype.name,
            header,
            call,
            Span::new(top, top),
        ));
        let (name, origin) = (format!("<{}>", prototype.name), Origin::BuiltIn(call));
        let file = self
            .sources
            .add_file_from(origin, name, text.as_bytes().into());
        self.emit_unexpanded(&text, self.sources.file(file).start);
    }
}

/// The names that stand outside all brackets, or after a type as in `double sqrt(), *f();`.
fn declared_names(program: &[Token]) -> FxHashSet<crate::Symbol> {
    let (mut names, mut depth, mut parentheses) = (FxHashSet::default(), 0_usize, 0_usize);
    let mut is_in_declaration = false;
    for token in program {
        match token.kind {
            LeftParen => parentheses += 1,
            RightParen => parentheses = parentheses.saturating_sub(1),
            LeftBrace => (depth, is_in_declaration) = (depth + 1, false),
            RightBrace => depth = depth.saturating_sub(1),
            Semicolon | Equal => is_in_declaration = false,
            Void | Char | Short | Int | Long | Unsigned | Float | Double | Extern
                if parentheses == 0 =>
            {
                is_in_declaration = true;
            }
            Identifier if parentheses == 0 && (depth == 0 || is_in_declaration) => {
                names.insert(token.symbol());
            }
            _ => {}
        }
    }
    names
}
