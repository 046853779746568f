//! The abstract syntax tree: what was written, before anything is known of what it means.
//!
//! Nodes live in vectors and name each other by 32-bit ids, so a tree costs a handful of
//! allocations and is freed without recursion. Index the [`Ast`] with an id to get the node
//! (`ast[id]`), or with a [`List`] to get a slice (`&ast[list]`).
//!
//! Later phases may rely on these:
//!
//! - **Depth.** No path from the root has more than [`MAX_HEIGHT`] nodes, not counting the left
//!   operands of [`ExprKind::Binary`]. `1 + 1 + … + 1` may be any length, so walk those with
//!   [`Ast::left_spine`]; plain recursion is safe for all else.
//! - **Errors.** An `Error` node or a `damaged` flag means that a mistake there has been reported
//!   already, and that nothing more should be said about it.

mod declaration;
mod expression;
mod marking;
mod operator;
mod statement;

use std::ops::Index;

use atomc_diagnostics::{SourceMap, Span};
use atomc_lexer::{Standard, Symbol};
use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::FxHashSet;

pub use crate::list::List;
use crate::list::Pool;
pub use declaration::*;
pub use expression::*;
pub(crate) use marking::Owner;
pub use operator::*;
pub use statement::*;

/// How deep brackets, blocks, statements and chains of prefix operators may nest.
pub const MAX_NESTING: u32 = 256;

/// The most nodes on a path from the root. A level of `1 + (…)` takes two.
pub const MAX_HEIGHT: u32 = 600;

/// An identifier where it was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Name {
    pub symbol: Symbol,
    pub span: Span,
}

/// What may stand at file level.
#[derive(Clone, Copy, Debug)]
pub enum Item {
    Declaration(DeclarationId),
    Function(FunctionId),
    StaticAssert(StaticAssertId),
}

/// A kind of node that is named by an id.
pub(crate) trait Node {
    type Id;
    fn add_to(self, ast: &mut Ast) -> Self::Id;
}

/// A kind of node that is kept in lists.
pub(crate) trait Element: Sized {
    fn pool(ast: &mut Ast) -> &mut Pool<Self>;
}

/// Declares the tree's vectors, each with its id type and its way of being indexed.
macro_rules! arenas {
    (nodes { $($arena:ident: $id:ident => $node:ty,)* } lists { $($pool:ident: $element:ty,)* }) => {
        /// One parsed source file, with all that it includes.
        #[derive(Debug, Default)]
        pub struct Ast {
            pub items: Vec<Item>,
            /// Names whose declaration may have been lost to a syntax error. It would be a
            /// second error for one mistake to call them undeclared.
            pub lost_names: FxHashSet<Symbol>,
            /// The macros that the program defined, for "did you mean".
            pub macros: Vec<Symbol>,
            pub standard: Standard,
            /// Whether the file had a syntax error anywhere.
            pub damaged: bool,
            $(pub $arena: PrimaryMap<$id, $node>,)*
            $(pub(crate) $pool: Pool<$element>,)*
        }

        /// How many nodes of each kind a tree had at some moment.
        #[derive(Clone, Copy)]
        pub(crate) struct Sizes {
            items: usize,
            $($arena: usize,)*
            $($pool: usize,)*
        }

        impl Ast {
            pub(crate) fn sizes(&self) -> Sizes {
                Sizes {
                    items: self.items.len(),
                    $($arena: self.$arena.len(),)*
                    $($pool: self.$pool.all().len(),)*
                }
            }

            /// Forgets the nodes that were added since.
            pub(crate) fn truncate(&mut self, sizes: Sizes) {
                self.items.truncate(sizes.items);
                $(
                    let mut nodes = Vec::from(std::mem::take(&mut self.$arena));
                    nodes.truncate(sizes.$arena);
                    self.$arena = nodes.into();
                )*
                $(self.$pool.truncate(sizes.$pool);)*
            }
        }

        $(
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            pub struct $id(u32);
            entity_impl!($id);

            impl Node for $node {
                type Id = $id;
                #[inline]
                fn add_to(self, ast: &mut Ast) -> $id {
                    ast.$arena.push(self)
                }
            }

            impl Index<$id> for Ast {
                type Output = $node;
                #[inline]
                fn index(&self, id: $id) -> &$node {
                    &self.$arena[id]
                }
            }
        )*

        $(
            impl Element for $element {
                #[inline]
                fn pool(ast: &mut Ast) -> &mut Pool<$element> {
                    &mut ast.$pool
                }
            }

            impl Index<List<$element>> for Ast {
                type Output = [$element];
                #[inline]
                fn index(&self, list: List<$element>) -> &[$element] {
                    &self.$pool[list]
                }
            }
        )*
    };
}

arenas! {
    nodes {
        expressions: ExprId => Expr,
        selectors: SelectorId => Selector,
        statements: StmtId => Stmt,
        for_headers: ForHeaderId => ForHeader,
        declarations: DeclarationId => Declaration,
        functions: FunctionId => Function,
        static_asserts: StaticAssertId => StaticAssert,
        records: RecordId => Record,
        enums: EnumId => Enum,
        type_names: TypeNameId => TypeName,
        initializer_lists: InitializerListId => InitializerList,
    }
    lists {
        arguments: ExprId,
        associations: Association,
        block_items: StmtId,
        if_arms: IfArm,
        labels: Label,
        init_declarators: InitDeclarator,
        derivations: Derivation,
        parameters: Parameter,
        members: Member,
        field_declarators: FieldDeclarator,
        enumerators: Enumerator,
        attributes: Attribute,
        initializer_items: InitializerItem,
        designators: Designator,
    }
}

impl Ast {
    pub(crate) fn add<T: Node>(&mut self, node: T) -> T::Id {
        node.add_to(self)
    }

    /// Leaves only what the user wrote, without the declarations of the built-in headers.
    pub fn drop_built_in_items(&mut self, sources: &SourceMap) {
        self.items.retain(|&item| {
            !sources.is_built_in(match item {
                Item::Declaration(id) => self.declarations[id].span,
                Item::Function(id) => self.functions[id].span,
                Item::StaticAssert(id) => self.static_asserts[id].span,
            })
        });
    }

    pub(crate) fn add_list<T: Element>(
        &mut self,
        elements: impl IntoIterator<Item = T>,
    ) -> List<T> {
        T::pool(self).add(elements)
    }
}
