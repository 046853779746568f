//! What only a host of the engine can see. That programs do what they do natively is tested by the
//! golden suite and by the random programs.

use std::io::ErrorKind;
use std::path::Path;
use std::rc::Rc;

use atomc_engine::{
    Ending, Interruption, Limits, Machine, MemoryHost, Mode, Options, Pause, Program,
};
use atomc_lower::LowerOptions;
use atomc_pipeline::{Compilation, Settings};

const HEADERS: &str = "#include <setjmp.h>\n#include <signal.h>\n#include <stdio.h>\n\
    #include <stdlib.h>\n#include <string.h>\n";

fn load(text: &str, mode: Mode) -> Rc<Program> {
    let no_headers = |_: &Path| Err(ErrorKind::NotFound.into());
    let mut compilation = Compilation::new(Settings::default(), no_headers);
    let text = format!("{HEADERS}{text}").into_bytes();
    let file = compilation.sources.add_file("a.c", text);
    let options = LowerOptions {
        checked: true,
        overflow: true,
        ..LowerOptions::default()
    };
    let units = [compilation.front_end(file).unwrap()];
    let module = compilation.lower_program(&units, options).unwrap();
    Rc::new(
        Program::load(module, compilation.sources, mode)
            .ok()
            .unwrap(),
    )
}

fn machine(text: &str, limits: Limits) -> Machine {
    let options = Options {
        limits,
        ..Options::default()
    };
    Machine::new(load(text, Mode::Optimised), options)
}

/// Gives the ending, the output, and the number of pauses.
fn finish(machine: &mut Machine, host: &mut MemoryHost, steps: u64) -> (Ending, String, u32) {
    for pauses in 0.. {
        match machine.run(host, steps) {
            Pause::Ended(ending) => {
                return (ending, String::from_utf8_lossy(&host.output).into(), pauses);
            }
            pause => assert_eq!(pause, Pause::Steps),
        }
    }
    unreachable!()
}

fn run(text: &str, limits: Limits) -> (Ending, String) {
    let mut machine = machine(text, limits);
    let (ending, output, _) = finish(&mut machine, &mut MemoryHost::default(), u64::MAX);
    (ending, output)
}

const SMALL: Limits = Limits {
    memory: 4 << 20,
    stack: 64 << 10,
};

#[test]
fn a_pause_may_come_anywhere_even_inside_the_library() {
    let text = r#"jmp_buf out; int left = 1000;
        int compare(const void *a, const void *b) {
            if (--left == 0) longjmp(out, 7);
            return *(const int *)a - *(const int *)b;
        }
        void bye(void) { puts("bye"); }
        int main(void) {
            int a[] = {5, 3, 9, 1, 7};
            atexit(bye);
            if (setjmp(out) == 7) exit(3);
            qsort(a, 5, sizeof *a, compare);
            for (int i = 0; i < 5; i++) printf("%d ", a[i]);
            left = 2;
            qsort(a, 5, sizeof *a, compare);
        }"#;
    for mode in [Mode::Quick, Mode::Optimised, Mode::Traced] {
        let program = load(text, mode);
        for steps in [0, 1, 5] {
            let mut machine = Machine::new(Rc::clone(&program), Options::default());
            let (ending, output, pauses) = finish(&mut machine, &mut MemoryHost::default(), steps);
            assert_eq!((ending.status, &*output), (3, "1 3 5 7 9 bye\n"));
            assert!(pauses > 3);
        }
    }
}

#[test]
fn it_waits_for_input_and_loses_none() {
    let text =
        r#"int main(void) { int a, b; printf("? "); scanf("%d %d", &a, &b); return a + b; }"#;
    let mut machine = machine(text, SMALL);
    let mut host = MemoryHost {
        is_terminal: true,
        ..MemoryHost::default()
    };
    for typed in ["1", "2 3", "0\n"] {
        assert_eq!(machine.run(&mut host, 1000), Pause::Input);
        assert_eq!(host.output, b"? ");
        host.input.extend(typed.bytes());
    }
    assert_eq!(finish(&mut machine, &mut host, 1000).0.status, 42);
}

