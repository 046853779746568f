//! Traces of a million steps: the time to record them, to open their pages, and to make a step.

use crate::Bench;
use crate::measure::race;
use crate::table::Table;

const SCRIPT: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/web/tests/support/time-viewer.js"
);

/// Each makes over a million steps, so that its trace is as long as one can be.
const PROGRAMS: [(&str, &str); 4] = [
    ("sort", include_str!("stepping/sort.c")),
    ("recursion", include_str!("stepping/recursion.c")),
    ("runaway", include_str!("stepping/runaway.c")),
    ("tree", include_str!("stepping/tree.c")),
];

pub fn viewer(bench: &Bench) {
    let mut table = Table::new(&[
        "record, s",
        "page, MB",
        "open, s",
        "median step, ms",
        "slowest step, ms",
    ]);
    let rounds = bench.arguments.rounds;
    for (name, text) in PROGRAMS {
        bench.write(&format!("{name}.c"), text);
        let record = bench.command(&format!("atomc trace {name}.c -o {name}.html"));
        let seconds = race(&mut [record.into()], rounds)[0].wall;
        let page = bench.path(&format!("{name}.html"));
        let mut script = std::process::Command::new("node");
        let timed = script
            .arg(SCRIPT)
            .arg(&page)
            .arg(rounds.to_string())
            .output();
        let Some(timed) = timed.ok().filter(|it| it.status.success()) else {
            return println!(
                "\nThe viewer was not measured: it needs Node.js, Chromium, and `npm ci` in web."
            );
        };
        let figures: Vec<f64> = serde_json::from_slice(&timed.stdout).expect("three numbers");
        let size = page.metadata().expect("the page was written").len() as f64 / 1e6;
        table.push(name, [seconds, size].into_iter().chain(figures));
    }
    table.print("A trace of a million steps, in Chromium", &[]);
}
