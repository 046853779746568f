//! `atomc.toml`.

use crate::support::{ATOMC, Folder, finish};

const FOR_LOOP: &str = "int main() { int i; for (i = 0; i < 3; i = i + 1) put_i(i); return 0; }\n";

#[test]
fn the_nearest_file_above_the_source_counts_and_flags_win() {
    let folder = Folder::with(&[
        ("course/atomc.toml", "std = \"atomc-2023\"\n"),
        ("course/week1/a.c", FOR_LOOP),
        ("course/week9/atomc.toml", "std = \"atomc-2022\"\n"),
        ("course/week9/a.c", FOR_LOOP),
        ("elsewhere.c", FOR_LOOP),
    ]);
    folder.run("atomc check course/week1/a.c").fails(1, "`for`");
    folder
        .run("atomc check --std=full course/week1/a.c")
        .success();
    folder.run("atomc check course/week9/a.c").success();
    folder.run("atomc check course/../elsewhere.c").success();
}

#[test]
fn warnings_folders_and_macros_are_settings() {
    let settings = "warnings = [\"error\"]\ninclude = [\"lib\"]\ndefine = [\"N=4\"]\n";
    let source = "#include <m.h>\nint main() { int unused; return N * M; }\n";
    let folder = Folder::with(&[
        ("p/atomc.toml", settings),
        ("p/lib/m.h", "#define M 10\n"),
        ("p/src/a.c", source),
    ]);
    folder.run("atomc run p/src/a.c").fails(1, "unused");
    folder.run("atomc run -Wno-error p/src/a.c").exits_with(40);
    folder
        .run("atomc run -Wno-error -DN=5 p/src/a.c")
        .exits_with(50);
}

#[test]
fn a_mistake_in_the_file_is_named() {
    for (settings, words) in [
        ("\nstandard = \"full\"", "line 2: unknown field `standard`"),
        ("std = full", "line 1"),
        ("std = \"2023\"", "atomc-2023"),
        (
            "warnings = [\"no-unused-varible\"]",
            "did you mean `unused-variable`",
        ),
    ] {
        let folder = Folder::with(&[("atomc.toml", settings), ("a.c", FOR_LOOP)]);
        folder.run("atomc check a.c").fails(1, words);
    }
}

#[test]
fn an_error_that_the_file_causes_names_it() {
    for (setting, source) in [
        ("std = \"atomc-2023\"", FOR_LOOP),
        ("std = \"atomc-2023\"", "long n;\n"),
        ("warnings = [\"error\"]", "void f() { int unused; }\n"),
        ("define = [\"N=4\"]", "int N;\n"),
        ("define = [\"OLD\"]", "#ifdef OLD\n#error too old\n#endif\n"),
    ] {
        let folder = Folder::with(&[("atomc.toml", setting), ("lab/1/a.c", source)]);
        let mut check = folder.command(ATOMC);
        check.current_dir(folder.path("lab/1")).args(["-c", "a.c"]);
        finish(&mut check).fails(1, &format!("`../../atomc.toml` sets `{setting}`"));

        folder.write("lab/1/a.c", "int main() { return missing; }\n");
        let other = finish(&mut check).fails(1, "`missing`");
        assert!(!other.stderr.contains("atomc.toml"), "{}", other.stderr);
    }
}

#[test]
fn the_file_may_be_saved_in_any_form() {
    let text = "# pentru laborator\nstd = \"atomc-2023\"\n";
    let notepad = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    for saved in [
        notepad.clone().into_bytes(),
        notepad.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.replace('\n', "\r").into_bytes(),
        [b"# \xe3\xfe\n", text.as_bytes(), b"\x1a"].concat(),
    ] {
        let folder = Folder::with(&[("a.c", FOR_LOOP)]);
        folder.write("atomc.toml", saved);
        folder.run("atomc check a.c").fails(1, "`for`");
    }
}
