//! How long it takes to get from source to executable.

use crate::compiler::*;
use crate::measure::{self, Cost, Job, race};
use crate::program::{Program, REAL, SETS};
use crate::table::{Ratios, Table, rounded};
use crate::{Bench, big};

const HELLO: &str =
    "#include <stdio.h>\nint main(void) { printf(\"Hello, world!\\n\"); return 0; }\n";

pub fn hello(bench: &Bench) {
    let program = Program::new(bench.write("hello.c", HELLO), "Hello, world!\n");
    let rounds = 30 * bench.arguments.rounds;
    let compilers = bench.available(&[CHECKED, QUICKEST, TCC, GCC]);
    let mut table = Table::new(&compilers);
    table.push(
        "ms",
        milliseconds(&builds(bench, &compilers, &program, rounds)),
    );
    table.print("Hello world: source to executable", &[TCC]);

    let mut runners = vec!["atomc run", "atomc run -O0 --unchecked"];
    runners.extend(bench.has(TCC).then_some("tcc -run"));
    let job = |runner: &&str| program.job(bench.command(&format!("{runner} hello.c")));
    let mut jobs: Vec<Job> = runners.iter().map(job).collect();
    let mut table = Table::new(&runners);
    table.push("ms", milliseconds(&race(&mut jobs, rounds)));
    table.print("Hello world: compiled and run in memory", &["tcc -run"]);
}

/// Gives the mean ratios to gcc on the real programs.
pub fn programs(bench: &Bench) -> Ratios {
    let compilers = bench.available(&[CHECKED, UNCHECKED, QUICKEST, TCC, GCC_QUICK, GCC]);
    let mut memory = Table::new(&compilers);
    let [real, ..] = SETS.map(|set| {
        let mut table = Table::new(&compilers);
        let mut peaks = vec![0.0_f64; compilers.len()];
        let rounds = bench.arguments.rounds * if set == REAL { 1 } else { 5 };
        for program in bench.programs(set) {
            let costs = builds(bench, &compilers, &program, rounds);
            table.push(&program.name, milliseconds(&costs));
            for (peak, cost) in peaks.iter_mut().zip(costs) {
                *peak = peak.max(cost.megabytes);
            }
        }
        table.print(
            &format!("Build time of the `{set}` set (ms)"),
            &[GCC, GCC_QUICK, TCC],
        );
        memory.push(set, peaks);
        table.mean_ratios(GCC)
    });
    memory.print("Peak memory of a build (MB)", &[]);
    real
}

pub fn big(bench: &Bench) {
    let mut columns = bench.available(&[CHECKED, QUICK, QUICKEST, TCC, GCC_QUICK]);
    let compilers = columns.clone();
    columns.push("atomc check");
    let (mut summary, mut times) = (Table::new(&columns), Vec::new());
    let mut large = Table::new(&columns);
    for (lines, checksum) in [(10_000, 847852), (100_000, 378480)] {
        let source = bench.write("big.c", &big::program(lines));
        let program = Program {
            is_atomc: true,
            ..Program::new(source, format!("checksum {checksum}\n"))
        };
        let rounds = bench.arguments.rounds;
        let mut costs = builds(bench, &compilers, &program, rounds);
        costs.extend(race(
            &mut [bench.command("atomc check big.c").into()],
            3 * rounds,
        ));
        summary.push(
            format!("peak MB, {lines} lines"),
            costs.iter().map(|cost| cost.megabytes),
        );
        summary.push(format!("ms, {lines} lines"), milliseconds(&costs));
        times.push(milliseconds(&costs));
    }
    summary.push(
        "growth in time",
        times[1]
            .iter()
            .zip(&times[0])
            .map(|(long, short)| long / short),
    );
    large.push("ms", times.remove(1));
    large.print("Build time of 100,000 lines", &[GCC_QUICK, TCC]);
    summary.print("Ten times the lines", &[]);
    scaling(bench);
}

/// The default build of `big.c`, on one core and on all.
fn scaling(bench: &Bench) {
    let allowed = measure::system_fact("/proc/self/status", "Cpus_allowed_list");
    let Some(allowed) = allowed.filter(|_| bench.has("taskset")) else {
        return;
    };
    let first = allowed.split([',', '-']).next().unwrap_or("0");
    let mut jobs = [first, &allowed].map(|cores| {
        let mut command = bench.command(&format!("taskset -c {cores}"));
        command.arg(&bench.atomc).arg("big.c");
        Job::from(command)
    });
    let costs = race(&mut jobs, bench.arguments.rounds);
    let gain = rounded(costs[0].wall / costs[1].wall);
    println!(
        "\nOn {} cores the default build is {gain} times as quick as on one.",
        measure::cores()
    );
}

/// Builds `program` with each compiler, and checks that the executables work.
fn builds(bench: &Bench, compilers: &[&str], program: &Program, rounds: usize) -> Vec<Cost> {
    let (costs, mut runs) = bench.build(compilers, program, rounds);
    race(&mut runs, 1);
    costs
}

fn milliseconds(costs: &[Cost]) -> Vec<f64> {
    costs.iter().map(|cost| cost.wall * 1e3).collect()
}
