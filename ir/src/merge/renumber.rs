//! Gives all that a module refers to the numbers that it has in the merged module.

use cranelift_entity::{EntityRef, PrimaryMap};

use crate::debug::{self, Description, Length, Storage, TypeId};
use crate::site::SiteId;
use crate::{Function, FunctionId, GlobalId, Op, SignatureId, Target};

/// From a module's own numbers to the new ones.
pub(super) struct Numbers {
    pub functions: PrimaryMap<FunctionId, FunctionId>,
    pub globals: PrimaryMap<GlobalId, GlobalId>,
    pub signatures: PrimaryMap<SignatureId, SignatureId>,
    pub first_site: usize,
    pub first_type: usize,
}

impl Numbers {
    pub fn target(&self, target: Target) -> Target {
        match target {
            Target::Global(id) => Target::Global(self.globals[id]),
            Target::Function(id) => Target::Function(self.functions[id]),
            Target::Site(id) => Target::Site(self.site(id)),
        }
    }

    fn site(&self, id: SiteId) -> SiteId {
        SiteId::new(self.first_site + id.index())
    }

    pub fn apply_to_function(&self, function: &mut Function) {
        for node in function.nodes.values_mut() {
            self.apply_to_op(&mut node.op);
        }
        function.index_constants();
    }

    /// There is no arm for "all others", so that a new instruction cannot be forgotten.
    fn apply_to_op(&self, op: &mut Op) {
        use Op::*;
        match op {
            Global(id) => *id = self.globals[*id],
            Function(id) => *id = self.functions[*id],
            Site(site)
            | Check { site, .. }
            | Keep { site, .. }
            | Open { site, .. }
            | Narrow { site, .. } => *site = self.site(*site),
            Call { signature, .. } | VaArg { signature, .. } => {
                *signature = self.signatures[*signature]
            }
            Int(_) | Float(_) | Slot(_) | Frame | Parameter(_) | Alias(_) | Get(_) | Set(..) => {}
            Unary(..) | Binary(..) | Compare(..) | Select(..) | Atomic(..) | VaStart(_) => {}
            Load { .. } | Store { .. } | Copy { .. } | Fill { .. } => {}
            Outside { .. } | ObjectSize(..) | Close(_) | Widen { .. } => {}
            Note { .. } | Send { .. } | Receive { .. } => {}
        }
    }

    pub fn apply_to_description(&self, description: &mut Description) {
        (description.types.values_mut()).for_each(|ty| self.apply_to_type(ty));
        (description.globals.iter_mut()).for_each(|it| self.apply_to_variable(it));
        for function in description.functions.values_mut().flatten() {
            self.shift(&mut function.result);
            let locals = function.scopes.iter_mut().flat_map(|it| &mut it.variables);
            (locals.chain(&mut function.parameters)).for_each(|it| self.apply_to_variable(it));
            for mark in &mut function.marks {
                match mark {
                    debug::Mark::Declaration { variable, .. } => self.apply_to_variable(variable),
                    debug::Mark::Cast(ty) => self.shift(ty),
                    debug::Mark::Entry(_) | debug::Mark::Step(_) | debug::Mark::Return(..) => {}
                }
            }
        }
    }

    fn apply_to_variable(&self, variable: &mut debug::Variable) {
        self.shift(&mut variable.ty);
        if let Storage::Global(id) = &mut variable.storage {
            *id = self.globals[*id];
        }
    }

    fn apply_to_type(&self, ty: &mut debug::Type) {
        use debug::Type::*;
        match ty {
            Void | Number { .. } | Enum { .. } => {}
            Pointer(inner) | Typedef(_, inner) => self.shift(inner),
            Array(element, length) => {
                self.shift(element);
                if let Length::InSlot(function, _) = length {
                    *function = self.functions[*function];
                }
            }
            Record { fields, .. } => fields.iter_mut().for_each(|it| self.shift(&mut it.ty)),
            Function(result, parameters) => {
                (parameters.iter_mut().chain([result])).for_each(|it| self.shift(it))
            }
        }
    }

    fn shift(&self, ty: &mut TypeId) {
        *ty = TypeId::new(self.first_type + ty.index());
    }
}
