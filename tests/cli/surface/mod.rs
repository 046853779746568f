//! What users may rely on in every later release.
//!
//! `promised.txt` lists it, a line each. `UPDATE_EXPECT=1` adds what is new, and nothing removes a
//! line. The files under `stored` are as users wrote them for the first release: add to them,
//! but never change one.

use std::collections::BTreeSet;
use std::fs;

use serde_json::Value;

use crate::support::{Folder, finish, repository};

const PROMISED: &str = "tests/cli/surface/promised.txt";

/// Each prints JSON, on standard output or else on standard error.
const JSON_COMMANDS: &[(&str, &str)] = &[
    ("diagnostic", "check --error-format=json suite/mistake.c"),
    ("test", "test suite --json -"),
    ("sets", "grammar sets --format=json handout.g"),
    ("transform", "grammar transform --format=json bison.y"),
    (
        "ll1 table",
        "grammar table --format=json --method=ll1 bison.y",
    ),
    (
        "lr table",
        "grammar table --format=json --method=lalr1 ambiguous.g",
    ),
    ("classify", "grammar classify --format=json ambiguous.g"),
    (
        "ll parse",
        "grammar parse --format=json --method=ll1 handout.g '( id )'",
    ),
    (
        "lr parse",
        "grammar parse --format=json --method=lalr1 bison.y 'NUM + NUM'",
    ),
    ("sentences", "grammar sentences --format=json handout.g"),
    (
        "compare",
        "grammar compare --format=json handout.g ambiguous.g",
    ),
    ("sets", "grammar sets --format=json --steps handout.g"),
    ("automaton", "grammar automaton --format=json -e ab*"),
    ("scan", "grammar scan --format=json -e ab* ab"),
    ("distinguish", "grammar distinguish --format=json -e a -e b"),
    ("exercise", "grammar exercise --format=json --in=lr0"),
    ("attributes", "grammar attributes --format=json sum.g"),
    ("eval", "grammar eval --format=json sum.g 1+2"),
    (
        "eval",
        "grammar eval --format=json sum.g 1+2 --tree --graph --order --steps",
    ),
    ("eval", "grammar eval --format=json nodes.g a+b+c --nodes"),
    ("attributes", "grammar attributes --format=json circular.g"),
    (
        "compare",
        "grammar compare --format=json handout.g handout.g",
    ),
    (
        "lr table",
        "grammar table --format=json --steps ambiguous.g",
    ),
    ("lr parse", "grammar parse --format=json bison.y 'NUM +'"),
    (
        "ll parse",
        "grammar parse --format=json --method=descent handout.g '( id'",
    ),
];

#[test]
fn nothing_promised_is_gone_and_nothing_new_is_unlisted() {
    let text = fs::read_to_string(repository(PROMISED)).unwrap();
    let mut promised: BTreeSet<String> = text.lines().map(str::to_owned).collect();
    let offered = offered();
    let gone: Vec<_> = promised.difference(&offered).collect();
    assert!(gone.is_empty(), "promised to users, but gone: {gone:#?}");

    if std::env::var_os("UPDATE_EXPECT").is_some() {
        promised.clone_from(&offered);
        let lines: String = promised.iter().flat_map(|line| [line, "\n"]).collect();
        fs::write(repository(PROMISED), lines).unwrap();
    }
    let new: Vec<_> = offered.difference(&promised).collect();
    assert!(new.is_empty(), "not yet in {PROMISED}: {new:#?}");
}

#[test]
fn the_exit_statuses_stay() {
    let folder = stored();
    folder.write("fault.c", "int main() { int v[1]; return v[get_i() + 1]; }");
    folder.write("seven.c", "int main() { return 7; }");
    for (command, status) in [
        ("check seven.c", 0),
        ("check suite/mistake.c", 1),
        ("check absent.c", 1),
        ("grammar sets absent.g", 1),
        ("test class", 1),
        ("--no-such-flag", 2),
        ("run seven.c", 7),
        ("run fault.c", 70),
    ] {
        folder.run(&format!("atomc {command}")).exits_with(status);
    }
}

#[test]
fn stored_suites_and_settings_still_work() {
    let folder = stored();
    let summary = folder.run("atomc test suite").success();
    assert_eq!(summary, "6 passed, 0 failed\n");
    folder.run("atomc test suite/twice.c --submissions class --csv marks.csv");
    assert_eq!(
        folder.read("marks.csv").lines().collect::<Vec<_>>(),
        [
            "submission,passed,total,suite/twice.1,suite/twice.2",
            "ana.c,1,2,passed,wrong-output"
        ]
    );
}

#[test]
fn stored_markers_and_files_of_a_case_are_still_obeyed() {
    let marks = stored().run("atomc test flawed --json -").stdout;
    let report: Value = serde_json::from_str(&marks).unwrap();
    let cases = report["cases"].as_array().unwrap();
    assert_eq!(cases.len(), 10);
    // Each is named after the status that it must get.
    for case in cases {
        let status = case["status"].as_str().unwrap();
        let name = case["name"].as_str().unwrap();
        assert!(name.starts_with(&format!("flawed/{status}")), "{case}");
    }
}

