//! Which language is being read: an edition of AtomC, or C.
//!
//! There is one front end. Each phase decides in one file what a [`Dialect`] lacks: `lexicon.rs`
//! here, `edition.rs` in the parser, and `rules.rs` in the checker.

use crate::{Standard, Version};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    Classic,
    Atomc2022,
    Atomc2023,
    Atomc2026,
    /// Everyday C, and the programs of every edition.
    #[default]
    Full,
    /// ISO C and nothing more, as `-std=c17 -pedantic-errors` asks.
    Iso,
}

impl Dialect {
    pub const EDITIONS: [Dialect; 4] = [
        Dialect::Classic,
        Dialect::Atomc2022,
        Dialect::Atomc2023,
        Dialect::Atomc2026,
    ];

    /// The name that `--std` takes.
    pub const fn name(self) -> &'static str {
        match self {
            Dialect::Classic => "atomc-classic",
            Dialect::Atomc2022 => "atomc-2022",
            Dialect::Atomc2023 => "atomc-2023",
            Dialect::Atomc2026 => "atomc-2026",
            Dialect::Full => "full",
            Dialect::Iso => "c17",
        }
    }

    /// C, with its preprocessor, keywords and literals.
    pub const fn is_c(self) -> bool {
        matches!(self, Dialect::Full | Dialect::Iso)
    }

    /// One of the four editions of AtomC.
    pub const fn is_edition(self) -> bool {
        !self.is_c()
    }

    /// Whether everything that ISO C forbids is an error.
    pub const fn is_strict(self) -> bool {
        matches!(self, Dialect::Iso)
    }

    /// What gcc adds to C, such as statement expressions.
    pub const fn has_gnu_c(self) -> bool {
        matches!(self, Dialect::Full)
    }

    /// The default dialect has what C23 adds under every `-std`, as gcc has most of it.
    pub fn has_c23(self, standard: Standard) -> bool {
        self.has_gnu_c() || self.is_strict() && standard.version == Version::C23
    }

    /// `int a, b;`, `int v[2+1];`, `int *f()`, hexadecimal and octal numbers, and `/* */`.
    pub const fn has_classic_syntax(self) -> bool {
        matches!(self, Dialect::Classic | Dialect::Full | Dialect::Iso)
    }
}
