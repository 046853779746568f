//! `atomc trace`: the table and the JSON. `web/tests/viewer.test.js` drives the page.

use std::fs;

use expect_test::expect;
use serde_json::{Value, json};

use crate::support::{ATOMC, Folder, finish, repository};

fn with_program(name: &str) -> Folder {
    let text = fs::read_to_string(repository(&format!("tests/trace/{name}"))).unwrap();
    Folder::with(&[(name, &text)])
}

fn table(text: &str, flags: &str) -> String {
    let folder = Folder::with(&[("p.c", text)]);
    folder.run(&format!("atomc trace -w p.c {flags}")).success()
}

fn recorded(text: &str, flags: &str) -> Value {
    serde_json::from_str(&table(text, &format!("--json {flags}"))).unwrap()
}

fn column<'a>(trace: &'a Value, table: &str, name: &str) -> &'a [Value] {
    trace[table][name].as_array().unwrap()
}

/// The values that a cell of the newest variable with this name is given, in order.
fn values(trace: &Value, name: &str, cell: u64) -> Vec<Value> {
    let is_it = |it: &Value| trace["declarations"][it.as_u64().unwrap() as usize]["name"] == name;
    let object = column(trace, "objects", "declaration")
        .iter()
        .rposition(is_it)
        .unwrap();
    let changes = &trace["changes"];
    let covers = |&index: &usize| {
        let [first, count] = ["cell", "count"].map(|it| changes[it][index].as_u64().unwrap());
        changes["object"][index] == object && (first..first + count).contains(&cell)
    };
    let indices = (0..column(trace, "changes", "step").len()).filter(covers);
    indices
        .map(|index| changes["value"][index].clone())
        .collect()
}

fn output(trace: &Value) -> String {
    column(trace, "console", "text")
        .iter()
        .map(|it| it.as_str().unwrap())
        .collect()
}

