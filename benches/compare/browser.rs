//! The size of the page, and its delay after a key. A script in `web/tests` drives the browser.

use std::process::Command;

use crate::measure::installed;

pub fn page() {
    if !installed("node") {
        return println!("\nThe page is not measured, since Node.js is not installed.");
    }
    let run = |program: &str, words: &[&str]| {
        let mut command = Command::new(program);
        let command = command.args(words).current_dir(env!("CARGO_MANIFEST_DIR"));
        let output = command.output().expect("it can be started");
        let messages = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{program} {words:?}: {messages}");
        String::from_utf8_lossy(&output.stdout).into_owned()
    };
    run("bash", &["web/build"]);
    let table = run("node", &["web/tests/measure.js"]);
    print!("\n### The page, in Chromium\n\n{table}");
}
