//! A bare `-Werror` refuses only what gcc warns of too.

use super::{examples, reports};
use crate::support::{Folder, installed};

const BUILTINS: &str =
    "void put_i(int); void put_d(double); void put_c(char); void put_s(const char *);
int get_i(void); double get_d(void); char get_c(void); void get_s(char *);";

#[test]
fn gcc_warns_on_each_line_that_is_refused() {
    if !installed("gcc") {
        return;
    }
    let (folder, mut failures, mut compared) = (Folder::with(&[("b.h", BUILTINS)]), Vec::new(), 0);
    let mut examples = examples(&["warnings", "warnings/mistakes"]);
    examples.retain(|it| !it.name.starts_with('E') && !it.flags.contains("atomc"));
    for example in examples {
        let flags = &example.flags;
        folder.write("a.c", &example.text);
        let ours = reports(&folder.run(&format!(
            "atomc check -Werror {flags} --error-format=json a.c"
        )));
        let gcc = folder
            .run(&format!("gcc -Wall -Wextra {flags} -include b.h -S a.c"))
            .stderr;
        for report in ours.iter().filter(|it| it["severity"] == "error") {
            let mut places = report["labels"].as_array().unwrap().iter().chain([report]);
            if !places.any(|it| gcc.contains(&format!("a.c:{}:", it["line"]))) {
                failures.push(format!(
                    "{}:{}: {}",
                    example.name, report["line"], report["message"]
                ));
            }
            compared += 1;
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(compared > 50, "only {compared} warnings");
}

#[test]
fn advice_is_promoted_by_name() {
    let folder = Folder::with(&[("a.c", "double half(int n) { return n / 2; }\n")]);
    for (flags, status, is_shown) in [
        ("-Wall -Wextra -Werror", 0, true),
        ("-Werror=integer-division", 1, true),
        ("-Werror=advice", 1, true),
        ("-Werror=advice -Wno-error=integer-division", 0, true),
        ("-Wno-advice", 0, false),
    ] {
        let finished = folder
            .run(&format!("atomc -c {flags} a.c"))
            .exits_with(status);
        assert_eq!(finished.stderr.contains("W0404"), is_shown, "{flags}");
    }
    folder.write("atomc.toml", "warnings = [\"error\"]");
    folder.run("atomc check a.c").exits_with(0);
    folder.write("atomc.toml", "warnings = [\"error\", \"error=advice\"]");
    folder.run("atomc check a.c").fails(1, "W0404");
}
