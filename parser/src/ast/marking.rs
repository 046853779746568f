//! Visiting every declarator of a finished tree, wherever it stands.

use super::{Ast, Declarator, Member, Specifiers};

/// What a declarator is part of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Owner {
    Definition,
    /// A declaration, a field, a parameter or a type name, in which it is the first.
    First,
    /// It follows a comma.
    Later,
}

impl Ast {
    /// Marks as damaged each declarator for which `is_damaged` says so.
    pub(crate) fn mark_declarators(
        &mut self,
        mut is_damaged: impl FnMut(&Ast, Owner, &Specifiers, &Declarator) -> bool,
    ) {
        let nth = |index| {
            if index == 0 {
                Owner::First
            } else {
                Owner::Later
            }
        };
        for id in self.functions.keys() {
            let it = self[id];
            self.functions[id].declarator.damaged |=
                is_damaged(self, Owner::Definition, &it.specifiers, &it.declarator);
        }
        for id in self.type_names.keys() {
            let it = self[id];
            self.type_names[id].declarator.damaged |=
                is_damaged(self, Owner::First, &it.specifiers, &it.declarator);
        }
        for index in 0..self.parameters.all().len() {
            let it = self.parameters.all()[index];
            self.parameters.all_mut()[index].declarator.damaged |=
                is_damaged(self, Owner::First, &it.specifiers, &it.declarator);
        }
        for id in self.declarations.keys() {
            let (specifiers, list) = (self[id].specifiers, self[id].declarators);
            for index in 0..list.len() {
                self.init_declarators[list][index].declarator.damaged |=
                    is_damaged(self, nth(index), &specifiers, &self[list][index].declarator);
            }
        }
        for member in 0..self.members.all().len() {
            if let Member::Fields {
                specifiers,
                declarators: list,
                ..
            } = self.members.all()[member]
            {
                for index in 0..list.len() {
                    self.field_declarators[list][index].declarator.damaged |=
                        is_damaged(self, nth(index), &specifiers, &self[list][index].declarator);
                }
            }
        }
    }

    pub(crate) fn all_specifiers(&mut self) -> impl Iterator<Item = &mut Specifiers> {
        let fields = self.members.all_mut().iter_mut().filter_map(|it| match it {
            Member::Fields { specifiers, .. } => Some(specifiers),
            Member::StaticAssert(_) => None,
        });
        fields
            .chain(self.functions.values_mut().map(|it| &mut it.specifiers))
            .chain(self.declarations.values_mut().map(|it| &mut it.specifiers))
            .chain(self.type_names.values_mut().map(|it| &mut it.specifiers))
            .chain(
                self.parameters
                    .all_mut()
                    .iter_mut()
                    .map(|it| &mut it.specifiers),
            )
    }
}
