//! The forms of C before 1989: a declaration without a type, and a definition that lists the types
//! of its parameters after the `)`.
//!
//! Under `-std=c89` they get a warning. Otherwise they are errors, and are read only where nothing
//! else can be meant, so that `atomc fix` can rewrite them.

use atomc_diagnostics::Span;
use atomc_lexer::TokenKind as T;

use crate::ast::{BaseType, Declarator, Derivation, List, Parameter, Specifiers};
use crate::cursor::{Parsed, Parser};
use crate::errors::old_style as errors;
use crate::failure::Expected;
use crate::grammar::declarator::Naming;

/// How many tokens the parameters and their declarations may take.
const LONGEST_HEADER: usize = 1000;

impl Parser<'_> {
    /// Whether `main() {` or the like comes next, at file level.
    pub(in crate::grammar) fn at_item_without_type(&self) -> bool {
        let name = (0..)
            .take_while(|&it| self.peek(it).kind == T::Star)
            .count();
        if !self.syntax.has_extensions || self.peek(name).kind != T::Identifier {
            return false;
        }
        match self.peek(name + 1).kind {
            T::LeftParen if !self.syntax.accepts_old_forms => self.starts_definition(name + 1),
            T::LeftParen | T::Semicolon | T::Comma | T::Equal | T::LeftBracket => {
                self.syntax.accepts_old_forms
            }
            _ => false,
        }
    }

    /// The type of specifiers that began at token `first` and have named none.
    pub(in crate::grammar) fn implicit_int(&mut self, first: usize) -> Parsed<BaseType> {
        let next = self.peek(1).kind;
        let is_declarator = match self.token.kind {
            T::Identifier => matches!(
                next,
                T::LeftParen | T::Semicolon | T::Comma | T::Equal | T::LeftBracket
            ),
            kind => kind == T::Star && self.syntax.accepts_old_forms,
        };
        let is_item = self.depth == 0 && self.trail.is_at_file_level();
        if !(self.syntax.has_extensions && is_declarator && (self.position > first || is_item)) {
            return Err(self.fail(Expected::Type));
        }
        // The writer of `const pi = 3.14` did not mean `int`.
        let is_sure = next != T::Equal || self.peek(2).kind == T::IntegerLiteral;
        let name = match self.token.kind {
            T::Star => "*",
            _ => self.interner.name(self.token.symbol()),
        };
        let (span, is_accepted) = (self.token.span, self.syntax.accepts_old_forms);
        self.complain(errors::implicit_int(
            name,
            next == T::LeftParen,
            span,
            is_sure,
            is_accepted,
        ));
        Ok(BaseType::Int)
    }

    /// Whether the `(` at `distance` is followed by its `)`, perhaps declarations, and a `{`.
    fn starts_definition(&self, distance: usize) -> bool {
        let kind = |at| self.peek(at).kind;
        let mut depth = 0;
        let close = (distance..distance + LONGEST_HEADER).find(|&at| {
            depth += match kind(at) {
                T::LeftParen => 1,
                T::RightParen => -1,
                _ => 0,
            };
            depth == 0 || matches!(kind(at), T::Semicolon | T::LeftBrace | T::End)
        });
        let Some(close) = close.filter(|&at| kind(at) == T::RightParen) else {
            return false;
        };
        let body =
            (close..close + LONGEST_HEADER).find(|&at| matches!(kind(at), T::LeftBrace | T::End));
        body.is_some_and(|body| {
            let has_declarations =
                kind(body - 1) == T::Semicolon && self.starts_type(self.peek(close + 1));
            kind(body) == T::LeftBrace && (body == close + 1 || has_declarations)
        })
    }

    /// Whether `(a, b)` comes next, in the header of a definition.
    #[inline]
    pub(in crate::grammar) fn at_name_list(&self) -> bool {
        let is_name = |at| self.peek(at).kind == T::Identifier && !self.starts_type(self.peek(at));
        if !is_name(1) || !self.syntax.has_extensions || self.depth > 1 {
            return false;
        }
        let commas = (1..)
            .step_by(2)
            .take_while(|&at| self.peek(at + 1).kind == T::Comma && is_name(at + 2));
        let close = 2 * commas.count() + 2;
        // Today, `int add(a, b) {` is more likely a beginner's, who may not mean `int`.
        let before_name = self.tokens[..self.position - 1].last();
        let has_result = before_name
            .is_some_and(|it| !matches!(it.kind, T::Semicolon | T::RightBrace | T::Static));
        let is_unclear = self.peek(close + 1).kind == T::LeftBrace && has_result;
        self.peek(close).kind == T::RightParen
            && (self.syntax.accepts_old_forms || !is_unclear)
            && self.starts_definition(0)
    }

    /// `nameList → "(" ID ("," ID)* ")"`
    ///
    /// Each parameter is an `int`, until [`Parser::old_parameters`] finds otherwise.
    pub(in crate::grammar) fn name_list(&mut self) -> Parsed<Derivation> {
        let open = self.advance().span;
        let mut parameters = vec![self.int_parameter()?];
        while self.eat(T::Comma) {
            parameters.push(self.int_parameter()?);
        }
        Ok(Derivation::Function {
            span: open.to(self.close(T::RightParen, open)?),
            parameters: self.ast.add_list(parameters),
            is_variadic: false,
            is_prototype: false,
        })
    }

    fn int_parameter(&mut self) -> Parsed<Parameter> {
        let name = self.name("name")?;
        Ok(Parameter {
            specifiers: Specifiers::of(BaseType::Int, name.span.before()),
            declarator: Declarator {
                name: Some(name),
                ..Declarator::absent(name.span)
            },
            span: name.span,
        })
    }

    /// `oldParameters → (specifiers declarator ("," declarator)* ";")*`
    pub(in crate::grammar) fn old_parameters(&mut self, function: &Declarator) -> Parsed<()> {
        let Some(list) = self
            .ast
            .parameters_of(function)
            .filter(|_| self.ast.is_old_style(function))
        else {
            return Ok(());
        };
        let names: Vec<Span> = self.ast[list].iter().map(|it| it.span).collect();
        let mut declarations = Vec::new();
        while !self.at(T::LeftBrace) {
            let gap = self.span_from(0).after().to(self.token.span.before());
            let specifiers = self.nested(Self::specifiers)?;
            self.old_parameter(list, specifiers)?;
            while self.eat(T::Comma) {
                self.old_parameter(list, specifiers)?;
            }
            self.expect(T::Semicolon, "after this declaration")?;
            declarations.push((gap, self.span_from(specifiers.span.start)));
        }
        let header = errors::Header {
            names: &names,
            parameters: &self.ast[list],
            declarations: &declarations,
        };
        self.complain(errors::definition(
            header,
            self.sources,
            self.syntax.accepts_old_forms,
        ));
        Ok(())
    }

    fn old_parameter(&mut self, list: List<Parameter>, specifiers: Specifiers) -> Parsed<()> {
        let declarator = self.nested(|parser| parser.declarator(Naming::Required))?;
        let symbol = |it: &Declarator| it.name.map(|name| name.symbol);
        let is_listed = |it: &&mut Parameter| {
            symbol(&it.declarator) == symbol(&declarator) && it.specifiers.span == it.span.before()
        };
        match self.ast.parameters[list].iter_mut().find(is_listed) {
            Some(parameter) => {
                let span = specifiers.span.to(declarator.span);
                *parameter = Parameter {
                    specifiers,
                    declarator,
                    span,
                };
            }
            None => self.complain(errors::not_a_parameter(declarator.span)),
        }
        Ok(())
    }
}
