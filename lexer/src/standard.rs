//! Which standard of C `-std` has named.
//!
//! atomc reads one C for them all. The standard decides the predefined macros, which names the
//! headers show, and whether the forms that C99 removed are accepted.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Standard {
    pub version: Version,
    /// `c99` and not `gnu99`: the headers hide the names that ISO C leaves to the program.
    pub is_iso: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Version {
    C89,
    C99,
    C11,
    #[default]
    C17,
    C23,
}

impl Standard {
    /// gcc's names for the standards.
    #[rustfmt::skip]
    pub const NAMES: [&str; 25] = [
        "c89", "c90", "c99", "c9x", "c11", "c1x", "c17", "c18", "c2x", "c23",
        "gnu89", "gnu90", "gnu99", "gnu9x", "gnu11", "gnu1x", "gnu17", "gnu18", "gnu2x", "gnu23",
        "iso9899:1990", "iso9899:1999", "iso9899:2011", "iso9899:2017", "iso9899:2018",
    ];

    pub fn named(name: &str) -> Option<Standard> {
        let name = Standard::NAMES.into_iter().find(|&it| it == name)?;
        let version = match &name[name.len() - 2..] {
            "89" | "90" => Version::C89,
            "99" | "9x" => Version::C99,
            "11" | "1x" => Version::C11,
            "17" | "18" => Version::C17,
            _ => Version::C23,
        };
        let is_iso = !name.starts_with("gnu");
        Some(Standard { version, is_iso })
    }

    /// Whether a declaration may leave out `int`, a function be called without a declaration, and
    /// a definition list the types of its parameters after the `)`.
    pub fn accepts_old_forms(self) -> bool {
        self.version == Version::C89
    }

    /// The `#define` lines that tell a program which standard this is.
    pub(crate) fn macros(self) -> [&'static str; 2] {
        let version = match self.version {
            Version::C89 => "",
            Version::C99 => "#define __STDC_VERSION__ 199901L\n",
            Version::C11 => "#define __STDC_VERSION__ 201112L\n",
            Version::C17 => "#define __STDC_VERSION__ 201710L\n",
            Version::C23 => "#define __STDC_VERSION__ 202311L\n",
        };
        match self.is_iso {
            true => [version, "#define __STRICT_ANSI__ 1\n"],
            false => [version, ""],
        }
    }
}
