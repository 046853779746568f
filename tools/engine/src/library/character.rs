//! `<ctype.h>` and `<wctype.h>`.

use atomc_contract::character::{CASES, TESTS};
use atomc_contract::report::Refusal;

use super::Function;
use crate::call::{Call, Outcome, Stop};

/// One function for each row of `TESTS`.
macro_rules! each_test {
    ($test:ident) => {
        each_test!($test: 0 1 2 3 4 5 6 7 8 9 10 11)
    };
    ($test:ident: $($row:literal)*) => {
        [$((|call| $test(call, $row)) as Function),*]
    };
}

pub(super) fn find(name: &str) -> Option<Function> {
    Some(match name {
        "isascii" => |call| Ok((0..128).contains(&call.int(0)).into()),
        "toascii" => |call| Ok(call.word(0) & 127),
        "tolower" => |call| Ok(change_case(call.int(0), 0)),
        "toupper" => |call| Ok(change_case(call.int(0), 1)),
        "towlower" => |call| Ok(change_wide_case(call, 0)),
        "towupper" => |call| Ok(change_wide_case(call, 1)),
        "wctype" => |call| Ok(test_named(&call.text(0)?).map_or(0, |row| row as u64 + 1)),
        "iswctype" => |call| test_wide(call, (call.word(1) as usize).wrapping_sub(1)),
        "wctrans" => |call| {
            let name = call.text::<u8>(0)?;
            let row = CASES.iter().position(|it| it.0.as_bytes() == name);
            Ok(row.map_or(0, |row| row as u64 + 1))
        },
        "towctrans" => |call| match call.word(1) {
            mapping @ (1 | 2) => Ok(change_wide_case(call, mapping as usize - 1)),
            _ => Ok(call.word(0)),
        },
        _ => match name.strip_prefix("is")?.as_bytes() {
            [b'w', class @ ..] => each_test!(test_wide)[test_named(class)?],
            class => each_test!(test)[test_named(class)?],
        },
    })
}

fn test_named(class: &[u8]) -> Option<usize> {
    TESTS.iter().position(|it| it.0.as_bytes()[2..] == *class)
}

pub(super) fn is_space(character: u32) -> bool {
    matches!(character, 9..=13 | 32)
}

/// A space at which no line may break does not count.
pub(super) fn is_wide_space(character: char) -> bool {
    character.is_whitespace() && !"\u{85}\u{a0}\u{2007}\u{202f}".contains(character)
}

fn test(call: &Call, row: usize) -> Outcome {
    match call.int(0) {
        ascii @ 0..128 => Ok(TESTS[row].1(ascii as u8).into()),
        -128..256 => Ok(0),
        number => Err(Stop::refuse(Refusal::NoCharacter(number))),
    }
}

fn change_case(character: i32, row: usize) -> u64 {
    match character {
        0..128 => CASES[row].1(character as u8).into(),
        // A negative `char` comes back as its byte.
        -128..=-2 => (character as u8).into(),
        _ => character as u64,
    }
}

/// The first argument, if it is beyond ASCII and the locale knows it.
fn beyond_ascii(call: &Call) -> Option<char> {
    char::from_u32(call.word(0) as u32).filter(|it| !it.is_ascii() && call.is_utf8())
}

fn test_wide(call: &Call, row: usize) -> Outcome {
    let Some(&(name, test)) = TESTS.get(row) else {
        return Ok(0);
    };
    let Some(character) = beyond_ascii(call) else {
        let ascii = u8::try_from(call.int(0)).ok().filter(u8::is_ascii);
        return Ok(ascii.map_or(0, test).into());
    };
    let is_separator = matches!(character, '\u{2028}' | '\u{2029}');
    let is_control = character.is_control() || is_separator;
    let is_space = is_wide_space(character);
    let is_letter = character.is_alphabetic();
    // A test that holds gives its own bit, which is the same for every character.
    let bit = (0..128).map(test).max().unwrap_or(0);
    let holds = match name {
        "isupper" => character.is_uppercase(),
        "islower" => character.is_lowercase(),
        "isalpha" | "isalnum" => is_letter,
        "isspace" => is_space,
        "isblank" => is_space && !is_separator,
        "iscntrl" => is_control,
        "isprint" => !is_control,
        "isgraph" => !is_control && !is_space,
        "ispunct" => !is_control && !is_space && !is_letter,
        _ => false,
    };
    Ok(if holds { bit.into() } else { 0 })
}

fn change_wide_case(call: &Call, row: usize) -> u64 {
    let changed = match beyond_ascii(call) {
        Some(character) if row == 0 => Vec::from_iter(character.to_lowercase().take(1)),
        Some(character) => Vec::from_iter(character.to_uppercase()),
        None if call.int(0) >= 0 => return change_case(call.int(0), row),
        None => Vec::new(),
    };
    match changed[..] {
        [single] => single.into(),
        _ => call.word(0),
    }
}