#[test]
fn every_kind_of_endless_run_pauses_and_can_be_stopped() {
    for spin in [
        "for (;;);",
        "again: goto again;",
        "jmp_buf b; setjmp(b); longjmp(b, 1);",
    ] {
        let mut machine = machine(&format!("int main(void) {{\n{spin}\n}}"), SMALL);
        let mut host = MemoryHost::default();
        assert_eq!(machine.run(&mut host, 10_000), Pause::Steps);
        let ending = machine.interrupt(&mut host, Interruption::TimeLimit);
        assert!(ending.report.unwrap().contains("a.c:7:"), "{spin}");
    }
}

#[test]
fn ctrl_c_goes_to_the_programs_handler_if_it_has_one() {
    let text = |setup| {
        format!(
            "volatile int stopped; void stop(int number) {{ stopped = number; }}
            int main(void) {{ {setup}; while (!stopped); return stopped; }}"
        )
    };
    for (setup, is_handled) in [("signal(SIGINT, stop)", true), ("", false)] {
        let (mut machine, mut host) = (machine(&text(setup), SMALL), MemoryHost::default());
        assert_eq!(machine.run(&mut host, 100), Pause::Steps);
        assert_eq!(machine.offer_ctrl_c(&mut host), is_handled);
        match machine.run(&mut host, 100) {
            Pause::Ended(ending) => assert!(is_handled && ending.status == 2),
            _ => assert!(!is_handled),
        }
    }
}

#[test]
fn the_heap_ends_at_the_limit_and_freed_memory_is_used_again() {
    let text = r#"int main(void) {
        char *blocks[100];
        int count = 0;
        while ((blocks[count] = malloc(100000))) count++;
        for (int i = 0; i < count; i++) free(blocks[i * 7 % count]);
        printf("%d %d", count, malloc(4000000) != 0);
    }"#;
    assert_eq!(run(text, SMALL).1, "41 1");
}

#[test]
fn a_block_that_grows_keeps_its_bytes() {
    let text = r#"int main(void) {
        int *all = 0;
        for (int i = 0; i < 100000; i++) {
            all = realloc(all, (i + 1) * sizeof *all);
            all[i] = i;
            if (i % 1000 == 0) memset(malloc(600), 1, 600);
        }
        long sum = 0;
        for (int i = 0; i < 100000; i++) sum += all[i];
        printf("%ld", sum);
    }"#;
    let limits = Limits {
        memory: 16 << 20,
        ..SMALL
    };
    assert_eq!(run(text, limits).1, "4999950000");
}

#[test]
fn each_limit_gets_a_report() {
    for (text, words) in [
        (
            "int f(int n) { return f(n + 1) + 1; } int main(void) { return f(0); }",
            "the recursion in `f`",
        ),
        (
            "int main(void) { char a[70000]; return gets(a) != 0; }",
            "the locals of `main`",
        ),
        (
            "char a[5000000]; int main(void) { return gets(a) != 0; }",
            "the globals need more",
        ),
    ] {
        let (ending, _) = run(&format!("char *gets(char *);\n{text}"), SMALL);
        assert_eq!(ending.status, 70);
        assert!(
            ending.report.as_ref().unwrap().contains(words),
            "{ending:?}"
        );
    }
}

#[test]
fn a_function_may_have_very_many_constants_and_values() {
    let terms = String::from_iter((0..2000).map(|it| format!("sum = sum * 3 + {};", it * 1001)));
    let text = format!("volatile unsigned sum; int main(void) {{ {terms} printf(\"%u\", sum); }}");
    let sum = (0..2000u32).fold(0u32, |sum, it| sum.wrapping_mul(3).wrapping_add(it * 1001));
    assert_eq!(run(&text, SMALL).1, sum.to_string());
}
