//! What `_Alignas` and the attributes of a declaration do (C11 6.7.5, and gcc's manual).

use atomc_diagnostics::Span;
use atomc_parser::ast::{
    Attribute, BaseType, Declarator, Derivation, ExprId, List, Specifiers, StorageClass, TypeOrExpr,
};

use super::Checker;
use super::declaration::Declared;
use crate::errors;
use crate::scope::NameSpace;
use crate::show::Show;
use crate::tree::{FunctionId, Inlining, LocalId};
use crate::types::TypeId;

const LARGEST_ALIGNMENT: i128 = 4096;

/// What `aligned` means without a number: the most that any type needs.
const USUAL_ALIGNMENT: u32 = 16;

/// A constructor without a priority runs after all those that have one.
const LAST_PRIORITY: u32 = 65536;

impl<'a> Checker<'a> {
    /// Those before the type hold for every name of the declaration.
    pub(super) fn attributes(
        &self,
        specifiers: &Specifiers,
        declarator: &Declarator,
    ) -> impl Iterator<Item = Attribute> + use<'a> {
        let ast = self.ast;
        ast[specifiers.attributes]
            .iter()
            .chain(&ast[declarator.attributes])
            .copied()
    }

    pub(super) fn apply_attributes(&mut self, id: LocalId, declared: &Declared) {
        let (specifiers, declarator) = (declared.specifiers, &declared.written.declarator);
        let align = self.alignment(specifiers, declarator, self.program[id].ty);
        let may_be_unused = self
            .attributes(specifiers, declarator)
            .any(|it| it == Attribute::Unused);
        let local = &mut self.program.locals[id];
        (local.align, local.is_used) = (align, may_be_unused);
        local.is_register = specifiers.storage == Some(StorageClass::Register);
    }

    pub(super) fn apply_function_attributes(
        &mut self,
        id: FunctionId,
        specifiers: &Specifiers,
        declarator: &Declarator,
    ) {
        if specifiers.is_constexpr {
            self.report(errors::needs_initial_value("constexpr", specifiers.span));
        }
        for attribute in self.attributes(specifiers, declarator) {
            match attribute {
                Attribute::Noreturn => self.program.functions[id].is_noreturn = true,
                Attribute::Weak => self.program.functions[id].is_weak = true,
                Attribute::AlwaysInline => self.program.functions[id].ask_for(Inlining::Always),
                Attribute::NoInline => self.program.functions[id].ask_for(Inlining::Never),
                Attribute::Constructor(priority) => {
                    self.program.functions[id].constructor = Some(self.priority(priority))
                }
                Attribute::Destructor(priority) => {
                    self.program.functions[id].destructor = Some(self.priority(priority))
                }
                _ => {}
            }
        }
    }

    fn priority(&mut self, written: Option<ExprId>) -> u32 {
        let number = written.and_then(|it| self.integer_constant(it, "a priority"));
        number.map_or(LAST_PRIORITY, |it| it.clamp(0, LAST_PRIORITY.into()) as u32)
    }

    /// The alignment of a variable of type `ty`.
    pub(super) fn alignment(
        &mut self,
        specifiers: &Specifiers,
        declarator: &Declarator,
        ty: TypeId,
    ) -> u32 {
        let natural = self.natural_alignment(specifiers, declarator, ty);
        natural.max(self.asked_alignment(
            [specifiers.attributes, declarator.attributes],
            ty,
            specifiers.span,
        ))
    }

    /// That of the type, or of the `typedef` through which it is named.
    pub(super) fn natural_alignment(
        &self,
        specifiers: &Specifiers,
        declarator: &Declarator,
        ty: TypeId,
    ) -> u32 {
        if let BaseType::Typedef(name) = specifiers.base
            && !self.typedef_alignments.is_empty()
            && self.ast[declarator.derivations]
                .iter()
                .all(|it| matches!(it, Derivation::Array { .. }))
            && let Some(typedef) = self.scopes.find(name.symbol, NameSpace::Ordinary)
            && let Some(&align) = self.typedef_alignments.get(&typedef.span)
        {
            return align;
        }
        self.types().align(ty)
    }

    /// Only on a `typedef` can `aligned` ask for less than the type needs.
    pub(super) fn align_typedef(&mut self, declared: &Declared) {
        let (specifiers, declarator, ty) = (
            declared.specifiers,
            &declared.written.declarator,
            declared.ty,
        );
        let align = match self.asked_alignment(
            [specifiers.attributes, declarator.attributes],
            ty,
            specifiers.span,
        ) {
            0 => self.natural_alignment(specifiers, declarator, ty),
            asked => asked,
        };
        if align != self.types().align(ty) {
            self.typedef_alignments.insert(declared.name.span, align);
        }
    }

    /// The greatest alignment that any of the attributes asks for, or 0.
    pub(super) fn asked_alignment(
        &mut self,
        lists: [List<Attribute>; 2],
        ty: TypeId,
        span: Span,
    ) -> u32 {
        let (ast, mut asked, mut has_alignas) = (self.ast, 0, false);
        for &attribute in lists.iter().flat_map(|&list| &ast[list]) {
            let bytes = match attribute {
                Attribute::Aligned(None) => USUAL_ALIGNMENT.into(),
                Attribute::Aligned(Some(value)) | Attribute::Alignas(TypeOrExpr::Expr(value)) => {
                    self.integer_constant(value, "an alignment").unwrap_or(0)
                }
                Attribute::Alignas(operand) => self.alignment_of(operand, span).unwrap_or(0).into(),
                _ => continue,
            };
            if !(0..=LARGEST_ALIGNMENT).contains(&bytes) || bytes.count_ones() > 1 {
                return self.invalid_alignment(ty, span);
            }
            asked = asked.max(bytes as u32);
            has_alignas |= matches!(attribute, Attribute::Alignas(_));
        }
        if has_alignas && asked != 0 && asked < self.types().align(ty) {
            return self.invalid_alignment(ty, span);
        }
        asked
    }

    fn invalid_alignment(&mut self, ty: TypeId, span: Span) -> u32 {
        self.report(errors::invalid_alignment(
            self.types().align(ty),
            LARGEST_ALIGNMENT,
            span,
        ));
        0
    }
}
