//! Programs that are large in one way each.

use Kind::*;

pub struct Shape {
    pub name: &'static str,
    /// The larger of the two sizes that are measured.
    pub size: usize,
    pub kind: Kind,
    pub program: fn(usize) -> String,
}

pub enum Kind {
    Builds,
    IsRefused,
    /// It is given to `atomc fix`.
    IsFixed,
    /// The language server reports its warnings, and renames its `s`.
    IsRenamed,
}

const fn shape(name: &'static str, size: usize, kind: Kind, program: fn(usize) -> String) -> Shape {
    Shape {
        name,
        size,
        kind,
        program,
    }
}

/// `count` copies of a line, in which `$` stands for its number.
fn each(count: usize, line: &str) -> String {
    with(count, line, |number| number)
}

/// The same, with `@` for another number.
fn with(count: usize, line: &str, other: impl Fn(usize) -> usize) -> String {
    let copy = |number: usize| {
        let line = line.replace('$', &number.to_string());
        line.replace('@', &other(number).to_string()) + "\n"
    };
    (0..count).map(copy).collect()
}

fn main(before: &str, body: String) -> String {
    format!(
        "#include <stdio.h>\n#include <stdlib.h>\n{before}\n\
         int main(void) {{\nint s = getchar();\n{body}\nreturn s & 1;\n}}\n"
    )
}

/// A call that the optimiser cannot see through.
const USE: &str = "void use(int *p) { putchar(*p); } void (*volatile up)(int *) = use;";

