//! All that depends on the processor or the system.
//!
//! The rest of the crate asks a [`Machine`]. A new processor is one more file here, and one in
//! `runtime/processor`.

mod aarch64;
pub(crate) mod glibc;
#[cfg_attr(not(all(target_os = "linux", target_env = "gnu")), path = "no_host.rs")]
pub(crate) mod host;
mod x86_64;

use atomc_ir::Aggregate;
use cranelift_codegen::binemit::Reloc;
use object::LittleEndian as LE;
use object::elf::FileHeader64;

use crate::abi::{Class, VaList};
use crate::compile::CodeRelocation;
use crate::object::{Relocation, Runtime};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    X86_64Linux,
    Aarch64Linux,
}

impl Target {
    pub const ALL: [Target; 2] = [Target::X86_64Linux, Target::Aarch64Linux];

    /// The machine that atomc runs on, or `None` if it has no back end.
    pub const HOST: Option<Target> = if !cfg!(all(target_os = "linux", target_env = "gnu")) {
        None
    } else if cfg!(target_arch = "x86_64") {
        Some(Target::X86_64Linux)
    } else if cfg!(target_arch = "aarch64") {
        Some(Target::Aarch64Linux)
    } else {
        None
    };

    /// As `--target` spells it.
    pub fn name(self) -> &'static str {
        self.machine().name
    }

    /// The macro by which a program tells which processor it is built for.
    pub fn macro_name(self) -> &'static str {
        self.machine().macro_name
    }

    pub fn registers(self) -> atomc_ir::Registers {
        self.machine().registers
    }

    pub fn from_name(name: &str) -> Option<Target> {
        Target::ALL.into_iter().find(|it| it.name() == name)
    }

    pub(crate) fn of_elf(header: &FileHeader64<LE>) -> Option<Target> {
        let is_its = |target: &Target| target.machine().elf_machine == header.e_machine.get(LE);
        Target::ALL.into_iter().find(is_its)
    }

    pub(crate) fn machine(self) -> &'static Machine {
        match self {
            Target::X86_64Linux => &x86_64::MACHINE,
            Target::Aarch64Linux => &aarch64::MACHINE,
        }
    }
}

