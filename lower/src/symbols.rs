//! Declares functions: the program's own, its imports, and the runtime's helpers.

use atomc_sema::tree;
use atomc_sema::types::TypeId;

use crate::{Unit, library};
use atomc_contract::format::ISO_PREFIX;
use atomc_contract::library::{self as wrappers, BY_ADDRESS_PREFIX};
use atomc_ir::memory_map::CHECKED_PREFIX;
use atomc_ir::{
    Effects, FunctionDeclaration, FunctionId, Inlining, Linkage, Parameter, Signature, SignatureId,
    Type,
};

/// A function that lowering calls on its own account.
pub(crate) struct Helper {
    pub name: &'static str,
    pub parameters: &'static [Type],
    pub result: Option<Type>,
    pub effects: Effects,
}

impl<'a> Unit<'a> {
    pub(crate) fn function(&mut self, id: tree::FunctionId) -> FunctionId {
        if let Some(known) = self.functions[id] {
            return known;
        }
        let declaration = self.declare_function(id);
        let declared = self.module.declarations.functions.push(declaration);
        self.functions[id] = Some(declared);
        declared
    }

    /// Another import of the same function, for a call that may do more than it usually does.
    pub(crate) fn function_with_any_effects(&mut self, id: tree::FunctionId) -> FunctionId {
        let mut declaration = self.declare_function(id);
        (declaration.effects, declaration.library_effects) = (Effects::Any, Effects::Any);
        self.module.declarations.functions.push(declaration)
    }

    /// Another import of the same function, for a call that has no tags to take off.
    pub(crate) fn function_without_adapter(&mut self, id: tree::FunctionId) -> FunctionId {
        let mut declaration = self.declare_function(id);
        declaration.name = wrappers::plain_name(&declaration.name).to_owned();
        self.module.declarations.functions.push(declaration)
    }

    /// An import of a foreign function under its own name, for a call with plain pointers.
    pub(crate) fn foreign_function(
        &mut self,
        id: tree::FunctionId,
        signature: SignatureId,
    ) -> FunctionId {
        let function = &self.program[id];
        let name = self.link_name(function);
        let prefix = if library::is_scanf(name) {
            ISO_PREFIX
        } else {
            ""
        };
        let declaration = FunctionDeclaration {
            name: format!("{prefix}{name}"),
            signature,
            effects: Effects::Any,
            library_effects: Effects::Any,
            ..self.declare_function(id)
        };
        let functions = &mut self.module.declarations.functions;
        *(self.foreign_functions.entry((id, signature)))
            .or_insert_with(|| functions.push(declaration))
    }

    pub(crate) fn helper(&mut self, helper: &Helper) -> FunctionId {
        let signature = || Signature::of_scalars(helper.parameters, helper.result);
        self.import(helper.name, signature, helper.effects)
    }

    pub(crate) fn import(
        &mut self,
        name: &'static str,
        signature: impl FnOnce() -> Signature,
        effects: Effects,
    ) -> FunctionId {
        let declarations = &mut self.module.declarations;
        *(self.helper_functions.entry(name))
            .or_insert_with(|| declarations.import(name, signature(), effects))
    }

    /// The name by which a function that this unit does not define is found.
    pub(crate) fn import_name(&self, id: tree::FunctionId) -> Option<&'a str> {
        let function = &self.program[id];
        (function.body.is_none() && function.builtin.is_none()).then(|| self.link_name(function))
    }

    pub(crate) fn is_main(&self, function: &tree::Function) -> bool {
        function.linkage == tree::Linkage::External && self.link_name(function) == "main"
    }

    fn link_name(&self, function: &'a tree::Function) -> &'a str {
        let label = function.asm_label.as_deref();
        label.unwrap_or_else(|| self.interner.name(function.name))
    }

    fn declare_function(&mut self, id: tree::FunctionId) -> FunctionDeclaration {
        let function = &self.program[id];
        let name = self.link_name(function);
        let mut declaration = FunctionDeclaration {
            name: name.to_owned(),
            linkage: Linkage::Import,
            signature: self.declared_signature(function.ty),
            effects: Effects::Any,
            library_effects: Effects::Any,
            offset: function.span.start,
            inlining: match function.inlining {
                tree::Inlining::Unasked => Inlining::Unasked,
                tree::Inlining::Asked => Inlining::Asked,
                tree::Inlining::Always => Inlining::Always,
                tree::Inlining::Never => Inlining::Never,
            },
        };
        if function.body.is_some() {
            declaration.linkage = linkage(function.linkage);
        } else if let Some(builtin) = function.builtin {
            declaration.name = library::builtin_name(builtin, self.options.checked).to_owned();
            declaration.effects = library::builtin_effects(builtin);
        } else {
            if self.sources.is_built_in(function.span) {
                declaration.library_effects = library::effects(name).unwrap_or(Effects::Any);
            }
            // In a larger program, a `log` or a `rand` may be another file's.
            if self.options.whole_program {
                declaration.effects = declaration.library_effects;
            }
            let is_wrapped =
                self.may_carry_pointers(function.ty, name) || wrappers::is_wrapped(name);
            if self.options.checked && is_wrapped {
                let prefix = if self.passes_struct(function.ty) {
                    BY_ADDRESS_PREFIX
                } else {
                    CHECKED_PREFIX
                };
                declaration.name.insert_str(0, prefix);
            } else if library::is_scanf(name) {
                declaration.name.insert_str(0, ISO_PREFIX);
            }
        }
        if self.is_main(function) {
            // Even `void main()` owes the system an exit status.
            let declarations = &mut self.module.declarations;
            let mut signature = declarations.signatures[declaration.signature].clone();
            signature.result.get_or_insert(Parameter::Scalar(Type::I32));
            declaration.signature = declarations.intern_signature(signature);
        }
        declaration
    }

    fn passes_struct(&self, function: TypeId) -> bool {
        let types = &self.program.types;
        let signature = types.signature(function).expect("a function type");
        let mut all = signature.parameters.iter().chain([&signature.result]);
        all.any(|&ty| self.is_by_address(ty, self.convention()))
    }

    pub(crate) fn may_carry_pointers(&self, function: TypeId, name: &str) -> bool {
        let types = &self.program.types;
        let signature = types.signature(function).expect("a function type");
        let is_plain = |&ty: &TypeId| ty.is_void() || types.is_arithmetic(ty);
        let says_all = signature.has_prototype
            || library::effects(name) == Some(Effects::None)
            || matches!(name, "putchar" | "getchar");
        !says_all
            || signature.is_variadic
            || !is_plain(&signature.result)
            || !signature.parameters.iter().all(is_plain)
    }
}

/// The linkage of something that this unit defines.
pub(crate) fn linkage(linkage: tree::Linkage) -> Linkage {
    match linkage {
        tree::Linkage::External => Linkage::Export,
        tree::Linkage::Internal | tree::Linkage::None => Linkage::Local,
    }
}
