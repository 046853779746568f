//! Obeys the directives: `%token`, `%start`, `%skip` and those of precedence.

use atomc_diagnostics::suggest;

use super::Symbols;
use crate::bnf::{Associativity, Pattern, Precedence, Symbol, Terminal};
use crate::errors;
use crate::read::Notation;
use crate::read::labels::split_label;
use crate::read::parser::{Declaration, File};
use crate::read::token::{Kind, Token};

impl Symbols<'_> {
    pub(super) fn declare_all(&mut self, declarations: &[Declaration]) {
        // Tokens come first, since `%left "+"` may stand before the alias is declared.
        for declaration in declarations {
            if let "%token" | "%term" = declaration.directive.text.as_str() {
                self.declare_tokens(&declaration.arguments);
            }
        }
        for (level, declaration) in (1..).zip(declarations) {
            self.declare(declaration, level);
        }
        let starts = declarations
            .iter()
            .filter(|it| it.directive.text == "%start");
        self.declare_start(starts.flat_map(|it| &it.arguments));
    }

    fn declare(&mut self, declaration: &Declaration, level: u32) {
        use Associativity::*;
        let (directive, arguments) = (&declaration.directive, &declaration.arguments);
        match directive.text.as_str() {
            "%token" | "%term" | "%start" => {}
            "%left" => self.declare_precedence(arguments, level, Left),
            "%right" => self.declare_precedence(arguments, level, Right),
            "%nonassoc" | "%binary" => self.declare_precedence(arguments, level, Forbidden),
            "%precedence" => self.declare_precedence(arguments, level, Unspecified),
            "%no-default-prec" => self.default_precedence = false,
            "%default-prec" => self.default_precedence = true,
            "%define"
                if let [variable, value, ..] = &arguments[..]
                    && variable.text == "lr.type"
                    && value.text.trim() != "lalr" =>
            {
                self.diagnostics.push(errors::table_type(value.span))
            }
            "%skip" => self.declare_skipped(arguments),
            _ if self.notation == Notation::Yacc => {}
            unknown => self
                .diagnostics
                .push(errors::unknown_directive(unknown, directive.span)),
        }
    }

    fn declare_precedence(&mut self, tokens: &[Token], level: u32, associativity: Associativity) {
        for token in tokens {
            if let Some(terminal) = self.declare_terminal(token) {
                self.blueprint.terminals[terminal].precedence = Some(Precedence {
                    level,
                    associativity,
                });
            }
        }
    }

    fn declare_start<'t>(&mut self, mut names: impl Iterator<Item = &'t Token>) {
        let Some(name) = names.next() else {
            return;
        };
        for further in names.filter(|further| further.text != name.text) {
            let warning = errors::further_start(&further.text, &name.text, further.span);
            self.diagnostics.push(warning);
        }
        if let Some(&Symbol::Nonterminal(start)) = self.named.get(&name.name()) {
            self.blueprint.start = start;
        } else {
            let nearest = suggest::nearest(&name.text, self.written_names());
            let error = errors::undefined_start(&name.text, name.span, nearest);
            self.diagnostics.push(error);
        }
    }

    fn declare_skipped(&mut self, patterns: &[Token]) {
        for token in patterns {
            let pattern = self.pattern(token);
            self.blueprint.skipped.extend(pattern);
        }
    }

    /// `NAME NUMBER? "alias"? /pattern/?`, any number of times.
    fn declare_tokens(&mut self, arguments: &[Token]) {
        let mut last = None;
        for (at, token) in arguments.iter().enumerate() {
            match (token.kind, last) {
                // bison marks an alias for translation as `_("alias")`.
                (Kind::Name, _)
                    if token.text == "_"
                        && arguments
                            .get(at + 1)
                            .is_some_and(|next| next.kind == Kind::Open) => {}
                (Kind::String, Some(terminal)) => {
                    self.spelled.insert(self.spelling_key(token), terminal);
                    self.blueprint.terminals[terminal]
                        .spelling
                        .get_or_insert_with(|| token.text.clone());
                }
                (Kind::Pattern, Some(terminal)) => {
                    self.blueprint.terminals[terminal].pattern = self.pattern(token)
                }
                (Kind::Pattern, None) => self
                    .diagnostics
                    .push(errors::pattern_without_token(token.span)),
                (Kind::String, None) => {
                    self.quoted_terminal(token);
                }
                _ => last = self.declare_terminal(token).or(last),
            }
        }
    }

    fn declare_terminal(&mut self, token: &Token) -> Option<Terminal> {
        match token.kind {
            Kind::Name => match self.named.get(&token.name()) {
                None => Some(self.add_named_terminal(token.name())),
                Some(&Symbol::Terminal(terminal)) => Some(terminal),
                Some(&Symbol::Nonterminal(defined)) => {
                    let rule = self.blueprint.nonterminals[defined].span;
                    self.diagnostics
                        .push(errors::token_with_rules(&token.text, rule, token.span));
                    None
                }
            },
            Kind::Character | Kind::String => Some(self.quoted_terminal(token)),
            Kind::Mark | Kind::Repeat if self.notation == Notation::Handout => {
                Some(self.quoted_terminal(token))
            }
            _ => None,
        }
    }

    /// Lectures take it for granted that `digit` is a digit. Without that no equation could run.
    pub(in crate::read) fn declare_customary_tokens(&mut self, file: &File) {
        for token in file.used().filter(|token| token.kind == Kind::Name) {
            let name = split_label(&token.text).map_or(token.text.clone(), |(base, _)| base);
            let Some(written) = customary_pattern(&name) else {
                continue;
            };
            let terminal = match self.named.get(&name) {
                Some(Symbol::Nonterminal(_)) => continue,
                Some(&Symbol::Terminal(terminal)) => terminal,
                None if self.named.contains_key(&token.text) => continue,
                None => self.add_named_terminal(name),
            };
            let info = &mut self.blueprint.terminals[terminal];
            if info.pattern.is_none() && info.spelling.is_none() {
                info.pattern = Pattern::new(written).ok();
            }
        }
    }

    fn pattern(&mut self, token: &Token) -> Option<Pattern> {
        let error = match (token.kind, Pattern::new(&token.text)) {
            (Kind::Pattern, Ok(pattern)) if !pattern.regex.is_match("") => return Some(pattern),
            (Kind::Pattern, Ok(_)) => errors::empty_pattern(token.span),
            (Kind::Pattern, Err(problem)) => errors::bad_pattern(&problem.to_string(), token.span),
            _ => errors::not_a_pattern(token.span),
        };
        self.diagnostics.push(error);
        None
    }
}

fn customary_pattern(name: &str) -> Option<&'static str> {
    match name.to_lowercase().as_str() {
        "digit" => Some("[0-9]"),
        "letter" => Some("[A-Za-z]"),
        "num" | "number" => Some(r"[0-9]+(\.[0-9]+)?"),
        "id" | "ident" | "identifier" => Some("[A-Za-z_][A-Za-z0-9_]*"),
        _ => None,
    }
}
