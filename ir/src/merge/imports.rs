//! What a module needs from outside.

use cranelift_entity::SecondaryMap;

use crate::{FunctionId, Linkage, Module, Op, Target};

impl Module {
    /// The names of the imports that its data or its exports lead to. A header's inline functions
    /// often name others, which the program need not have.
    pub fn used_imports(&self) -> Vec<&str> {
        let (functions, globals) = (&self.declarations.functions, &self.declarations.globals);
        let is_export =
            |id: &FunctionId| matches!(functions[*id].linkage, Linkage::Export | Linkage::Weak);
        let mut pending = Vec::from_iter(functions.keys().filter(is_export).map(Target::Function));
        pending.extend(
            globals
                .values()
                .flat_map(|it| &it.relocations)
                .map(|it| it.target),
        );
        let (mut seen_functions, mut seen_globals) = (SecondaryMap::new(), SecondaryMap::new());
        let mut names = Vec::new();
        while let Some(target) = pending.pop() {
            let (name, linkage, is_seen, body) = match target {
                Target::Function(id) => {
                    let (it, body) = (&functions[id], self.bodies[id].as_ref());
                    (&it.name, it.linkage, &mut seen_functions[id], body)
                }
                Target::Global(id) => (
                    &globals[id].name,
                    globals[id].linkage,
                    &mut seen_globals[id],
                    None,
                ),
                Target::Site(_) => continue,
            };
            if std::mem::replace(is_seen, true) {
                continue;
            }
            names.extend((linkage == Linkage::Import).then_some(name.as_str()));
            for node in body.iter().flat_map(|body| body.nodes.values()) {
                match node.op {
                    Op::Function(id) => pending.push(Target::Function(id)),
                    Op::Global(id) => pending.push(Target::Global(id)),
                    _ => {}
                }
            }
        }
        names
    }
}
