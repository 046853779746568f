//! A translation unit: its functions, its data, and what they refer to.

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::site::{Site, SiteId};
use crate::{Function, Signature};

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct FunctionId(u32);
entity_impl!(FunctionId, "function");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct GlobalId(u32);
entity_impl!(GlobalId, "global");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct SignatureId(u32);
entity_impl!(SignatureId, "signature");

/// The bodies stand apart, so that a pass can change one while it reads the declarations.
#[derive(Debug, Default)]
pub struct Module {
    pub declarations: Declarations,
    /// `None` for an import, and for a function that the optimiser found unused.
    pub bodies: SecondaryMap<FunctionId, Option<Function>>,
    /// Whether the code has run-time checks and tagged pointers.
    pub checked: bool,
    pub debug: Option<crate::debug::Description>,
}

#[derive(Debug, Default)]
pub struct Declarations {
    pub functions: PrimaryMap<FunctionId, FunctionDeclaration>,
    pub globals: PrimaryMap<GlobalId, Global>,
    pub signatures: PrimaryMap<SignatureId, Signature>,
    pub sites: PrimaryMap<SiteId, Site>,
    pub(crate) signature_ids: FxHashMap<Signature, SignatureId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Linkage {
    /// Defined in another unit, the runtime or a library. Only a use makes it needed.
    Import,
    /// Defined here and known only here. Its name need not be unique.
    Local,
    Export,
    /// Defined here, unless the linker finds another definition. So nothing refers to it: the unit
    /// uses an import of the same name.
    Weak,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FunctionDeclaration {
    pub name: String,
    pub linkage: Linkage,
    pub signature: SignatureId,
    /// For a function with a body, the optimiser works this out by itself.
    pub effects: Effects,
    /// Those of an import, if no other unit turns out to define it.
    pub library_effects: Effects,
    pub inlining: Inlining,
    /// The start of the span of its name, or 0.
    pub offset: u32,
}

/// What a function's author wants for the calls of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Inlining {
    Unasked,
    Asked,
    Always,
    Never,
}

/// What a call can do to the program's memory. Each kind may also do all that those above it do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Effects {
    /// Reads and changes nothing that the program can see, as `put_i` or `malloc`. It may set
    /// `errno`, and may end the program.
    None,
    /// Reads the objects that its arguments point to, as `strlen`. It does not set `errno`.
    ReadsArguments,
    /// Writes those objects and their shadows, as `strcpy`. It follows no pointer found in them.
    WritesArguments,
    /// Reads or writes a stream, as `printf`. The program may have given the stream its buffer,
    /// and a signal handler or another thread may run while the call waits.
    UsesStreams,
    /// Keeps its pointers for later calls, or frees their objects, as `strtok` or `free`.
    KeepsArguments,
    /// May call the program's functions, now or at any later time, and may return twice.
    Any,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Global {
    /// Empty for a literal.
    pub name: String,
    pub linkage: Linkage,
    pub size: u64,
    pub align: u32,
    pub writable: bool,
    pub role: Role,
    /// The bytes that are not 0 at the start, in order and with no overlap.
    pub pieces: Vec<Piece>,
    pub relocations: Vec<Relocation>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    Ordinary,
    /// Each thread has a copy of its own.
    ThreadLocal,
    /// It holds the address of a function to call before `main`. A lower number comes first.
    Constructor(u32),
    /// The same for the end of the program, where a lower number comes last.
    Destructor(u32),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Piece {
    pub offset: u64,
    pub bytes: Vec<u8>,
}

/// A place in a global that holds the address of `target`, plus `addend`.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Relocation {
    pub offset: u64,
    /// 8 bytes, or 4 for the halves of a tagged pointer and the fields of a record.
    pub width: u8,
    pub target: Target,
    pub addend: i64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Target {
    Global(GlobalId),
    Function(FunctionId),
    Site(SiteId),
}

impl Global {
    /// Whether this is the record of another global. Only records name a site.
    pub(crate) fn is_record(&self) -> bool {
        self.relocations
            .last()
            .is_some_and(|relocation| matches!(relocation.target, Target::Site(_)))
    }
}

impl Declarations {
    pub fn intern_signature(&mut self, signature: Signature) -> SignatureId {
        if let Some(&id) = self.signature_ids.get(&signature) {
            return id;
        }
        let id = self.signatures.push(signature.clone());
        self.signature_ids.insert(signature, id);
        id
    }

    /// Declares a function that the source does not name.
    pub fn import(&mut self, name: &str, signature: Signature, effects: Effects) -> FunctionId {
        let signature = self.intern_signature(signature);
        self.functions.push(FunctionDeclaration {
            name: name.to_owned(),
            linkage: Linkage::Import,
            signature,
            effects,
            library_effects: effects,
            inlining: Inlining::Unasked,
            offset: 0,
        })
    }

    /// Declares a variable of the runtime or the linker.
    pub fn import_global(&mut self, name: &str) -> GlobalId {
        self.globals.push(Global {
            name: name.to_owned(),
            linkage: Linkage::Import,
            size: 8,
            align: 8,
            writable: true,
            role: Role::Ordinary,
            pieces: Vec::new(),
            relocations: Vec::new(),
        })
    }

    /// The name, linkage and size of each function and global. A function's size counts as 0.
    pub fn names(&self) -> impl Iterator<Item = (&str, Linkage, u64)> {
        let functions = self.functions.values().map(|it| (&*it.name, it.linkage, 0));
        functions.chain(
            self.globals
                .values()
                .map(|it| (&*it.name, it.linkage, it.size)),
        )
    }

    pub fn signature_of(&self, function: FunctionId) -> &Signature {
        &self.signatures[self.functions[function].signature]
    }
}

impl Module {
    /// The functions that have a body.
    pub fn definitions(&self) -> impl Iterator<Item = (FunctionId, &Function)> {
        self.bodies
            .iter()
            .filter_map(|(id, body)| Some((id, body.as_ref()?)))
    }
}
