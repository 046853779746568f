//! How quick the compiled programs are, and how much memory they use.

use crate::Bench;
use crate::compiler::*;
use crate::measure::{Cost, race};
use crate::program::{Program, REAL, SETS};
use crate::table::{Ratios, Table};

/// Gives the mean ratios to gcc on the real programs.
pub fn programs(bench: &Bench) -> Ratios {
    let [real, ..] = SETS.map(|set| {
        let other = if set == REAL { FILE_BY_FILE } else { TCC };
        let compilers = bench.available(&[CHECKED, UNCHECKED, other, QUICKEST, GCC, SANITISED]);
        let (mut time, mut memory) = (Table::new(&compilers), Table::new(&compilers));
        for program in bench.programs(set) {
            let costs = runs(bench, &compilers, &program, bench.arguments.rounds);
            time.push(&program.name, costs.iter().map(|cost| cost.processor * 1e3));
            memory.push(&program.name, costs.iter().map(|cost| cost.megabytes));
        }
        time.print(
            &format!("Run time of the `{set}` set (ms)"),
            &[GCC, SANITISED],
        );
        memory.print(
            &format!("Peak memory of the `{set}` set (MB)"),
            &[SANITISED, UNCHECKED],
        );
        time.mean_ratios(GCC)
    });
    real
}

/// The interpreter's time includes compiling, which it cannot do beforehand.
pub fn interpreted(bench: &Bench) {
    let peers = bench.available(&[GCC]);
    let mut table = Table::new(&[&peers[..], &[INTERPRETED]].concat());
    for program in bench.programs("atomc") {
        let mut command = bench.command(INTERPRETED);
        command.args(&program.sources);
        let mut jobs = bench.build(&peers, &program, 1).1;
        jobs.push(program.job(command));
        let costs = race(&mut jobs, bench.arguments.rounds);
        table.push(&program.name, costs.iter().map(|cost| cost.processor * 1e3));
    }
    table.print(
        "Run time of the `atomc` set in the interpreter (ms)",
        &[GCC],
    );
}

pub fn churn(bench: &Bench) {
    let compilers = bench.available(&[CHECKED, UNCHECKED, GCC]);
    let costs = runs(bench, &compilers, &Program::stored("churn.c"), 1);
    let mut table = Table::new(&compilers);
    table.push("seconds", costs.iter().map(|cost| cost.processor));
    table.push("peak MB", costs.iter().map(|cost| cost.megabytes));
    table.print("100 million small blocks, allocated and freed", &[]);
}

fn runs(bench: &Bench, compilers: &[&str], program: &Program, rounds: usize) -> Vec<Cost> {
    race(&mut bench.build(compilers, program, 1).1, rounds)
}
