//! Where the languages differ: the one place in this crate that looks at the [`Dialect`].
//!
//! The parser has already refused the syntax that an edition of AtomC lacks. These are the
//! differences in meaning that remain.

use atomc_lexer::{Dialect, Standard};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Rules {
    /// For the messages that name it.
    pub dialect: Dialect,
    /// Without pointers, an address can only be an array that is passed on or indexed.
    pub has_pointers: bool,
    /// Whether addresses can be compared with `==`, and tested for truth.
    pub compares_addresses: bool,
    /// Whether a function, a global or a struct may be declared before it is defined.
    pub has_forward_declarations: bool,
    /// Whether `struct P` and a variable `P` can be in one scope.
    pub has_tag_space: bool,
    /// Whether there are integers besides `int` and `char`. If so, `'a'` is an `int`.
    pub has_all_integers: bool,
    /// Variable-length arrays, and a last field without a size.
    pub has_variable_lengths: bool,
    /// Without the C library, AtomC's built-in functions cannot be replaced.
    pub has_library: bool,
    /// Whether `puts` and `putc` are other names for `put_s` and `put_c`.
    pub has_atomc_puts: bool,
    pub has_switch: bool,
    pub has_decrement: bool,
    /// Whether `int v[];` has one element.
    pub sizes_empty_brackets: bool,
    /// Whether `int v[0]` means `int v[]`.
    pub ignores_zero_size: bool,
    /// Whether a struct can be cast to its own type.
    pub casts_structs: bool,
    /// Whether a call of an unknown name declares a function, as in C89.
    pub declares_by_calling: bool,
    /// Whether integers and pointers of all types convert to each other, with a warning.
    pub mixes_pointers: bool,
    /// Whether a function with a result may say `return;`.
    pub allows_bare_return: bool,
    /// What gcc adds to C, such as arithmetic on a `void *`.
    pub has_gnu_c: bool,
    /// False if an earlier standard is to be followed strictly.
    pub has_c23: bool,
    pub extensions: Extensions,
}

/// What happens to a program that AtomC or other compilers accept, and ISO C forbids.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extensions {
    Accepted,
    Warned,
    Refused,
}

impl Rules {
    pub fn of(dialect: Dialect, standard: Standard) -> Rules {
        let (is_c, is_classic) = (dialect.is_c(), dialect == Dialect::Classic);
        let has_gnu_c = dialect.has_gnu_c();
        Rules {
            dialect,
            declares_by_calling: standard.accepts_old_forms(),
            mixes_pointers: has_gnu_c && standard.accepts_old_forms(),
            has_pointers: is_c,
            compares_addresses: is_c || is_classic,
            has_forward_declarations: is_c,
            has_tag_space: is_c,
            has_all_integers: is_c,
            has_variable_lengths: is_c,
            has_library: is_c,
            has_atomc_puts: !is_c,
            has_switch: is_c,
            has_decrement: is_c,
            sizes_empty_brackets: is_classic,
            ignores_zero_size: !is_c && !is_classic,
            casts_structs: is_classic || has_gnu_c,
            allows_bare_return: is_classic || standard.accepts_old_forms(),
            has_gnu_c,
            has_c23: dialect.has_c23(standard),
            extensions: match is_c {
                false => Extensions::Accepted,
                true if dialect.is_strict() => Extensions::Refused,
                true => Extensions::Warned,
            },
        }
    }

    pub fn is_strict(self) -> bool {
        self.extensions == Extensions::Refused
    }
}
