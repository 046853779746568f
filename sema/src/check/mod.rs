//! The checker: one walk over the AST that builds the typed tree.
//!
//! C lets a name be used only after its declaration, so one pass in source order is enough.
//! Each function here takes a piece of syntax, checks its parts first, applies the rule for the
//! whole, and returns a typed node. After a mistake it returns a node of the error type, about
//! which no later rule complains: one mistake gives one message.

// What every program needs.
mod convert;
mod declaration;
mod expression;
mod function;
mod operator;
mod postfix;
mod statement;

// One part of the language each.
mod address;
mod atomic;
mod attribute;
mod cast;
mod condition;
mod constant;
mod declarator;
mod enumeration;
mod field;
mod generic;
mod gnu_builtin;
mod gnu_expression;
mod initializer;
mod intrinsic;
mod jump;
mod linkage;
mod literal;
mod member;
mod old_style;
mod parameter;
mod pointer;
mod record;
mod size;
mod specifier;
mod storage;
mod switch;
mod update;

// Only after a mistake.
mod diagnose;

use atomc_diagnostics::{Diagnostic, Diagnostics, SourceMap, Span};
use atomc_lexer::{Interner, Symbol};
use atomc_parser::ast::{Ast, Item};
use rustc_hash::FxHashMap;

use crate::annotations::Annotations;
use crate::rules::Rules;
use crate::scope::Scopes;
use crate::tree::{
    GlobalId, Operand, Place, PlaceId, PlaceKind, Program, Value, ValueId, ValueKind,
};
use crate::types::{FieldId, RecordId, TypeId};
use crate::{Analysis, Options};
use convert::Destination;

pub(crate) struct Checker<'a> {
    ast: &'a Ast,
    sources: &'a SourceMap,
    interner: &'a Interner,
    /// What the chosen edition of AtomC, or C, allows.
    rules: Rules,
    /// See [`Options::common`].
    common: bool,
    diagnostics: &'a mut Diagnostics,
    /// The typed tree so far.
    program: Program,
    /// Which typed node belongs to which syntax. The warnings and the editor read it later.
    annotations: Annotations,
    scopes: Scopes,
    function: function::FunctionState,
    /// The functions and globals, which may be declared more than once.
    linked: linkage::Linked,
    /// Keeps one mistake from being reported twice.
    reported: diagnose::Reported,
    /// Above zero in an operand that never runs, such as that of `sizeof`.
    unevaluated: u32,
    /// The field that has this name, or the anonymous member that contains it.
    fields: FxHashMap<(RecordId, Symbol), FieldId>,
    /// The records whose closing brace has not been reached.
    open_records: Vec<RecordId>,
    /// Assignments to the hidden lengths of arrays, which the current declarator has to run.
    lengths: Vec<ValueId>,
    /// The values at each offset of the `const` globals, and whether they are `constexpr`.
    constants: FxHashMap<(GlobalId, u64), (ValueId, bool)>,
    /// The alignments that attributes have given to `typedef`s, by where those are declared.
    typedef_alignments: FxHashMap<Span, u32>,
    /// The initial value of an `auto`, which had to be checked before its variable was declared.
    inferred: Option<ValueId>,
    is_in_prototype: bool,
    /// The type of the static variable whose initialiser is being checked.
    static_object: Option<TypeId>,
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
        program.types.choose_processor(options.processor);

        // Room that is never touched costs nothing, whereas growing would copy.
        program.values.reserve(ast.expressions.len());
        program.places.reserve(ast.expressions.len());
        program.statements.reserve(ast.statements.len());
        Checker {
            ast,
            sources,
            interner,
            common: options.common,
            rules: Rules::of(options.dialect, ast.standard),
            diagnostics,
            program,
            annotations: Annotations::new(ast, options.index),
            scopes: Scopes::new(interner.count()),
            function: Default::default(),
            linked: Default::default(),
            reported: Default::default(),
            unevaluated: 0,
            fields: FxHashMap::default(),
            open_records: Vec::new(),
            lengths: Vec::new(),
            constants: FxHashMap::default(),
            typedef_alignments: FxHashMap::default(),
            inferred: None,
            is_in_prototype: false,
            static_object: None,
        }
    }

    pub fn unit(mut self) -> (Analysis, Annotations) {
        for &item in &self.ast.items {
            match item {
                Item::Declaration(id) => self.declaration(id),
                Item::Function(id) => self.function_definition(id),
                Item::StaticAssert(id) => self.static_assert(id),
            }
        }
        self.finish_linked_names();
        let analysis = Analysis {
            index: None,
            program: self.program,
            file_scope: self.scopes.here().collect(),
            rules: self.rules,
            has_errors: self.diagnostics.has_errors() || self.ast.damaged,
            is_damaged: self.ast.damaged,
        };
        (analysis, self.annotations)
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
}