#[test]
fn the_flags_of_cc_stay() {
    let folder = Folder::with(&[("a.c", "int main() { return 0; }")]);
    for flags in [
        "-std=c99 -march=native -pedantic-errors -ftrapv -O -g1 -g2 -g3 -ggdb3 -gdwarf-4",
        "-fdiagnostics-color -fdiagnostics-color=never -isystem . -iquote . -x c -xc",
        "-W -Wall -Wextra -pedantic --pedantic -ansi -pipe -pthread -fPIC -m64 -g0 -P -s -v",
        "-pie -no-pie -rdynamic -static-libgcc -Wl,-z,now -Xlinker --as-needed",
        "-MD -MMD -MP -MF a.d -MFa.d -MT a -MTa -MQ a",
        "-M -MM",
    ] {
        folder.run(&format!("atomc {flags} -c a.c")).success();
    }
}

#[test]
fn stored_grammars_still_load() {
    let folder = stored();
    let is_in = |file: &str, class: &str| {
        let command = format!("atomc grammar classify --format=json {file}");
        serde_json::from_str::<Value>(&folder.run(&command).success()).unwrap()[class] == true
    };
    assert!(is_in("handout.g", "ll1"));
    assert!(!is_in("bison.y", "ll1") && is_in("bison.y", "slr1"));
    assert!(!is_in("ambiguous.g", "lr1"));
    assert_eq!(
        folder.run("atomc grammar eval sum.g 1+20+300").success(),
        "321\n"
    );
}

fn stored() -> Folder {
    let folder = Folder::default();
    let files = repository("tests/cli/surface/stored/.");
    finish(folder.command("cp").arg("-r").arg(files).arg(".")).success();
    folder
}

fn offered() -> BTreeSet<String> {
    let mut lines = BTreeSet::new();
    add_command(&mut lines, "atomc", &atomc::definition());
    lines.extend(atomc::all_codes().map(|code| format!("code {} {}", code.id, code.name)));
    let folder = stored();
    add_junit_names(
        &mut lines,
        &folder.run("atomc test flawed --junit -").stdout,
    );
    for (name, command) in JSON_COMMANDS {
        let finished = folder.run(&format!("atomc {command}"));
        let text = if finished.stdout.is_empty() {
            finished.stderr
        } else {
            finished.stdout
        };
        for value in serde_json::Deserializer::from_str(&text).into_iter() {
            let value = value.unwrap_or_else(|_| panic!("atomc {command} printed {text}"));
            add_fields(&mut lines, &format!("json {name}: "), &value);
        }
    }
    lines
}

fn add_command(lines: &mut BTreeSet<String>, path: &str, command: &clap::Command) {
    lines.insert(format!("command {path}"));
    for argument in command.get_arguments() {
        let longs = argument
            .get_long()
            .into_iter()
            .chain(argument.get_all_aliases().unwrap_or_default());
        let mut names: Vec<String> = longs.map(|long| format!("--{long}")).collect();
        names.extend(argument.get_short().map(|short| format!("-{short}")));
        let values = argument.get_possible_values();
        let values = values
            .iter()
            .filter(|_| argument.get_action().takes_values());
        let values: Vec<&str> = values
            .flat_map(|value| value.get_name_and_aliases())
            .collect();
        // The workbench's commands only repeat the global flags of those above them.
        if argument.is_global_set() && path.matches(' ').count() > 1 {
            continue;
        }
        for name in names
            .iter()
            .filter(|name| !["-h", "--help"].contains(&name.as_str()))
        {
            lines.insert(format!("flag {path} {name}"));
            lines.extend(
                values
                    .iter()
                    .map(|value| format!("flag {path} {name} {value}")),
            );
        }
    }
    for inner in command
        .get_subcommands()
        .filter(|it| it.get_name() != "help")
    {
        add_command(lines, &format!("{path} {}", inner.get_name()), inner);
    }
}

/// The elements of a report, and their attributes.
fn add_junit_names(lines: &mut BTreeSet<String>, xml: &str) {
    let tags = xml.split('<').filter_map(|rest| rest.split_once('>'));
    for (element, attributes) in tags.filter_map(|(tag, _)| tag.split_once(' ')) {
        let outside_quotes = attributes.split('"').step_by(2);
        let names = outside_quotes.filter_map(|text| text.trim().strip_suffix('='));
        lines.extend(names.map(|name| format!("junit {element} {name}")));
    }
}

/// A tree's fields repeat at every depth, so a path stops where a name comes again.
fn add_fields(lines: &mut BTreeSet<String>, path: &str, value: &Value) {
    match value {
        Value::Array(items) => items.iter().for_each(|item| add_fields(lines, path, item)),
        Value::Object(fields) => {
            for (name, field) in fields {
                let is_repeat = path.split('.').any(|outer| outer == name);
                let path = format!("{path}.{name}");
                if !is_repeat {
                    add_fields(lines, &path, field);
                    lines.insert(path);
                }
            }
        }
        _ => {}
    }
}
