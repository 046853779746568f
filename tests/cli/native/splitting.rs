//! Splitting a program into files changes neither its result nor what the checks say.
//!
//! Each program of `tests/cases/split` is whole as it stands, and is one of its two files when
//! `PART` is 1 or 2.

use crate::support::{Folder, repository};

#[test]
fn two_files_behave_as_one() {
    let entries = repository("tests/cases/split").read_dir().unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    let programs = Vec::from_iter(paths.filter(|path| path.extension().unwrap() == "c"));
    assert!(programs.len() > 5);
    for path in programs {
        let folder = Folder::with(&[
            ("whole.c", &std::fs::read_to_string(&path).unwrap()),
            ("one.c", "#define PART 1\n#include \"whole.c\"\n"),
            ("two.c", "#define PART 2\n#include \"whole.c\"\n"),
        ]);
        let outcome = |builds: &[&str]| {
            for build in builds {
                folder.run(&format!("atomc -w {build}")).success();
            }
            let run = folder.run("./a.out");
            (run.status, run.stdout, run.stderr)
        };
        let whole = outcome(&["whole.c"]);
        let mut ways: Vec<&[&str]> = vec![
            &["one.c two.c"],
            &["-O0 one.c two.c"],
            &["-c one.c", "-c two.c", "one.o two.o"],
            &["-c -O0 -g one.c", "-c two.c", "one.o two.o"],
        ];
        if whole.0 == Some(0) {
            ways.push(&["--unchecked one.c two.c"]);
            ways.push(&["--unchecked -c one.c two.c", "one.o two.o"]);
        }
        for way in ways {
            assert_eq!(outcome(way), whole, "{} with {way:?}", path.display());
        }
    }
}
