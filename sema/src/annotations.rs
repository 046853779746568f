//! What the checker found out about the syntax tree, in tables beside it.
//!
//! The typed tree keeps only what the program means. The warnings and the editor's index also
//! need to know how that was written, and these tables lead from one tree to the other.

use atomc_diagnostics::Span;
use atomc_parser::ast::{self, Ast, ExprId};
use cranelift_entity::SecondaryMap;

use crate::scope::Binding;
use crate::tree::{FunctionId, Operand, ValueId};
use crate::types::{FieldId, RecordId, TypeId};

#[derive(Debug)]
pub(crate) struct Annotations {
    pub expressions: SecondaryMap<ExprId, Option<Meaning>>,
    /// Each value that is stored, passed or returned as another type, with that type.
    pub conversions: Vec<(ValueId, TypeId)>,
    pub functions: Vec<CheckedFunction>,
    /// Where each label starts that `&&` is applied to.
    pub addressed_labels: rustc_hash::FxHashSet<u32>,
    /// Kept only on request, as only an editor needs it.
    pub names: Option<Names>,
}

/// An expression before it is converted to the type that its context wants.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Meaning {
    pub operand: Operand,
    /// False in an operand that never runs, such as that of `sizeof`.
    pub is_evaluated: bool,
}

/// A function definition in both trees.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CheckedFunction {
    pub written: ast::FunctionId,
    pub id: FunctionId,
    pub has_errors: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Names {
    /// The bindings of the scopes that have been closed, each with its scope's last token.
    pub bindings: Vec<(Binding, Span)>,
    pub uses: Vec<(Span, Binding)>,
    /// Each name that was looked for in a record, and the field that it found.
    pub fields: Vec<(Span, RecordId, Option<FieldId>)>,
}

impl Annotations {
    pub fn new(ast: &Ast, keeps_names: bool) -> Annotations {
        let mut expressions = SecondaryMap::new();
        expressions.resize(ast.expressions.len());
        Annotations {
            expressions,
            conversions: Vec::new(),
            functions: Vec::new(),
            addressed_labels: Default::default(),
            names: keeps_names.then(Names::default),
        }
    }

    #[inline]
    pub fn add_use(&mut self, span: Span, binding: Binding) {
        if let Some(names) = &mut self.names {
            names.uses.push((span, binding));
        }
    }

    pub fn add_field_use(&mut self, span: Span, record: RecordId, field: Option<FieldId>) {
        if let Some(names) = &mut self.names {
            names.fields.push((span, record, field));
        }
    }

    pub fn add_scope(&mut self, bindings: impl Iterator<Item = Binding>, end: Span) {
        if let Some(names) = &mut self.names {
            names.bindings.extend(bindings.map(|it| (it, end)));
        }
    }
}
