//! Declarators (C11 6.7.6): the stars, brackets and parentheses around a name.
//!
//! A declaration mirrors a use: `int *a[3]` says that `*a[i]` is an `int`. Suffixes bind tighter
//! than stars, as in expressions, so the type is read from the name outwards: first to the
//! right, then to the left, then the same again outside each pair of parentheses.

use atomc_lexer::TokenKind as T;
use smallvec::SmallVec;

use crate::ast::{ArraySize, Declarator, Derivation, MAX_NESTING, Name, Parameter, Qualifiers};
use crate::ast::{Attribute, List, TypeName, TypeNameId};
use crate::cursor::{Parsed, Parser};
use crate::errors;

/// Whether a declarator has a name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Naming {
    Required,
    /// In a parameter.
    Optional,
    /// In a type name.
    Absent,
}

/// Each step is "pointer to", "array of" or "function that returns". The name's own comes first.
type Derivations = SmallVec<[Derivation; 4]>;

impl Parser<'_> {
    /// `declarator → ("*" QUALIFIER*)* (ID | "(" declarator ")")? (arrayDecl | parameters)*`
    pub(super) fn declarator(&mut self, naming: Naming) -> Parsed<Declarator> {
        let (first, mut derivations) = (self.position, Derivations::new());
        let mark = self.attributes.len();
        let name = self.derive(naming, &mut derivations)?;
        let span = self.span_since(first, self.span_from(0).after());
        self.attributes()?;
        Ok(Declarator {
            name,
            derivations: self.ast.add_list(derivations),
            attributes: self.take_attributes(List::EMPTY, mark),
            span,
            damaged: false,
        })
    }

    /// Adds the steps to `derivations`, and returns the name.
    fn derive(&mut self, naming: Naming, derivations: &mut Derivations) -> Parsed<Option<Name>> {
        let mut pointers = Derivations::new();
        self.attributes()?;
        while self.at(T::Star) {
            let span = self.advance().span;
            let qualifiers = self.qualifiers()?;
            pointers.push(Derivation::Pointer { qualifiers, span });
        }
        let name = self.core(naming, derivations)?;
        loop {
            match self.token.kind {
                T::LeftBracket if self.at_attribute() => self.attributes()?,
                T::LeftBracket => derivations.push(self.nested(Self::array_decl)?),
                T::LeftParen => derivations.push(self.nested(Self::parameters)?),
                _ => break,
            }
        }
        derivations.extend(pointers.into_iter().rev());
        if derivations.len() > MAX_NESTING as usize {
            return Err(self.too_deep());
        }
        Ok(name)
    }

    /// What stands between the stars and the suffixes.
    fn core(&mut self, naming: Naming, derivations: &mut Derivations) -> Parsed<Option<Name>> {
        if self.at(T::LeftParen) && self.opens_declarator(naming) {
            let open = self.advance().span;
            let name = self.nested(|parser| parser.derive(naming, derivations))?;
            self.close(T::RightParen, open)?;
            return Ok(name);
        }
        match naming {
            Naming::Required => self.name("name").map(Some),
            Naming::Optional if self.at(T::Identifier) => self.name("name").map(Some),
            _ => Ok(None),
        }
    }

    /// Where the name may be left out, `(` could open a list of parameters instead.
    fn opens_declarator(&self, naming: Naming) -> bool {
        let next = self.peek(1);
        match next.kind {
            T::Star | T::LeftParen | T::LeftBracket => true,
            T::Attribute => naming != Naming::Optional,
            T::Identifier if naming == Naming::Optional => !self.names.is_type(next.symbol()),
            _ => naming == Naming::Required,
        }
    }

    /// `arrayDecl → "[" (QUALIFIER | "static")* (exprAssign | "*")? "]"`
    fn array_decl(&mut self) -> Parsed<Derivation> {
        let open = self.advance().span;
        let mut qualifiers = self.qualifiers()?;
        let is_static = self.eat(T::Static);
        if qualifiers == Qualifiers::default() {
            qualifiers = self.qualifiers()?;
        }
        let size = if self.at(T::RightBracket) && !is_static {
            ArraySize::Absent
        } else if self.peek(1).kind == T::RightBracket
            && self.syntax.has_pointers
            && self.eat(T::Star)
        {
            ArraySize::Unspecified
        } else {
            ArraySize::Given(self.expr_assign()?)
        };
        Ok(Derivation::Array {
            size,
            qualifiers,
            is_static,
            span: open.to(self.close(T::RightBracket, open)?),
        })
    }

    /// `parameters → "(" (parameter ("," parameter)* ("," "...")? | "...")? ")" | nameList`
    fn parameters(&mut self) -> Parsed<Derivation> {
        if self.at_name_list() {
            return self.name_list();
        }
        let open = self.advance().span;
        let scope = self.names.open_scope();
        let (mut parameters, mut is_variadic) = (SmallVec::<[Parameter; 4]>::new(), false);
        let is_prototype = !self.at(T::RightParen);
        let is_void = self.peek(1).kind == T::RightParen && self.eat(T::Void);
        if self.syntax.has_c23 && self.eat(T::Ellipsis) {
            is_variadic = true;
        } else if is_prototype && !is_void {
            parameters.push(self.parameter()?);
            while !is_variadic && self.eat(T::Comma) {
                match self.eat(T::Ellipsis) {
                    true => is_variadic = true,
                    false => parameters.push(self.parameter()?),
                }
            }
        }
        let close = self.close(T::RightParen, open)?;
        self.names.close_scope(scope);
        Ok(Derivation::Function {
            parameters: self.ast.add_list(parameters),
            is_variadic,
            is_prototype,
            span: open.to(close),
        })
    }

    /// `parameter → specifiers declarator`
    fn parameter(&mut self) -> Parsed<Parameter> {
        let specifiers = self.specifiers()?;
        let declarator = self.declarator(match self.syntax.has_unnamed_parts {
            true => Naming::Optional,
            false => Naming::Required,
        })?;
        self.names.declare_by(&specifiers, &declarator);
        Ok(Parameter {
            specifiers,
            declarator,
            span: self.span_from(specifiers.span.start),
        })
    }

    /// `typeName → specifiers declarator`
    pub(super) fn type_name(&mut self) -> Parsed<TypeNameId> {
        let specifiers = self.type_specifiers("a type name")?;
        let declarator = self.declarator(Naming::Absent)?;
        let span = self.span_from(specifiers.span.start);
        if self.ast[specifiers.attributes]
            .iter()
            .any(|it| matches!(it, Attribute::Alignas(_)))
        {
            self.complain(errors::misplaced_specifier(span, "_Alignas", "a type name"));
        }
        Ok(self.ast.add(TypeName {
            specifiers,
            declarator,
            span,
        }))
    }

    pub(super) fn parenthesised_type(&mut self) -> Parsed<TypeNameId> {
        let open = self.expect(T::LeftParen, "before the type")?;
        let type_name = self.type_name()?;
        self.close(T::RightParen, open)?;
        Ok(type_name)
    }
}
