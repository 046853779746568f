//! The parts of C and of its dialects that atomc leaves out are refused by name.

use crate::support::Folder;

#[test]
fn each_is_named_in_one_error() {
    let folder = Folder::default();
    for (statement, name) in [
        ("unsigned __int128 wide = 1;", "`__int128`"),
        ("_BitInt(7) narrow;", "`_BitInt`"),
        ("_Decimal64 money;", "`_Decimal64`"),
        ("__label__ out;", "`__label__`"),
        (
            "int m __attribute__((cleanup(put_i))) = n; n = m;",
            "the attribute `cleanup`",
        ),
        (
            "typedef int V [[gnu::vector_size(16)]];",
            "the attribute `vector_size`",
        ),
        (
            "struct __attribute__((packed)) S { int flag : 1; long bits : 64; };",
            "this packed bit-field",
        ),
        (
            "int v[] = {[0 ... 3] = n++}; n = v[0];",
            "a call or an assignment",
        ),
        ("asm(\"nop\");", "inline assembly"),
    ] {
        let program =
            format!("int main() {{\n    int n = 0;\n    {statement}\n    return n;\n}}\n");
        let checked = folder.run_with_input("atomc check --error-format=short -", program);
        let messages = checked.fails(1, &format!("does not support {name}")).stderr;
        assert_eq!(messages.lines().count(), 1, "{messages}");
    }
}

#[test]
fn a_strict_build_takes_only_what_its_standard_has() {
    let c23 = [
        "int v[2] = {}; n = v[0];",
        "goto end; end: int m = 1; n = m;",
        "constexpr int m = 1; n = m;",
        "auto m = 1.5; n = m;",
        "typeof(n) m = 1; n = m;",
        "n = 1'000;",
        "n = 0b11;",
        "[[maybe_unused]] int m;",
        "enum E : short { A };",
        "enum { WIDE = 0x100000000 };",
    ];
    let gnu = [
        "n = ({ 1; });",
        "n = n ?: 1;",
        "switch (n) { case 1 ... 5: break; }",
        "int v[] = {[0 ... 1] = 1}; n = v[0];",
        "void *p = &n; p++;",
        "enum Later *p = 0; n = !p;",
        "struct S { int n, rest[0]; };",
    ];
    let folder = Folder::default();
    let marked = c23
        .map(|it| (it, 0))
        .into_iter()
        .chain(gnu.map(|it| (it, 1)));
    for (statement, status_in_c23) in marked {
        let program = format!("int main(void) {{ int n = 0; {statement} return n; }}");
        for (flags, status) in [
            ("-Werror", 0),
            ("-std=c23 -pedantic-errors", status_in_c23),
            ("-std=c17 -pedantic-errors", 1),
        ] {
            let command = format!("atomc check {flags} -");
            folder
                .run_with_input(&command, program.clone())
                .exits_with(status);
        }
    }
}
