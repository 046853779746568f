//! The known name that a misspelt one was meant to be.

use std::collections::BTreeSet;

use atomc_diagnostics::{Diagnostic, Span, suggest};
use atomc_lexer::{header_declaring, library_names};
use atomc_parser::ast::{ExprKind, Name};

use crate::check::Checker;
use crate::scope::{Binding, Entity, NameSpace};
use crate::show::Show;
use crate::tree::{PlaceId, PlaceKind};
use crate::types::Field;
use crate::{BUILTINS, errors};

/// Keywords that a `(` can follow, so that a misspelt one looks like a call.
const CALL_LIKE_KEYWORDS: [&str; 5] = ["if", "while", "return", "switch", "sizeof"];

impl Checker<'_> {
    pub(super) fn misspelt(&self, name: Name, is_called: bool) -> Diagnostic {
        let text = self.name(name.symbol);
        let error = errors::unknown_name(&text, name.span, is_called);
        // A short name is near to some function of the library by chance, as `max` is to `fmax`.
        let is_likely = |similar: &&str| {
            let header = header_declaring(similar).filter(|_| is_called && text.len() <= 4);
            header.is_none_or(|it| {
                self.place_to_include(&format!("<{it}>"), name.span)
                    .is_none()
            })
        };
        let elsewhere = self
            .sites()
            .anywhere
            .get(&name.symbol)
            .and_then(|sites| sites.last());
        match (
            suggest::nearest(&text, self.candidates(is_called)).filter(is_likely),
            elsewhere,
        ) {
            (Some(similar), _) => {
                let mut error = errors::did_you_mean(error, &text, similar, name.span);
                let fix = self
                    .later_uses(name, is_called)
                    .fold(error.fixes.remove(0), |fix, it| fix.edit(it, similar));
                error.fix(fix)
            }
            (None, Some(&site)) if !is_called => {
                errors::local_of_other_function(error, &text, site)
            }
            _ => errors::declare_it(error, &text, is_called, self.field_named(name)),
        }
    }

    /// The uses of an unknown name that get no error of their own, and that its fix must change too.
    fn later_uses(&self, name: Name, is_called: bool) -> impl Iterator<Item = Span> {
        // Where a later declaration has the name, some uses may be right.
        let declarations = self
            .sites()
            .anywhere
            .get(&name.symbol)
            .into_iter()
            .flatten();
        let declared = declarations
            .map(|it| it.start)
            .filter(|&it| it > name.span.end)
            .min();
        let end = if is_called {
            u32::MAX
        } else {
            self.function.span.end
        };
        let range = name.span.end..end.min(declared.unwrap_or(end));
        let uses = self.ast.expressions.values().filter(move |it| {
            matches!(it.kind, ExprKind::Name(symbol) if symbol == name.symbol)
                && range.contains(&it.span.start)
                && !self.sources.is_from_macro(it.span)
                && self.sources.file_of(it.span) == self.sources.file_of(name.span)
        });
        // A macro may repeat its argument.
        uses.map(|it| it.span).collect::<BTreeSet<_>>().into_iter()
    }

    fn field_named(&self, name: Name) -> Option<Span> {
        let is_it =
            |it: &&Field| it.name == Some(name.symbol) && !self.sources.is_built_in(it.span);
        Some(self.types().fields.values().find(is_it)?.span)
    }

    /// `intx;` and `return0;`
    pub(super) fn glued_keyword(&mut self, name: Name, is_called: bool) -> Option<Diagnostic> {
        let text = self.interner.name(name.symbol);
        let split = |keyword| Some((keyword, text.strip_prefix(keyword)?));
        let (keyword, rest) = ["return", "else", "int", "char", "double", "float"]
            .into_iter()
            .find_map(split)?;
        let symbol = self.interner.get(rest);
        let is_declared =
            symbol.is_some_and(|it| self.scopes.find(it, NameSpace::Ordinary).is_some());
        let fits = match keyword {
            "return" => is_declared || rest.parse::<u64>().is_ok(),
            "else" => is_declared,
            _ => symbol.is_some() && !is_declared && rest.starts_with(char::is_alphabetic),
        };
        let is_variable =
            suggest::nearest(text, self.candidates(is_called)).is_some_and(|it| it != keyword);
        if !fits || is_variable || !self.sources.starts_line(name.span) {
            return None;
        }
        self.reported.in_function.extend(symbol);
        Some(errors::glued_keyword(keyword, rest, name.span))
    }

    /// The names that could stand here, the likeliest first.
    fn candidates(&self, is_called: bool) -> Vec<&str> {
        let interner = self.interner;
        let fits = |binding: &&Binding| match binding.entity {
            Entity::Function(_) => is_called,
            Entity::Local(_) | Entity::Global(_) | Entity::Enumerator(..) => !is_called,
            _ => false,
        };
        let mut names: Vec<&str> = self
            .scopes
            .visible()
            .filter(fits)
            .map(|it| interner.name(it.symbol))
            .collect();
        names.extend(self.ast.macros.iter().map(|&symbol| interner.name(symbol)));
        if is_called {
            names.extend(
                self.ast
                    .functions
                    .values()
                    .filter_map(|it| it.declarator.name)
                    .map(|it| interner.name(it.symbol)),
            );
            // With <stdio.h> at hand, `put` is more likely `puts` than `put_i`.
            let uses_library = self
                .sources
                .files()
                .any(|(_, file)| file.name.ends_with(".h>"));
            names.extend(library_names().filter(|_| uses_library).collect::<Vec<_>>());
            names.extend(BUILTINS.iter().map(|builtin| builtin.name));
            names.extend(CALL_LIKE_KEYWORDS);
        }
        if self.rules.has_library {
            names.extend(
                library_names()
                    .filter(|name| is_called != self.could_be_library_value(name))
                    .collect::<Vec<_>>(),
            );
            names.extend(["true", "false"].into_iter().filter(|_| !is_called));
        }
        if !is_called {
            names.extend(["break", "continue", "return"]);
        }
        names
    }

    /// An array in scope whose name is nearly that of the variable `place`.
    pub(in crate::check) fn similar_array(&self, place: PlaceId) -> Option<String> {
        let (PlaceKind::Local(_) | PlaceKind::Global(_)) = self.program[place].kind else {
            return None;
        };
        let is_array = |binding: &&Binding| match binding.entity {
            Entity::Local(id) => {
                self.types().array(self.program[id].ty).is_some()
                    || self.program[id].is_array_parameter
            }
            Entity::Global(id) => self.types().array(self.program[id].ty).is_some(),
            _ => false,
        };
        let typed = self
            .quote(self.program[place].span)
            .filter(|_| self.gives_hints())?;
        suggest::nearest(
            &typed,
            self.scopes
                .visible()
                .filter(is_array)
                .map(|it| self.interner.name(it.symbol)),
        )
        .map(str::to_string)
    }
}
