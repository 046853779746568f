//! Names that mean nothing here, and what the writer probably meant.
//!
//! "Not declared" is true but seldom the cause. The name may be declared further down, or in a
//! block that has ended, or in a header that is not included; or it is misspelt. All of this
//! runs only after a lookup has failed, so correct programs pay nothing for it.

use atomc_diagnostics::{Diagnostic, Span};
use atomc_lexer::{Prefix, Symbol, header_declaring};
use atomc_parser::ast::{BinaryOperator, ExprId, ExprKind, Name, Stmt, StmtKind};

use super::sites::Sites;
use crate::check::{Checker, Operand};
use crate::errors::{self, HINTED_ERRORS};
use crate::scope::{Binding, Entity, NameSpace};
use crate::show::Show;
use crate::tree::Builtin;

impl<'a> Checker<'a> {
    /// A name that no scope has: a built-in, `__func__`, or a mistake.
    pub(in crate::check) fn undeclared(&mut self, name: Name, is_called: bool) -> Operand {
        if let Some(builtin) = self.builtin(name) {
            return builtin;
        }
        if is_called
            && self.rules.declares_by_calling
            && let Some(function) = self.declare_implicitly(name)
        {
            return function;
        }
        let text = self.interner.name(name.symbol);
        if matches!(text, "__func__" | "__FUNCTION__")
            && self.rules.has_library
            && self.function.is_open
        {
            return self.string(
                self.interner.spelling(self.function.name),
                Prefix::None,
                name.span,
            );
        }
        let is_known_lost = self.ast.lost_names.contains(&name.symbol)
            || self.reported.in_file.contains(&name.symbol);
        if !is_known_lost && self.reported.in_function.insert(name.symbol) {
            let error = match self.gives_hints() {
                _ if self.reported.expected_names > 0 && !is_called => {
                    self.reported.expected_names -= 1;
                    let unnamed = self.reported.unnamed_parameters.pop();
                    unnamed.map(errors::parameter_without_name)
                }
                true => self.explain_undeclared(name, is_called),
                false => Some(errors::unknown_name(
                    &self.name(name.symbol),
                    name.span,
                    is_called,
                )),
            };
            error.into_iter().for_each(|error| self.report(error));
        }
        Operand::Value(self.error_value(name.span))
    }

    pub(in crate::check) fn gives_hints(&self) -> bool {
        self.diagnostics.error_count() < HINTED_ERRORS
    }

    pub(super) fn sites(&self) -> &Sites {
        self.reported.sites.get_or_init(|| Sites::of(self.ast))
    }

    /// `None` if the cause has been reported for another name.
    fn explain_undeclared(&mut self, name: Name, is_called: bool) -> Option<Diagnostic> {
        let text = self.name(name.symbol);
        if let Some(error) = self.declared_in_this_function(name).filter(|_| !is_called) {
            // A syntax error may have moved a brace, and the scopes with it.
            return (!self.function.is_damaged || self.function_has_sound_braces())
                .then_some(error);
        }
        if let Some(error) = self.cut_from_declaration(name) {
            return Some(error);
        }
        let enumerator = self.excuse_later_enum(name);
        let later = self
            .sites()
            .file_level
            .get(&name.symbol)
            .copied()
            .or(enumerator);
        let is_library_like = is_called || self.could_be_library_value(&text);
        if is_library_like || later.is_some() {
            self.reported.in_file.insert(name.symbol);
        }
        if let Some(later) = later {
            let mut error =
                errors::used_before_definition(&text, name.span, later, is_called, self.rules);
            error.fixes.extend(self.prototype_above_caller(later));
            return Some(error);
        }
        if let Some(&Binding {
            entity: Entity::Tag(ty),
            span,
            ..
        }) = self.scopes.find(name.symbol, NameSpace::Tags)
        {
            return Some(errors::type_as_value(
                &text,
                &self.type_text(ty),
                name.span,
                self.users_own(span),
            ));
        }
        if let Some(error) = self.foreign(name, is_called) {
            return Some(error);
        }
        match header_declaring(&text).filter(|_| is_library_like) {
            Some(header) if self.rules.has_library => self.missing_header(&text, name.span, header),
            Some(_) => Some(errors::library_in_atomc(&text, name.span)),
            None => Some(
                self.glued_keyword(name, is_called)
                    .unwrap_or_else(|| self.misspelt(name, is_called)),
            ),
        }
    }

    /// `int a; b; c;`. The other new names on that line get no error of their own.
    fn cut_from_declaration(&mut self, name: Name) -> Option<Diagnostic> {
        let (ast, sources) = (self.ast, self.sources);
        let mut statements = ast.statements.values().peekable();
        let is_next = |it: &&Stmt| it.span.start == name.span.start;
        let mut before = std::iter::from_fn(|| statements.next_if(|it| !is_next(it))).last()?;
        if !matches!(before.kind, StmtKind::Declaration(_)) {
            return None;
        }
        let (mut semicolons, mut names) = (Vec::new(), Vec::new());
        for statement in statements {
            let (known, semicolon) = (
                names.len(),
                Span::new(before.span.end.saturating_sub(1), before.span.end),
            );
            let gap = sources.text(semicolon.to(statement.span.before()));
            if !matches!(gap, b";" | b"; ")
                || !matches!(statement.kind, StmtKind::Expr(it) if self.as_declarators(it, &mut names))
            {
                names.truncate(known);
                break;
            }
            semicolons.push(semicolon);
            before = statement;
        }
        self.reported.in_function.extend(names);
        let text = self.name(name.symbol);
        (!semicolons.is_empty())
            .then(|| errors::cut_from_declaration(&text, name.span, &semicolons))
    }

