//! Where each name is defined and used: what an editor asks about.
//!
//! The [`Index`] is built from the finished trees and the names that the checker resolved. Errors
//! do not stop that, so it is as complete for a half-typed program as the syntax tree is.

mod build;

use atomc_diagnostics::Span;
use atomc_lexer::Symbol;
use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Analysis;
use crate::tree::{Builtin, FunctionId, GlobalId, Linkage};
use crate::types::{FieldId, RecordId, TypeId, Types};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DefinitionId(u32);
entity_impl!(DefinitionId, "definition");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Function,
    /// A variable of the file scope.
    Global,
    /// A variable of a block, `static` or not.
    Local,
    Parameter,
    Field,
    Typedef,
    Enumerator(i128),
    /// The name of a struct, union or enum.
    Tag,
    Label,
    Builtin(Builtin),
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Symbol,
    pub kind: Kind,
    /// [`Types::declaration`] gives it as text.
    pub ty: TypeId,
    /// The name in the definition, or else in the first declaration. Nowhere for a built-in.
    pub span: Span,
    /// All of a function definition, or of a struct, union or enum with a body; else `span`.
    pub extent: Span,
    /// The offset at which its block ends; `None` in the file scope.
    pub scope_end: Option<u32>,
    /// For a function, each parameter's name.
    pub parameters: Vec<Option<Symbol>>,
    key: Key,
}

/// What a name has to do with the other files of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Private,
    /// Defined here, for any file to use.
    Exported,
    /// Only declared here.
    Imported,
}

/// A place where a name is written.
#[derive(Clone, Copy, Debug)]
pub struct Occurrence {
    pub span: Span,
    pub definition: DefinitionId,
    pub is_declaration: bool,
}

/// What tells one definition from another. Things that can be declared twice have an id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Key {
    Function(FunctionId),
    Global(GlobalId),
    Field(FieldId),
    Tag(TypeId),
    DeclaredAt(Span),
}

#[derive(Debug, Default)]
pub struct Index {
    pub definitions: PrimaryMap<DefinitionId, Definition>,
    /// Every declaration and use.
    pub occurrences: Vec<Occurrence>,
    /// Each `.` and `->`, with the record on its left.
    pub accesses: Vec<(Span, RecordId)>,
    by_key: FxHashMap<Key, DefinitionId>,
}

impl Index {
    /// The names that can be used at `offset` in the main file, innermost first, each once.
    /// Fields and labels are left out.
    pub fn visible_at(&self, offset: u32) -> impl Iterator<Item = (DefinitionId, &Definition)> {
        let mut seen = FxHashSet::default();
        let is_in_block = move |(_, it): &(_, &Definition)| {
            it.scope_end
                .is_some_and(|end| (it.span.end..=end).contains(&offset))
        };
        let in_blocks = self.definitions.iter().rev().filter(is_in_block);
        let in_file = self
            .definitions
            .iter()
            .filter(|(_, it)| it.scope_end.is_none());
        in_blocks
            .chain(in_file)
            .filter(|(_, it)| !matches!(it.kind, Kind::Field | Kind::Label))
            .filter(move |(_, it)| seen.insert((it.name, it.kind == Kind::Tag)))
    }

    /// The fields that can follow a `.`, those of anonymous members included.
    pub fn fields(&self, types: &Types, record: RecordId) -> Vec<&Definition> {
        let fields = types.named_fields(record).into_iter();
        fields
            .filter_map(|field| self.by_key.get(&Key::Field(field)))
            .map(|&id| &self.definitions[id])
            .collect()
    }
}

impl Analysis {
    pub fn reach(&self, id: DefinitionId) -> Reach {
        let program = &self.program;
        let (linkage, is_defined) = match self.index.as_ref().map(|it| it.definitions[id].key) {
            Some(Key::Function(id)) if program[id].builtin.is_none() => {
                (program[id].linkage, program[id].body.is_some())
            }
            Some(Key::Global(id)) => (program[id].linkage, program[id].data.is_some()),
            _ => return Reach::Private,
        };
        match (linkage, is_defined) {
            (Linkage::External, true) => Reach::Exported,
            (Linkage::External, false) => Reach::Imported,
            _ => Reach::Private,
        }
    }
}
