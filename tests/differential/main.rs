//! Random programs must do the same under gcc and under each of atomc's modes.
//!
//! | Environment variable | Meaning |
//! |---|---|
//! | `ATOMC_PROGRAMS` | How many programs each test tries |
//! | `ATOMC_FIRST_SEED` | The seed of the first; a seed always gives the same program |
//! | `ATOMC_BINARY` | Another `atomc` to test, such as a release build |
//!
//! A program that fails is saved under `target/tmp/differential`.

// The oracle is the gcc of Linux.
#![cfg(target_os = "linux")]

mod generator;
mod oracle;
#[allow(dead_code, reason = "the other test binary uses the rest")]
#[path = "../cli/support.rs"]
mod support;

use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::{env, fs, thread};

use generator::Program;
use oracle::Expected;
use support::{Finished, Folder};

/// Programs to one call of gcc, whose start-up would otherwise dominate.
const BATCH: usize = 20;

#[test]
fn correct_programs_agree_with_gcc() {
    try_programs("correct", 200, Program::correct, agrees_in_every_mode);
}

#[test]
fn a_planted_fault_is_reported_alike_in_every_mode() {
    try_programs("faulty", 100, Program::with_fault, reports_the_fault);
}

type Verdict = Result<(), String>;

fn agrees_in_every_mode(program: &Program, expected: &Expected, folder: &Folder) -> Verdict {
    let checked = ["", "-fwrapv"][usize::from(program.seed % 4 == 1)];
    for level in ["-O0", "-O2"] {
        for checks in ["--unchecked", checked] {
            let flags = format!("{level} {checks}");
            let finished = execute(program, &flags, folder);
            compare(&finished, 0, &expected.output).map_err(|why| format!("{flags}: {why}"))?;
        }
    }
    let flags = format!("{} {checked}", interpreted(program));
    let finished = execute(program, &flags, folder);
    compare(&finished, 0, &expected.output).map_err(|why| format!("{flags}: {why}"))
}

fn interpreted(program: &Program) -> &'static str {
    ["--interpret", "--interpret -O0"][usize::from(program.seed.is_multiple_of(5))]
}

fn reports_the_fault(program: &Program, expected: &Expected, folder: &Folder) -> Verdict {
    if !expected.reaches_fault {
        return agrees_in_every_mode(program, expected, folder);
    }
    let place = format!("program.c:{}:", program.fault_line());
    let mut reports = Vec::new();
    for level in ["-O0", "-O2", interpreted(program)] {
        let finished = execute(program, level, folder);
        compare(&finished, 70, &expected.output).map_err(|why| format!("{level}: {why}"))?;
        let first_place = finished.stderr.find("program.c:");
        if !first_place.is_some_and(|at| finished.stderr[at..].starts_with(&place)) {
            return Err(format!("{level}: not at {place}\n{}", finished.stderr));
        }
        reports.push(finished.stderr);
    }
    // The elements of an array that the optimiser has put in registers cannot be listed.
    let lines = reports[0].split_inclusive('\n');
    let unlisted = String::from_iter(lines.filter(|it| !it.contains("note: the elements are")));
    match reports[2] == reports[0] && [&reports[0], &unlisted].contains(&&reports[1]) {
        true => Ok(()),
        false => Err(format!("the reports differ:\n{}", reports.join("\n"))),
    }
}

