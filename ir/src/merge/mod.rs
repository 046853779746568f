//! Joins the modules of several files into one, so that the optimiser sees the whole program.
//!
//! This is a linker's work, done before there is machine code: each import becomes the definition
//! of that name, if there is one. The modules must be as lowering left them.

mod imports;
mod renumber;
mod settle;
#[cfg(test)]
mod tests;

use atomc_contract::library::plain_name;
use cranelift_entity::PrimaryMap;
use rustc_hash::FxHashMap;

use crate::memory_map::RECORD_SUFFIX;
use crate::{
    Declarations, Effects, FunctionDeclaration, FunctionId, Global, GlobalId, Linkage, Module,
    Role, SignatureId, Target,
};
use renumber::Numbers;
pub use settle::HERE;

/// `is_elsewhere` tells whether code other than these modules and the C library may define a name.
/// Of two definitions that are not weak, the first is exported; the caller reports that mistake.
pub fn merge(mut modules: Vec<Module>, is_elsewhere: &dyn Fn(&str) -> bool) -> Module {
    let mut merger = Merger {
        whole: Module::default(),
        owners: owners(&modules, is_elsewhere),
        definitions: FxHashMap::default(),
        function_imports: FxHashMap::default(),
        global_imports: FxHashMap::default(),
        is_elsewhere,
    };
    let defined = (modules.iter_mut().enumerate()).map(|(at, module)| merger.define(at, module));
    let defined: Vec<Defined> = defined.collect();
    for (module, defined) in modules.into_iter().zip(defined) {
        let numbers = merger.resolve(&module.declarations, &defined);
        merger.add(module, &defined, &numbers);
    }
    settle::run(&mut merger.whole, |import| is_elsewhere(plain_name(import)));
    merger.whole
}

/// For each exported name, the module whose definition counts.
fn owners(modules: &[Module], is_elsewhere: &dyn Fn(&str) -> bool) -> FxHashMap<String, usize> {
    // A weak definition gives way to an ordinary one, or to a larger weak one.
    let mut best = FxHashMap::<&str, (usize, u64)>::default();
    for (at, module) in modules.iter().enumerate() {
        for (name, linkage, size) in module.declarations.names() {
            let strength = match linkage {
                _ if name.ends_with(RECORD_SUFFIX) => continue,
                Linkage::Export => u64::MAX,
                Linkage::Weak if !is_elsewhere(name) => size,
                _ => continue,
            };
            let known = best.entry(name).or_insert((at, strength));
            if strength > known.1 {
                *known = (at, strength);
            }
        }
    }
    let owners = best.into_iter();
    owners.map(|(name, (at, _))| (name.into(), at)).collect()
}

struct Merger<'a> {
    whole: Module,
    owners: FxHashMap<String, usize>,
    definitions: FxHashMap<String, Target>,
    function_imports: FxHashMap<(String, SignatureId, Effects), FunctionId>,
    global_imports: FxHashMap<String, GlobalId>,
    is_elsewhere: &'a dyn Fn(&str) -> bool,
}

/// Where the definitions that one module keeps have gone.
struct Defined {
    signatures: PrimaryMap<SignatureId, SignatureId>,
    functions: PrimaryMap<FunctionId, Option<FunctionId>>,
    globals: PrimaryMap<GlobalId, Option<GlobalId>>,
}

