//! Where the editions of AtomC stop short of C: the one place in this crate that decides it.
//!
//! The grammar reads C in every dialect, and the finished tree is then searched for what the
//! edition lacks. That way the message can name the construct and say how to do without it, where
//! a parser for AtomC alone could only say that it expected something else.

use atomc_diagnostics::{Diagnostic, SourceMap, Span};
use atomc_lexer::{Dialect, Interner, Standard, Symbol, Token, TokenKind as T};
use rustc_hash::FxHashSet;

use crate::ast::*;
use crate::cursor::Parser;
use crate::errors::edition::{self as errors, Construct};

/// The few differences that matter while the tokens are being read.
#[derive(Clone, Copy)]
pub(crate) struct Syntax {
    pub dialect: Dialect,
    pub standard: Standard,
    /// Without pointers only a name can be called, so `(a + b)(c + d)` lacks an operator.
    pub has_pointers: bool,
    /// Whether a parameter, a struct or a field may go without a name.
    pub has_unnamed_parts: bool,
    /// Whether a `;` may stand alone among definitions or fields.
    pub has_empty_items: bool,
    /// Whether the forms of GNU C and of old C are recognised, if only to be refused by name.
    pub has_extensions: bool,
    pub has_gnu_c: bool,
    pub has_c23: bool,
    pub accepts_old_forms: bool,
    /// Whether there are headers that declare types.
    pub has_library: bool,
    pub has_arrays_of_arrays: bool,
    /// If not, C's other keywords come as names, and its other operators as tokens to report.
    pub has_all_tokens: bool,
}

impl Syntax {
    pub fn of(dialect: Dialect, standard: Standard) -> Syntax {
        let is_c = dialect.is_c();
        Syntax {
            dialect,
            standard,
            has_pointers: is_c,
            has_unnamed_parts: is_c,
            has_empty_items: dialect == Dialect::Full,
            has_extensions: is_c,
            has_gnu_c: dialect.has_gnu_c(),
            has_c23: dialect.has_c23(standard),
            accepts_old_forms: is_c && standard.accepts_old_forms(),
            has_library: is_c,
            has_arrays_of_arrays: is_c,
            has_all_tokens: is_c,
        }
    }

    /// Whether this keyword or operator of C is one here too.
    pub fn has_token(self, kind: T) -> bool {
        self.dialect.has_token(kind)
    }

    pub fn lacks_an_operator(self, tokens: &[Token]) -> bool {
        !self.has_all_tokens && tokens.iter().any(|it| it.kind.is_c_only_operator())
    }
}

impl Parser<'_> {
    /// Complains of all that the edition lacks, and marks it so that nothing more is said of it.
    pub fn check_edition(&mut self) {
        if self.syntax.dialect.is_c() {
            return;
        }
        let mut search = Search {
            dialect: self.syntax.dialect,
            tokens: &self.tokens,
            sources: self.sources,
            interner: self.interner,
            found: &mut self.complaints,
        };
        search.tree(&mut self.ast);
    }
}

struct Search<'a> {
    dialect: Dialect,
    tokens: &'a [Token],
    sources: &'a SourceMap,
    interner: &'a Interner,
    found: &'a mut Vec<Diagnostic>,
}

