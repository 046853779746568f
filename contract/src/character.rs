//! What the functions of `<ctype.h>` give for ASCII.

/// A function's name, and what the GNU library gives for each ASCII character.
pub type Definition = (&'static str, fn(u8) -> u16);

pub static TESTS: [Definition; 12] = [
    ("isupper", |it| bit(8, it.is_ascii_uppercase())),
    ("islower", |it| bit(9, it.is_ascii_lowercase())),
    ("isalpha", |it| bit(10, it.is_ascii_alphabetic())),
    ("isdigit", |it| bit(11, it.is_ascii_digit())),
    ("isxdigit", |it| bit(12, it.is_ascii_hexdigit())),
    ("isspace", |it| bit(13, matches!(it, b'\t'..=b'\r' | b' '))),
    ("isprint", |it| bit(14, !it.is_ascii_control())),
    ("isgraph", |it| bit(15, it.is_ascii_graphic())),
    ("isblank", |it| bit(0, matches!(it, b'\t' | b' '))),
    ("iscntrl", |it| bit(1, it.is_ascii_control())),
    ("ispunct", |it| bit(2, it.is_ascii_punctuation())),
    ("isalnum", |it| bit(3, it.is_ascii_alphanumeric())),
];

pub static CASES: [Definition; 2] = [
    ("tolower", |it| it.to_ascii_lowercase().into()),
    ("toupper", |it| it.to_ascii_uppercase().into()),
];

fn bit(position: u32, holds: bool) -> u16 {
    u16::from(holds) << position
}
