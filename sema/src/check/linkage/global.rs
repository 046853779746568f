//! Variables that live outside every function, tentative definitions included (C11 6.9.2).

use atomc_diagnostics::Span;
use atomc_parser::ast::{Attribute, Initializer, Name, StorageClass};

use crate::check::declaration::Declared;
use crate::check::{Checker, Operand};
use crate::errors;
use crate::scope::Entity;
use crate::show::Show;
use crate::tree::{Data, GlobalId, Linkage, PlaceKind};
use crate::types::{Length, Qualifiers, TypeId, TypeKind};

impl Checker<'_> {
    pub(in crate::check) fn global_variable(&mut self, declared: &Declared) {
        let Declared {
            name,
            specifiers,
            written,
            ..
        } = *declared;
        let is_extern = specifiers.storage == Some(StorageClass::Extern);
        let mut initializer = written.initializer;
        if let Some(storage @ (StorageClass::Auto | StorageClass::Register)) = specifiers.storage {
            self.report(errors::storage_class_here(
                storage,
                "a variable outside a function",
                specifiers.span,
            ));
        }
        if !self.scopes.is_file_scope() && initializer.take().is_some() {
            self.report(errors::cannot_initialize(
                "an `extern` declaration in a block",
                name.span,
            ));
        }
        let linkage = match specifiers.storage {
            Some(StorageClass::Static) => Linkage::Internal,
            _ if is_extern => self.inherited_linkage(name.symbol),
            _ => Linkage::External,
        };
        let ty = self.global_type(declared, is_extern && initializer.is_none());
        let id = match self.earlier_declaration(name, ty, linkage, initializer.is_some()) {
            Ok(Some(Entity::Global(id))) => {
                if self.program[id].is_thread_local != specifiers.is_thread_local {
                    self.report(errors::thread_local_differs(
                        &self.name(name.symbol),
                        name.span,
                        self.program[id].span,
                    ));
                }
                id
            }
            Ok(_) => self.add_global(Some(name.symbol), name.span, ty, linkage),
            Err(()) => return,
        };
        self.linked.entities.insert(name.symbol, Entity::Global(id));
        let (align, label) = (
            self.alignment(specifiers, &written.declarator, ty),
            written.link_name.and_then(|label| self.string_text(label)),
        );
        let is_weak = self
            .attributes(specifiers, &written.declarator)
            .any(|it| it == Attribute::Weak);
        let global = &mut self.program.globals[id];
        global.is_weak |= is_weak;
        global.ty = self.program.types.composite(global.ty, ty);
        global.align = global.align.max(align);
        global.is_thread_local = specifiers.is_thread_local;
        global.asm_label = label.map(Into::into).or(global.asm_label.take());
        // Without `extern` or an initialiser it is a tentative definition: zero, unless one follows.
        if (!is_extern || initializer.is_some()) && global.data.is_none() {
            (global.data, global.span) = (Some(Data::default()), name.span);
        }
        self.bind(name, Entity::Global(id));

        if let Some(initializer) = initializer {
            self.initialize_global(id, name, initializer, false);
        }
    }

    /// In C a global's type may still be completed further down the file.
    fn global_type(&mut self, declared: &Declared, is_only_declared: bool) -> TypeId {
        let ty = declared.ty;
        if self.types().is_variably_modified(ty) {
            return self.fail_type(errors::variable_length_here(
                "an `extern` variable",
                declared.name.span,
            ));
        }
        let can_wait = self.rules.has_forward_declarations
            && declared.written.initializer.is_none()
            && !declared.is_damaged
            && match self.types().kind(ty) {
                TypeKind::Array {
                    length: Length::Unknown,
                    ..
                } => declared.specifiers.storage != Some(StorageClass::Static),
                TypeKind::Record(record) => {
                    !self.types().is_complete(ty) && self.is_record_defined_somewhere(record)
                }
                _ => false,
            };
        if is_only_declared || can_wait {
            ty
        } else {
            self.variable_type(declared)
        }
    }

    pub(in crate::check) fn initialize_global(
        &mut self,
        id: GlobalId,
        name: Name,
        initializer: Initializer,
        is_constexpr: bool,
    ) {
        let (ty, data, stores) = self.static_initializer(
            self.program[id].ty,
            initializer,
            Some(name.symbol),
            name.span,
            is_constexpr,
        );
        if is_constexpr || ty.qualifiers() == Qualifiers::CONST && self.types().is_arithmetic(ty) {
            let whole = stores.iter().filter(|store| store.bits.is_none());
            self.constants
                .extend(whole.map(|it| ((id, it.offset), (it.value, is_constexpr))));
        }
        self.linked.initialized.insert(id);
        let global = &mut self.program.globals[id];
        (global.ty, global.span, global.data) = (ty, name.span, Some(data));
    }

    pub(super) fn finish_global(&mut self, id: GlobalId) {
        let (mut ty, span) = (self.program[id].ty, self.program[id].span);
        if self.program[id].data.is_none() {
            return;
        }
        if let Some(element) = self.types().unsized_element(ty) {
            self.warn(errors::array_of_one(span));
            ty = self.array_of_one(element);
        }
        if self.require_complete(ty, span) {
            ty = self.limit_size(ty, span);
        }
        let global = &mut self.program.globals[id];
        let is_tentative =
            global.linkage == Linkage::External && !self.linked.initialized.contains(&id);
        global.is_weak |= is_tentative && self.common && !global.is_thread_local;
        (global.ty, global.align) = (ty, global.align.max(self.program.types.align(ty)));
    }

    pub(in crate::check) fn use_global(&mut self, id: GlobalId, span: Span) -> Operand {
        let global = &mut self.program.globals[id];
        if self.unevaluated == 0 {
            global.first_use.get_or_insert(span);
        }
        let ty = global.ty;
        self.named_place(PlaceKind::Global(id), ty, span)
    }
}
