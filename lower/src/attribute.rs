//! What the attributes `constructor`, `destructor` and `weak` ask of the linker.

use atomc_ir::memory_map::CHECKED_PREFIX;
use atomc_ir::{FunctionDeclaration, FunctionId, Global, Linkage, Relocation, Role, Target};

use crate::Unit;
use crate::data::blank;

impl Unit<'_> {
    /// Comes after every use of a function has been lowered.
    pub(crate) fn apply_attributes(&mut self) {
        for (id, function) in self
            .program
            .functions
            .iter()
            .filter(|it| it.1.body.is_some())
        {
            let Some(lowered) = self.functions[id] else {
                continue;
            };
            let roles = [
                function.constructor.map(Role::Constructor),
                function.destructor.map(Role::Destructor),
            ];
            for role in roles.into_iter().flatten() {
                self.add_entry(lowered, role);
            }
            let is_exported =
                self.module.declarations.functions[lowered].linkage == Linkage::Export;
            if is_exported && self.is_replaceable(function.is_weak) {
                self.functions[id] = Some(self.weaken(lowered));
            }
        }
    }

    fn add_entry(&mut self, function: FunctionId, role: Role) {
        let address = Relocation {
            offset: 0,
            width: 8,
            target: Target::Function(function),
            addend: 0,
        };
        self.module.declarations.globals.push(Global {
            role,
            relocations: vec![address],
            ..blank(String::new(), Linkage::Local, 8, 8)
        });
    }

    /// Moves the body to a new function. The old one, which the code uses, becomes an import.
    fn weaken(&mut self, used: FunctionId) -> FunctionId {
        let functions = &mut self.module.declarations.functions;
        let weak = functions.push(FunctionDeclaration {
            linkage: Linkage::Weak,
            ..functions[used].clone()
        });
        functions[used].linkage = Linkage::Import;
        if self.options.checked {
            functions[used].name.insert_str(0, CHECKED_PREFIX);
        }
        self.module.bodies[weak] = self.module.bodies[used].take();
        weak
    }
}