pub static SHAPES: &[Shape] = &[
    shape("locals", 10_000, Builds, |n| {
        main(
            "",
            each(n, "int v$ = s * $ + getchar();") + &each(n, "s += v$;"),
        )
    }),
    shape("locals_if", 7_000, Builds, |n| {
        main(
            "",
            each(n, "int v$ = 0;")
                + &each(n, "if (getchar() == $) v$ = getchar();")
                + &each(n, "s += v$;"),
        )
    }),
    shape("locals_switch", 3_000, Builds, |n| {
        main(
            "",
            each(n, "int v$ = 0;")
                + "while (s--) switch (getchar()) {"
                + &each(n, "case $: v$++; break;")
                + "}"
                + &each(n, "s += v$;"),
        )
    }),
    shape("addr", 2_000, Builds, |n| {
        main(USE, each(n, "int v$ = s; up(&v$); s += v$;"))
    }),
    shape("scanf_locals", 2_000, Builds, |n| {
        main(
            "",
            each(
                n,
                r#"int v$; if (scanf("%d", &v$) != 1) return 1; s += v$;"#,
            ),
        )
    }),
    shape("arrays", 2_000, Builds, |n| {
        main(
            USE,
            each(n, "int a$[8] = {0}; a$[s & 7] = s; up(a$); s += a$[1];"),
        )
    }),
    shape("scoped", 2_000, Builds, |n| {
        main(
            USE,
            each(n, "{ int a[8] = {0}; a[s & 7] = s; up(a); s += a[1]; }"),
        )
    }),
    shape("compound", 2_000, Builds, |n| {
        main(USE, each(n, "up((int[]){s, $});"))
    }),
    shape("vlas", 2_000, Builds, |n| {
        main(USE, each(n, "int a$[s]; a$[0] = s; up(a$);"))
    }),
    shape("mallocs", 1_000, Builds, |n| {
        main(
            "",
            each(n, "int *p$ = malloc(8); p$[0] = s; p$[1] = $;")
                + &each(n, "s += p$[1]; free(p$);"),
        )
    }),
    shape("switch", 30_000, Builds, |n| {
        main(
            "",
            format!(
                "switch (s) {{ {} }}",
                each(n, "case $ * 3: s = s * $ + getchar(); break;")
            ),
        )
    }),
    shape("interp", 10_000, Builds, |n| {
        main(
            "",
            format!(
                "int a = 0, b = 1, c = 2; for (;;) switch (getchar()) {{ {} default: return a + b + c; }}",
                each(n, "case $: a += b * $; b ^= c; c += s; break;")
            ),
        )
    }),
    shape("gotos", 30_000, Builds, |n| {
        main(
            "",
            with(n, "L$: s += getchar(); if (s == $) goto L@;", |i| {
                (i * 7919 + 13) % n
            }),
        )
    }),
    shape("gotos_back", 10_000, Builds, |n| {
        main(
            "",
            with(n, "L$: s += getchar(); if (s == $) goto L@;", |i| i / 2),
        )
    }),
    shape("gotoend", 10_000, Builds, |n| {
        main("", each(n, "if (getchar() == $) goto end; s++;") + "end:;")
    }),
    shape("elseif", 10_000, Builds, |n| {
        main("", each(n, r#"if (s == $) puts("a$"); else"#) + "s = 0;")
    }),
    shape("ands", 30_000, Builds, |n| {
        main(
            "int g[64];",
            format!("s = {} 1;", each(n, "g[(s + $) & 63] &&")),
        )
    }),
    shape("sum", 10_000, Builds, |n| {
        main(
            "int g[64];",
            format!("s = {} 1;", each(n, "g[(s + $) & 63] +")),
        )
    }),
    shape("loops", 3_000, Builds, |n| {
        main(
            "int g[100], h[100];",
            each(n, "for (int i = 0; i < s; i++) g[i] += h[i] + $;"),
        )
    }),
    shape("deeploops", 120, Builds, |n| {
        main(
            "int g[100];",
            format!(
                "{} g[s] += {} 1;",
                each(n, "for (int i$ = 0; i$ < s; i$++)"),
                each(n, "i$ +")
            ),
        )
    }),
    shape("printfs", 10_000, Builds, |n| {
        main("", each(n, r#"printf("line $ %d\n", s);"#))
    }),
    shape("asserts", 5_000, Builds, |n| {
        main(
            "#include <assert.h>\nint f(int a, int b) { int t = 0; while (a--) t += b; return t; }",
            each(n, "assert(f($, s) == $ + s);"),
        )
    }),
    shape("structret", 5_000, Builds, |n| {
        main(
            "struct V { double x, y; } add(struct V a, struct V b) { a.x += b.x; a.y += b.y; return a; }",
            format!(
                "struct V v = {{1, 2}}; {} s = v.x;",
                each(n, "v = add(v, (struct V){s, $});")
            ),
        )
    }),
    shape("funcs", 10_000, Builds, |n| {
        main(
            &each(n, "int f$(int x) { return x * $ + getchar(); }"),
            each(n, "s = f$(s);"),
        )
    }),
    shape("chain", 10_000, Builds, |n| {
        main(
            &("int f0(int *p) { return *p; }".to_owned()
                + &with(
                    n,
                    "int f@(int *p) { return getchar() ? f$(p) + 1 : *p; }",
                    |i| i + 1,
                )),
            format!("s = f{n}(&s);"),
        )
    }),
    shape("cycle", 10_000, Builds, |n| {
        main(
            &(each(n, "int g$, f$(int *), h$(int *);")
                + &with(
                    n,
                    "int f$(int *p) { g$++; return getchar() ? f@(p) + h$(p) : *p; }",
                    |i| (i + 1) % n,
                )
                + &with(n, "int h$(int *p) { return f@(&g$); }", |i| (i + n - 1) % n)),
            "s = f0(&s);".into(),
        )
    }),
    shape("params", 10_000, Builds, |n| {
        main(
            &format!(
                "int f({} int last) {{ return {} last; }}",
                each(n, "int p$,"),
                each(n, "p$ +")
            ),
            format!("s = f({} s);", each(n, "s,")),
        )
    }),
    shape("globals", 10_000, Builds, |n| {
        main(
            &each(n, "int g$;"),
            with(n, "g$ += s; s ^= g@;", |i| i * 7 % n),
        )
    }),
    shape("fields", 10_000, Builds, |n| {
        main(
            &format!("struct S {{ {} }};", each(n, "int f$;")),
            format!(
                "struct S x; {} {}",
                each(n, "x.f$ = s + $;"),
                each(n, "s += x.f$;")
            ),
        )
    }),
    shape("init", 200_000, Builds, |n| {
        main(
            &format!("int t[] = {{ {} }};", each(n, "$,")),
            "s += t[s];".into(),
        )
    }),
    shape("localinit", 10_000, Builds, |n| {
        main(
            "",
            format!("int t[] = {{ {} }}; s += t[s];", each(n, "s + $,")),
        )
    }),
    shape("strtable", 50_000, Builds, |n| {
        main(
            &format!(
                "struct {{ const char *n; int v; }} t[] = {{ {} }};",
                each(n, r#"{"n$", $},"#)
            ),
            "puts(t[s].n);".into(),
        )
    }),
    shape("desig", 150_000, Builds, |n| {
        main(
            &format!("int t[] = {{ {} }};", with(n, "[@] = $,", |i| n - i)),
            "s += t[s];".into(),
        )
    }),
    shape("enums", 50_000, Builds, |n| {
        main(
            &format!("enum {{ {} }};", each(n, "E$,")),
            "s += E1;".into(),
        )
    }),
    shape("structs", 10_000, Builds, |n| {
        main(
            &each(n, "typedef struct S$ { int a; struct S$ *n; } T$; T$ v$;"),
            String::new(),
        )
    }),
    shape("concat", 50_000, Builds, |n| {
        main("", format!("puts({});", each(n, r#""abc$""#)))
    }),
    shape("macros", 10_000, Builds, |n| {
        main(&each(n, "#define M$(x) ((x) * $)"), each(n, "s += M$(s);"))
    }),
    shape("macrochain", 10_000, Builds, |n| {
        main(
            &with(n, "#define M@ M$", |i| i + 1),
            format!("int M0 = 1; s += M{n};"),
        )
    }),
    shape("xmacro", 10_000, Builds, |n| {
        main(
            &format!("#define X(a) s += a;\n#define L(X) {}", each(n, r"X($) \")),
            "L(X)".into(),
        )
    }),
    shape("warnings", 10_000, Builds, |n| {
        main("", each(n, "int u$; if (s = $) s++;"))
    }),
    shape("warn1line", 10_000, Builds, |n| {
        main("", each(n, "int u$; if (s = $) s++;").replace('\n', " "))
    }),
    shape("rename", 10_000, IsRenamed, |n| {
        main("", each(n, "int u$; if (s = $) s++;").replace('\n', " "))
    }),
    shape("undeclared", 10_000, IsRefused, |n| {
        main("", each(n, "int value$ = valeu$;"))
    }),
    shape("undeffn", 10_000, IsRefused, |n| {
        main(
            &each(n, "int func$(int); int fnuc$(int x) { return x; }"),
            each(n, "s += func$(s);"),
        )
    }),
    shape("nobrace", 10_000, IsRefused, |n| {
        each(
            n,
            "int f$(int x) {\n  if (x) {\n    x++;\n  }\n  return x;\n}",
        )
        .replacen("  }\n", "", 20)
    }),
    shape("nosemi", 5_000, IsFixed, |n| main("", each(n, "s += $"))),
];
