//! The checker: one walk over the AST that builds the typed tree.
//!
//! C lets a name be used only after its declaration, so one pass in source order is enough.
//! Each function here takes a piece of syntax, checks its parts first, applies the rule for the
//! whole, and returns a typed node. After a mistake it returns a node of the error type, about
//! which no later rule complains: one mistake gives one message.

mod address;
mod assignment;
mod call;
mod cast;
mod condition;
mod convert;
mod declaration;
mod declarator;
mod element;
mod enumeration;
mod expression;
mod field;
mod function;
mod generic;
mod indexing;
mod initializer;
mod intrinsic;
mod jump;
mod linkage;
mod literal;
mod member;
mod mismatch;
mod naming;
mod operator;
mod parameter;
mod plan;
mod record;
mod remedy;
mod show;
mod size;
mod specifier;
mod statement;
mod switch;
mod unknown;

use atomc_diagnostics::{Diagnostic, Diagnostics, SourceMap, Span};
use atomc_lexer::{Dialect, Interner, Symbol};
use atomc_parser::ast::{Ast, Item};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::index::Index;
use crate::lints::{Flow, OpenEnds};
use crate::scope::Scopes;
use crate::tree::{Place, PlaceId, PlaceKind, Program, Value, ValueId, ValueKind};
use crate::types::{FieldId, RecordId, TypeId, Types};
use crate::{Analysis, Options, errors};

pub(crate) use convert::Destination;
pub(crate) use expression::Operand;

pub(crate) struct Checker<'a> {
    pub ast: &'a Ast,
    pub sources: &'a SourceMap,
    pub interner: &'a Interner,
    pub dialect: Dialect,
    pub program: Program,
    pub flow: Flow,
    pub open_ends: OpenEnds,
    /// Above zero in an operand that never runs, such as that of `sizeof`.
    pub unevaluated: u32,
    pub function: function::FunctionState,
    options: Options,
    diagnostics: &'a mut Diagnostics,
    scopes: Scopes,
    linked: linkage::Linked,
    unknown: unknown::Unknown,
    /// The field that has this name, or the anonymous member that contains it.
    fields: FxHashMap<(RecordId, Symbol), FieldId>,
    /// The `void` functions that return a value, and so most likely have the wrong type.
    wrongly_void: FxHashSet<Symbol>,
    /// The records whose closing brace has not been reached.
    open_records: Vec<RecordId>,
    /// Assignments to the hidden lengths of arrays, which the current declarator has to run.
    lengths: Vec<ValueId>,
    is_in_prototype: bool,
    is_in_static_initializer: bool,
    index: Option<Index>,
}

impl<'a> Checker<'a> {
    pub fn new(
        ast: &'a Ast,
        sources: &'a SourceMap,
        interner: &'a Interner,
        options: Options,
        diagnostics: &'a mut Diagnostics,
    ) -> Checker<'a> {
        let mut program = Program::default();
        if options.keep_bodies {
            // Room that is never touched costs nothing, whereas growing would copy.
            program.values.reserve(ast.expressions.len());
            program.places.reserve(ast.expressions.len());
            program.statements.reserve(ast.statements.len());
        }
        Checker {
            ast,
            sources,
            interner,
            dialect: options.dialect,
            program,
            flow: Flow::default(),
            open_ends: OpenEnds::default(),
            unevaluated: 0,
            function: function::FunctionState::default(),
            options,
            diagnostics,
            scopes: Scopes::new(interner.count()),
            linked: linkage::Linked::default(),
            unknown: unknown::Unknown::default(),
            fields: FxHashMap::default(),
            wrongly_void: FxHashSet::default(),
            open_records: Vec::new(),
            lengths: Vec::new(),
            is_in_prototype: false,
            is_in_static_initializer: false,
            index: options.index.then(Index::default),
        }
    }

    pub fn unit(mut self) -> Analysis {
        for &item in &self.ast.items {
            match item {
                Item::Declaration(id) => self.declaration(id),
                Item::Function(id) => self.function_definition(id),
                Item::StaticAssert(id) => self.static_assert(id),
            }
            self.flow.inexact.clear();
            if !self.options.keep_bodies {
                self.program.forget_bodies();
            }
        }
        self.finish_linked_names();
        self.lint_open_ends();
        Analysis {
            index: self.index,
            program: self.program,
            file_scope: self.scopes.here().collect(),
            dialect: self.dialect,
            options: self.options,
            has_errors: self.diagnostics.has_errors() || self.ast.damaged,
            is_damaged: self.ast.damaged,
        }
    }

    pub fn types(&self) -> &Types {
        &self.program.types
    }

    pub fn type_of(&self, value: ValueId) -> TypeId {
        self.program[value].ty
    }

    #[inline]
    fn add_value(&mut self, kind: ValueKind, ty: TypeId, span: Span) -> ValueId {
        self.program.values.push(Value { kind, ty, span })
    }

    #[inline]
    fn add_place(&mut self, kind: PlaceKind, ty: TypeId, span: Span) -> PlaceId {
        self.program.places.push(Place { kind, ty, span })
    }

    /// Stands for an expression whose mistake has been reported.
    #[cold]
    fn error_value(&mut self, span: Span) -> ValueId {
        self.function.has_errors = true;
        self.add_value(ValueKind::Error, TypeId::ERROR, span)
    }

    #[cold]
    fn report(&mut self, error: Diagnostic) {
        self.function.has_errors = true;
        self.diagnostics.push(error);
    }

    #[cold]
    fn fail(&mut self, error: Diagnostic) -> ValueId {
        let span = error.span();
        self.report(error);
        self.error_value(span)
    }

    #[cold]
    fn fail_type(&mut self, error: Diagnostic) -> TypeId {
        self.report(error);
        TypeId::ERROR
    }

    /// Code that never runs gets no warning, nor does code that the parser had to guess at.
    #[cold]
    pub fn warn(&mut self, warning: Diagnostic) {
        if self.unevaluated == 0 && !self.function.is_damaged {
            self.diagnostics.push(warning);
        }
    }

    /// Reports what ISO C forbids but the default dialect lets pass.
    #[cold]
    fn tolerate(&mut self, warning: Diagnostic) {
        match self.dialect {
            Dialect::Iso => self.report(errors::forbidden_by_iso(warning)),
            Dialect::Full => self.warn(warning),
            _ => {}
        }
    }

    fn without_evaluating<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        self.unevaluated += 1;
        let result = check(self);
        self.unevaluated -= 1;
        result
    }
}
