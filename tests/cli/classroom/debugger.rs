//! `-g`, tried with gdb.

use crate::support::{Folder, finish, installed};

const MAIN: &str = "#include <stdlib.h>
struct node { int value; struct node *next; char *name; };
typedef struct { double x; unsigned flag : 3; int **rows; } Shape;
enum colour { RED, GREEN = 5 };
int table[3] = {1, 2, 3};
int twice(int);
int sum(struct node **head, Shape shape)
{
    static int calls = 4;
    int total = calls;
    for (struct node *at = *head; at; at = at->next)
        total += twice(at->value);
    return total + shape.flag;
}
int main(int argc, char **argv)
{
    int v[2] = {6, 7}, w[argc + 1];
    int *rows[2] = {table, v};
    enum colour colour = GREEN;
    Shape shape = {1.5, 3, rows};
    struct node *last = calloc(1, sizeof *last);
    struct node first = {argc, last, \"one\"}, *list = &first;
    w[0] = w[1] = w[2] = last->value = 9;
    return sum(&list, shape) + w[1] + colour + !argv;
}
";

/// With `volatile`, some of its instructions are left to step into when it is inlined.
const PART: &str = "int twice(int n)\n{\n    volatile int result = n * 2;\n    return result;\n}\n";

/// Builds the two files apart, and checks that each command prints its text.
fn debug(flags: &str, script: &[(&str, &str)]) {
    let folder = Folder::with(&[("main.c", MAIN), ("lib/part.c", PART)]);
    folder
        .run(&format!("atomc -g {flags} -c lib/part.c -o part.o"))
        .success();
    folder
        .run(&format!("atomc -g {flags} main.c part.o -o program"))
        .success();
    let mut gdb = folder.command("gdb");
    gdb.args(["-nx", "-batch", "./program"])
        .env_remove("DEBUGINFOD_URLS");
    for (command, _) in script {
        gdb.args(["-ex", "echo @@", "-ex", command]);
    }
    let finished = finish(&mut gdb);
    let answers: Vec<_> = finished.stdout.split("@@").skip(1).collect();
    assert_eq!(answers.len(), script.len(), "{}", finished.stderr);
    for ((command, expected), answer) in script.iter().zip(answers) {
        let errors = &finished.stderr;
        assert!(
            answer.contains(expected),
            "with {flags}, `{command}` printed\n{answer}{errors}"
        );
    }
}

#[test]
fn breakpoints_steps_and_backtraces_follow_the_source() {
    if !installed("gdb") {
        return;
    }
    for flags in ["-O0", "-O0 --unchecked", "-O2", "-O2 --unchecked"] {
        debug(
            flags,
            &[
                ("break main.c:12", "line 12"),
                ("run word", "total += twice(at->value);"),
                ("step", "lib/part.c:"),
                ("backtrace", "main.c:12"),
                ("backtrace", "main.c:24"),
                ("finish", "main.c:1"),
                ("delete", ""),
                ("next", "\t"),
                ("continue", "exited with code 053"),
            ],
        );
    }
}

#[test]
fn without_optimising_each_line_and_variable_shows() {
    if !installed("gdb") {
        return;
    }
    for flags in ["-O0", "-O0 --unchecked"] {
        debug(
            flags,
            &[
                ("break main", "line 17"),
                ("run word", "argc=2"),
                ("next", "18\t"),
                ("next", "19\t"),
                ("until 24", "24\t"),
                ("print argv[1]", "\"word\""),
                ("print v", "= {6, 7}"),
                ("print w", "= {9, 9, 9}"),
                ("print table", "= {1, 2, 3}"),
                ("print colour", "= GREEN"),
                ("print *rows[1]@2", "= {6, 7}"),
                ("print *list->next", "= {value = 9, next = 0x0, name = 0x0}"),
                ("print first.name", "\"one\""),
                ("step", "10\t"),
                ("print shape", "= {x = 1.5, flag = 3, rows = 0x"),
                ("print shape.rows[1][1]", "= 7"),
                ("print (*head)->next->value", "= 9"),
                ("print **head", "= {value = 2,"),
                ("print calls", "= 4"),
                ("next", "11\t"),
                ("next", "12\t"),
                ("print at->value", "= 2"),
                ("step", "twice (n=2)"),
                ("finish", " = 4\n"),
            ],
        );
    }
}

#[test]
fn an_executable_has_symbols_even_without_g() {
    if installed("gdb") {
        let folder = Folder::with(&[("main.c", MAIN), ("part.c", PART)]);
        folder
            .run("atomc -fno-lto main.c part.c -o program")
            .success();
        let trace = folder
            .run("gdb -nx -batch -ex 'break twice' -ex 'run word' -ex bt ./program")
            .success();
        assert!(
            trace.contains("in twice ()") && trace.contains("in main ()"),
            "{trace}"
        );
    }
}
