//! What the linker says of `.o` files, whose sources it is not given.

use std::fs;

use crate::support::Folder;

const MAIN: &str = "\
int twice(int *number);
extern int limit;
int main(void) {
    return twice(&limit);
}
";

const TWICE: &str = "int limit = 4;\nint twice(int *number) { return 2 * number[0]; }\n";

fn objects(flags: &str) -> Folder {
    let folder = Folder::with(&[
        ("main.c", MAIN),
        ("twice.c", TWICE),
        ("limit.c", "\nint limit;"),
    ]);
    folder
        .run(&format!("atomc -c {flags} main.c twice.c limit.c"))
        .success();
    fs::remove_file(folder.path("limit.c")).unwrap();
    folder
}

#[test]
fn an_undefined_name_is_shown_where_it_is_used() {
    for flags in ["", "--unchecked"] {
        let folder = objects(flags);
        let errors = folder
            .run("atomc main.o")
            .fails(1, "return twice(&limit);")
            .stderr;
        assert!(
            errors.contains("main.c:4:12") && errors.contains("main.c:4:19"),
            "{errors}"
        );
        assert_eq!(errors.matches("error[").count(), 2, "{errors}");
    }
}

#[test]
fn a_doubled_name_is_shown_with_both_definitions() {
    let errors = objects("")
        .run("atomc main.o twice.o limit.o")
        .fails(1, "limit.c:2:5")
        .stderr;
    assert!(errors.contains("int limit = 4;"), "{errors}");
    assert_eq!(errors.matches("error[").count(), 1, "{errors}");
}

#[test]
fn a_header_among_the_files_makes_no_object() {
    let header = "int twice(int *number);\n";
    let folder = Folder::with(&[("main.c", MAIN), ("twice.c", TWICE), ("twice.h", header)]);
    folder.run("atomc -c twice.c twice.h").success();
    folder.run("atomc -c main.c twice.h -o main.o").success();
    folder.run("atomc main.o twice.o twice.h").success();
    folder.run("./a.out").exits_with(8);
}

/// The linker skips the pages that are all zeros.
#[test]
fn a_large_global_keeps_its_few_values() {
    let text = "\
        const char fixed[20000] = {1, [4095] = 2, [4096] = 3, [19999] = 4};
        char loose[3000000] = {[1500000] = 10, [2999999] = 20};
        int main(void) {
            int sum = 0;
            for (int i = 0; i < 3000000; i++) sum += loose[i] + (i < 20000 ? fixed[i] : 0);
            return sum;
        }";
    let folder = Folder::with(&[("a.c", text)]);
    folder.run("atomc run a.c").exits_with(40);
    folder.run("atomc -c a.c").success();
    folder.run("atomc a.o").success();
    folder.run("./a.out").exits_with(40);
}

#[test]
fn a_damaged_object_never_crashes_the_linker() {
    let folder = objects("");
    let sound = fs::read(folder.path("twice.o")).unwrap();
    let mut random = fastrand::Rng::with_seed(1);
    let mut refused = 0;
    for _ in 0..150 {
        let mut bytes = sound.clone();
        for _ in 0..3 {
            bytes[random.usize(..sound.len())] = random.u8(..);
        }
        folder.write("damaged.o", bytes);
        let linked = folder.run("atomc main.o damaged.o");
        assert!(matches!(linked.status, Some(0 | 1)), "{}", linked.stderr);
        refused += linked.status.unwrap();
    }
    assert!(refused > 0);
}
