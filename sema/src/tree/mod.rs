//! The typed tree: what a program means, where the AST says what was written.
//!
//! Names are resolved, and an expression is either a [`Place`], which says where an object is,
//! or a [`Value`], which computes something. Every load, array decay, conversion and pointer
//! scaling is a node, so whoever reads this tree needs to know no rule of C. Operands are
//! evaluated in the order of their fields. Constant subexpressions are already folded.
//!
//! Nodes name each other by id, and `program[id]` or `program[list]` fetches them. A chain such
//! as `a + b + c + …` may be of any length: walk it with [`Program::left_spine`]. All other
//! nesting is bounded, so recursion is safe there.

mod declaration;
mod expression;
mod operator;
mod query;
mod reachability;
mod statement;
mod walk;

use std::ops::Index;

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use rustc_apfloat::ieee::Quad;
use smallvec::SmallVec;

use crate::layout::BitField;
use crate::list::{List, Pool};
use crate::types::Types;

pub use declaration::*;
pub use expression::*;
pub(crate) use reachability::Reachable;
pub use statement::*;

/// Declares an id type for each arena of [`Program`], and `program[id]`.
macro_rules! arenas {
    ($($id:ident => $arena:ident: $node:ty,)*) => {$(
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(u32);
        entity_impl!($id, stringify!($arena));

        impl Index<$id> for Program {
            type Output = $node;

            #[inline]
            fn index(&self, id: $id) -> &$node {
                &self.$arena[id]
            }
        }
    )*};
}

/// Declares `program[list]` for each pool of [`Program`].
macro_rules! pools {
    ($($pool:ident: $item:ty,)*) => {$(
        impl Index<List<$item>> for Program {
            type Output = [$item];

            #[inline]
            fn index(&self, list: List<$item>) -> &[$item] {
                &self.$pool[list]
            }
        }
    )*};
}

arenas! {
    FunctionId => functions: Function,
    GlobalId => globals: Global,
    LocalId => locals: Local,
    StringId => strings: Box<[u8]>,
    LongDoubleId => long_doubles: Quad,
    ValueId => values: Value,
    PlaceId => places: Place,
    UpdateId => updates: Update,
    StatementId => statements: Statement,
}

pools! {
    value_lists: ValueId,
    statement_lists: StatementId,
    local_lists: LocalId,
    arms: Arm,
    cases: Case,
    stores: Store,
}

/// One translation unit.
#[derive(Debug, Default)]
pub struct Program {
    pub types: Types,
    /// Every function that is declared, defined or built in; most of a header's are never used.
    pub functions: PrimaryMap<FunctionId, Function>,
    /// Every object that lives as long as the program, `static` locals included.
    pub globals: PrimaryMap<GlobalId, Global>,
    pub locals: PrimaryMap<LocalId, Local>,
    /// The bytes of each string literal, with its terminator.
    pub strings: PrimaryMap<StringId, Box<[u8]>>,
    pub(crate) long_doubles: PrimaryMap<LongDoubleId, Quad>,
    pub(crate) values: PrimaryMap<ValueId, Value>,
    pub(crate) places: PrimaryMap<PlaceId, Place>,
    pub(crate) updates: PrimaryMap<UpdateId, Update>,
    pub(crate) statements: PrimaryMap<StatementId, Statement>,
    pub(crate) value_lists: Pool<ValueId>,
    pub(crate) statement_lists: Pool<StatementId>,
    pub(crate) local_lists: Pool<LocalId>,
    pub(crate) arms: Pool<Arm>,
    pub(crate) cases: Pool<Case>,
    pub(crate) stores: Pool<Store>,
    /// What each folded constant in a function was before, in the order of the ids.
    pub(crate) folded: Vec<(ValueId, ValueKind)>,
    /// Those of them in which signed arithmetic overflowed, each with the operation that did first.
    pub(crate) overflows: Vec<(ValueId, ValueId)>,
    pub(crate) has_statement_expressions: bool,
    /// Whether control can get to the start of each statement.
    pub(crate) reachable: SecondaryMap<StatementId, Reachable>,
}

impl Program {
    /// Every value of every function, in no useful order.
    pub fn all_values(&self) -> impl Iterator<Item = &Value> {
        self.values.values()
    }

    /// The value as it was before it was folded to a constant, if it was.
    pub fn unfolded(&self, id: ValueId) -> ValueKind {
        let found = self.folded.binary_search_by_key(&id, |&(folded, _)| folded);
        found.map_or(self[id].kind, |index| self.folded[index].1)
    }

    /// The signed `+`, `-` or `*` that overflowed while this constant was folded, if one did.
    pub fn overflow_in(&self, id: ValueId) -> Option<ValueId> {
        let found = self.overflows.binary_search_by_key(&id, |&(it, _)| it);
        found.ok().map(|index| self.overflows[index].1)
    }

    /// Follows first operands down through `Binary` and `Convert` nodes. Returns the value at
    /// the bottom, which is neither, and the nodes above it from the innermost to `top`.
    pub fn left_spine(
        &self,
        top: ValueId,
    ) -> (ValueId, impl DoubleEndedIterator<Item = ValueId> + use<>) {
        let mut spine = SmallVec::<[ValueId; 8]>::new();
        let mut bottom = top;
        while let ValueKind::Binary(_, first, _) | ValueKind::Convert(_, first) = self[bottom].kind
        {
            spine.push(bottom);
            bottom = first;
        }
        (bottom, spine.into_iter().rev())
    }

    /// The variable, literal or pointer access of which `place` is an element or a field.
    pub fn whole_object(&self, mut place: PlaceId) -> PlaceId {
        while let PlaceKind::Element { array: whole, .. }
        | PlaceKind::Member { record: whole, .. } = self[place].kind
        {
            place = whole;
        }
        place
    }

    /// The position of the bits, if `place` is a bit-field.
    pub fn bit_field(&self, place: PlaceId) -> Option<BitField> {
        match self[place].kind {
            PlaceKind::Member { field, .. } => self.types[field].bits,
            _ => None,
        }
    }
}
