//! The nine functions that an AtomC program may call without declaring them.

use crate::rules::Rules;
use crate::tree::Builtin;
use crate::types::{Qualifiers, Signature, TypeId, Types};

#[derive(Debug)]
pub struct BuiltinFunction {
    pub builtin: Builtin,
    pub name: &'static str,
    pub declaration: &'static str,
    pub documentation: &'static str,
}

const fn function(
    builtin: Builtin,
    name: &'static str,
    declaration: &'static str,
    documentation: &'static str,
) -> BuiltinFunction {
    BuiltinFunction {
        builtin,
        name,
        declaration,
        documentation,
    }
}

/// In the order of [`Builtin`].
#[rustfmt::skip]
pub static BUILTINS: [BuiltinFunction; 9] = [
    function(Builtin::PutInt, "put_i", "void put_i(int i)", "Prints an integer, with nothing around it."),
    function(Builtin::PutDouble, "put_d", "void put_d(double d)", "Prints a real number as `%g` does."),
    function(Builtin::PutChar, "put_c", "void put_c(char c)", "Prints one character."),
    function(Builtin::PutString, "put_s", "void put_s(char s[])", "Prints a string, and adds no line break."),
    function(Builtin::GetInt, "get_i", "int get_i()", "Skips white space and reads an integer."),
    function(Builtin::GetDouble, "get_d", "double get_d()", "Skips white space and reads a real number."),
    function(Builtin::GetChar, "get_c", "char get_c()", "Reads the next character, even white space."),
    function(Builtin::GetString, "get_s", "void get_s(char s[])", "Reads a line into `s`, without its line break."),
    function(Builtin::Seconds, "seconds", "double seconds()", "A time in seconds; subtract two to measure a duration."),
];

impl Builtin {
    pub fn about(self) -> &'static BuiltinFunction {
        &BUILTINS[self as usize]
    }

    pub(crate) fn named(name: &str) -> Option<Builtin> {
        BUILTINS
            .iter()
            .find(|function| function.name == name)
            .map(|function| function.builtin)
    }

    /// Also knows the other names that the course's own files use.
    pub(crate) fn named_or_alias(name: &str, rules: Rules) -> Option<Builtin> {
        match name {
            "puti" => Some(Builtin::PutInt),
            "putd" => Some(Builtin::PutDouble),
            // In C these two belong to <stdio.h>.
            "puts" if rules.has_atomc_puts => Some(Builtin::PutString),
            "putc" if rules.has_atomc_puts => Some(Builtin::PutChar),
            _ => Builtin::named(name),
        }
    }

    pub(crate) fn function_type(self, types: &mut Types, rules: Rules) -> TypeId {
        let read_only = if rules.has_pointers {
            Qualifiers::CONST
        } else {
            Qualifiers::NONE
        };
        let (result, parameter) = match self {
            Builtin::PutInt => (TypeId::VOID, Some(TypeId::INT)),
            Builtin::PutDouble => (TypeId::VOID, Some(TypeId::DOUBLE)),
            Builtin::PutChar => (TypeId::VOID, Some(TypeId::CHAR)),
            Builtin::PutString => {
                let character = types.qualified(TypeId::CHAR, read_only);
                (TypeId::VOID, Some(types.pointer_to(character)))
            }
            Builtin::GetString => (TypeId::VOID, Some(types.pointer_to(TypeId::CHAR))),
            Builtin::GetInt => (TypeId::INT, None),
            Builtin::GetChar => (TypeId::CHAR, None),
            Builtin::GetDouble | Builtin::Seconds => (TypeId::DOUBLE, None),
        };
        types.function(Signature {
            result,
            parameters: parameter.into_iter().collect(),
            is_variadic: false,
            has_prototype: true,
        })
    }
}
