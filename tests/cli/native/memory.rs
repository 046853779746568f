//! The memory of a checked program: under limits, under valgrind, and when it leaks.

use crate::support::{ATOMC, Folder, installed};

/// Prints how many MiB it got. Locals with records must still work once the heap is full.
const FILL: &str = "#include <stdio.h>\n#include <stdlib.h>
    static int depth(int n, int *outer) { int here = *outer + 1; return n ? depth(n - 1, &here) : here; }
    int main(void) {
        long got = 0;
        for (int size = 64; size >= 1; size /= 4)
            for (char *volatile block; (block = malloc(size << 20)); got += size) block[99] = 1;
        for (char *volatile block; (block = malloc(400));) block[0] = 1;
        printf(\"%ld\", got);
        return depth(10000, &(int){0}) != 10001;
    }";

#[test]
fn under_a_limit_malloc_gives_null_and_nothing_else_fails() {
    let folder = Folder::with(&[("a.c", FILL)]);
    folder.run("atomc a.c").success();
    for limit in ["-v 1000000", "-d 1000000"] {
        for command in ["./a.out".to_owned(), format!("\"{ATOMC}\" run a.c")] {
            let got = folder.run(&format!("sh -c 'ulimit {limit}; {command}'"));
            let got: u32 = got.success().parse().unwrap();
            assert!((300..500).contains(&got), "{limit} {command}: {got}");
        }
    }
}

/// The kernel puts the C library's heap at a random place among ours.
#[test]
fn what_fits_under_a_limit_fits_every_time() {
    let text = "#include <stdio.h>\n#include <stdlib.h>
        int main(void) { puts(\"go\"); char *volatile p = malloc(1700 << 20); p[5] = 0; return p[5]; }";
    let folder = Folder::with(&[("a.c", text)]);
    folder.run("atomc a.c").success();
    folder
        .run("sh -ec 'ulimit -v 4000000; for i in $(seq 30); do ./a.out; done'")
        .success();
}

#[test]
fn under_a_limit_large_globals_fit_and_a_stray_tag_gets_its_report() {
    let text = "#include <string.h>\nchar table[600 << 20];
        int main(void) {
            char *volatile end = table + sizeof table - 1, *stray;
            *end = 1;
            memcpy(&stray, \"overflow\", 8);
            return *stray;
        }";
    let folder = Folder::with(&[("a.c", text)]);
    folder.run("atomc a.c").success();
    let finished = folder.run("sh -c 'ulimit -v 1000000; ./a.out'");
    finished.fails(70, "`stray` points to no object");
}

/// It loses a cycle of two nodes, and keeps a list in a global and a block in a local.
const LEAKS: &str = "#include <stdio.h>\n#include <stdlib.h>
    struct node { struct node *next; char name[16]; };
    static struct node *kept;
    static struct node *push(struct node *next) {
        struct node *node = malloc(sizeof *node);
        node->next = next;
        return node;
    }
    static void lose(void) { struct node *last = push(NULL); last->next = push(last); }
    int main(int count, char **words) {
        char *local = malloc(100), text[40];
        kept = push(push(push(NULL)));
        free(realloc(malloc(5), 5000));
        snprintf(text, sizeof text, \"%s %d\", \"done\", count);
        puts(text);
        if (count > 2) exit(0);
        free(local);
        if (count > 1) lose();
    }";

#[test]
fn a_sanitizer_flag_reports_only_the_blocks_that_are_lost() {
    let folder = Folder::with(&[("a.c", LEAKS)]);
    folder.run("atomc -c -fsanitize=address a.c").success();
    for flags in [
        "-O2 -fsanitize=address,undefined a.c",
        "-fsanitize=leak a.o",
    ] {
        folder.run(&format!("atomc {flags}")).success();
        folder.run("./a.out").success();
        folder.run("./a.out exit early").success();
        let lost = "48 bytes in 2 blocks never freed, with no pointer left";
        assert_eq!(
            folder.run("./a.out lose").fails(70, lost).stdout,
            "done 2\n"
        );
    }
    folder.run("atomc -fsanitize=thread a.c").fails(2, "thread");
}

#[test]
fn valgrind_sees_the_blocks_and_nothing_false() {
    if !installed("valgrind") {
        return;
    }
    let folder = Folder::with(&[("a.c", LEAKS)]);
    folder.run("atomc -g -O0 a.c").success();
    let valgrind = "valgrind --leak-check=full --error-exitcode=9 ./a.out";
    folder
        .run(valgrind)
        .fails(0, "still reachable: 72 bytes in 3 blocks");
    let finished = folder.run(&format!("{valgrind} lose"));
    let report = finished.fails(9, "definitely lost: 48 bytes in 2 blocks");
    assert!(report.stderr.contains("push (a.c:6)"), "{}", report.stderr);
}

#[test]
fn the_limit_of_a_test_leaves_out_the_memory_of_the_checks() {
    for allocate in [
        "memset(kept = malloc(48 << 20), 1, 48 << 20);",
        "for (int n = 1; n <= 48; n *= 2) memset(kept = realloc(kept, 3 * n << 19), 1, 3 * n << 19);",
        "for (int i = 0; i < 3 << 20; i++) { void **node = malloc(16); *node = kept; kept = node; }",
    ] {
        let text = format!(
            "#include <stdlib.h>\n#include <string.h>\n#include <unistd.h>\nvoid *volatile kept;\n\
            int main(void) {{ {allocate} usleep(300000); }}"
        );
        let folder = Folder::with(&[("a.c", &text), ("a.out", "")]);
        folder.run("atomc test a.c --memory-limit 72").success();
        let report = folder.run("atomc test a.c --memory-limit 40").exits_with(1);
        assert!(report.stdout.contains("more than 40 MiB"), "{allocate}");
    }
}

/// The handler runs in the middle of the runtime's own work on the records of locals.
#[test]
fn a_signal_handler_can_have_locals() {
    let text = "#include <signal.h>\n#include <unistd.h>
        unsigned ualarm(unsigned, unsigned);
        static volatile sig_atomic_t ticks;
        static int first(int *numbers) { return numbers[0]; }
        static int (*volatile use)(int *) = first;
        static void tick(int number) { int local[3] = {1}; ticks += use(local); }
        int main(void) {
            signal(SIGALRM, tick);
            ualarm(50, 50);
            while (ticks < 3000) { int local[2] = {7}; if (use(local) != 7) return 1; }
        }";
    let folder = Folder::with(&[("a.c", text)]);
    folder.run("atomc run -w a.c").success();
}
