//! The C library and AtomC's built-in functions, for a program that the engine runs.
//!
//! Each function gives the result that the GNU library would, and makes the same checks in the same
//! order as its wrapper in the native runtime. Each module has a table from names to functions.
//!
//! A function that reads input takes none of it until it has all that it needs. So if the host has
//! no input yet, the machine can pause, and simply make the same call again later.

mod allocation;
mod argument;
mod bytes;
mod character;
mod errno;
mod format;
mod host;
mod math;
mod memory_host;
mod multibyte;
mod number;
mod random;
mod sort;
mod stdio;
mod string;
mod system;
mod time;

use rustc_hash::FxHashMap;

pub(crate) use format::write_float;
pub use host::{Channel, File, Host, OpenMode};
pub(crate) use math::environment;
pub use memory_host::{Contents, MemoryHost};

use crate::call::{Call, Outcome};
use crate::memory::{Memory, Origin, Pointer};

pub(crate) type Function = fn(&mut Call) -> Outcome;

const TABLES: [fn(&str) -> Option<Function>; 13] = [
    allocation::find,
    bytes::find,
    character::find,
    format::find,
    math::find,
    multibyte::find,
    number::find,
    random::find,
    sort::find,
    stdio::find,
    string::find,
    system::find,
    time::find,
];

pub(crate) fn find(name: &str) -> Option<Function> {
    let name = name
        .strip_prefix(atomc_contract::format::ISO_PREFIX)
        .unwrap_or(name);
    TABLES.iter().find_map(|table| table(name))
}

pub(crate) fn has_variable(name: &str) -> bool {
    stdio::STANDARD_NAMES.contains(&name)
}

/// What the library keeps from one call to the next.
pub(crate) struct State {
    /// Its address.
    errno: u32,
    pub environment: environment::Environment,
    files: stdio::Files,
    generators: random::Generators,
    system: system::System,
    /// Where `strtok` goes on.
    rest_of_text: Pointer,
    /// The first bytes of a character, for a caller that has no `mbstate_t` of its own.
    partial_character: u64,
    /// The library's own strings and structs, by their purpose and their size.
    lent: FxHashMap<(Vec<u8>, usize), Pointer>,
}

impl State {
    pub fn new(memory: &mut Memory) -> State {
        let errno = memory
            .allocate(4, 16, Origin::Lent)
            .unwrap_or(Pointer::NULL);
        memory.store(errno.address(), 4, 0);
        State {
            errno: errno.address(),
            environment: environment::Environment::default(),
            files: stdio::Files::new(memory),
            generators: random::Generators::new(),
            system: system::System::default(),
            rest_of_text: Pointer::NULL,
            partial_character: 0,
            lent: FxHashMap::default(),
        }
    }

    /// Notes where a variable of the library lies, and gives its first value.
    pub fn variable(&mut self, name: &str, address: u32) -> u64 {
        self.files.variable(name, address).0
    }

    /// Writes all pending output.
    pub fn finish(&mut self, host: &mut dyn Host) {
        _ = self.files.flush_all(host);
    }

    /// How many bytes of standard input the program has taken.
    pub fn input_read(&self) -> u64 {
        self.files.input_read()
    }

    /// How many bytes of standard output the program has written, with those still in its buffer.
    pub fn output_written(&self) -> u64 {
        self.files.output_written()
    }
}
