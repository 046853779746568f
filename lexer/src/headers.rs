//! The standard headers, which are built into the compiler.
//!
//! A header starts as ordinary C. After `#pragma atomc functions`, each line declares one
//! function, and after `#pragma atomc extensions`, one that ISO C lacks. The preprocessor
//! passes on only the lines whose function the program mentions, so a header costs next to
//! nothing. A test checks every declaration against the system's.
//!
//! The system has most of these headers too, with more in them: see [`Role`].

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug)]
pub struct Header {
    /// As written between `<` and `>`.
    pub name: &'static str,
    pub text: &'static str,
    pub(crate) role: Role,
}

/// When the system's header of the same name is read in place of a built-in one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// Never: it describes the compiler.
    Compiler,
    /// In a program that uses the system's headers, since those include and repeat each other.
    Iso,
    /// Whenever it is installed. The built-in one has only the commonest names.
    Posix,
}

/// One line of a header that declares a function.
#[derive(Clone, Copy, Debug)]
pub struct Prototype {
    pub name: &'static str,
    pub text: &'static str,
    /// Where the line starts in its header.
    pub offset: usize,
    /// Whether ISO C leaves this name to the program.
    pub is_extension: bool,
}

macro_rules! headers {
    ($($role:ident: $($name:literal)*;)*) => {
        &[$($(Header {
            name: $name,
            text: include_str!(concat!("../include/", $name)),
            role: Role::$role,
        },)*)*]
    };
}

/// Where several declare a name, the first is the one to suggest.
pub static HEADERS: &[Header] = headers![
    Iso: "stdio.h" "stdlib.h" "string.h" "math.h" "time.h" "ctype.h" "stdint.h" "inttypes.h"
        "limits.h" "errno.h" "locale.h" "wchar.h" "strings.h" "malloc.h" "memory.h"
        "threads.h" "wctype.h" "uchar.h" "fenv.h" "__mbstate.h" "setjmp.h";
    Compiler: "assert.h" "stdbool.h" "stddef.h" "float.h" "stdarg.h" "stdalign.h"
        "stdckdint.h" "stdatomic.h" "stdnoreturn.h" "iso646.h" "complex.h" "tgmath.h" "__size.h";
    Posix: "signal.h" "unistd.h" "fcntl.h" "sys/types.h" "sys/time.h" "sys/wait.h";
];

/// For hints: on each line a header of the system's, and some much-used names that it declares.
const POSIX: &str = include_str!("../include/__posix.txt");

const SECTION: &str = "#pragma atomc ";

/// The header to include for a function, variable, type, struct tag or macro of the library.
pub fn header_declaring(name: &str) -> Option<&'static str> {
    static BY_NAME: OnceLock<FxHashMap<&str, &str>> = OnceLock::new();
    let by_name = BY_NAME.get_or_init(|| {
        let names = |header: &Header| header.names().map(|name| (name, header.name)).collect();
        let all = HEADERS.iter().rev().flat_map::<Vec<_>, _>(names);
        posix_names().chain(all).collect()
    });
    match *by_name.get(name)? {
        "__size.h" => Some("stddef.h"),
        "__mbstate.h" => Some("wchar.h"),
        header => Some(header),
    }
}

/// Whether `name`, which `header` declares, is one that ISO C lacks.
pub(crate) fn is_beyond_iso(name: &str, header: &str) -> bool {
    let preamble = Header::named(header).map_or("", Header::preamble);
    let guarded = preamble.split("__USE_MISC").skip(1);
    let mut lines = guarded.flat_map(|text| text.lines().take_while(|&line| line != "#endif"));
    function_named(name).is_some_and(|it| it.is_extension)
        || lines.any(|line| declared_name(line) == Some(name))
}

/// The function of this name in any built-in header.
pub(crate) fn function_named(name: &str) -> Option<Prototype> {
    static BY_NAME: OnceLock<FxHashMap<&str, Prototype>> = OnceLock::new();
    let all = || HEADERS.iter().flat_map(|header| header.prototypes());
    let by_name = BY_NAME.get_or_init(|| all().map(|it| (it.name, it)).collect());
    by_name.get(name).copied()
}

/// Every name that [`header_declaring`] knows, those of the commonest headers first.
pub fn library_names() -> impl Iterator<Item = &'static str> {
    let built_in = HEADERS.iter().flat_map(|header| header.names());
    built_in.chain(posix_names().map(|(name, _)| name))
}

/// Much-used names that only the system's headers declare, each with its header.
pub fn posix_names() -> impl Iterator<Item = (&'static str, &'static str)> {
    let lines = POSIX.lines().filter_map(|line| line.split_once(' '));
    lines.flat_map(|(header, names)| names.split(' ').map(move |name| (name, header)))
}

impl Header {
    pub fn named(name: &str) -> Option<Header> {
        HEADERS.iter().find(|header| header.name == name).copied()
    }

    /// The part that is ordinary C.
    pub fn preamble(self) -> &'static str {
        let end = memchr::memmem::find(self.text.as_bytes(), SECTION.as_bytes());
        &self.text[..end.unwrap_or(self.text.len())]
    }

    pub fn prototypes(self) -> impl Iterator<Item = Prototype> {
        let (mut next, mut is_extension) = (self.preamble().len(), false);
        let lines = self.text[next..].split_terminator('\n');
        lines.filter_map(move |text| {
            let offset = next;
            next += text.len() + 1;
            if let Some(section) = text.strip_prefix(SECTION) {
                is_extension = section == "extensions";
                return None;
            }
            let name = last_word(&text[..text.bytes().position(|byte| byte == b'(')?]);
            Some(Prototype {
                name,
                text,
                offset,
                is_extension,
            })
        })
    }

    /// The names that this header itself gives to programs.
    pub fn names(self) -> impl Iterator<Item = &'static str> {
        let others = self.preamble().lines().filter_map(declared_name);
        let names = self.prototypes().map(|it| it.name).chain(others);
        names.filter(|name| !name.is_empty() && !name.starts_with("__") && !name.ends_with("_H"))
    }
}

fn declared_name(line: &str) -> Option<&str> {
    let (keyword, rest) = line.split_once(' ')?;
    match keyword {
        "#define" | "struct" => rest.split([' ', '(']).next(),
        "typedef" | "extern" => rest.strip_suffix(';').map(last_word),
        _ => None,
    }
}

fn last_word(text: &str) -> &str {
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    &text[text.len() - text.bytes().rev().take_while(is_word).count()..]
}
