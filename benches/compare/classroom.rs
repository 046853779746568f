//! Marking a class's homework, and the delay of diagnostics in an editor.

use std::io::{BufReader, Write};
use std::process::Stdio;
use std::time::Instant;

use lsp_server::{Message, Notification, Request};
use serde_json::json;

use crate::compiler::TCC;
use crate::measure::{Job, race};
use crate::program::Program;
use crate::table::Table;
use crate::{Bench, big};

const SUBMISSIONS: usize = 200;
const INPUTS: u64 = 10;

/// What a teacher would write without atomc. It prints how many outputs are right.
const SHELL_LOOP: &str = r#"
passed=0
for source in submissions/*.c; do
    gcc "$source" -o program || continue
    for input in suite/*.in; do
        ./program < "$input" | cmp -s - "${input%.in}.out" && passed=$((passed + 1))
    done
done
echo $passed
"#;

pub fn marking(bench: &Bench) {
    for student in 0..SUBMISSIONS {
        bench.write(
            &format!("submissions/student{student}.c"),
            &submission(student),
        );
    }
    for case in 0..INPUTS {
        let n = case * 100;
        bench.write(&format!("suite/{case}.in"), &format!("{n}\n"));
        bench.write(
            &format!("suite/{case}.out"),
            &format!("{}\n", n * (n + 1) / 2),
        );
    }
    bench.write("mark.sh", SHELL_LOOP);
    let mut names = vec!["atomc test"];
    let mut jobs = vec![Job::from(
        bench.command("atomc test suite --submissions submissions"),
    )];
    if bench.has("gcc") {
        let expected = Some(format!("{}\n", SUBMISSIONS as u64 * INPUTS));
        names.push("shell and gcc");
        jobs.push(Job {
            expected,
            ..bench.command("sh mark.sh").into()
        });
    }
    let mut table = Table::new(&names);
    table.push(
        "seconds",
        race(&mut jobs, bench.arguments.rounds)
            .iter()
            .map(|cost| cost.wall),
    );
    let title = format!("Marking {SUBMISSIONS} submissions on {INPUTS} inputs");
    table.print(&title, &["shell and gcc"]);
}

fn submission(student: usize) -> String {
    format!(
        "#include <stdio.h>\n\nlong sum{student}(int n)\n{{\n    long total = 0;\n    \
         for (int i = 1; i <= n; i++)\n        total += i;\n    return total;\n}}\n\n\
         int main(void)\n{{\n    int n;\n    if (scanf(\"%d\", &n) == 1)\n        \
         printf(\"%ld\\n\", sum{student}(n));\n    return 0;\n}}\n"
    )
}

pub fn editor(bench: &Bench) {
    let text = big::program(2000);
    let source = bench.write("editor.c", &text);
    let rounds = 10 * bench.arguments.rounds;
    let mut names = vec!["atomc lsp"];
    let mut seconds = vec![diagnostics_delay(
        bench,
        &format!("file://{}", source.display()),
        &text,
        rounds,
    )];
    if bench.has(TCC) {
        let program = Program {
            is_atomc: true,
            ..Program::new(source, "")
        };
        names.push(TCC);
        seconds.push(race(&mut [bench.build_and_run(TCC, &program).0], rounds)[0].wall);
    }
    let mut table = Table::new(&names);
    table.push("ms", seconds.iter().map(|seconds| seconds * 1e3));
    table.print(
        "From an edit of 2,000 lines to its diagnostics, beside a build",
        &[TCC],
    );
}

/// The least time from sending a changed text to getting the error that it holds.
fn diagnostics_delay(bench: &Bench, uri: &str, text: &str, rounds: usize) -> f64 {
    let mut command = bench.command("atomc lsp");
    let mut server = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut to_server = server.stdin.take().unwrap();
    let mut from_server = BufReader::new(server.stdout.take().unwrap());
    let notify =
        |method: &str, parameters| Message::from(Notification::new(method.into(), parameters));
    let document = json!({"uri": uri, "languageId": "c", "version": 0, "text": text});
    for message in [
        Request::new(0.into(), "initialize".into(), json!({"capabilities": {}})).into(),
        notify("initialized", json!({})),
        notify("textDocument/didOpen", json!({"textDocument": document})),
    ] {
        message.write(&mut to_server).unwrap();
    }
    let mut least = f64::INFINITY;
    for version in 1..=rounds {
        let name = format!("missing{version}");
        let change = json!({
            "textDocument": {"uri": uri, "version": version},
            "contentChanges": [{"text": format!("{text}int last() {{ return {name}; }}\n")}],
        });
        let mut bytes = Vec::new();
        notify("textDocument/didChange", change)
            .write(&mut bytes)
            .unwrap();
        let start = Instant::now();
        to_server.write_all(&bytes).unwrap();
        while !matches!(Message::read(&mut from_server).unwrap().expect("the server lives"),
            Message::Notification(answer) if answer.params.to_string().contains(&name))
        {}
        least = least.min(start.elapsed().as_secs_f64());
    }
    server.kill().and_then(|()| server.wait()).unwrap();
    least
}
