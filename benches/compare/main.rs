//! `cargo bench`: atomc beside whichever of gcc, clang, tcc and bison are installed.
//!
//! Every output is checked before a time counts. The contestants take turns, and the least of
//! their times is kept, since noise only ever adds. The results are Markdown tables.

mod big;
mod browser;
mod builds;
mod chart;
mod classroom;
mod compiler;
mod grammar;
mod growth;
mod measure;
mod program;
mod runs;
#[path = "../../tests/cli/real/sources.rs"]
mod sources;
mod stepping;
mod table;

use std::path::PathBuf;

use clap::{Parser, ValueEnum};

/// Measures atomc beside its peers. ATOMC_BINARY names another atomc to measure.
#[derive(Parser)]
#[command(name = "cargo bench --bench compare --")]
struct Arguments {
    /// The sections to measure [default: all]
    sections: Vec<Section>,
    /// Only these programs, in `build`, `run`, `interpreter` and `growth`
    #[arg(long, value_delimiter = ',')]
    only: Vec<String>,
    /// More real programs, a line each: `NAME | COMPILER ARGUMENTS | PROGRAM ARGUMENTS`, with paths
    /// from the folder of this file
    #[arg(long, value_name = "FILE")]
    programs: Option<PathBuf>,
    /// Leave out the compilers whose names hold any of these words
    #[arg(long, value_delimiter = ',', allow_hyphen_values = true)]
    without: Vec<String>,
    /// How often a long command is timed; short ones are timed more often
    #[arg(long, default_value_t = 2)]
    rounds: usize,
    /// Where the chart goes, if `build` and `run` are both measured
    #[arg(long, default_value = concat!(env!("CARGO_TARGET_TMPDIR"), "/benchmark.svg"))]
    chart: PathBuf,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Section {
    /// Hello world, built and run in memory
    Hello,
    /// Source to executable, for each program
    Build,
    /// Run time and memory of each program
    Run,
    /// Run time of the AtomC set in the interpreter
    Interpreter,
    /// Builds of 10,000 and 100,000 lines
    Big,
    /// The cost of ten times the size, for each shape of program
    Growth,
    /// Memory after 100 million allocations
    Churn,
    /// The LALR(1) table of a large grammar
    Grammar,
    /// Marking 200 submissions
    Marking,
    /// The language server's delay on 2,000 lines
    Editor,
    /// Traces of a million steps, in a browser
    Stepping,
    /// The size of the page, and its delay on 500 lines
    Browser,
}

/// What every section needs.
struct Bench {
    arguments: Arguments,
    atomc: PathBuf,
    scratch: tempfile::TempDir,
}

fn main() {
    let atomc = std::env::var_os("ATOMC_BINARY").unwrap_or(env!("CARGO_BIN_EXE_atomc").into());
    let bench = Bench {
        arguments: Arguments::parse(),
        atomc: std::fs::canonicalize(atomc).expect("atomc exists"),
        scratch: tempfile::tempdir().expect("a scratch folder can be made"),
    };
    println!("{}", measure::machine());
    let (mut build_ratios, mut run_ratios) = (Vec::new(), Vec::new());
    let wanted = &bench.arguments.sections;
    for section in Section::value_variants() {
        match section {
            _ if !wanted.is_empty() && !wanted.contains(section) => {}
            Section::Hello => builds::hello(&bench),
            Section::Build => build_ratios = builds::programs(&bench),
            Section::Run => run_ratios = runs::programs(&bench),
            Section::Interpreter => runs::interpreted(&bench),
            Section::Big => builds::big(&bench),
            Section::Growth => growth::shapes(&bench),
            Section::Churn => runs::churn(&bench),
            Section::Grammar => grammar::lalr(&bench),
            Section::Marking => classroom::marking(&bench),
            Section::Editor => classroom::editor(&bench),
            Section::Stepping => stepping::viewer(&bench),
            Section::Browser => browser::page(),
        }
    }
    if !build_ratios.is_empty() && !run_ratios.is_empty() {
        let path = &bench.arguments.chart;
        std::fs::write(path, chart::draw(&build_ratios, &run_ratios))
            .expect("the chart is written");
        println!("\nThe chart is {}", path.display());
    }
}

impl Bench {
    fn path(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    fn write(&self, name: &str, text: &str) -> PathBuf {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().expect("it is in the scratch folder"))
            .and_then(|()| std::fs::write(&path, text))
            .expect("the scratch folder is writable");
        path
    }
}
