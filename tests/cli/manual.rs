//! Runs the examples of the README and of every page under `docs/`.
//!
//! Each page gets a scratch folder with a copy of `samples`. A fenced block whose first line
//! has `file=NAME` is written there. In a `console` block, each line that starts with `$ ` is
//! run by the shell, and must print the lines under it; a line of `...` stands for any lines.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{ATOMC, Folder, finish, repository};

#[test]
fn every_example_prints_what_its_page_shows() {
    let mut failures = Vec::new();
    let commands: usize = pages()
        .iter()
        .map(|page| run_page(page, &mut failures))
        .sum();
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
    assert!(commands > 10, "only {commands} commands were found");
}

#[test]
fn every_link_leads_to_a_file() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let prose: String = text.split('`').step_by(2).collect();
        let targets = prose
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.contains("://")) {
            let path = page.parent().unwrap().join(target);
            assert!(path.exists(), "{} links to {target}", page.display());
        }
    }
}

#[test]
fn every_warning_is_listed() {
    let page = fs::read_to_string(repository("docs/errors.md")).unwrap();
    for code in atomc::all_codes().filter(|code| code.id.starts_with('W')) {
        let name = format!("`{}`", code.name);
        assert!(page.contains(&name), "docs/errors.md lacks {name}");
    }
}

fn pages() -> Vec<PathBuf> {
    let entries = fs::read_dir(repository("docs")).unwrap();
    let mut pages: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    pages.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.push(repository("README.md"));
    pages.sort();
    pages
}

/// Gives the number of commands that it ran.
fn run_page(page: &Path, failures: &mut Vec<String>) -> usize {
    let folder = Folder::default();
    finish(
        folder
            .command("cp")
            .arg("-r")
            .arg(repository("samples"))
            .arg("."),
    )
    .success();
    let (text, mut commands, mut status) = (fs::read_to_string(page).unwrap(), 0, 0);
    for block in text.split("\n```").skip(1).step_by(2) {
        let (info, body) = block.split_once('\n').unwrap_or((block, ""));
        if let Some(name) = info.split(' ').find_map(|word| word.strip_prefix("file=")) {
            folder.write(name, format!("{body}\n"));
        } else if info == "console" {
            for example in format!("\n{body}").split("\n$ ").skip(1) {
                let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
                let printed = shell(&folder, command, &mut status);
                if !fits(&lines(expected), &lines(&printed)) {
                    let page = page.display();
                    failures.push(format!(
                        "{page}: $ {command}\n{expected}\nbut it prints\n{printed}"
                    ));
                }
                commands += 1;
            }
        }
    }
    commands
}

/// `status` is that of the last command, which `$?` must give.
fn shell(folder: &Folder, command: &str, status: &mut i32) -> String {
    let script = format!("exec 2>&1; PATH=\"$0:$PATH\"; (exit {status}); {command}");
    let binaries = Path::new(ATOMC).parent().unwrap();
    let finished = finish(folder.command("sh").arg("-c").arg(script).arg(binaries));
    *status = finished.status.unwrap_or(128);
    finished.stdout
}

fn lines(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).collect()
}

fn fits(expected: &[&str], printed: &[&str]) -> bool {
    match expected {
        [] => printed.is_empty(),
        [first, rest @ ..] if first.trim() == "..." => {
            (0..=printed.len()).any(|skipped| fits(rest, &printed[skipped..]))
        }
        [first, rest @ ..] => printed.first() == Some(first) && fits(rest, &printed[1..]),
    }
}

#[test]
fn dots_stand_for_any_lines_and_nothing_else_does() {
    assert!(fits(&["a", "...", "d"], &["a", "b", "c", "d"]));
    assert!(!fits(&["a", "...", "d"], &["a", "b", "c"]));
    assert!(!fits(&["a"], &["a", "b"]));
}

#[test]
fn the_reading_guide_is_as_short_as_it_says() {
    let guide = fs::read_to_string(repository("docs/architecture.md")).unwrap();
    let rows = guide
        .lines()
        .filter_map(|line| line.strip_prefix("| [")?.split_once(']'));
    let files = Vec::from_iter(rows.map(|(path, _)| fs::read_to_string(repository(path)).unwrap()));
    let lines: usize = files.iter().map(|text| text.lines().count()).sum();
    assert!(
        files.len() == 30 && lines < 5000,
        "{} files, {lines} lines",
        files.len()
    );
}
