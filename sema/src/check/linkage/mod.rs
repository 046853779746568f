//! Functions and globals, which may be declared many times but defined once (C11 6.2.2, 6.9).
//!
//! Scopes say where a name can be seen; linkage says which declarations mean the same thing.
//! So beside the scopes there is one table for the whole file, and each new declaration is
//! merged with what that table already has.

mod builtin;
mod function;
mod global;

use atomc_diagnostics::Span;
use atomc_lexer::Symbol;
use atomc_parser::ast::{List, Name, Parameter};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use crate::errors;
use crate::scope::{Entity, NameSpace};
use crate::show::Show;
use crate::tree::{Data, FunctionId, GlobalId, Linkage};
use crate::types::TypeId;

#[derive(Debug, Default)]
pub(super) struct Linked {
    entities: FxHashMap<Symbol, Entity>,
    /// The built-ins that have been used. They are outside the file scope, so it can hide them.
    builtins: FxHashMap<Symbol, FunctionId>,
    /// By the index of the function.
    functions: Vec<Declarations>,
    initialized: FxHashSet<GlobalId>,

    /// Calls made after `int f();`, to be checked once the parameters are known.
    unchecked_calls: Vec<(FunctionId, Vec<TypeId>, Span)>,
}

/// What the declarations of one function add up to.
#[derive(Debug)]
struct Declarations {
    parameters: List<Parameter>,
    /// Whether any one gives the types of the parameters between its brackets.
    has_prototype: bool,
    /// Whether every one says `inline` and none says `extern` (C11 6.7.4).
    is_only_inline: bool,
    /// Its definition had an error, so that it would be a second one to call it undefined.
    has_failed_definition: bool,
}

impl Linked {
    pub fn parameters(&self, function: FunctionId) -> List<Parameter> {
        self.functions[function.as_u32() as usize].parameters
    }

    pub fn has_prototype(&self, function: FunctionId) -> bool {
        self.functions[function.as_u32() as usize].has_prototype
    }

    fn declarations(&mut self, function: FunctionId) -> &mut Declarations {
        &mut self.functions[function.as_u32() as usize]
    }
}

impl Checker<'_> {
    /// `extern` keeps the linkage of a visible declaration, if there is one (C11 6.2.2).
    fn inherited_linkage(&self, symbol: Symbol) -> Linkage {
        match self
            .scopes
            .find(symbol, NameSpace::Ordinary)
            .and_then(|it| self.linked_facts(it.entity))
        {
            Some((Linkage::Internal, ..)) => Linkage::Internal,
            _ => Linkage::External,
        }
    }

    /// The linkage, type and place of a function or global, and whether it is defined.
    fn linked_facts(&self, entity: Entity) -> Option<(Linkage, TypeId, Span, bool)> {
        match entity {
            Entity::Function(id) => {
                Some(&self.program[id]).map(|it| (it.linkage, it.ty, it.span, it.body.is_some()))
            }
            Entity::Global(id) => Some(&self.program[id])
                .filter(|it| it.linkage != Linkage::None)
                .map(|it| {
                    (
                        it.linkage,
                        it.ty,
                        it.span,
                        self.linked.initialized.contains(&id),
                    )
                }),
            _ => None,
        }
    }

    /// The entity that this declaration declares again. `Err` once a clash has been reported.
    fn earlier_declaration(
        &mut self,
        name: Name,
        ty: TypeId,
        linkage: Linkage,
        is_definition: bool,
    ) -> Result<Option<Entity>, ()> {
        let here = self.scopes.find_here(name.symbol, NameSpace::Ordinary);
        // An edition has no prototypes, but the parser has said so.
        let may_repeat = here.is_some_and(|it| match it.entity {
            Entity::Function(id) if self.program[id].body.is_none() => true,
            entity => self.rules.has_forward_declarations && self.linked_facts(entity).is_some(),
        });
        let earlier = self.linked.entities.get(&name.symbol).copied();
        if (may_repeat || self.require_free(name))
            && earlier.is_none_or(|earlier| {
                self.require_agreement(name, ty, linkage, is_definition, earlier)
            })
        {
            return Ok(earlier);
        }
        match earlier {
            Some(Entity::Function(id)) => self.linked.declarations(id).has_failed_definition = true,
            Some(Entity::Global(id)) => self.program.globals[id].data = Some(Data::default()),
            _ => {}
        }
        self.bind(name, Entity::Error);
        Err(())
    }

    fn require_agreement(
        &mut self,
        name: Name,
        ty: TypeId,
        linkage: Linkage,
        is_definition: bool,
        earlier: Entity,
    ) -> bool {
        let Some((first_linkage, first_type, first, is_defined)) = self.linked_facts(earlier)
        else {
            return true;
        };
        let (types, text) = (self.types(), self.name(name.symbol));
        let is_same_kind = types.signature(ty).is_some() == matches!(earlier, Entity::Function(_));
        let error = if is_definition && is_defined {
            errors::redefinition(&text, name.span, first)
        } else if (ty.is_error() || first_type.is_error()) && !is_same_kind {
            return false;
        } else if self.sources.is_built_in(first)
            && !(types.compatible(ty, first_type) && linkage == first_linkage)
        {
            errors::library_name_reused(&text, name.span, atomc_lexer::header_declaring(&text))
        } else if !types.compatible(ty, first_type) {
            let declaration = |ty| errors::shorten(&types.declaration(ty, &text, self.interner));
            errors::conflicting_types(
                &text,
                (name.span, declaration(ty)),
                (first, declaration(first_type)),
            )
        } else if linkage != first_linkage {
            errors::conflicting_linkage(&text, name.span, first, linkage == Linkage::Internal)
        } else {
            return true;
        };
        self.report(error);
        false
    }

    /// What can be settled only at the end of the file.
    pub(super) fn finish_linked_names(&mut self) {
        for id in self.program.globals.keys() {
            self.finish_global(id);
        }
        for id in self.program.functions.keys() {
            self.finish_function(id);
        }
        for (function, arguments, span) in std::mem::take(&mut self.linked.unchecked_calls) {
            self.check_earlier_call(function, &arguments, span);
        }
    }
}
