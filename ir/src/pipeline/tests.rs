//! Each `cases/PASS.ir` goes through the passes that its first line names, and must come out as
//! `cases/PASS.out`. `UPDATE_EXPECT=1` writes those anew.

use std::path::{Path, PathBuf};

use super::*;
use crate::parse::parse;
use crate::passes::inline::Inliner;
use crate::program::{CallGraph, Facts, Summaries, Summary};
use crate::runtime::Runtime;
use crate::{Module, verify};

fn all_passes() -> impl Iterator<Item = &'static Pass> {
    [QUICK, PREPARE, OPTIMISE].into_iter().flatten()
}

/// As a case names it: `tidy`, or `bounds::from_records`.
fn name_of(pass: &Pass) -> &str {
    pass.name.trim_end_matches("::run")
}

/// Each case's path and text.
fn cases() -> Vec<(PathBuf, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("cases");
    let paths = folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let inputs = paths.filter(|path| path.extension().is_some_and(|extension| extension == "ir"));
    inputs
        .map(|path| (path.clone(), std::fs::read_to_string(path).unwrap()))
        .collect()
}

fn pass_names(text: &str) -> impl Iterator<Item = &str> {
    text.lines()
        .next()
        .unwrap()
        .strip_prefix("// passes:")
        .unwrap()
        .split_whitespace()
}

fn apply(module: &mut Module, name: &str) {
    let runtime = Runtime::declare(module);
    let Module {
        declarations,
        bodies,
        ..
    } = module;
    let mut summaries = Summaries::new();
    for (id, body) in bodies.iter() {
        summaries[id] = body.as_ref().map(|body| Summary::of(body, declarations));
    }
    let whole_program = declarations
        .functions
        .values()
        .any(|function| function.name == "main");
    let graph = CallGraph::of(declarations, &summaries, whole_program);
    let facts = Facts::of(declarations, &summaries, &graph, whole_program);
    let originals = bodies.clone();
    for (id, function) in bodies
        .iter_mut()
        .filter_map(|(id, body)| Some((id, body.as_mut()?)))
    {
        if name == "inline" {
            *function = Inliner::new(declarations, &originals, &summaries, &graph)
                .expand(id, function.clone());
        } else {
            let context = Context {
                id,
                is_hot: true,
                declarations,
                facts: &facts,
                runtime: &runtime,
                // So few that a short case can run out of them.
                registers: Registers {
                    all: 6,
                    surviving: 2,
                    keep_tags: true,
                },
            };
            (all_passes()
                .find(|pass| name_of(pass) == name)
                .expect(name)
                .run)(function, context);
        }
        assert_eq!(
            verify::verify(function, declarations),
            Ok(()),
            "after {name}"
        );
    }
}

#[test]
fn passes_give_the_expected_ir() {
    for (path, text) in cases() {
        let mut module = parse(&text);
        pass_names(&text).for_each(|name| apply(&mut module, name));
        expect_test::expect_file![path.with_extension("out")].assert_eq(&module.to_string());
    }
}

#[test]
fn every_pass_has_a_case() {
    let cases = cases();
    // `spill` only changes functions that are too large for a case.
    for pass in all_passes().filter(|pass| name_of(pass) != "spill") {
        assert!(
            cases
                .iter()
                .any(|(_, text)| pass_names(text).any(|name| name == name_of(pass))),
            "{}",
            pass.name
        );
    }
}

#[test]
fn printed_ir_reads_back_the_same() {
    for (_, text) in cases() {
        let printed = parse(&text).to_string();
        assert_eq!(parse(&printed).to_string(), printed);
    }
}

#[test]
fn the_verifier_refuses_a_use_that_its_definition_does_not_dominate() {
    let module = parse(
        "export function @f(i32) -> i32 {
        block0(v0: i32):
            branch v0, block1, block2
        block1:
            v1: i32 = negate v0
            jump block2
        block2:
            return v1
        }",
    );
    let (_, function) = module.definitions().next().unwrap();
    assert!(
        verify::verify(function, &module.declarations)
            .unwrap_err()
            .contains("not defined above")
    );
}

#[test]
fn of_many_long_lived_values_only_a_few_stay_in_registers() {
    let each = |line: fn(usize) -> String| String::from_iter((1..=400).map(line));
    let mut module = parse(&format!(
        "export function @f(i64) {{\nblock0(v0: i64):\n{}{}return\n}}",
        each(|number| format!("v{number}: i32 = load volatile v0\n")),
        each(|number| format!("store volatile v0, v{number}\n")),
    ));
    apply(&mut module, "spill");
    let (_, function) = module.definitions().next().unwrap();
    assert_eq!(function.slots.len(), 401 - 16);
}