/// Runs `program.c`: in memory for an even seed, as an executable for an odd one. Its files are
/// compiled one by one for a third of the seeds.
fn execute(program: &Program, flags: &str, folder: &Folder) -> Finished {
    let atomc = |arguments: String| {
        let mut command = folder.command("timeout");
        command.arg("60").arg(support::atomc());
        support::finish(command.args(arguments.split_whitespace()))
    };
    let (mut inputs, is_interpreted) = (Vec::new(), flags.contains("--interpret"));
    for number in 1..=program.files {
        let text = format!("#define FILE_NUMBER {number}\n#include \"program.c\"\n");
        folder.write(&format!("file{number}.c"), text);
        if program.seed.is_multiple_of(3) && !is_interpreted {
            let compiled = atomc(format!("{flags} -w -c file{number}.c"));
            if compiled.status != Some(0) {
                return compiled;
            }
            inputs.push(format!("file{number}.o"));
        } else {
            inputs.push(format!("file{number}.c"));
        }
    }
    let in_memory = program.seed.is_multiple_of(2) || is_interpreted;
    let finished = atomc(match in_memory {
        true => {
            let others = inputs[1..].iter().map(|input| format!("--with {input} "));
            format!("run {flags} -w {}{}", String::from_iter(others), inputs[0])
        }
        false => format!("{flags} -w {}", inputs.join(" ")),
    });
    match in_memory || finished.status != Some(0) {
        true => finished,
        false => folder.run("timeout 60 ./a.out"),
    }
}

fn compare(finished: &Finished, status: i32, output: &str) -> Verdict {
    if finished.status != Some(status) {
        let message: Vec<&str> = finished.stderr.lines().take(12).collect();
        return Err(format!(
            "status {:?}\n{}",
            finished.status,
            message.join("\n")
        ));
    }
    if finished.stdout == output {
        return Ok(());
    }
    let mut pairs = finished.stdout.lines().zip(output.lines());
    Err(match pairs.find(|(ours, theirs)| ours != theirs) {
        Some((ours, theirs)) => format!("printed `{ours}` where gcc prints `{theirs}`"),
        None => "printed more or less than gcc".to_owned(),
    })
}

fn try_programs(
    kind: &str,
    default_count: u64,
    generate: fn(u64) -> Program,
    judge: fn(&Program, &Expected, &Folder) -> Verdict,
) {
    if !support::installed("gcc") {
        return;
    }
    let first = setting("ATOMC_FIRST_SEED", 1);
    let seeds: Vec<u64> = (first..first + setting("ATOMC_PROGRAMS", default_count)).collect();
    let batches = Mutex::new(seeds.chunks(BATCH));
    let next_batch = || batches.lock().unwrap().next();
    let failures = Mutex::new(Vec::new());
    let work = || {
        let folder = Folder::default();
        while let Some(batch) = next_batch() {
            let programs: Vec<Program> = batch.iter().copied().map(generate).collect();
            for (program, expected) in programs.iter().zip(oracle::ask(&programs, &folder)) {
                folder.write("program.c", program.source());
                if let Err(why) = judge(program, &expected, &folder) {
                    eprintln!("{}: {why}", save(kind, program, &expected).display());
                    failures.lock().unwrap().push(program.seed);
                }
            }
        }
    };
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(work);
        }
    });
    let failures = failures.into_inner().unwrap();
    assert!(
        failures.is_empty(),
        "{} of {} seeds failed: {failures:?}",
        failures.len(),
        seeds.len()
    );
}

fn setting(name: &str, default: u64) -> u64 {
    env::var(name).map_or(default, |text| text.parse().expect(name))
}

fn save(kind: &str, program: &Program, expected: &Expected) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("differential");
    fs::create_dir_all(&folder).unwrap();
    let path = folder.join(format!("{kind}-{}.c", program.seed));
    fs::write(&path, program.source()).unwrap();
    fs::write(path.with_extension("out"), &expected.output).unwrap();
    path
}

/// The other tests mean nothing if the programs have undefined behaviour, or miss their faults.
#[test]
fn the_generated_programs_are_sound() {
    if !support::installed("gcc") {
        return;
    }
    let folder = Folder::default();
    let first = setting("ATOMC_FIRST_SEED", 1);
    let programs: Vec<Program> = (first..first + 20).map(Program::with_fault).collect();
    let sanitised = "-fsanitize=undefined,float-cast-overflow -fno-sanitize-recover=all";
    let expected = oracle::ask_with_flags(&programs, &folder, sanitised);
    let reached = expected.iter().filter(|each| each.reaches_fault).count();
    assert!(reached >= 10, "only {reached} of 20 faults are reached");
    let programs: Vec<Program> = (first..first + 20).map(Program::correct).collect();
    oracle::ask_with_flags(&programs, &folder, sanitised);
}