pub(crate) struct Machine {
    pub name: &'static str,
    /// What Cranelift and Rust call it.
    pub triple: &'static str,
    pub macro_name: &'static str,
    /// Cranelift's names for the extensions that every processor of the last ten years has.
    pub features: &'static [&'static str],
    /// Whether a test such as "less, or not a number" takes one instruction.
    pub has_unordered_conditions: bool,
    /// How many bits of a constant, besides its sign, an instruction can hold.
    pub immediate_bits: u32,
    /// Those that Cranelift hands out.
    pub registers: atomc_ir::Registers,
    /// The mnemonic and relocation of a call, if Cranelift lists it without its callee.
    pub nameless_call: Option<(&'static str, Reloc)>,
    /// `None` if Rust had no library for this target when atomc was built.
    pub runtime: Option<Runtime>,

    // The calling convention.
    pub integer_registers: u32,
    pub float_registers: u32,
    pub classify: fn(&Aggregate) -> Class,
    /// Whether the address for a result in memory takes the first integer register.
    pub result_address_is_argument: bool,
    /// Whether an argument that overflows to the stack takes all later ones of its kind along.
    pub overflow_closes_registers: bool,
    /// Whether an argument aligned to 16 starts in an even integer register.
    pub pairs_registers: bool,
    /// A named argument on the stack gets its type's alignment, up to this.
    pub largest_argument_alignment: u32,
    pub va_list: VaList,
    /// Makes the code that a call to a variadic function must go through, if it needs any.
    pub variadic_stub: Option<fn(StubTarget) -> Stub>,

    // Objects and executables.
    pub architecture: object::Architecture,
    pub elf_machine: u16,
    pub interpreter: &'static str,
    /// The largest page that a kernel may use.
    pub page_size: u32,
    /// Fills the gaps between functions.
    pub padding: u8,
    pub absolute_32: u32,
    pub absolute_64: u32,
    pub relative_32: u32,
    pub copy_relocation: u32,
    /// ELF's number for a relocation that Cranelift asks for, in a call or not.
    pub relocation_number: fn(Reloc, bool) -> u32,
    /// Rewrites an instruction if its relocation is for a whole 64-bit address. `None` if Cranelift
    /// makes no such instruction.
    pub shorten_address: Option<fn(code: &mut [u8], &mut CodeRelocation)>,
    /// Whether [`crate::polish`] can read its code.
    pub is_polished: bool,
    /// DWARF's numbers for the frame pointer and for the return address.
    pub frame_record: [u16; 2],
    /// `None` for a relocation that our linker does not know.
    pub describe_relocation: fn(u32) -> Option<Field>,
    /// Does a relocation of some kind: its bytes, their address, and the value. `None` if it does
    /// not fit.
    pub patch: fn(u32, &mut [u8], i64, i64) -> Option<()>,
    /// The code, for the first address, that jumps to where the word at the second points.
    pub jump_stub: fn(i64, i64) -> [u8; JUMP_STUB_SIZE],
    /// The code that loads that word into a spare register, and jumps to the third address.
    pub adapter_stub: fn(i64, i64, i64) -> [u8; JUMP_STUB_SIZE],
    /// How far from a thread's pointer its variables start, if they have this size and alignment.
    pub thread_data_offset: fn(u32, u32) -> i64,
    /// The code of a function that gives the address of this thread's copy of a symbol.
    pub thread_stub: fn(u32) -> Stub,
    /// Makes Cranelift's trap for a division, at this offset, raise `SIGFPE`. The result is the
    /// relocation for a call to the runtime, if it needs one.
    pub raise_for_division: fn(&mut [u8], u32) -> Option<Reloc>,
    /// The versions to ask for, each with the library's functions that have an outdated one too.
    pub versions: &'static [(&'static str, &'static [&'static str])],
}

impl Machine {
    /// The relocation for an address in data, of 4 or 8 bytes.
    pub fn absolute(&self, width: u8) -> u32 {
        match width {
            8 => self.absolute_64,
            _ => self.absolute_32,
        }
    }
}

pub(crate) const JUMP_STUB_SIZE: usize = 16;

/// What the linker must know of a kind of relocation.
#[derive(Clone, Copy)]
pub(crate) struct Field {
    pub width: u32,
    pub wants: Wants,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wants {
    /// The symbol's own address.
    Address,
    /// Any code that leads there.
    Call,
    /// The address of a word that holds the symbol's address.
    Pointer,
    /// The distance from a thread's pointer to its copy of the symbol.
    ThreadOffset,
}

/// Where a variadic stub finds the function.
#[derive(Clone, Copy)]
pub(crate) enum StubTarget {
    /// In the word that this symbol names.
    Pointer(u32),
    /// At this offset among the arguments on the stack.
    Argument(u32),
}

pub(crate) struct Stub {
    pub code: Vec<u8>,
    pub relocations: Vec<Relocation>,
}

fn write_unsigned_32(bytes: &mut [u8], value: i64) -> Option<()> {
    bytes.copy_from_slice(&u32::try_from(value).ok()?.to_le_bytes());
    Some(())
}

fn write_signed_32(bytes: &mut [u8], value: i64) -> Option<()> {
    bytes.copy_from_slice(&i32::try_from(value).ok()?.to_le_bytes());
    Some(())
}

fn write_64(bytes: &mut [u8], value: i64) -> Option<()> {
    bytes.copy_from_slice(&value.to_le_bytes());
    Some(())
}

/// The runtime that `build.rs` wrote to this file, or `None`.
macro_rules! embedded_runtime {
    ($file:literal) => {{
        #[allow(unused_imports, reason = "`None` needs none of them")]
        use {
            crate::object::{Contents, Place::*, SectionKind::*},
            crate::object::{Relocation, Runtime, Section, Symbol},
            std::borrow::Cow::Borrowed,
        };
        include!(concat!(env!("OUT_DIR"), "/", $file))
    }};
}
use embedded_runtime;
