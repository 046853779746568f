//! The wrappers and the engine's library against the GNU library itself, on seeded random formats and inputs.

use std::fmt::Write;

use fastrand::Rng;

use crate::support::{Folder, installed};

const CALLS: usize = 500;

#[test]
fn printf_agrees() {
    agrees_with_gcc(&program(1, print_call));
}

#[test]
fn scanf_agrees() {
    agrees_with_gcc(&program(2, scan_call));
}

#[test]
fn strings_and_streams_agree() {
    agrees_with_gcc(include_str!("glibc/strings.c"));
}

#[test]
fn numbers_agree() {
    agrees_with_gcc(include_str!("glibc/numbers.c"));
}

#[test]
fn mathematics_agrees() {
    agrees_with_gcc(include_str!("glibc/mathematics.c"));
}

#[test]
fn rounding_and_exceptions_agree() {
    agrees_with_gcc(include_str!("glibc/environment.c"));
}

#[test]
fn dates_agree() {
    agrees_with_gcc(include_str!("glibc/dates.c"));
}

#[test]
fn files_agree() {
    agrees_with_gcc(include_str!("glibc/files.c"));
}

#[test]
fn wide_characters_agree() {
    agrees_with_gcc(include_str!("glibc/wide.c"));
}

fn agrees_with_gcc(source: &str) {
    if !installed("gcc") {
        return;
    }
    let folder = Folder::with(&[
        ("main.c", source),
        ("random.h", include_str!("glibc/random.h")),
    ]);
    folder
        .run("gcc -w -fno-builtin main.c -lm -o oracle")
        .success();
    let expected = folder.run("./oracle").success();
    assert!(expected.lines().count() >= CALLS);
    for flags in ["-O0", "-O0 --unchecked", "--interpret"] {
        let output = folder.run(&format!("atomc run -w {flags} main.c"));
        let output = output.success();
        for (line, expected) in output.lines().zip(expected.lines()) {
            assert_eq!(line, expected, "{flags}");
        }
        assert_eq!(output.len(), expected.len(), "{flags}");
    }
}

fn program(seed: u64, call: fn(&mut Rng) -> String) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut source = include_str!("glibc/formats.c").to_owned();
    source += "int main(void) {\nsetlocale(LC_ALL, \"C.UTF-8\");\n";
    for _ in 0..CALLS {
        writeln!(source, "{}", call(&mut rng)).unwrap();
    }
    source + "}\n"
}

/// One of the choices, which bars divide.
fn pick(rng: &mut Rng, choices: &'static str) -> &'static str {
    rng.choice(Vec::from_iter(choices.split('|'))).unwrap()
}

fn print_call(rng: &mut Rng) -> String {
    let (is_numbered, mut arguments) = (rng.u8(..4) == 0, Vec::new());
    let mut take = |argument: String| {
        arguments.push(argument);
        match is_numbered {
            true => format!("{}$", arguments.len()),
            false => String::new(),
        }
    };
    let mut pieces = Vec::new();
    for index in 0..rng.usize(1..12) {
        let flags = pick(rng, "||-|+| |#|0|'|-+|#0|I");
        let [width, precision] = ["", "."].map(|dot| match rng.u8(..6) {
            0 => format!("{dot}*{}", take(rng.i8(-12..12).to_string())),
            1 | 2 => format!("{dot}{}", pick(rng, "1|2|4|9|300")),
            _ => String::new(),
        });
        let (ending, argument) = printed(rng, index);
        let number = take(argument);
        // With numbered arguments, the GNU library reads only an `int` for `q`.
        let ending = ending.replace('q', if is_numbered { "ll" } else { "q" });
        let text = pick(rng, "| |%%|a$|L|ă");
        pieces.push(format!("%{number}{flags}{width}{precision}{ending}{text}"));
    }
    if is_numbered {
        rng.shuffle(&mut pieces);
    }
    let function = pick(rng, "SPRINTF|SNPRINTF|VSNPRINTF|PRINTF|SWPRINTF");
    let (size, format, arguments) = (rng.u8(..80), pieces.concat(), arguments.join(", "));
    format!("{function}({size}, \"{format}\", {arguments});")
}

/// The length and letter of a conversion, and an argument for it.
fn printed(rng: &mut Rng, index: usize) -> (String, String) {
    let number = rng.i64(..) >> rng.u8(..64);
    let (lengths, letters, argument) = match rng.u8(..11) {
        0 | 1 => ("|h|hh", "d|i|u|o|x|X", format!("(int){number}L")),
        2 => ("l|ll|q|j|z|Z|t", "d|i|u|o|x|X", format!("{number}L")),
        3 | 4 => ("|l", "f|F|e|E|g|G|a|A", format!("{number} / 1024.0")),
        5 => ("L", "f|e|g", format!("{}.25L", rng.i16(..))),
        6 => ("", "c", rng.u8(32..127).to_string()),
        7 => ("", "s", pick(rng, r#"""|"abc"|"a longer text""#).into()),
        8 => ("", "ls|S", pick(rng, r#"L""|L"abc"|L"ăîș€""#).into()),
        9 => ("", "p", format!("(void *){number}L")),
        _ => ("|h|hh|l", "n", format!("&cells[{index}]")),
    };
    (
        format!("{}{}", pick(rng, lengths), pick(rng, letters)),
        argument,
    )
}

fn scan_call(rng: &mut Rng) -> String {
    const INTEGERS: &str = "0|7|-12|+255|0x1f|017|4294967297|99999999999999999999|-";
    const FLOATS: &str = "1.5|-2e3|0x1.8p1|inf|nan|.|1e|7";
    const WORDS: &str = r"a|abc|ab\000cd|]-^|a b|\n|abcabcabcabc";
    let (is_numbered, mut count) = (rng.u8(..4) == 0, 0);
    let (mut format, mut input) = (String::new(), String::new());
    for _ in 0..rng.usize(1..6) {
        let (lengths, letters, inputs) = match rng.u8(..8) {
            0 | 1 => ("|h|hh|l|ll|q|L|j|z|t", "d|i|u|o|x|X", INTEGERS),
            2 => ("|l|L", "f|e|g|a|as|E", FLOATS),
            3 | 4 => ("||l", "s|[a-c]|[^\\n]|[]^-]|[^]%]", WORDS),
            5 => ("||l", "c", WORDS),
            6 => ("", "p", INTEGERS),
            _ => ("|h|hh|l", "n", ""),
        };
        let start = match rng.u8(..6) {
            0 => "*".to_owned(),
            _ => {
                count += 1;
                let number = format!("{}$", 6 - count);
                if is_numbered { number } else { String::new() }
            }
        };
        // A pointer is not compared as bytes, since with checks it may have a tag.
        let start = if letters == "p" { "*" } else { &start };
        let (width, between) = (pick(rng, "|||1|2|5"), pick(rng, "| | |,|%%"));
        let (length, letter) = (pick(rng, lengths), pick(rng, letters));
        write!(format, "%{start}{width}{length}{letter}{between}").unwrap();
        if rng.u8(..8) > 0 {
            input += pick(rng, "|| ");
            input += pick(rng, inputs);
            input += between.strip_prefix('%').unwrap_or(between);
        }
    }
    // At a zero byte these fail, and what they have stored by then is undefined.
    if format.contains("ls") || format.contains("l[") {
        input = input.replace(r"\000", "");
    }
    let function = pick(rng, "SSCANF|FSCANF|FSCANF|VSSCANF");
    format!("{function}(\"{input}\", \"{format}\");")
}
