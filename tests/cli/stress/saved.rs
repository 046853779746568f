//! A file gives the same program however an editor saved it.

use super::prints;
use crate::support::Folder;

const SOURCE: &str = "\
// tema 1: sumă
/* pe două
   rânduri */
int main()
{
    int s;  // a line comment must end where its line does
    s = 14;
    put_s(\"sumă=\"); put_i(s);
    return 0;
}
";
const PRINTED: &str = "sumă=14";

#[test]
fn marks_and_utf_16() {
    let notepad = format!("\u{feff}{}", SOURCE.replace('\n', "\r\n"));
    prints(&notepad, PRINTED);
    for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        prints(
            notepad
                .encode_utf16()
                .flat_map(to_bytes)
                .collect::<Vec<u8>>(),
            PRINTED,
        );
    }
}

#[test]
fn utf_16_without_a_mark_is_refused_by_name() {
    let folder = Folder::default();
    let wide = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    folder.write("a.c", wide(SOURCE));
    folder.write("a.g", wide("S -> a"));
    for call in [
        "check a.c",
        "check --std=atomc-2026 a.c",
        "fix a.c",
        "grammar sets a.g",
    ] {
        let finished = folder.run(&format!("atomc {call}"));
        assert!(
            finished.stderr.contains("UTF-16 without a byte-order mark"),
            "{call}"
        );
    }
    assert_eq!(std::fs::read(folder.path("a.c")).unwrap(), wide(SOURCE));
}

#[test]
fn line_ends_and_file_ends() {
    prints(SOURCE.replace('\n', "\r"), PRINTED);
    prints(SOURCE.replace('\n', "\r\n") + "\x1a", PRINTED);
    prints(format!("{SOURCE}// no final line break"), PRINTED);
    prints(
        SOURCE
            .replace("    ", "\t")
            .replace("\nint ", "\n\x0c\nint\t"),
        PRINTED,
    );
}

#[test]
fn bytes_of_an_older_code_page_are_kept() {
    let folder = Folder::default();
    folder.write(
        "main.c",
        b"// sum\xe3\nint main() { put_s(\"sum\xe3\"); return 0; }\n",
    );
    folder.run("atomc main.c").success();
    assert_eq!(
        folder.command("./a.out").output().unwrap().stdout,
        b"sum\xe3"
    );
}

#[test]
fn names_with_spaces_accents_and_capitals() {
    let folder = Folder::with(&[("Anul întâi/temă (copie) 1.C", SOURCE)]);
    folder
        .run("atomc 'Anul întâi/temă (copie) 1.C' -o 'Anul întâi/ieșire 1'")
        .success();
    assert_eq!(folder.run("'./Anul întâi/ieșire 1'").success(), PRINTED);
}
