//! Finds the symbol for each thing that code or data refers to.
//!
//! An import gets its symbol when it is first used. So do the *helpers*: a word that holds an
//! import's address, a stub that leads to a variadic function, and one that finds a thread's variable.

use atomc_ir::{Linkage, Target};

use super::{Assembler, CODE, POINTERS, SITES};
use crate::compile::data::Store;
use crate::object::{Place, Relocation};
use crate::target::{Stub, StubTarget};
use crate::translate::Reference;

impl Assembler<'_> {
    /// A symbol, and an offset from it.
    pub(super) fn locate(&mut self, reference: Reference) -> (u32, u32) {
        let symbol = match reference {
            Reference::Address(target) => return self.locate_target(target),
            Reference::Call(function) => return self.locate_target(Target::Function(function)),
            _ if self.helpers.contains_key(&reference) => self.helpers[&reference],
            Reference::Library(function) => {
                self.contents
                    .add_symbol(function.name(), function.place(), 0, false)
            }
            Reference::Pointer(target) => self.add_pointer(target),
            Reference::VariadicStub(function) => {
                let (pointer, _) = self.locate(Reference::Pointer(Target::Function(function)));
                self.add_variadic_stub(reference, StubTarget::Pointer(pointer))
            }
            Reference::IndirectStub(offset) => {
                self.add_variadic_stub(reference, StubTarget::Argument(offset))
            }
            Reference::ThreadLocal(global) => {
                let (symbol, _) = self.locate_target(Target::Global(global));
                self.add_stub(reference, (self.unit.machine.thread_stub)(symbol))
            }
        };
        self.helpers.insert(reference, symbol);
        (symbol, 0)
    }

    fn locate_target(&mut self, target: Target) -> (u32, u32) {
        let declarations = &self.unit.module.declarations;
        let (symbol, name) = match target {
            Target::Site(site) => return (SITES, self.site_offsets[site]),
            Target::Function(id) => (
                &mut self.function_symbols[id],
                &declarations.functions[id].name,
            ),
            Target::Global(id) => match self.unit.data.places[id] {
                // A linker may move a weak variable, and needs the type of a thread-local one.
                Some((store, offset))
                    if store != Store::Threads
                        && declarations.globals[id].linkage != Linkage::Weak =>
                {
                    return (store.symbol(), offset);
                }
                _ => (&mut self.global_symbols[id], &declarations.globals[id].name),
            },
        };
        let import = || self.contents.add_symbol(name, Place::Elsewhere, 0, false);
        (*symbol.get_or_insert_with(import), 0)
    }

    fn add_pointer(&mut self, target: Target) -> u32 {
        let offset = self.pointers.bytes.len() as u32;
        let relocation = self.address_relocation(offset, 8, target, 0);
        self.pointers.bytes.extend([0; 8]);
        self.pointers.relocations.push(relocation);
        self.add_helper_symbol(Reference::Pointer(target), POINTERS, offset, 8)
    }

    fn add_variadic_stub(&mut self, reference: Reference, target: StubTarget) -> u32 {
        let make = self.unit.machine.variadic_stub;
        self.add_stub(
            reference,
            make.expect("only such a machine asks for one")(target),
        )
    }

    fn add_stub(&mut self, reference: Reference, stub: Stub) -> u32 {
        let start = self.append_code(&stub.code, 16);
        let moved = stub.relocations.iter().map(|&relocation| Relocation {
            offset: start + relocation.offset,
            ..relocation
        });
        self.code.relocations.extend(moved);
        self.add_helper_symbol(reference, CODE, start, stub.code.len() as u32)
    }

    fn add_helper_symbol(&mut self, what: Reference, section: u32, offset: u32, size: u32) -> u32 {
        let name = what.name(&self.unit.module.declarations);
        self.contents
            .add_symbol(&name, Place::Inside { section, offset }, size, false)
    }

    /// A relocation in data, for the address of `target`.
    pub(super) fn address_relocation(
        &mut self,
        offset: u32,
        width: u8,
        target: Target,
        addend: i64,
    ) -> Relocation {
        let (symbol, start) = self.locate_target(target);
        Relocation {
            offset,
            kind: self.unit.machine.absolute(width),
            symbol,
            addend: addend.wrapping_add(start.into()),
        }
    }
}
