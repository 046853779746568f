//! `atomc test` against programs that run away.

use std::path::Path;

use super::runner::statuses;
use crate::support::{ATOMC, Folder};

fn case(source: &str) -> Folder {
    Folder::with(&[("a.c", source), ("a.out", "")])
}

#[test]
fn an_endless_loop_is_reported_with_its_line() {
    for body in [
        "while (i < 10) n = n + i;",
        "for (;;) n += strlen(text);",
        "while (!i) sscanf(\"0\", \"%d\", &i);",
    ] {
        let folder = case(&format!(
            "#include <stdio.h>\n#include <string.h>\nchar text[9]; int n;\nint main() {{ int i = 0;\n {body}\n}}"
        ));
        let report = folder
            .run("atomc test a.c --time-limit 0.2")
            .exits_with(1)
            .stdout;
        assert!(
            report.contains("still running after 0.2 s, at line 5"),
            "{report}"
        );
    }
}

#[test]
fn each_limit_stops_its_program() {
    let hog = "#include <stdlib.h>\n#include <string.h>\n#include <unistd.h>
        char *kept; int main() { memset(kept = malloc(64 << 20), 1, 64 << 20); sleep(100); return kept[9]; }";
    let deaf = "#include <signal.h>\n#include <unistd.h>
        int main() { for (int n = 1; n < 32; n++) signal(n, SIG_IGN); close(1); close(2); sleep(100); }";
    for (source, limit, status) in [
        (
            "void main() { while (1) put_s(\"more and more\"); }",
            "--output-limit 1",
            "a output-limit",
        ),
        (hog, "--memory-limit 32", "a memory-limit"),
        (deaf, "--time-limit 0.2", "a time-limit"),
    ] {
        assert_eq!(statuses(&case(source), &format!("a.c {limit}")), [status]);
    }
}

#[test]
fn no_process_is_left_behind() {
    // One child stays in the program's group, and one leaves it. Blessing notes down their ids.
    let folder = case(
        "#include <stdio.h>\n#include <unistd.h>\nint setsid(void);
        int main() {
            int ready[2]; char byte;
            pipe(ready);
            for (int i = 0; i < 2; i++) {
                int child = fork();
                if (child == 0) { if (i) setsid(); write(ready[1], \"\", 1); sleep(100); return 0; }
                read(ready[0], &byte, 1);
                printf(\"%d\\n\", child); fflush(stdout);
            }
        }",
    );
    folder.run("atomc test --bless a.c").success();
    let ids = folder.read("a.out");
    assert_eq!(ids.lines().count(), 2);
    assert!(
        ids.lines().all(|id| !Path::new("/proc").join(id).exists()),
        "{ids}"
    );
}

#[test]
fn a_hangup_stops_the_runner_unless_it_runs_under_nohup() {
    let folder =
        case("int kill(int, int), getppid(void);\nint main() { return kill(getppid(), 1); }");
    let stopped = folder.run(&format!("env --default-signal=HUP '{ATOMC}' test a.c"));
    assert_eq!(stopped.exits_with(1).stdout, "");
    let report = folder.run(&format!("nohup '{ATOMC}' test a.c")).success();
    assert_eq!(report, "1 passed, 0 failed\n");
}

#[test]
fn the_cases_of_one_program_run_at_once_each_in_its_own_folder() {
    // Each case waits at a pipe that only the other can open.
    let folder = Folder::with(&[
        ("a.1.in", "r"),
        ("a.2.in", "w"),
        ("a.1.out", "new"),
        ("a.2.out", "new"),
    ]);
    folder.run("mkfifo meeting").success();
    let source = "#include <stdio.h>\nint main() {
        char mode[2] = {getchar()};
        puts(fopen(\"note\", \"wx\") ? \"new\" : \"taken\");
        return !fopen(\"MEETING\", mode);\n}";
    folder.write(
        "a.c",
        source.replace("MEETING", folder.path("meeting").to_str().unwrap()),
    );
    assert_eq!(statuses(&folder, "a.c -j2"), ["a.1 passed", "a.2 passed"]);
}

#[test]
fn a_run_never_meets_the_files_of_the_one_before() {
    let source = "#include <stdio.h>\nint main() { return !fopen(\"note\", \"wx\"); }";
    let folder = Folder::with(&[("a.c", source), ("a.1.out", ""), ("a.2.out", "")]);
    assert_eq!(statuses(&folder, "a.c -j1"), ["a.1 passed", "a.2 passed"]);
}