impl Merger<'_> {
    fn define(&mut self, at: usize, module: &mut Module) -> Defined {
        let declarations = &mut module.declarations;
        let signatures = declarations.signatures.values().cloned();
        let signatures = signatures.map(|it| self.whole.declarations.intern_signature(it));
        let signatures = PrimaryMap::from_iter(signatures);
        let functions = declarations.functions.values().map(|function| {
            let linkage = self.linkage(at, &function.name, function.linkage)?;
            let id = self.whole.declarations.functions.push(FunctionDeclaration {
                linkage,
                signature: signatures[function.signature],
                ..function.clone()
            });
            self.export(&function.name, linkage, Target::Function(id));
            Some(id)
        });
        let functions = functions.collect();
        let globals = declarations.globals.values_mut().map(|global| {
            let linkage = self.linkage(at, &global.name, global.linkage)?;
            let pieces = std::mem::take(&mut global.pieces);
            let id = self.whole.declarations.globals.push(Global {
                linkage,
                pieces,
                ..global.clone()
            });
            self.export(&global.name, linkage, Target::Global(id));
            Some(id)
        });
        Defined {
            globals: globals.collect(),
            functions,
            signatures,
        }
    }

    /// `None` if the module is to use what is defined in another place.
    fn linkage(&self, at: usize, name: &str, linkage: Linkage) -> Option<Linkage> {
        // A variable and its record must come from the same module.
        let owner = || self.owners.get(name.trim_end_matches(RECORD_SUFFIX));
        match linkage {
            Linkage::Import => None,
            Linkage::Local => Some(linkage),
            _ if owner().is_none() => Some(linkage),
            _ if owner() == Some(&at) => Some(Linkage::Export),
            Linkage::Export => Some(Linkage::Local),
            Linkage::Weak => None,
        }
    }

    fn export(&mut self, name: &str, linkage: Linkage, target: Target) {
        if linkage == Linkage::Export {
            self.definitions.insert(name.to_owned(), target);
        }
    }

    fn resolve(&mut self, declarations: &Declarations, defined: &Defined) -> Numbers {
        let functions = declarations.functions.iter().map(|(id, function)| {
            let signature = defined.signatures[function.signature];
            defined.functions[id].unwrap_or_else(|| self.import_function(function, signature))
        });
        let functions = functions.collect();
        let globals = (declarations.globals.iter())
            .map(|(id, global)| defined.globals[id].unwrap_or_else(|| self.import_global(global)));
        Numbers {
            globals: globals.collect(),
            functions,
            signatures: defined.signatures.clone(),
            first_site: self.whole.declarations.sites.len(),
            first_type: self.whole.debug.as_ref().map_or(0, |it| it.types.len()),
        }
    }

    fn import_function(
        &mut self,
        import: &FunctionDeclaration,
        signature: SignatureId,
    ) -> FunctionId {
        let name = plain_name(&import.name);
        let effects = match self.definitions.get(name) {
            Some(&Target::Function(id)) => return id,
            None if !(self.is_elsewhere)(name) => import.effects.min(import.library_effects),
            _ => import.effects,
        };
        let key = (import.name.clone(), signature, effects);
        *self.function_imports.entry(key).or_insert_with(|| {
            self.whole.declarations.functions.push(FunctionDeclaration {
                linkage: Linkage::Import,
                signature,
                effects,
                ..import.clone()
            })
        })
    }

    fn import_global(&mut self, import: &Global) -> GlobalId {
        let globals = &mut self.whole.declarations.globals;
        let is_per_thread = |global: &Global| global.role == Role::ThreadLocal;
        match self.definitions.get(plain_name(&import.name)) {
            Some(&Target::Global(id)) if is_per_thread(&globals[id]) == is_per_thread(import) => id,
            _ => *(self.global_imports.entry(import.name.clone())).or_insert_with(|| {
                globals.push(Global {
                    linkage: Linkage::Import,
                    pieces: Vec::new(),
                    relocations: Vec::new(),
                    ..import.clone()
                })
            }),
        }
    }

    fn add(&mut self, mut module: Module, defined: &Defined, numbers: &Numbers) {
        self.whole.checked |= module.checked;
        for &id in defined.globals.values().flatten() {
            for relocation in &mut self.whole.declarations.globals[id].relocations {
                relocation.target = numbers.target(relocation.target);
            }
        }
        let sites = &mut self.whole.declarations.sites;
        (module.declarations.sites.into_iter()).for_each(|(_, site)| _ = sites.push(site));
        for (old, body) in module.bodies.iter_mut() {
            if let (Some(id), Some(mut body)) = (defined.functions[old], body.take()) {
                numbers.apply_to_function(&mut body);
                self.whole.bodies[id] = Some(body);
            }
        }
        if let Some(mut part) = module.debug {
            numbers.apply_to_description(&mut part);
            let all = self.whole.debug.get_or_insert_default();
            (part.types.into_iter()).for_each(|(_, ty)| _ = all.types.push(ty));
            all.globals.append(&mut part.globals);
            for (old, function) in part.functions.iter_mut() {
                if let Some(id) = defined.functions[old] {
                    all.functions[id] = function.take();
                }
            }
        }
    }
}
