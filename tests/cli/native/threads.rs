//! Reports in programs with threads, where the outcome depends on timing or on the system. The
//! words are tested by `tests/cases/faults/threads`.

use super::each_processor;
use crate::support::Folder;

fn program(body: &str) -> Folder {
    let headers = ["pthread", "stdio", "stdlib", "unistd"].map(|it| format!("#include <{it}.h>\n"));
    Folder::with(&[("a.c", &(headers.concat() + body))])
}

#[test]
fn a_full_stack_is_reported_with_its_thread() {
    let folder = program(
        "static int down(int n) { volatile int kept = n; return down(n + 1) / 2 + kept; }
        static void *work(void *unused) { exit(down(0)); }
        int main(void) { pthread_t t; pthread_create(&t, 0, work, 0); pthread_join(t, 0); }",
    );
    each_processor(|tools| {
        folder.run(&format!("{} -w a.c", tools.atomc)).success();
        let finished = tools.run(&folder);
        let report = finished.fails(70, "the recursion in `down` goes too deep");
        let end = "  in thread 1, which was created at a.c:7:39\n";
        assert!(report.stderr.ends_with(end), "{}", report.stderr);
    });
}

#[test]
fn faults_in_many_threads_make_one_report() {
    let folder = program(
        "static pthread_barrier_t ready;
        static void *work(void *p) { pthread_barrier_wait(&ready); return *(void **)p; }
        int main(void) {
            pthread_t t;
            pthread_barrier_init(&ready, 0, 8);
            for (int i = 0; i < 8; i++) pthread_create(&t, 0, work, 0);
            for (;;) puts(\"more\");
        }",
    );
    folder.run("atomc a.c").success();
    for _ in 0..10 {
        let report = folder.run("./a.out").fails(70, "  in thread ").stderr;
        assert_eq!(report.matches("runtime error").count(), 1, "{report}");
    }
}

#[test]
fn a_report_does_not_wait_for_a_thread_that_waits_for_input() {
    let folder = program(
        "static void *wait_for(void *file) { getc(file); return 0; }
        int main(void) {
            int ends[2]; pthread_t t;
            pipe(ends);
            pthread_create(&t, 0, wait_for, fdopen(ends[0], \"r\"));
            fputs(\"kept\", fopen(\"log\", \"w\"));
            printf(\"so far\");
            usleep(50000);
            return ends[2 + !t];
        }",
    );
    let finished = folder.run("atomc run -w a.c");
    assert_eq!(finished.fails(70, "in the main thread").stdout, "so far");
    assert_eq!(folder.read("log"), "kept");
}

#[test]
fn threads_start_under_a_limit() {
    let folder = program(
        "static pthread_barrier_t ready;
        static void *work(void *p) { pthread_barrier_wait(&ready); return p; }
        int main(void) {
            pthread_t t;
            pthread_barrier_init(&ready, 0, 101);
            for (int i = 0; i < 100; i++) if (pthread_create(&t, 0, work, 0)) return 1;
            return work(malloc(50 << 20)) == NULL;
        }",
    );
    folder.run("atomc a.c").success();
    folder.run("sh -c 'ulimit -v 1000000; ./a.out'").success();
}

#[test]
fn the_time_limit_names_the_thread_that_is_running() {
    let folder = program(
        "static volatile int flag;
        static void *work(void *p) { while (!flag) {} return p; }
        int main(void) { pthread_t t; pthread_create(&t, 0, work, 0); pthread_join(t, 0); }",
    );
    folder.write("a.out", "");
    let report = folder.run("atomc test a.c --time-limit 0.2").exits_with(1);
    assert!(report.stdout.contains("at line 6"), "{}", report.stdout);
}

#[test]
fn the_main_thread_can_end_first_or_last() {
    let folder = program(
        "static void bye(void) { char text[9]; sprintf(text, \"bye %d\", 1); puts(text); }
        static void *late(void *main) { pthread_join(*(pthread_t *)main, 0); return 0; }
        int main(int count, char **words) {
            static pthread_t t, self;
            atexit(bye);
            self = pthread_self();
            if (count > 1) pthread_create(&t, 0, late, &self);
            pthread_exit(0);
        }",
    );
    folder.run("atomc a.c").success();
    for command in ["./a.out", "./a.out first", "atomc run a.c"] {
        assert_eq!(folder.run(command).success(), "bye 1\n");
    }
}

#[test]
fn a_block_that_a_key_or_a_waiting_thread_holds_is_not_lost() {
    let folder = program(
        "static pthread_barrier_t ready;
        static void *hold(void *p) { char *own = malloc(5); pthread_barrier_wait(&ready); pause(); return own; }
        int main(void) {
            pthread_t t; pthread_key_t key;
            pthread_key_create(&key, free);
            pthread_setspecific(key, malloc(7));
            pthread_barrier_init(&ready, 0, 2);
            pthread_create(&t, 0, hold, malloc(6));
            pthread_barrier_wait(&ready);
            return !malloc(9);
        }",
    );
    let finished = folder.run("atomc run -fsanitize=address a.c");
    finished.fails(70, "memory leak: 9 bytes in 1 block");
}

#[test]
fn the_keys_of_main_are_destroyed_after_it_exits() {
    let folder = program(
        r#"static void show(void *p) { char text[9]; sprintf(text, "%d", *(int *)p); puts(text); }
        int main(void) {
            static int kept = 3; pthread_key_t key;
            pthread_key_create(&key, show);
            pthread_setspecific(key, &kept);
            pthread_exit(0);
        }"#,
    );
    folder.run("atomc a.c").success();
    for command in ["./a.out", "atomc run a.c"] {
        assert_eq!(folder.run(command).success(), "3\n");
    }
}

#[test]
fn a_missing_result_is_blamed_only_in_its_own_thread() {
    let folder = program(
        r#"static int half(int n) { if (n % 2 == 0) return n / 2; }
        static int (*volatile call)(int) = half;
        static void *ignore() { for (;;) call(1); }
        int main(int count, char **words) {
            pthread_t t; long sum = 0;
            pthread_create(&t, 0, ignore, 0);
            for (int i = 0; i < 5000000; i++) sum += call(2);
            printf("%ld\n", sum + call(count + 1));
        }"#,
    );
    folder.run("atomc -w a.c").success();
    assert_eq!(folder.run("./a.out").success(), "5000001\n");
    folder.run("./a.out odd").fails(70, "a.c:12:");
}

#[test]
fn a_loop_may_wait_for_another_thread() {
    let text = "static int done;
        static void *work(void *unused) { done = 1; return unused; }
        int main(void) { pthread_t t; int spins = 0; START; while (!done) spins ^= 1; return spins > 1; }";
    let folder = program(&text.replace("START", "pthread_create(&t, 0, work, 0)"));
    assert_eq!(folder.run("atomc run a.c").exits_with(0).stderr, "");
    let folder = program(&text.replace("START", "t = 0"));
    let alone = folder.run("atomc check a.c");
    assert!(alone.stderr.contains("nothing in this loop changes `done`"));
}
