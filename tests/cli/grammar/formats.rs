//! LaTeX, and the page for a browser.

use super::*;
use crate::support::installed;

/// Its names would break a document that did not escape them.
const ODD: &str = "S_1 -> '\\\\input' S_1 '%' | '[' '#' '&' '^' '~' '{' '}' '$' | '--' | ș漢 | ε";

#[test]
fn latex_compiles_and_keeps_the_users_text() {
    if !installed("pdflatex") {
        return;
    }
    let folder = folder_with(&["atomc.g"]);
    folder.write("odd.g", ODD);
    let commands = [
        "report odd.g '\\input ș漢 %'",
        "table atomc.g --method=ll1",
        "exercise --in=lalr1 --not-in=slr1 --solution",
        "automaton -e '[^\\]%]*(a|b)*abb' --steps",
    ];
    let mut whole = String::new();
    for command in commands {
        let document = folder
            .run(&format!("atomc grammar {command} --format=latex"))
            .success();
        let (preamble, body) = document.split_once("\\begin{document}").unwrap();
        whole += if whole.is_empty() {
            &document[..preamble.len() + 16]
        } else {
            ""
        };
        whole += body.strip_suffix("\\end{document}\n").unwrap();
    }
    assert!(
        whole.contains("\\symbol{92}input") && whole.contains("ș[U+6F22]"),
        "{whole}"
    );
    folder.write("all.tex", whole + "\\end{document}\n");
    let log = folder
        .run("pdflatex -halt-on-error -no-shell-escape all.tex")
        .success();
    assert!(log.contains("Output written on all.pdf"), "{log}");
}

#[test]
fn a_wide_table_is_cut_into_several_on_the_page() {
    let words = Vec::from_iter((0..30).map(|it| format!("word{it}")));
    let folder = Folder::with(&[("g", &format!("S -> {}", words.join(" | ")))]);
    let page = folder
        .run("atomc grammar table g --method=ll1 --format=html")
        .success();
    let headings = Vec::from_iter(page.lines().filter(|line| line.contains("<th>word")));
    assert_eq!(headings.len(), 3);
    assert_eq!(headings.concat().matches("<th>word").count(), 30);
}
