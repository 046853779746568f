//! Names from other systems, languages and compilers, with what to write instead.

use atomc_diagnostics::{Diagnostic, Span};

use super::Shown;
use crate::codes::*;

pub(crate) fn library_in_atomc(name: &str, span: Span) -> Diagnostic {
    let message = format!("`{name}` belongs to C's library, which AtomC does not have");
    let error = Diagnostic::error(&UNKNOWN_NAME, message).primary(span, "unknown name");
    error.help(match name {
        "printf" | "putchar" => "print with `put_i`, `put_d`, `put_c` and `put_s`",
        "scanf" | "getchar" | "fgets" => "read with `get_i`, `get_d`, `get_c` and `get_s`",
        _ => "write it yourself, or compile as C with `--std=full`",
    })
}

pub(crate) const CPP_STREAMS: [&str; 4] = ["cin", "cout", "cerr", "endl"];

const CPP: &str = "is C++, and this is C";
const DOS: &str = "comes from <conio.h>, which exists only on DOS and Windows";
const WINDOWS: &str = "exists only on Windows";
const USE_FGETS: &str = "write `fgets(line, sizeof line, stdin)`; it keeps the line break";

/// Names that share an origin, that origin, and the advice.
#[rustfmt::skip]
const FOREIGN: [(&str, &str, &str); 17] = [
    ("len", "is Python, and this is C",
        "use `strlen` for a string; keep the length of an array in a variable"),
    ("cout cerr endl", CPP, "print with `printf`, from <stdio.h>"),
    ("cin", CPP, "read with `scanf`, from <stdio.h>"),
    ("gets", "was removed from C, because it cannot know how long the array is", USE_FGETS),
    ("getch getche _getch _getche", DOS,
        "use `getchar()`, or delete the call if it only keeps a window open"),
    ("clrscr", DOS, CLEAR_SCREEN),
    ("kbhit _kbhit gotoxy textcolor", DOS,
        "standard C reads and writes whole lines; use `fgets` and `printf`"),
    ("gets_s", WINDOWS, USE_FGETS),
    ("scanf_s fscanf_s sscanf_s", WINDOWS, "without the size after each string"),
    ("printf_s fprintf_s strcpy_s strcat_s strncpy_s", WINDOWS,
        "without any size of the destination"),
    ("sprintf_s", WINDOWS, "use `snprintf`"),
    ("fopen_s", WINDOWS, "write `file = fopen(name, mode)`, and compare the result with `NULL`"),
    ("Sleep", WINDOWS, "use `usleep(1000 * milliseconds)`, from <unistd.h>"),
    ("itoa _itoa", WINDOWS, "write `sprintf(text, \"%d\", number)`"),
    ("stricmp strcmpi _stricmp", WINDOWS, "use `strcasecmp`, from <strings.h>"),
    ("strlwr strupr _strlwr _strupr", WINDOWS,
        "loop over the string with `tolower` or `toupper`, from <ctype.h>"),
    ("strrev _strrev", WINDOWS, "swap the characters in a loop, from both ends towards the middle"),
];

pub(super) const CLEAR_SCREEN: &str =
    "delete the call, or clear the terminal with `printf(\"\\033[2J\\033[H\")`";

pub(crate) fn foreign_name(name: &str, span: Span, is_called: bool) -> Option<Diagnostic> {
    let (_, origin, advice) = FOREIGN
        .into_iter()
        .find(|row| row.0.split(' ').any(|it| it == name))?;
    let advice = match name
        .strip_suffix("_s")
        .filter(|_| advice.starts_with("without"))
    {
        Some(standard) => format!("use `{standard}`, {advice}"),
        None => advice.to_owned(),
    };
    let error = Diagnostic::error(&FOREIGN_NAME, format!("`{name}` {origin}"));
    (is_called != (origin == CPP)).then(|| error.primary(span, "not available").help(advice))
}

pub(crate) fn unknown_intrinsic(name: &str, span: Span) -> Diagnostic {
    let message = format!("`{name}` is an extension of other compilers, or has other arguments");
    Diagnostic::error(&FOREIGN_NAME, message)
        .primary(span, "not available")
        .help("write it in standard C")
}

pub(crate) fn builtin_argument(wanted: &str, value: &Shown) -> Diagnostic {
    let message = format!("this argument must be {wanted}, not {}", value.noun);
    Diagnostic::error(&ARGUMENT_TYPE, message).primary(value.span, value.is())
}
