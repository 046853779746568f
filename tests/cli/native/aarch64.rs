//! Programs for AArch64, run under qemu. `EVERY_AARCH64_CASE=1` widens the sample to all.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::support::{Folder, installed, repository};

pub(super) const TARGET: &str = "--target=aarch64-linux-gnu";
pub(super) const QEMU: &str = "qemu-aarch64 -L /usr/aarch64-linux-gnu";

const FOLDERS: [&str; 7] = ["atomc", "c", "library", "posix", "jumps", "unset", "faults"];
/// Every so many of the programs with a fault are tried.
const FAULT_STEP: usize = 8;

/// Whether atomc can build for AArch64 here, and the result can run.
pub(super) fn is_available() -> bool {
    let folder = Folder::with(&[("a.c", "int main(void) {}")]);
    let built = folder.run(&format!("atomc {TARGET} a.c"));
    if built.status != Some(0) {
        built.fails(1, "rustup target add aarch64-unknown-linux-gnu");
        assert!(env::var_os("CI").is_none(), "CI must build that runtime");
        // Not `eprintln!`, whose text the test harness would hide.
        let notice = "skipping a test: atomc was built without its runtime for AArch64";
        _ = writeln!(std::io::stderr(), "{notice}");
        return false;
    }
    // The cross compiler brings the C library that qemu loads.
    installed("qemu-aarch64") && installed("aarch64-linux-gnu-gcc")
}

#[test]
fn golden_programs_behave_as_on_this_machine() {
    if !is_available() {
        return;
    }
    let is_all = env::var_os("EVERY_AARCH64_CASE").is_some();
    for (number, case) in cases().iter().enumerate() {
        let ways = case.ways();
        if is_all {
            ways.iter().for_each(|way| case.compare_executables(way));
        } else if !case.has_fault() || number % FAULT_STEP == 0 {
            case.compare_executables(ways[number / 2 % ways.len()]);
        }
    }
}

/// There atomc must write the same bytes as here, and run a program in memory to the same end.
#[test]
#[ignore = "AARCH64_ATOMC must name an atomc that was built for AArch64"]
fn atomc_itself_behaves_as_on_this_machine() {
    let atomc = fs::canonicalize(env::var("AARCH64_ATOMC").unwrap()).unwrap();
    let atomc = format!("{QEMU} {}", quoted(&atomc));
    for (number, case) in cases().iter().enumerate() {
        let ways = case.ways();
        let arguments = case.arguments(ways[number % ways.len()]);
        let folder = Folder::default();
        folder
            .run(&format!("atomc {TARGET} {arguments} -o here"))
            .success();
        folder
            .run(&format!("{atomc} {arguments} -o there"))
            .success();
        folder.run("cmp here there").success();
        let run = |atomc| case.outcome(&folder, &format!("{atomc} run {arguments}"));
        assert_eq!(run(&*atomc), run("atomc"), "{arguments}");
    }
}

#[test]
fn a_call_between_two_instructions_is_reported() {
    if !is_available() {
        return;
    }
    let text =
        "int main(void) { void (*volatile f)(void) = (void (*)(void))((long)main + 1); f(); }";
    let folder = Folder::with(&[("a.c", text)]);
    folder.run(&format!("atomc {TARGET} a.c")).success();
    folder
        .run(&format!("{QEMU} ./a.out"))
        .fails(70, "leads to no function");
}

#[test]
fn a_program_can_tell_its_processor() {
    let text = "#ifdef __x86_64__\nintel\n#endif\n#ifdef __aarch64__\narm\n#endif\n";
    let folder = Folder::with(&[("a.c", text)]);
    for (target, wanted, other) in [("aarch64", "arm", "intel"), ("x86_64", "intel", "arm")] {
        let text = folder
            .run(&format!("atomc -E --target={target}-linux-gnu a.c"))
            .success();
        assert!(text.contains(wanted) && !text.contains(other), "{text}");
    }
}

/// A program of the golden suite, which judges what it does on this machine.
struct Case {
    path: PathBuf,
    text: String,
}

impl Case {
    fn has_fault(&self) -> bool {
        self.text.contains("//~ fault")
    }

    fn ways(&self) -> &'static [&'static str] {
        match self.has_fault() || self.text.contains("--check") {
            true => &["-O2", "-O0"],
            false => &["-O2", "-O0", "--unchecked"],
        }
    }

    fn arguments(&self, way: &str) -> String {
        let flags = self
            .text
            .lines()
            .find_map(|it| it.strip_prefix("// atomc:"));
        format!("{} {way} {}", flags.unwrap_or(""), quoted(&self.path))
    }

    fn compare_executables(&self, way: &str) {
        let (folder, arguments) = (Folder::default(), self.arguments(way));
        let run = |target, runner| {
            folder.run(&format!("atomc {target} {arguments}")).success();
            self.outcome(&folder, &format!("{runner} ./a.out"))
        };
        assert_eq!(run(TARGET, QEMU), run("", ""), "{arguments}");
    }

    /// Where a stack overflows, and so how its report goes on, depends on the size of frames.
    fn outcome(&self, folder: &Folder, command: &str) -> (Option<i32>, String, String) {
        let input = fs::read(self.path.with_extension("in")).unwrap_or_default();
        let finished = folder.run_with_input(command, input);
        let mut report = finished.stderr;
        if let Some(start) = report.find("stack overflow")
            && let Some(name) = report[start..].find('`')
        {
            report.truncate(start + name);
        }
        (finished.status, finished.stdout, report)
    }
}

fn quoted(path: &Path) -> String {
    shlex::try_quote(path.to_str().unwrap())
        .unwrap()
        .into_owned()
}

fn cases() -> Vec<Case> {
    let mut paths = Vec::new();
    for name in FOLDERS {
        find_programs(&repository("tests/cases").join(name), &mut paths);
    }
    // The size of a `struct stat` differs, and so do the frames that a signal leaves in view.
    let differing = ["stat_into_a_small_block.c", "in_a_signal_handler.c"];
    paths.retain(|path| !differing.iter().any(|name| path.ends_with(name)));
    assert!(paths.len() > 100);
    let read = |path| Case {
        text: fs::read_to_string(&path).unwrap(),
        path,
    };
    paths.into_iter().map(read).collect()
}

fn find_programs(folder: &Path, programs: &mut Vec<PathBuf>) {
    let mut paths = Vec::from_iter(fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()));
    paths.sort();
    for path in paths {
        if path.is_dir() {
            find_programs(&path, programs);
        } else if path.extension().is_some_and(|extension| extension == "c") {
            programs.push(path);
        }
    }
}