impl Search<'_> {
    fn tree(&mut self, ast: &mut Ast) {
        ast.mark_declarators(|ast, owner, specifiers, declarator| {
            self.declarator(ast, owner, specifiers, declarator)
        });
        let globals = ast.items.iter().filter_map(|item| match item {
            Item::Declaration(id) => Some(*id),
            _ => None,
        });
        let globals: FxHashSet<DeclarationId> = globals.collect();
        for (id, declaration) in &ast.declarations {
            self.declaration(ast, declaration, globals.contains(&id));
        }
        for member in ast.members.all() {
            if let &Member::Fields {
                specifiers,
                declarators,
                ..
            } = member
            {
                self.several_names(&specifiers, ast[declarators].iter().map(|it| it.declarator));
            }
        }
        for init in ast.for_headers.values().filter_map(|header| header.init) {
            if let StmtKind::Declaration(_) = ast[init].kind {
                self.lacks(
                    Construct::ForDeclaration,
                    self.token_from(ast[init].span.start).span,
                );
            }
        }
        let mut refused = Vec::new();
        refused.extend(
            ast.derivations
                .all()
                .iter()
                .filter_map(|it| self.derivation(ast, it)),
        );
        refused.extend(
            ast.expressions
                .keys()
                .filter_map(|id| self.expression(ast, id)),
        );
        for id in refused {
            ast.expressions[id].kind = ExprKind::Error;
        }
    }

    /// Returns a part of the expression that the checker should not look at.
    fn expression(&mut self, ast: &Ast, id: ExprId) -> Option<ExprId> {
        let sign = ast.operator_span(id);
        match ast[id].kind {
            ExprKind::Binary {
                operator: BinaryOperator::Comma,
                ..
            } => {
                self.lacks(Construct::CommaOperator, sign);
            }
            ExprKind::CompoundLiteral { initializer, .. } => {
                let brace = self.token_from(ast[initializer].span.start);
                self.lacks(Construct::CompoundLiteral, brace.span);
            }
            // The course's rule is `exprUnary "=" exprAssign`, so `a + b = 1` is a syntax error.
            ExprKind::Assign { target, .. } => {
                if let ExprKind::Binary { .. } | ExprKind::Cast { .. } = ast[target].kind {
                    self.found
                        .push(errors::computed_target(ast[target].span, sign));
                    return Some(target);
                }
            }
            ExprKind::Unary {
                operator, operand, ..
            } => match (operator, ast[operand].kind) {
                (UnaryOperator::Plus, _) => self.lacks(Construct::UnaryPlus, sign),
                (UnaryOperator::Dereference, _) => {
                    self.lacks(Construct::Pointer, sign);
                    return Some(operand);
                }
                (_, ExprKind::Cast { .. }) => {
                    let (sign, cast) = (operator.text(), ast[operand].span);
                    self.found
                        .push(errors::cast_as_operand(sign, cast, self.dialect));
                }
                _ => {}
            },
            _ => {}
        }
        None
    }

    /// Returns the size of an array, if it is refused.
    fn derivation(&mut self, ast: &Ast, derivation: &Derivation) -> Option<ExprId> {
        match *derivation {
            Derivation::Array {
                size: ArraySize::Given(size),
                ..
            } => {
                let is_literal = matches!(ast[size].kind, ExprKind::Integer(_) | ExprKind::Error);
                if !is_literal && !self.dialect.has_classic_syntax() {
                    self.lacks(Construct::ComputedSize, ast[size].span);
                    return Some(size);
                }
            }
            Derivation::Function {
                parameters,
                is_prototype: true,
                span,
                ..
            } if parameters.is_empty() => {
                let void = self.token_from(span.start + 1).span;
                self.found.push(errors::void_parameters(void, self.dialect));
            }
            _ => {}
        }
        None
    }

    fn declaration(&mut self, ast: &Ast, declaration: &Declaration, is_global: bool) {
        let (specifiers, declarators) = (&declaration.specifiers, &ast[declaration.declarators]);
        // An edition has only `struct NAME { … };`, and only at file level.
        if let (BaseType::Record(id), []) = (specifiers.base, declarators) {
            match (ast[id].members, is_global) {
                (None, _) => self.lacks(Construct::StructWithoutBody, specifiers.span),
                (Some(_), false) => self.lacks(Construct::LocalStruct, specifiers.span),
                (Some(_), true) => {}
            }
        }
        self.several_names(specifiers, declarators.iter().map(|it| it.declarator));
        for (index, variable) in declarators.iter().enumerate() {
            let declarator = variable.declarator;
            let (Some(name), Some(initializer)) = (declarator.name, variable.initializer) else {
                continue;
            };
            let shape = errors::Initialised {
                name: self.interner.name(name.symbol),
                declarator: declarator.span,
                equal: self.token_from(declarator.span.end).span,
                is_scalar: matches!(initializer, Initializer::Expr(_))
                    && declarator.derivations.is_empty(),
                is_global,
                is_last: index + 1 == declarators.len(),
            };
            self.found.push(errors::initializer(shape, self.dialect));
        }
    }

    fn several_names(&mut self, specifiers: &Specifiers, all: impl Iterator<Item = Declarator>) {
        let with_comma = |it: Declarator| {
            let before = self
                .tokens
                .partition_point(|token| token.span.start < it.span.start);
            (self.tokens[before.saturating_sub(1)].span, it.span)
        };
        let commas: Vec<_> = all.skip(1).map(with_comma).collect();
        if !commas.is_empty() && !self.dialect.has_classic_syntax() {
            let base = String::from_utf8_lossy(self.sources.text(specifiers.span));
            self.found
                .push(errors::several_names(&base, &commas, self.dialect));
        }
    }

    /// Returns whether its type is beyond the edition, which has `typeBase arrayDecl?`.
    fn declarator(
        &mut self,
        ast: &Ast,
        owner: Owner,
        specifiers: &Specifiers,
        declarator: &Declarator,
    ) -> bool {
        let derivations = &ast[declarator.derivations];
        self.parentheses(declarator, derivations);
        // An empty tag is one that recovery has made up, after an error of its own.
        if let BaseType::Record(id) = specifiers.base
            && ast[id].members.is_some()
            && ast[id].tag.is_none_or(|tag| tag.symbol != Symbol::EMPTY)
        {
            self.lacks(Construct::StructWithVariable, specifiers.span.after());
        }
        let is_void = specifiers.base == BaseType::Void;
        let has_array_results = self.dialect == Dialect::Classic && !is_void;
        let (construct, span) = match (owner, derivations) {
            (Owner::Definition, [_]) => return false,
            (Owner::Definition, [_, Derivation::Pointer { .. }]) if has_array_results => {
                return false;
            }
            (Owner::First | Owner::Later, [Derivation::Function { .. }, ..]) => {
                self.lacks(Construct::Prototype, declarator.span);
                return false;
            }
            (_, [.., Derivation::Pointer { span, .. }]) => (Construct::Pointer, *span),
            (Owner::Definition, _) => (Construct::CompoundResult, declarator.span),
            (_, [_, _, ..]) => (Construct::ArrayOfArrays, declarator.span),
            _ if is_void => (Construct::VoidValue, specifiers.span),
            _ => return false,
        };
        self.lacks(construct, span);
        true
    }

    /// `int (x);`. The tree does not record such parentheses.
    fn parentheses(&mut self, declarator: &Declarator, derivations: &[Derivation]) {
        let Span { start, end } = declarator.span;
        let first = self
            .tokens
            .partition_point(|token| token.span.start < start);
        let tokens = self.tokens[first..]
            .iter()
            .take_while(|token| token.span.start < end);
        let mut rest = tokens.skip_while(|token| token.kind == T::Star);
        let opens_parameters = |open: &Token| {
            let mut all = derivations.iter();
            all.any(|it| matches!(it, Derivation::Function { span, .. } if span.start == open.span.start))
        };
        if let Some(open) = rest
            .next()
            .filter(|it| it.kind == T::LeftParen && !opens_parameters(it))
        {
            let close = rest
                .find(|token| token.kind == T::RightParen)
                .unwrap_or(open);
            self.lacks(Construct::ParenthesisedName, open.span.to(close.span));
        }
    }

    /// The first token at or after `offset`. An edition has no macros, so its tokens are in order.
    fn token_from(&self, offset: u32) -> Token {
        let index = self
            .tokens
            .partition_point(|token| token.span.start < offset);
        self.tokens[index.min(self.tokens.len() - 1)]
    }

    fn lacks(&mut self, construct: Construct, span: Span) {
        self.found
            .push(errors::construct(construct, span, self.dialect));
    }
}
