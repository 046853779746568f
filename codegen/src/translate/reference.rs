//! The things outside a function that its code can refer to.

use atomc_ir::{Declarations, FunctionId, GlobalId, Target};

use crate::object::Place;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Reference {
    /// The address of something that this unit defines.
    Address(Target),
    /// A word of this unit that holds the address of an import.
    Pointer(Target),
    Call(FunctionId),
    /// A call that the program did not write.
    Library(LibraryFunction),
    /// The code that leads to a variadic function of another unit.
    VariadicStub(FunctionId),
    /// The same for a function whose address is at this offset among the stack's arguments.
    IndirectStub(u32),
    /// The code that gives the address of this thread's copy of a variable.
    ThreadLocal(GlobalId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum LibraryFunction {
    Memmove,
    Memset,
    /// The runtime's, which raises `SIGFPE`.
    DivisionFault,
    /// These two move a `long double` to and from the registers that Cranelift does not know.
    PushX87,
    PopX87,
}

impl Reference {
    /// For listings and symbol tables. What we made up has a dot, as no name in C does.
    pub fn name(self, declarations: &Declarations) -> String {
        let function = |id: FunctionId| &declarations.functions[id].name;
        let target = |target| match target {
            Target::Function(id) => function(id).clone(),
            Target::Global(id) => match declarations.globals[id].name.as_str() {
                "" => format!("literal.{}", id.as_u32()),
                name => name.to_owned(),
            },
            Target::Site(id) => format!("site.{}", id.as_u32()),
        };
        match self {
            Reference::Address(what) => target(what),
            Reference::Pointer(what) => format!("{}.pointer", target(what)),
            Reference::Call(id) => function(id).clone(),
            Reference::Library(function) => function.name().to_owned(),
            Reference::VariadicStub(id) => format!("{}.variadic", function(id)),
            Reference::ThreadLocal(id) => format!("{}.address", target(Target::Global(id))),
            Reference::IndirectStub(offset) => format!("variadic.{offset}"),
        }
    }
}

impl LibraryFunction {
    pub fn name(self) -> &'static str {
        match self {
            LibraryFunction::Memmove => "memmove",
            LibraryFunction::Memset => "memset",
            LibraryFunction::DivisionFault => "__atomc_division_fault",
            LibraryFunction::PushX87 => "__atomc_long_push",
            LibraryFunction::PopX87 => "__atomc_long_pop",
        }
    }

    pub fn place(self) -> Place {
        match self {
            LibraryFunction::Memmove | LibraryFunction::Memset => Place::Library,
            _ => Place::Elsewhere,
        }
    }
}
