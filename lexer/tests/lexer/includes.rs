use std::path::PathBuf;

use atomc_lexer::{Dialect, Options, TokenKind, preprocess};

use crate::support::{lex, run};

#[test]
fn the_search_order_and_pragma_once() {
    let files = [
        ("a.h", "#pragma once\na"),
        (
            "sub/b.h",
            "\u{feff}#include \"c.h\"\r\n#include \"../a.h\"\r\nb",
        ),
        ("sub/../a.h", "#pragma once\na"),
        ("sub/c.h", "c"),
        ("lib/a.h", "other"),
        ("lib/math.h", "mine"),
    ];
    let text =
        "#include \"a.h\"\n#include \"sub\\b.h\"\n#define H <a.h>\n#include H\n#include <math.h>";
    let options = Options {
        include_folders: vec!["lib".into()],
        ..Options::default()
    };
    let run = run(preprocess, text.as_bytes(), &options, &files);
    assert_eq!(
        (run.words().as_str(), run.codes().as_str()),
        ("a c b other mine", "")
    );
    let included = ["a.h", "sub/b.h", "sub/c.h", "lib/a.h", "lib/math.h"];
    assert_eq!(run.output.included, included.map(PathBuf::from));
}

#[test]
fn a_header_that_includes_itself_is_stopped_once() {
    let text = "#include \"a.h\"\n#include \"a.h\"";
    let run = run(
        preprocess,
        text.as_bytes(),
        &Options::default(),
        &[("a.h", text)],
    );
    assert_eq!(
        (run.codes().as_str(), run.output.incomplete),
        ("E0116@1", true)
    );
}

#[test]
fn a_users_header_in_the_wrong_case_or_brackets_is_still_read() {
    for text in ["#include \"List.h\"", "#include <list.h>"] {
        let run = run(
            preprocess,
            text.as_bytes(),
            &Options::default(),
            &[("list.h", "found")],
        );
        assert_eq!(
            (run.words().as_str(), run.codes().as_str()),
            ("found", "E0124@1")
        );
    }
}

/// Whether a built-in header passed a declaration of `name` to the parser.
fn declares(text: &str, name: &str) -> bool {
    let run = lex(text, Dialect::Full);
    let built_in = run
        .output
        .list
        .iter()
        .filter(|it| run.sources.is_built_in(it.span));
    let mut names = built_in.filter(|it| it.kind == TokenKind::Identifier);
    names.any(|it| run.interner.name(it.symbol()) == name)
}

#[test]
fn only_mentioned_functions_are_declared() {
    let text = "#define file 1\n#include <stdio.h>\nint main() { fclose(0); }";
    assert!(declares(text, "fclose") && declares(text, "file") && !declares(text, "printf"));
    assert!(declares(
        "#include <studio.h>\nint main() { puts(0); }",
        "puts"
    ));
}

#[test]
fn a_program_may_have_its_own_getline() {
    assert!(declares(
        "#include <stdio.h>\nint main() { getline(); }",
        "getline"
    ));
    assert!(!declares(
        "#include <stdio.h>\nint getline(char s[], int n);",
        "getline"
    ));
}

const SYSTEM: [(&str, &str); 5] = [
    (
        "/sys/stdio.h",
        "#include <kinds.h>\n#define puts(s) other(s)\nint puts(text s);",
    ),
    (
        "/sys/kinds.h",
        "#ifndef KINDS\n#define KINDS\ntypedef struct box *text; enum { ONE, TWO = 2 };\n\
         struct box { int size[TWO]; }; struct wide { __int128 bits; };\n#endif",
    ),
    (
        "/sys/net.h",
        "#warning old\n#include <kinds.h>\nint send(text); text (*hook)(int bits);\n\
         static inline int halt(void) { __asm__(\"hlt\"); }",
    ),
    (
        "lib/net.h",
        "#if __has_include_next(<net.h>)\n#include_next <net.h>\n#endif",
    ),
    ("lib/twice.h", "#ifndef T\n#define T\n#endif\nx"),
];

/// The tokens that reach the parser, and whether any file of the system's was read.
fn with_system(text: &str) -> (String, bool) {
    let options = Options {
        include_folders: vec!["lib".into()],
        system_folders: vec!["/sys".into()],
        ..Options::default()
    };
    let run = run(preprocess, text.as_bytes(), &options, &SYSTEM);
    assert_eq!(run.codes(), "");
    let words = run.output.list.iter().map(|it| run.sources.text(it.span));
    let words = words.collect::<Vec<_>>().join(&b' ');
    let mut files = run.sources.files();
    let has_read_system = files.any(|(_, file)| file.name.starts_with("/sys"));
    (String::from_utf8(words).unwrap(), has_read_system)
}

#[test]
fn iso_c_reads_no_header_of_the_systems() {
    assert!(!with_system("#include <stdio.h>\nint x = puts(0);").1);
    assert!(with_system("#define _GNU_SOURCE\n#include <stdio.h>").1);
}

#[test]
fn only_the_used_declarations_of_the_system_are_kept() {
    let (words, _) = with_system("#include <stdio.h>\n#include <net.h>\nint bits = puts(0);");
    assert_eq!(
        words,
        "typedef struct box * text ; enum { ONE , TWO = 2 } ; struct box { int size [ TWO ] ; } ; \
         int puts ( text s ) ; int bits = puts ( 0 ) ; "
    );
    assert!(
        with_system("#include <net.h>\nint n = hook(1);")
            .0
            .contains("hook ) ( int")
    );
    assert_eq!(
        with_system("#include <net.h>\nchar send;").0,
        "char send ; "
    );
}

#[test]
fn a_guard_that_covers_only_part_of_a_file_is_none() {
    assert_eq!(
        with_system("#include <twice.h>\n#include <twice.h>").0,
        "x x "
    );
}

#[test]
fn only_a_program_that_insists_on_gcc_is_told_that_it_has_it() {
    let choice = |other| {
        format!(
            "#include <stdio.h>\n#include <net.h>\n#ifdef __GNUC__\ngnu\n#else\n{other}\n#endif"
        )
    };
    assert_eq!(with_system(&choice("plain")).0, "plain ");
    assert_eq!(with_system(&choice("#error unknown compiler")).0, "gnu ");
    assert_eq!(
        lex("#error no __GNUC__ helps", Dialect::Full).codes(),
        "E0129@1"
    );
}
