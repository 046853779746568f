//! The symbol table: what each name means at this point of the program.
//!
//! Bindings form a stack, and a scope is a stretch at its top. A second table, indexed by
//! symbol, points at each name's innermost binding, and every binding remembers the one that it
//! hides. A lookup is one array access however deep the scopes nest, and leaving a scope
//! uncovers the outer names again.

use atomc_diagnostics::Span;
use atomc_lexer::Symbol;

use crate::tree::{FunctionId, GlobalId, LocalId};
use crate::types::TypeId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Entity {
    /// A name whose declaration had an error. Its uses are not checked.
    Error,
    Local(LocalId),
    Global(GlobalId),
    Function(FunctionId),
    /// A parameter of a prototype, which has a type but no storage.
    Parameter(TypeId),
    Typedef(TypeId),
    /// The value, extended to 64 bits, and its type.
    Enumerator(i64, TypeId),
    /// The name of a struct, union or enum.
    Tag(TypeId),
}

/// C keeps tags apart from other names (C11 6.2.3); AtomC does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameSpace {
    Ordinary,
    Tags,
}

#[derive(Clone, Copy, Debug)]
pub struct Binding {
    pub symbol: Symbol,
    pub space: NameSpace,
    pub entity: Entity,
    pub span: Span,
}

/// A position in the stack of bindings, counted from 1 so that 0 can mean none.
type Position = u32;

#[derive(Debug)]
pub(crate) struct Scopes {
    innermost: Vec<[Position; 2]>,
    /// Each with the binding that it hides.
    bindings: Vec<(Binding, Position)>,
    /// Where each open scope begins. The file scope has no entry.
    starts: Vec<usize>,
}

impl Scopes {
    pub fn new(symbol_count: usize) -> Scopes {
        Scopes {
            innermost: vec![[0; 2]; symbol_count],
            bindings: Vec::new(),
            starts: Vec::new(),
        }
    }

    pub fn open(&mut self) {
        self.starts.push(self.bindings.len());
    }

    pub fn close(&mut self) {
        let start = self.starts.pop().unwrap_or(0);
        for (binding, hidden) in self.bindings.drain(start..).rev() {
            self.innermost[binding.symbol.index()][binding.space as usize] = hidden;
        }
    }

    pub fn is_file_scope(&self) -> bool {
        self.starts.is_empty()
    }

    pub fn bind(&mut self, binding: Binding) {
        let innermost = &mut self.innermost[binding.symbol.index()][binding.space as usize];
        self.bindings.push((binding, *innermost));
        *innermost = self.bindings.len() as Position;
    }

    #[inline]
    pub fn find(&self, symbol: Symbol, space: NameSpace) -> Option<&Binding> {
        let position = self.innermost[symbol.index()][space as usize] as usize;
        Some(&self.bindings.get(position.wrapping_sub(1))?.0)
    }

    /// Like [`Scopes::find`], but looks only in the innermost scope.
    pub fn find_here(&self, symbol: Symbol, space: NameSpace) -> Option<&Binding> {
        let position = self.innermost[symbol.index()][space as usize] as usize;
        self.find(symbol, space).filter(|_| position > self.start())
    }

    /// The bindings of the innermost scope, oldest first.
    pub fn here(&self) -> impl Iterator<Item = Binding> {
        self.bindings[self.start()..]
            .iter()
            .map(|&(binding, _)| binding)
    }

    /// The bindings of all open scopes, newest first.
    pub fn visible(&self) -> impl Iterator<Item = &Binding> {
        self.bindings.iter().rev().map(|(binding, _)| binding)
    }

    fn start(&self) -> usize {
        self.starts.last().copied().unwrap_or(0)
    }
}
