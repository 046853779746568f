//! A whole file: declarations and function definitions (C11 6.7 and 6.9).
//!
//! `int f(int a)` may go on as a prototype or as a definition, and `int x` as neither. All three
//! begin with specifiers, such as `int` or `struct P`, and a declarator, such as `x`, `v[10]` or
//! `f(int a)`. So that much is read first, and the next token decides.

use atomc_lexer::TokenKind as T;
use smallvec::SmallVec;

use super::declarator::Naming;
use crate::ast::{
    DeclarationId, Declarator, FunctionId, InitDeclarator, Item, List, Specifiers, StmtKind,
};
use crate::cursor::{Parsed, Parser};
use crate::errors;
use crate::failure::Expected;

impl Parser<'_> {
    /// `unit → item*`
    pub(crate) fn unit(&mut self) -> Parsed<()> {
        while !self.at(T::End) {
            let item = self.item()?;
            self.ast.items.extend(item);
        }
        Ok(())
    }

    /// `item → specifiers (";" | declarator (function | declarationRest)) | staticAssert | emptyItem`
    pub(crate) fn item(&mut self) -> Parsed<Option<Item>> {
        if self.empty_item() {
            return Ok(None);
        }
        match self.token.kind {
            T::StaticAssert => return Ok(Some(Item::StaticAssert(self.static_assert()?))),
            T::Asm => return Err(self.inline_assembly()),
            _ if self.at_declaration() || self.at_item_without_type() => {}
            _ => return Err(self.fail(Expected::Item)),
        }
        let specifiers = self.specifiers()?;
        if specifiers.base.is_tagged() && self.eat(T::Semicolon) {
            return Ok(Some(Item::Declaration(
                self.add_declaration(specifiers, &[]),
            )));
        }
        let declarator = self.declared(&specifiers)?;
        Ok(Some(match self.at_function_body(&declarator) {
            true => Item::Function(self.function(specifiers, declarator)?),
            false => Item::Declaration(self.declaration_rest(specifiers, declarator)?),
        }))
    }

    /// `function → oldParameters stmCompound`
    fn function(&mut self, specifiers: Specifiers, declarator: Declarator) -> Parsed<FunctionId> {
        self.old_parameters(&declarator)?;
        let scope = self.names.open_scope();
        self.names.declare_parameters(&self.ast, &declarator);
        let body = self.stm_compound()?;
        self.names.close_scope(scope);
        Ok(self.add_function(specifiers, declarator, body))
    }

    /// `declaration → specifiers (";" | declarator declarationRest)`
    pub(super) fn declaration(&mut self) -> Parsed<StmtKind> {
        let attributes = self.more_attributes(List::EMPTY)?;
        if self.eat(T::Semicolon) {
            return Ok(StmtKind::Empty);
        }
        let specifiers = self.specifiers_after(attributes)?;
        if specifiers.base.is_tagged() && self.eat(T::Semicolon) {
            return Ok(StmtKind::Declaration(self.add_declaration(specifiers, &[])));
        }
        let declarator = self.declared(&specifiers)?;
        if self.at_function_body(&declarator) {
            return Err(self.refuse(errors::nested_function(declarator.span)));
        }
        Ok(StmtKind::Declaration(
            self.declaration_rest(specifiers, declarator)?,
        ))
    }

    /// `declarationRest → initPart ("," declarator initPart)* ";"`
    fn declaration_rest(
        &mut self,
        specifiers: Specifiers,
        first: Declarator,
    ) -> Parsed<DeclarationId> {
        let mut declarators = SmallVec::<[InitDeclarator; 2]>::new();
        declarators.push(self.init_part(first)?);
        while self.eat(T::Comma) {
            let declarator = self.declared(&specifiers)?;
            declarators.push(self.init_part(declarator)?);
        }
        self.expect(T::Semicolon, "after this declaration")?;
        Ok(self.add_declaration(specifiers, &declarators))
    }

    /// A declarator whose name is in scope from here on (C11 6.2.1p7).
    fn declared(&mut self, specifiers: &Specifiers) -> Parsed<Declarator> {
        let declarator = self.declarator(Naming::Required)?;
        self.names.declare_by(specifiers, &declarator);
        Ok(declarator)
    }
}
