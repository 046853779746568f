//! The rules above the parser's functions make up one whole grammar, that of `parser/c.g`.

use std::collections::BTreeSet;
use std::fs;

use crate::support::{Folder, repository};

fn on_one_line(rule: &str) -> String {
    rule.replace("///", "")
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn the_comments_and_the_grammar_file_agree() {
    let mut commented = BTreeSet::new();
    let folders = ["parser/src/grammar", "parser/src/grammar/c"];
    let entries = folders.map(|it| fs::read_dir(repository(it)).unwrap());
    let paths = entries.into_iter().flatten().map(|it| it.unwrap().path());
    for path in paths.filter(|it| it.is_file()) {
        let source = fs::read_to_string(path).unwrap();
        let quoted = source
            .split("/// `")
            .skip(1)
            .filter_map(|it| it.split('`').next());
        commented.extend(quoted.filter(|it| it.contains('→')).map(on_one_line));
    }
    let file = fs::read_to_string(repository("parser/c.g"))
        .unwrap()
        .replace("\n    ", " ");
    let listed: BTreeSet<_> = file
        .lines()
        .filter(|it| it.contains('→'))
        .map(on_one_line)
        .collect();
    let differences: Vec<_> = commented.symmetric_difference(&listed).collect();
    assert!(
        listed.len() > 50 && differences.is_empty(),
        "{differences:#?}"
    );
}

/// The workbench warns of a symbol that is undefined or out of reach.
#[test]
fn the_grammar_is_whole() {
    let text = fs::read_to_string(repository("parser/c.g")).unwrap();
    let finished = Folder::with(&[("c.g", &text)]).run("atomc grammar sets c.g");
    assert_eq!(finished.exits_with(0).stderr, "");
}
