//! A flag of `cc` is obeyed, or known to change nothing, or refused by name.

use crate::support::{ATOMC, Folder, finish, installed};

const PRINT_N: &str = "#include <stdio.h>\nint main(void) { printf(\"%d\", N); }\n";

#[test]
fn a_flag_that_could_change_the_program_is_refused_by_name() {
    let folder = Folder::with(&[("a.c", PRINT_N)]);
    let flags = "-fprofile-arcs -coverage -fprofile-generate -finstrument-functions -fgnu89-inline
        -funsigned-bitfields -fsingle-precision-constant -fexec-charset=latin1 -ffreestanding
        -ftrivial-auto-var-init=zero -fpcc-struct-return -fno-such-flag
        -mms-bitfields -mlong-double-64 -mx32 -mabi=ms -mfpmath=387 -Wa,--defsym,x=1 -Xassembler
        -undef -nostdinc -trigraphs -imacros -MG";
    for flag in flags.split_whitespace() {
        let refusal = format!("`{flag}` is not supported");
        folder
            .run(&format!("atomc -DN=1 {flag} a.c"))
            .fails(2, &refusal);
    }
    folder
        .run("atomc -Wp,-DN=1,-undef a.c")
        .fails(2, "`-undef` is not supported");
    assert!(!folder.path("a.out").exists());
}

#[test]
fn the_usual_flags_of_makefiles_are_accepted() {
    let folder = Folder::with(&[("a.c", PRINT_N)]);
    let flags = "-fPIC -fno-strict-aliasing -fno-omit-frame-pointer -funroll-loops -flto=auto \
        -ffast-math -fstack-protector-strong -fno-builtin-printf -fvisibility=hidden -fno-common \
        -ffunction-sections -fdiagnostics-show-option -m64 -march=x86-64 -mtune=generic -mavx2 \
        -Wp,-U_FORTIFY_SOURCE,-D_FORTIFY_SOURCE=3 -Wa,--noexecstack -pthread";
    folder.run(&format!("atomc -DN=1 {flags} a.c")).success();
    assert_eq!(folder.run("./a.out").success(), "1");
}

/// The expected values are those of gcc.
#[test]
fn the_preprocessors_flags_count_in_gccs_order() {
    let folder = Folder::with(&[
        ("a.c", PRINT_N),
        ("b.c", &format!("#include <n.h>\n{PRINT_N}")),
        ("c.c", &format!("#include \"n.h\"\n{PRINT_N}")),
        ("own/n.h", "#define N 1\n"),
        ("system/n.h", "#define N 2\n"),
    ]);
    for (arguments, printed) in [
        ("-Wp,-DM=3,-D,N=M a.c", "3"),
        ("-Xpreprocessor -DN=4 a.c", "4"),
        ("-DN=1 -U N -D N=5 a.c", "5"),
        ("-Wp,-Isystem b.c", "2"),
        ("-isystem system -Iown b.c", "1"),
        ("-iquote own -Isystem b.c", "2"),
        ("-Isystem -iquoteown c.c", "1"),
    ] {
        assert_eq!(
            folder.run(&format!("atomc run {arguments}")).success(),
            printed
        );
    }
    folder.run("atomc -DN=1 -UN a.c").fails(1, "`N`");
    folder
        .run("atomc -c -Iown -Wp,-MMD,rule -MQ '$(O)/b.o' b.c")
        .success();
    assert_eq!(folder.read("rule"), "$$(O)/b.o: b.c own/n.h\n");
}

#[test]
fn cmake_builds_a_project() {
    if !installed("cmake") || !installed("make") {
        return;
    }
    let project = "cmake_minimum_required(VERSION 3.10)\nproject(p C)\nadd_library(n STATIC n.c)
add_executable(a a.c)\ntarget_link_libraries(a n m)\ntarget_compile_options(a PRIVATE -Wall -fPIE)\n";
    let folder = Folder::with(&[
        ("CMakeLists.txt", project),
        ("a.c", &format!("extern int N;\n{PRINT_N}")),
        ("n.c", "int N = 7;\n"),
    ]);
    finish(
        folder
            .command("cmake")
            .args([
                "-B",
                "build",
                "-DCMAKE_BUILD_TYPE=Debug",
                "-DCMAKE_C_STANDARD=11",
            ])
            .env("CC", ATOMC),
    )
    .success();
    let commands = folder.run("cmake --build build --verbose").success();
    assert!(
        commands.contains(" -g ") && commands.contains(" -std=gnu11 "),
        "{commands}"
    );
    assert_eq!(folder.run("./build/a").success(), "7");
}

#[test]
fn a_prefix_map_keeps_the_folder_out_of_the_output() {
    let source =
        "#include <stdio.h>\nint main(int n, char **v) { puts(__FILE__); return 1 / (n - 1); }";
    let folder = Folder::with(&[("private/a.c", source)]);
    let file = folder.path("private/a.c").canonicalize().unwrap();
    let top = file.ancestors().nth(2).unwrap().to_str().unwrap();
    let build = |flags: &[&str]| {
        let mut command = folder.command(ATOMC);
        finish(command.arg(&file).args(["-g", "-o", "out"]).args(flags)).success();
        let bytes = std::fs::read(folder.path("out")).unwrap();
        String::from_utf8_lossy(&bytes).contains(top)
    };
    let [all, macros, debug] =
        ["file", "macro", "debug"].map(|kind| format!("-f{kind}-prefix-map={top}=."));
    assert!(build(&[&macros]) && build(&[&debug]));
    assert!(!build(&[&macros, &debug]) && !build(&[&all, "-c"]) && !build(&[&all]));
    let run = folder.run("./out").fails(70, "return 1 / (n - 1);");
    assert_eq!(run.stdout, "./private/a.c\n");
}

#[test]
fn lost_blocks_cannot_be_sought_without_checks() {
    let folder = Folder::with(&[("a.c", PRINT_N)]);
    folder.run("atomc -DN=1 --unchecked -c a.c").success();
    folder
        .run("atomc -fsanitize=address a.o")
        .fails(2, "no part of this program has run-time checks");
}