#[test]
fn every_kind_of_value_is_worded() {
    let table = with_program("kinds.c")
        .run("atomc trace -w kinds.c")
        .success();
    expect![[r#"
        line  variables                                            output
              counts = {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, ...}, calls = 0
          15  main(argc = 1, argv = (char *[2]))
          16    suit = HEARTS
          17    flag = true
          18    big = 18446744073709551615
          19    wide = 1.5
          20    bits = {-2, 17}
          21    both = {.number = 258, .bytes = {2, 1, 0, 0}}
          22    function = twice
          23    ann = {"Ann", 0, {0.0, 0.0}, NULL}
          11    twice(n = 10)
          11      calls = 1
          11      returns 20
          23    ann.age = 20
          24
          12    origin()
          12      returns {0.1, -2.0}
          24    ann.home = {0.1, -2.0}
          25    n = 2
          26    grid[1][2] = 5
          27
          28    counts[54321] = 9
          29    middle = &counts[54321], end = &pair[2]
          13    escape()
          13      local = 7, p = &local
          13      returns &local
          29    stale = &local
          30    word = "word"
          31    allocates #1 (int *[2]), rows = #1
          32    allocates #2 (int[3]), #2 = {0, 0, 0}, #1[0] = #2
          33    allocates #3 (int[4]), #3[0] = 0, #3[1] = 0, #3[2] = 0, #1[0] = #3, frees #2
          34    allocates #4 (double), any = #4
          35    #4 = 2.5
          36    allocates #5 (struct text), text = #5
          37    #5.letters = "hi"
          38    returns 0
    "#]]
    .assert_eq(&table);
}

#[test]
fn a_fault_ends_the_table_with_the_native_report() {
    let folder = with_program("freed.c");
    let (traced, native) = (
        folder.run("atomc trace -w freed.c"),
        folder.run("atomc run -w freed.c"),
    );
    assert!(native.stderr.contains("freed"));
    assert_eq!(traced.stderr, native.stderr);
    expect![[r#"
        line  variables                                  output
          14  main()
          15
           8    cons(value = 3, next = NULL)
           9      allocates #1 (struct node), node = #1
          10      #1 = {3, NULL}
          11      returns #1
           8    cons(value = 2, next = #1)
           9      allocates #2 (struct node), node = #2
          10      #2 = {2, #1}
          11      returns #2
           8    cons(value = 1, next = #2)
           9      allocates #3 (struct node), node = #3
          10      #3 = {1, #2}
          11      returns #3
          15    list = #3
          16    second = #2
          17    frees #2
          18
    "#]]
    .assert_eq(&traced.success());
}

#[test]
fn jumps_keep_the_frames_and_the_variables_right() {
    let text = "#include <setjmp.h>
        #include <stdlib.h>
        jmp_buf out;
        void fail(int code) { longjmp(out, code); }
        int compare(const void *a, const void *b) { return *(int *)a - *(int *)b; }
        int main(void) {
            int a[] = {2, 1};
            qsort(a, 2, sizeof *a, compare);
            switch (a[0]) {
                int skipped;
            case 1:
                skipped = 5;
            }
            if (!setjmp(out))
                fail(3);
            for (int i = 0; i < 2; i++) a[i] = 0;
            exit(0);
        }";
    expect![[r#"
        line  variables                 output
           7    a = {2, 1}
           8    a = {1, 2}
          12    skipped = 5
           4    fail(code = 3)
          16    i = 0, a[0] = 0, i = 1
          16    a[1] = 0, i = 2
    "#]]
    .assert_eq(&table(
        text,
        "--function main,fail --variable a,skipped,code,i",
    ));
}

#[test]
fn several_files_and_arguments() {
    let main =
        "int add(int);\nint main(int argc, char **argv) {\n    return add(*argv[1]) - 'a';\n}";
    let other =
        "static short total;\nint add(int n) {\n    double d = n;\n    return total += d;\n}";
    let folder = Folder::with(&[("main.c", main), ("add.c", other)]);
    expect![[r#"
           line  variables                           output
                 total = 0
              2  main(argc = 2, argv = (char *[3]))
              3
        add.c:2    add(n = 97)
        add.c:3      d = 97.0
        add.c:4      total = 97
        add.c:4      returns 97
              3    returns 0
    "#]]
    .assert_eq(&folder.run("atomc trace main.c add.c -- abc").success());
}

#[test]
fn only_what_was_written_is_worded() {
    let text = r#"#include <stdlib.h>
        #include <string.h>
        int main(void) {
            char s[20];
            strcpy(s, "to be");
            strcat(s, " or");
            strtok(strcpy(s, "a b"), " ");
            int n = 3, (*rows)[n] = malloc(2 * sizeof *rows);
            rows[1][2] = 7;
            void *same = (int (*)[n + 1])calloc(8, sizeof(int));
            struct { unsigned on : 1, level : 3; } flags = {1};
            flags.level = 5;
        }"#;
    expect![[r#"
        line  variables                                     output
           3  main()
           5    s = "to be"
           6    s[5...] = " or"
           7    s = "a\000b"
           8    allocates #1 (int[2][3]), n = 3, rows = #1
           9    #1[1][2] = 7
          10    allocates #2 (int[2][4]), #2 = {{0, 0, 0, 0}, {0, 0, 0, 0}}, same = #2
          11    flags = {1, 0}
          12    flags.level = 5
          13    returns
    "#]]
    .assert_eq(&table(text, ""));
}

#[test]
fn input_from_a_file_can_be_read_again() {
    let text = r#"#include <stdio.h>
        int main(void) {
            int a, b, c;
            scanf("%d", &a);
            long place = ftell(stdin);
            scanf("%d", &b);
            rewind(stdin);
            scanf("%d", &c);
        }"#;
    let folder = Folder::with(&[("p.c", text), ("input", "12 34\n")]);
    let mut command = folder.command(ATOMC);
    command.args(["trace", "-w", "p.c"]);
    let ran = command.stdin(fs::File::open(folder.path("input")).unwrap());
    expect![[r#"
        line  variables              output
           2  main()
           4    reads "12", a = 12
           5    place = 2
           6    reads " 34", b = 34
           7
           8    reads "12", c = 12
           9    returns
    "#]]
    .assert_eq(&String::from_utf8(ran.output().unwrap().stdout).unwrap());
}

#[test]
fn the_json_is_as_the_manual_says() {
    let trace = recorded("int main() {\n int x = 5, *p = &x;\n put_i(*p);\n}", "");
    assert_eq!(
        (&trace["format"], &trace["version"]),
        (&json!("atomc-trace"), &json!(1))
    );
    assert_eq!(trace["ending"], json!({"status": 0, "report": null}));
    assert_eq!(
        trace["steps"],
        json!({"file": [0, 0, 0, 0], "line": [1, 2, 3, 4], "call": [0, 0, 0, 0]})
    );
    assert_eq!(
        trace["calls"],
        json!({"function": [0], "parent": [null], "depth": [0], "start": [0], "end": [3]})
    );
    assert_eq!(
        trace["declarations"][1],
        json!({"name": "p", "role": "local", "type": 1})
    );
    assert_eq!(
        trace["types"][1],
        json!({"name": "int *", "size": 8, "cells": 1, "kind": "pointer", "reach": 4})
    );
    let objects = json!({"declaration": [0, 1], "call": [0, 0], "born": [2, 2], "died": [4, 4], "typed": [0, 0]});
    assert_eq!(trace["objects"], objects);
    let changes = json!({"step": [2, 2], "object": [0, 1], "cell": [0, 0], "count": [1, 1], "value": [5, [0, 0]]});
    assert_eq!(trace["changes"], changes);
    assert_eq!(
        trace["console"],
        json!({"step": [3], "stream": [1], "text": ["5"]})
    );
}

const LONG: &str = "#include <stdio.h>
    #include <stdlib.h>
    int early, sum;
    int same(int n) { return n; }
    int main(void) {
        int *kept = 0, *gone = 0;
        for (int i = 0; i < 1000; i++) {
            sum += same(i);
            free(malloc(4));
            if (i == 500) early = 7, kept = calloc(1, 4), gone = malloc(4), free(gone);
            printf(\"%d \", i);
        }
    }";

#[test]
fn a_long_run_keeps_its_start_its_end_and_the_outcome_of_the_rest() {
    let (whole, cut) = (recorded(LONG, ""), recorded(LONG, "--keep 100"));
    let (all, kept) = (
        column(&whole, "steps", "line"),
        column(&cut, "steps", "line"),
    );
    assert_eq!(kept, [&all[..50], &all[all.len() - 50..]].concat());
    assert_eq!(cut["gap"], json!({"before": 50, "steps": all.len() - 100}));
    assert_eq!(values(&cut, "early", 0), [0, 7]);
    assert_eq!(values(&cut, "sum", 0).last().unwrap(), 999 * 1000 / 2);
    let has_died = |name| {
        let target = values(&cut, name, 0)[1][0].as_u64().unwrap();
        !cut["objects"]["died"][target as usize].is_null()
    };
    assert_eq!(["kept", "gone"].map(has_died), [false, true]);
    assert!(
        column(&cut, "objects", "born").len() < 60 && column(&cut, "calls", "start").len() < 20
    );
    assert!(output(&cut).starts_with("0 1 2 ") && output(&cut).ends_with(" 998 999 "));
    expect![[r#"
        line  variables       output
              sum = 0
           8    sum = 0
           8    sum = 1
              ... 8972 steps left out ...
           8    sum = 498501
           8    sum = 499500
    "#]]
    .assert_eq(&table(LONG, "--keep 4 --variable sum"));
}

#[test]
fn a_deep_stack_keeps_its_ends() {
    let text = "int down(int n) {\n return down(n + 1) + 1; }\nint main() { return down(0); }";
    let trace = recorded(text, "--keep 20 --stop-after 20002");
    let (depths, parents) = (
        column(&trace, "calls", "depth"),
        column(&trace, "calls", "parent"),
    );
    assert!(depths.len() < 1020 && column(&trace, "objects", "born").len() < 1020);
    assert!((1..parents.len()).all(|call| parents[call] == call - 1));
    assert_eq!(depths.last().unwrap(), 10000);
    assert_eq!(values(&trace, "n", 0), [9999]);
}

#[test]
fn an_endless_run_is_stopped() {
    for text in [
        "int main() { for (;;); }",
        "int main() { again: goto again; }",
        "int main() { while (1) {} }",
    ] {
        let folder = Folder::with(&[("p.c", text)]);
        let ran = folder.run("atomc trace -w p.c --stop-after 500 --json");
        assert!(
            ran.stderr.contains("stopped after 500 steps"),
            "{}",
            ran.stderr
        );
        assert!(ran.stdout.contains(r#""status":null"#));
    }
}

#[test]
fn ctrl_c_keeps_the_trace() {
    let text = r#"#include <stdio.h>
        int main(void) { int x = 7; fclose(fopen("begun", "w")); for (;;); }"#;
    let folder = Folder::with(&[("p.c", text)]);
    let script = r#"(until [ -e begun ] || ! kill -0 $$; do sleep 0.1; done; kill -INT $$) &
        exec "$0" trace -w p.c --variable x"#;
    let ran = finish(folder.command("sh").args(["-c", script, ATOMC]));
    assert!(ran.stderr.contains("Ctrl-C stopped"), "{}", ran.stderr);
    assert!(ran.success().contains("x = 7"));
}

#[test]
fn a_large_array_costs_no_more_than_a_small_one() {
    let text = "#include <string.h>
        struct pair { int a; char *b; } pairs[300][300];
        int main(void) { int a[200000]; memset(a, -1, sizeof a); a[70000] = 3; }";
    let trace = recorded(text, "");
    assert_eq!(column(&trace, "changes", "count"), [180000, 200000, 1]);
    assert_eq!(values(&trace, "a", 70000), [-1, 3]);
}

#[test]
fn a_frame_that_does_not_fit_still_gives_a_trace() {
    let trace = recorded("int main() { int a[100000000]; a[0] = 1; }", "");
    assert_eq!(trace["ending"]["status"], 70);
    assert_eq!(column(&trace, "steps", "line"), [1]);
}

#[test]
fn text_stays_text() {
    let text = r#"#include <stdio.h>
        int main(void) { for (char *p = "é\x1b</script>\xff"; *p; p++) putchar(*p); }"#;
    assert_eq!(output(&recorded(text, "")), "é\x1b</script>\u{fffd}");
    assert!(!table(text, "").contains('\x1b'));
    assert_eq!(table(text, "-o -").matches("</script>").count(), 2);
}

#[test]
fn mistakes_in_the_call() {
    let folder = Folder::with(&[
        ("p.c", "int main() { int x = 1; return x - 1; }"),
        ("bad.c", "int main() { return y; }"),
    ]);
    folder
        .run("atomc trace p.c -o p.c")
        .fails(1, "would replace");
    folder.write("data.txt", "1 2 3");
    let data = fs::File::open(folder.path("data.txt")).unwrap();
    let mut command = folder.command(ATOMC);
    command.args(["trace", "p.c", "-o", "data.txt"]).stdin(data);
    finish(&mut command).fails(1, "would replace");
    assert_eq!(folder.read("data.txt"), "1 2 3");
    folder.run("atomc trace bad.c -o bad.html").fails(1, "`y`");
    assert!(!folder.path("bad.html").exists());
    folder
        .run("atomc trace p.c -o p.html --variable x")
        .fails(2, "--variable");
    assert!(
        folder
            .run("atomc trace p.c --variable z")
            .stderr
            .contains("no variable called `z`")
    );
    folder.run("atomc trace p.c -o p.json").success();
    assert!(
        folder
            .read("p.json")
            .starts_with(r#"{"format":"atomc-trace","version":1,"#)
    );
}
