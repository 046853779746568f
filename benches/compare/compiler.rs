//! The contestants.

use std::process::Command;

use crate::Bench;
use crate::measure::{Cost, Job, installed, race};
use crate::program::{Program, built_ins};

// A compiler is named by its command line.
pub const CHECKED: &str = "atomc";
pub const UNCHECKED: &str = "atomc --unchecked";
/// The one name that is no command line.
pub const FILE_BY_FILE: &str = "atomc, file by file";
pub const QUICK: &str = "atomc -O0";
pub const QUICKEST: &str = "atomc -O0 --unchecked";
pub const INTERPRETED: &str = "atomc run --interpret";
pub const GCC: &str = "gcc -O2";
pub const GCC_QUICK: &str = "gcc -O0";
pub const SANITISED: &str = "clang -O2 -fsanitize=address";
pub const TCC: &str = "tcc";

impl Bench {
    /// Those of `compilers` that are wanted, and can build a program on this machine.
    pub fn available(&self, compilers: &[&'static str]) -> Vec<&'static str> {
        let source = self.write("probe.c", "int main(void) { return 0; }\n");
        let works = |compiler: &str| {
            let mut command = self.command(compiler);
            let output = command
                .arg(&source)
                .arg("-o")
                .arg(self.path("probe"))
                .output();
            output.is_ok_and(|output| output.status.success())
        };
        let is_wanted = |name: &str| {
            !self
                .arguments
                .without
                .iter()
                .any(|word| name.contains(word))
        };
        let usable = |name: &&str| is_wanted(name) && (name.starts_with(CHECKED) || works(name));
        compilers.iter().copied().filter(usable).collect()
    }

    pub fn command(&self, line: &str) -> Command {
        let mut words = line.split(' ');
        let mut command = match words.next().unwrap() {
            "atomc" => Command::new(&self.atomc),
            tool => Command::new(tool),
        };
        command.args(words).current_dir(self.scratch.path());
        command
    }

    pub fn has(&self, tool: &str) -> bool {
        installed(tool)
            && !self
                .arguments
                .without
                .iter()
                .any(|word| tool.contains(word))
    }

    /// The job of compiling `program`, and the job of running the result.
    pub fn build_and_run(&self, compiler: &str, program: &Program) -> (Job, Job) {
        let executable = self.path(&format!("{} by {compiler}", program.name));
        let mut build = match compiler {
            FILE_BY_FILE => self.file_by_file(program),
            _ => self.command(compiler),
        };
        if compiler != FILE_BY_FILE {
            build.args(&program.flags).args(&program.sources);
        }
        build.arg("-o").arg(&executable);
        match program.is_atomc {
            true if compiler.starts_with(CHECKED) => &mut build,
            true => build.args(["-w", "-include"]).arg(built_ins()),
            false => build.args(["-w", "-lm"]),
        };
        let mut run = Command::new(executable);
        // atomc looks for leaks only on request, so its peer must not be charged for that.
        run.env("ASAN_OPTIONS", "detect_leaks=0");
        (program.in_its_folder(build), program.job(run))
    }

    /// Compiles each file as `make` would, and gives the command that links them.
    fn file_by_file(&self, program: &Program) -> Command {
        let mut link = self.command(CHECKED);
        for (number, source) in program.sources.iter().enumerate() {
            let (mut compile, object) = (self.command(CHECKED), self.path(&format!("{number}.o")));
            compile.args(&program.flags).arg(source);
            compile.args(["-w", "-c", "-o"]).arg(&object);
            program.in_its_folder(compile).run();
            link.arg(object);
        }
        link
    }

    /// Builds `program` with each compiler. Gives the costs of that, and the jobs that run the results.
    pub fn build(
        &self,
        compilers: &[&str],
        program: &Program,
        rounds: usize,
    ) -> (Vec<Cost>, Vec<Job>) {
        let pairs = compilers
            .iter()
            .map(|compiler| self.build_and_run(compiler, program));
        let (mut builds, mut runs): (Vec<Job>, Vec<Job>) = pairs.unzip();
        let costs = race(&mut builds, rounds);
        if program.expected.is_none() {
            let gcc = compilers.iter().position(|&compiler| compiler == GCC);
            let expected = runs[gcc.expect("gcc gives the expected output")].output();
            runs.iter_mut()
                .for_each(|run| run.expected = Some(expected.clone()));
        }
        (costs, runs)
    }
}
