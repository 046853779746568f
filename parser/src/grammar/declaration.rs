//! Declarations and function definitions (C11 6.7 and 6.9).
//!
//! `int f(int a)` may go on as a prototype or as a definition, and `int x` as neither. All three
//! begin with specifiers and a declarator, so that much is read first and the next token decides.

use atomc_lexer::{Dialect, Symbol, TokenKind as T};
use smallvec::SmallVec;

use super::declarator::Naming;
use super::edition::Place;
use crate::ast::{BaseType, Declaration, DeclarationId, Declarator, ExprId, ExprKind};
use crate::ast::{Function, FunctionId, InitDeclarator, Item, List, Specifiers, StaticAssert};
use crate::ast::{StaticAssertId, StmtKind, StorageClass};
use crate::cursor::{Expected, Parsed, Parser};
use crate::errors;
use crate::names::Meaning;

impl Parser<'_> {
    /// `unit → item*`
    pub(crate) fn unit(&mut self) -> Parsed<()> {
        while !self.at(T::End) {
            let item = self.item()?;
            self.ast.items.extend(item);
        }
        Ok(())
    }

    /// `item → specifiers (";" | declarator (stmCompound | declarationRest)) | staticAssert | ";"`
    pub(crate) fn item(&mut self) -> Parsed<Option<Item>> {
        if self.skip_empty_item() {
            return Ok(None);
        }
        match self.token.kind {
            T::StaticAssert => return Ok(Some(Item::StaticAssert(self.static_assert()?))),
            T::Asm => return Err(self.refuse(errors::inline_assembly(self.token.span))),
            _ if !self.at_declaration() => return Err(self.fail(Expected::Item)),
            _ => {}
        }
        let first = self.position;
        let specifiers = self.specifiers()?;
        if let Some(id) = self.tag_declaration(first, specifiers, Place::File) {
            return Ok(Some(Item::Declaration(id)));
        }
        let declarator = self.declared(first, &specifiers)?;
        if self.at_function_body(&declarator) {
            let id = self.function(first, specifiers, declarator)?;
            return Ok(Some(Item::Function(id)));
        }
        let id = self.declaration_rest(first, specifiers, declarator, Place::File)?;
        Ok(Some(Item::Declaration(id)))
    }

    /// A stray `;`, or the `Error` token and `;` that stand for text which has been reported.
    pub(super) fn skip_empty_item(&mut self) -> bool {
        if self.at(T::Semicolon) {
            let span = self.advance().span;
            if self.dialect != Dialect::Full || self.depth > 0 {
                self.complain(errors::stray_semicolon(span));
            }
            return true;
        }
        self.peek(1).kind == T::Semicolon && self.eat(T::Error) && self.eat(T::Semicolon)
    }

    fn function(
        &mut self,
        first: usize,
        mut specifiers: Specifiers,
        mut declarator: Declarator,
    ) -> Parsed<FunctionId> {
        specifiers.is_noreturn |= std::mem::take(&mut self.saw_noreturn);
        self.check_function(&specifiers, &mut declarator);
        let scope = self.names.open_scope();
        let parameters = self.ast.parameters_of(&declarator).unwrap_or(List::EMPTY);
        for name in self.ast[parameters]
            .iter()
            .filter_map(|it| it.declarator.name)
        {
            self.names.declare(name.symbol, Meaning::Ordinary);
        }
        let complaints = self.complaints.len();
        let body = self.stm_compound()?;
        self.names.close_scope(scope);
        Ok(self.ast.add(Function {
            specifiers,
            declarator,
            body,
            span: specifiers.span.to(body.close),
            damaged: self.wounded_since(first) || self.complaints.len() > complaints,
        }))
    }

    /// `declaration → specifiers (";" | declarator declarationRest)`
    pub(super) fn declaration(&mut self) -> Parsed<StmtKind> {
        self.attributes()?;
        if self.eat(T::Semicolon) {
            return Ok(StmtKind::Empty);
        }
        let first = self.position;
        let specifiers = self.specifiers()?;
        if let Some(id) = self.tag_declaration(first, specifiers, Place::Block) {
            return Ok(StmtKind::Declaration(id));
        }
        let declarator = self.declared(first, &specifiers)?;
        if self.at_function_body(&declarator) {
            return Err(self.refuse(errors::nested_function(declarator.span)));
        }
        self.declaration_rest(first, specifiers, declarator, Place::Block)
            .map(StmtKind::Declaration)
    }

    /// `struct P { … };` and its like. Other types have no use without a name to declare.
    fn tag_declaration(
        &mut self,
        first: usize,
        specifiers: Specifiers,
        place: Place,
    ) -> Option<DeclarationId> {
        let is_tagged = match specifiers.base {
            BaseType::Record(_) | BaseType::Enum(_) => true,
            // Recovery has had to make up the tag.
            base => base == BaseType::Error && self.wounded_since(first),
        };
        if !is_tagged || !self.eat(T::Semicolon) {
            return None;
        }
        self.check_tag_declaration(&specifiers, place);
        Some(self.add_declaration(first, specifiers, List::EMPTY))
    }

    /// `declarationRest → initPart ("," declarator initPart)* ";"`
    fn declaration_rest(
        &mut self,
        first: usize,
        specifiers: Specifiers,
        declarator: Declarator,
        place: Place,
    ) -> Parsed<DeclarationId> {
        let mut declarators = SmallVec::<[InitDeclarator; 2]>::new();
        declarators.push(self.init_part(&specifiers, declarator, place)?);
        while self.at(T::Comma) {
            self.check_second_declarator(&specifiers);
            self.advance();
            let declarator = self.declared(self.position, &specifiers)?;
            declarators.push(self.init_part(&specifiers, declarator, place)?);
        }
        self.expect(T::Semicolon, "after this declaration")?;
        // Recovery stands in for a missing name with the empty one.
        declarators.retain(|it| {
            it.declarator
                .name
                .is_some_and(|name| name.symbol != Symbol::EMPTY)
        });
        let declarators = self.ast.add_list(declarators);
        Ok(self.add_declaration(first, specifiers, declarators))
    }

    /// `initPart → ("__asm__" "(" STRING ")")? ("=" initializer)?`
    fn init_part(
        &mut self,
        specifiers: &Specifiers,
        mut declarator: Declarator,
        place: Place,
    ) -> Parsed<InitDeclarator> {
        self.check_variable(specifiers, &mut declarator);
        let link_name = self.at(T::Asm).then(|| self.link_name()).transpose()?;
        self.attributes()?;
        let equal = self.token.span;
        let initializer = self.eat(T::Equal).then(|| self.initializer()).transpose()?;
        if let Some(initializer) = initializer {
            self.check_initializer(&declarator, equal, initializer, place);
        }
        Ok(InitDeclarator {
            declarator,
            link_name,
            initializer,
        })
    }

    fn link_name(&mut self) -> Parsed<ExprId> {
        self.advance();
        let open = self.expect(T::LeftParen, "after `__asm__`")?;
        let name = self.string()?;
        self.close(T::RightParen, open)?;
        Ok(name)
    }

    /// `staticAssert → "_Static_assert" "(" exprCond ("," STRING)? ")" ";"`
    pub(super) fn static_assert(&mut self) -> Parsed<StaticAssertId> {
        let start = self.advance().span.start;
        let open = self.expect(T::LeftParen, "after `_Static_assert`")?;
        let condition = self.whole("condition", Self::expr_cond)?;
        let message = self.eat(T::Comma).then(|| self.string()).transpose()?;
        self.close(T::RightParen, open)?;
        self.expect(T::Semicolon, "after this assertion")?;
        let span = self.span_from(start);
        Ok(self.ast.add(StaticAssert {
            condition,
            message,
            span,
        }))
    }

    fn string(&mut self) -> Parsed<ExprId> {
        if !self.at(T::StringLiteral) {
            return Err(self.fail(Expected::Expression("string")));
        }
        let token = self.advance();
        self.add_expr(ExprKind::String(token.symbol()), token.span.start, &[])
    }

    /// A declarator whose name is in scope from here on (C11 6.2.1p7).
    fn declared(&mut self, first: usize, specifiers: &Specifiers) -> Parsed<Declarator> {
        let mut declarator = self.declarator(Naming::Required)?;
        declarator.damaged |= self.wounded_since(first);
        let meaning = match specifiers.storage {
            Some(StorageClass::Typedef) => Meaning::Typedef,
            _ => Meaning::Ordinary,
        };
        if let Some(name) = declarator.name {
            self.names.declare(name.symbol, meaning);
        }
        Ok(declarator)
    }

    fn at_function_body(&self, declarator: &Declarator) -> bool {
        self.at(T::LeftBrace) && self.ast.parameters_of(declarator).is_some()
    }

    fn add_declaration(
        &mut self,
        first: usize,
        mut specifiers: Specifiers,
        declarators: List<InitDeclarator>,
    ) -> DeclarationId {
        let declares_function =
            |it: &InitDeclarator| self.ast.parameters_of(&it.declarator).is_some();
        let is_one_function = matches!(&self.ast[declarators], [only] if declares_function(only))
            && specifiers.storage != Some(StorageClass::Typedef);
        specifiers.is_noreturn |= std::mem::take(&mut self.saw_noreturn) && is_one_function;
        self.ast.add(Declaration {
            specifiers,
            declarators,
            span: self.span_from(specifiers.span.start),
            damaged: self.wounded_since(first),
        })
    }

    /// The last declaration is being left out of the tree.
    pub(super) fn lose_declared_names(&mut self) {
        let Some((_, last)) = self.ast.declarations.last() else {
            return;
        };
        let declarators = self.ast[last.declarators].iter();
        let names: Vec<_> = declarators.filter_map(|it| it.declarator.name).collect();
        let symbols = names.iter().map(|name| name.symbol);
        self.ast.lost_names.extend(symbols);
    }
}