    /// Whether an expression would declare only new names if it followed a type, and adds them.
    fn as_declarators(&self, id: ExprId, names: &mut Vec<Symbol>) -> bool {
        let mut parts = vec![id];
        while let Some(part) = parts.pop() {
            match self.ast[part].kind {
                ExprKind::Name(it) if self.scopes.find(it, NameSpace::Ordinary).is_none() => {
                    names.push(it)
                }
                ExprKind::Index { base, .. } if part == id => parts.push(base),
                ExprKind::Assign {
                    operator: None,
                    target,
                    ..
                } if matches!(self.ast[target].kind, ExprKind::Name(_)) => parts.push(target),
                ExprKind::Binary {
                    operator: BinaryOperator::Comma,
                    left,
                    right,
                    ..
                } => parts.extend([left, right]),
                _ => return false,
            }
        }
        true
    }

    /// A keyword of C in an edition, or a name from another language or system in C.
    fn foreign(&mut self, name: Name, is_called: bool) -> Option<Diagnostic> {
        let text = self.interner.name(name.symbol);
        if !self.rules.has_library {
            let keyword = name.symbol.c_keyword()?;
            return Some(atomc_parser::keyword_not_in_edition(
                keyword,
                text,
                name.span,
                self.rules.dialect,
            ));
        }
        if errors::CPP_STREAMS.contains(&text) {
            let streams = errors::CPP_STREAMS.map(|it| self.interner.get(it));
            self.reported.in_file.extend(streams.into_iter().flatten());
        }
        errors::foreign_name(text, name.span, is_called)
    }

    /// Whether a name that is not called can come from the library, rather than be a forgotten
    /// variable that happens to be called `time` or `log`.
    pub(super) fn could_be_library_value(&self, name: &str) -> bool {
        let is_macro = name.len() > 1 && !name.contains(|letter: char| letter.is_ascii_lowercase());
        is_macro
            || matches!(
                name,
                "stdin" | "stdout" | "stderr" | "errno" | "strcmp" | "free"
            )
    }

    fn function_has_sound_braces(&self) -> bool {
        let count = |brace| {
            self.sources
                .text(self.function.span)
                .iter()
                .filter(|&&byte| byte == brace)
                .count()
        };
        count(b'{') == count(b'}')
    }

    fn declared_in_this_function(&self, name: Name) -> Option<Diagnostic> {
        let (function, at) = (
            self.sources.resolve(self.function.span),
            self.sources.resolve(name.span).start,
        );
        let sites = self
            .sites()
            .anywhere
            .get(&name.symbol)
            .filter(|_| self.function.is_open)?
            .iter()
            .copied();
        let sites = sites.filter(|&site| {
            (function.start..function.end).contains(&self.sources.resolve(site).start)
        });
        let (before, after): (Vec<Span>, Vec<Span>) =
            sites.partition(|&site| self.sources.resolve(site).start < at);
        let text = self.name(name.symbol);
        match (before.last(), after.first()) {
            (Some(&ended), _) => Some(errors::out_of_scope(
                &text,
                name.span,
                ended,
                self.empty_loop_before(name.span),
            )),
            (None, Some(&later)) => Some(errors::used_before_definition(
                &text, name.span, later, false, self.rules,
            )),
            (None, None) => None,
        }
    }

    pub(super) fn missing_header(
        &mut self,
        name: &str,
        span: Span,
        header: &'static str,
    ) -> Option<Diagnostic> {
        let standard = self.ast.standard;
        if let Some(error) =
            atomc_lexer::hidden_by_standard(name, header, span, standard, self.sources)
        {
            return Some(error);
        }
        if self.reported.headers.contains(&header) {
            return None;
        }
        self.reported.headers.push(header);
        let start = self
            .sources
            .file(self.sources.file_of(self.sources.resolve(span))?)
            .start;
        Some(errors::missing_header(
            name,
            span,
            header,
            Span::new(start, start),
        ))
    }

    #[cold]
    pub(in crate::check) fn defined_twice(&mut self, name: Name, first: Binding) {
        let is_parameter = match first.entity {
            Entity::Error => return,
            // In `int f(n) { int n; …`, the parameter without a type has been reported.
            Entity::Local(local) if self.program[local].ty.is_error() => return,
            Entity::Local(local) => self.program[local].is_parameter,
            entity => matches!(entity, Entity::Parameter(_)),
        };
        let (text, at) = (self.name(name.symbol), name.span.start);
        let before = Span::new(first.span.end.max(at.saturating_sub(200)).min(at), at);
        let uncommented = self.sources.text(before).split(|&it| it == b'/').next();
        let comma = match uncommented.unwrap_or_default().trim_ascii_end() {
            kept @ [.., b','] if self.sources.starts_line(name.span) => {
                Some(before.start + kept.len() as u32)
            }
            _ => None,
        };
        let after = self
            .sources
            .text(Span::new(name.span.end, name.span.end + 2));
        self.report(match comma.filter(|_| after.contains(&b'=')) {
            _ if is_parameter => errors::parameter_redefined(&text, name.span, first.span),
            Some(end) => errors::comma_for_semicolon(&text, Span::new(end - 1, end), name.span),
            None => errors::redefinition(&text, name.span, first.span),
        });
    }

    /// Whether a variable of this name is in the way of a function of the same name.
    pub(in crate::check) fn hides_function(&self, symbol: Symbol) -> bool {
        let is_function =
            |it: &Binding| it.symbol == symbol && matches!(it.entity, Entity::Function(_));
        Builtin::named(self.interner.name(symbol)).is_some()
            || self.gives_hints() && self.scopes.visible().any(is_function)
    }
}
