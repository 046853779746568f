use expect_test::expect;

use crate::{Code, Diagnostic, Fix, Format, RenderOptions, SourceMap, Span, render};

static CODE: Code = Code {
    id: "E0000",
    name: "example",
    lesson: "",
    flags: "",
    wrong: "",
    corrected: "",
};

fn file(name: &str, text: &[u8]) -> SourceMap {
    let mut sources = SourceMap::default();
    sources.add_file(name, text);
    sources
}

/// The last occurrence of `word` in the first file.
fn find(sources: &SourceMap, word: &str) -> Span {
    let (_, file) = sources.files().next().unwrap();
    let start = file.start + memchr::memmem::rfind(&file.text, word.as_bytes()).unwrap() as u32;
    Span::new(start, start + word.len() as u32)
}

fn error_at(span: Span) -> Diagnostic {
    Diagnostic::error(&CODE, "it is wrong").primary(span, "this")
}

fn shown(diagnostics: &[Diagnostic], sources: &SourceMap, format: Format) -> String {
    let colour = false;
    render(diagnostics, sources, RenderOptions { format, colour })
}

#[test]
fn one_error_in_every_format() {
    let sources = file(
        "a b.c",
        b"int total;\r\n\r\nint f() {\r\n\treturn total\r\n}",
    );
    let end = find(&sources, "total").after();
    let error = [error_at(end)
        .secondary(find(&sources, "int total"), "defined here")
        .note("a note")
        .fix(Fix::sure("add `;`").edit(end, ";"))];
    let formats = [Format::Human, Format::Short, Format::Course, Format::Json];
    expect![[r#"
        error[E0000]: it is wrong
           ╭─[ a b.c:4:14 ]
         1 │ int total;
           │ ────┬────
           │     ╰────── defined here
           │
         4 │     return total
           │                 ┬
           │                 ╰── this
        ───╯
          note: a note
          help: add `;`
                return total;
        a b.c:4:14: error: it is wrong [E0000]
        error in line 4: it is wrong
        {"severity":"error","code":"E0000","message":"it is wrong","file":"a b.c","line":4,"column":14,"end_line":4,"end_column":14,"labels":[{"message":"this","file":"a b.c","line":4,"column":14,"end_line":4,"end_column":14},{"message":"defined here","file":"a b.c","line":1,"column":1,"end_line":1,"end_column":10}],"notes":["a note"],"fixes":[{"message":"add `;`","sure":true,"edits":[{"file":"a b.c","line":4,"column":14,"end_line":4,"end_column":14,"text":";"}]}]}
    "#]].assert_eq(&formats.map(|it| shown(&error, &sources, it)).concat());
}

#[test]
fn carets_line_up_and_controls_are_escaped() {
    let text = ["\tf(\"漢字\t\x1b[2J\u{9b}".as_bytes(), b"\xe9\", oops);"].concat();
    let sources = file("\x1b]0;.c", &text);
    let error = [error_at(find(&sources, "oops"))];
    expect![[r#"
        error[E0000]: it is wrong
           ╭─[ \x1b]0;.c:1:17 ]
         1 │     f("漢字 \x1b[2J\u{9b}�", oops);
           │                              ──┬─
           │                                ╰─── this
        ───╯
    "#]]
    .assert_eq(&shown(&error, &sources, Format::Human));
}

#[test]
fn a_long_line_is_cut_around_the_error() {
    let sources = file("a.c", format!("{0}oops{0}", "é;".repeat(9000)).as_bytes());
    let text = shown(&[error_at(find(&sources, "oops"))], &sources, Format::Human);
    assert!(text.len() < 700 && text.contains("é;oopsé;"), "{text}");
    assert_eq!(text.matches('…').count(), 2, "{text}");
}

#[test]
fn an_error_in_a_macro_shows_use_and_definition() {
    let mut sources = file("a.c", b"#define TWICE (2 * oops)\nint x = TWICE ;\n");
    let (body, call) = (find(&sources, "(2 * oops)"), find(&sources, "TWICE"));
    let start = sources.add_expansion(Span::new(9, 14), body, call).unwrap();
    let oops = Span::new(start + 5, start + 9);
    expect![[r#"
        error[E0000]: it is wrong
           ╭─[ a.c:2:9 ]
         1 │ #define TWICE (2 * oops)
           │                    ──┬─
           │                      ╰─── in the definition of the macro `TWICE`
         2 │ int x = TWICE ;
           │         ──┬──
           │           ╰──── this
        ───╯
    "#]]
    .assert_eq(&shown(&[error_at(oops)], &sources, Format::Human));

    assert_eq!(sources.edits(&Fix::sure("").edit(oops, "x")), None);
    let append = Fix::sure("").edit(Span::new(start + 10, start + 10), ";");
    assert_eq!(sources.edits(&append).unwrap()[0].span, call.after());
}

#[test]
fn warnings_never_crowd_out_an_error() {
    let sources = file("a.c", "x\n".repeat(500).as_bytes());
    let warning = |line| Diagnostic::warning(&CODE, "odd").primary(Span::new(line, line), "");
    let mut all: Vec<_> = (1..900).map(warning).collect();
    all.push(error_at(find(&sources, "x")));
    let text = shown(&all, &sources, Format::Human);
    assert!(text.lines().count() < 200 && text.contains("a.c:500:1"));
    assert!(text.ends_with("more not shown; correct these first\n"));
}

#[test]
fn the_end_of_an_empty_file_can_be_shown() {
    let sources = file("a.c", b"");
    let all = [
        error_at(Span::new(1, 1)),
        Diagnostic::error(&CODE, "no place"),
    ];
    expect![[r#"
        error[E0000]: no place

        error[E0000]: it is wrong
           ╭─[ a.c:1:1 ]
         1 │
           │ ┬
           │ ╰── this
        ───╯
    "#]]
    .assert_eq(&shown(&all, &sources, Format::Human));
}
