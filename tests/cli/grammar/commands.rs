//! Formats, exit statuses and limits. The manual's examples, which are tests too, show the rest.

use super::*;
use crate::support::{ATOMC, finish};

/// Its lines begin with `$ `, which in a `console` block would make them commands.
#[test]
fn the_manual_has_the_trace_of_the_ll1_parser() {
    let folder = Folder::with(&[("sum.g", "E -> E + T | T\nT -> id | ( E )")]);
    folder
        .run("atomc grammar transform sum.g -o sum_ll.y")
        .success();
    let command = "atomc grammar parse sum_ll.y --method=ll1 'id+id'";
    let trace = folder.run(command).success();
    let page = std::fs::read_to_string(repository("docs/workbench.md")).unwrap();
    let (_, after) = page.split_once(command).unwrap();
    assert_eq!(after.split("```").nth(1), Some(&*format!("text\n{trace}")));
}

#[test]
fn a_transformed_grammar_loads_again_with_its_steps() {
    let folder = folder_with(&["indirect_left.y", "expr.y"]);
    folder
        .run("atomc grammar transform --steps indirect_left.y -o new.y")
        .success();
    let same = folder
        .run("atomc grammar compare indirect_left.y new.y --length=9")
        .success();
    assert_eq!(same, "Both have the same 88 sentences of up to 9 tokens.\n");
    folder
        .run("atomc grammar transform expr.y -o expr.y")
        .fails(1, "would replace");
}

#[test]
fn compare_finds_a_shortest_difference() {
    let folder = Folder::with(&[("a.g", "S -> a S b | ε"), ("b.g", "S -> 'a'* 'b'*")]);
    assert_eq!(
        folder
            .run("atomc grammar compare a.g b.g")
            .exits_with(1)
            .stdout,
        "Only b.g has: a\n"
    );
    let answer = json(
        &folder
            .run("atomc grammar compare b.g a.g --format=json")
            .exits_with(1)
            .stdout,
    );
    assert_eq!(
        answer,
        serde_json::json!({ "same": false, "only_in": "b.g", "sentence": ["a"] })
    );
}

#[test]
fn random_sentences_depend_on_the_seed_alone() {
    let folder = folder_with(&["json.y"]);
    let make = |seed| {
        folder
            .run(&format!(
                "atomc grammar sentences json.y --random=20 --length=12 --seed={seed}"
            ))
            .success()
    };
    assert_eq!(make(1), make(1));
    assert_ne!(make(1), make(2));
    assert!(
        (9..=12).contains(
            &make(1)
                .lines()
                .map(|line| line.split(' ').count())
                .max()
                .unwrap()
        )
    );
}

#[test]
fn a_syntax_error_says_what_was_expected() {
    let folder = folder_with(&["expr_ll.y"]);
    for method in ["ll1", "slr1", "lalr1", "lr1", "lr2"] {
        let parse = |input| {
            folder.run(&format!(
                "atomc grammar parse expr_ll.y --method={method} '{input}'"
            ))
        };
        parse("id+(id)").success();
        parse("(id id").fails(1, "syntax error at token 3: expected `+`, `*` or `)`");
        parse("id+idd").fails(1, "`idd` is not a terminal of the grammar");
        parse("").fails(
            1,
            "syntax error at the end of the input: expected `(` or `id`",
        );
    }
}

#[test]
fn names_stay_text_in_every_format() {
    let folder = Folder::with(&[(
        "odd.g",
        "S -> '<script>' S '|' | '\"\\\\' | '\\033[31m' | '&amp;'",
    )]);
    let page = folder
        .run("atomc grammar report odd.g '<script> &amp; |'")
        .success();
    assert!(
        page.contains("&lt;script&gt;") && page.contains("&amp;amp;") && page.contains("<svg role")
    );
    assert!(!page.contains("<script") && !page.contains("http"));
    let dot = folder
        .run("atomc grammar table odd.g --format=dot")
        .success();
    assert!(dot.contains(r#"[label="\"\\"]"#), "{dot}");
    let markdown = folder
        .run("atomc grammar sets odd.g --format=markdown")
        .success();
    assert!(
        markdown.contains(r"| '\|' \$ |") && markdown.contains(r"\<script\>"),
        "{markdown}"
    );
    assert_eq!(
        json(
            &folder
                .run("atomc grammar sets odd.g --format=json")
                .success()
        )["first"]["S"][1],
        "\"\\"
    );
    assert!(
        !folder
            .run("atomc grammar table odd.g")
            .success()
            .contains('\x1b')
    );
    folder
        .run("atomc grammar sets odd.g --format=dot")
        .fails(2, "cannot be shown");
}

#[test]
fn every_sample_has_a_report() {
    for entry in std::fs::read_dir(repository("samples/grammars")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let page = folder_with(&[&name])
            .run(&format!("atomc grammar report {name}"))
            .success();
        assert!(
            page.contains("<svg role") || page.contains("stopped at its limit of"),
            "{name}"
        );
    }
}

#[test]
fn countless_parses_take_little_memory() {
    let text = format!("S -> {}\nA -> A A | a | ε\n", "A ".repeat(40));
    let folder = Folder::with(&[("g", &text)]);
    let limited = "ulimit -v 300000; exec \"$0\" grammar eval g 'a a a a a'";
    finish(folder.command("sh").args(["-c", limited, ATOMC])).fails(1, "stopped at its limit of");
}

#[test]
fn what_explodes_stops_and_says_so() {
    let doubling: String = (0..70)
        .map(|n| format!("n{n} -> n{0} n{0}\n", n + 1))
        .collect();
    let folder = Folder::with(&[
        ("huge.g", &(doubling.clone() + "n70 -> 'a' | 'a'")),
        ("empty.g", &(doubling + "n70 -> ε | ε")),
        ("cycle.g", "%start S\nA -> A | a\nS -> A"),
    ]);
    folder
        .run("atomc grammar sentences huge.g --random=1")
        .fails(1, "stopped at its limit of");
    assert!(
        folder
            .run("atomc grammar classify huge.g")
            .success()
            .contains("stopped at its limit of")
    );
    folder
        .run("atomc grammar eval empty.g --input=")
        .fails(1, "building a parse tree stopped at its limit");
    folder
        .run("atomc grammar parse cycle.g a")
        .fails(1, "reductions without progress");
}

#[test]
fn long_and_deep_inputs_are_parsed() {
    let folder = folder_with(&["expr_ll.y"]);
    let input = format!("{}id{}", "(".repeat(10_000), ")".repeat(10_000));
    for method in ["descent", "ll1", "lalr1"] {
        let text = folder
            .run_with_input(
                &format!("atomc grammar parse expr_ll.y --method={method}"),
                &input,
            )
            .success();
        assert!(text.contains("the trace stopped at its limit"));
    }
}

#[test]
fn no_lesson_offers_a_flag_that_the_workbench_lacks() {
    let lesson = |code| {
        Folder::default()
            .run(&format!("atomc explain {code}"))
            .success()
    };
    assert!(lesson("unused-variable").contains("-Wno-"));
    assert!(lesson("doubtful-notation").contains("-Wno-"));
}

#[test]
fn each_lesson_is_true() {
    for code in atomc_grammar::CODES
        .iter()
        .filter(|it| !it.wrong.is_empty())
    {
        let folder = Folder::with(&[("wrong.g", code.wrong), ("corrected.g", code.corrected)]);
        let stderr = |file| folder.run(&format!("atomc {} {file}", code.flags)).stderr;
        assert!(
            stderr("wrong.g").contains(code.id),
            "{}: {}",
            code.id,
            stderr("wrong.g")
        );
        assert_eq!(stderr("corrected.g"), "", "{}", code.id);
    }
}

#[test]
fn warnings_can_be_hidden_or_made_errors() {
    let folder = Folder::with(&[("g", "S -> aSb | ab")]);
    let run = |flags: &str| folder.run(&format!("atomc grammar sets g {flags}"));
    run("").fails(0, "[-Wdoubtful-notation]");
    run("-Werror").fails(1, "error[W0803]");
    for flags in ["-w", "-Wno-doubtful-notation"] {
        assert_eq!(run(flags).exits_with(0).stderr, "");
    }
}

/// bison reports two conflicts for this grammar, on `ELSE` and on `OTHERWISE`.
#[test]
fn classify_shows_the_conflicts_that_precedence_leaves_before_those_that_it_settles() {
    let grammar = "%token n IF ELSE OTHERWISE\n%left '+'\n%right '^'\n%%\n\
        s : IF s | IF s ELSE s | IF s OTHERWISE s | e ';' ;\ne : e '+' e | e '^' e | n ;";
    let folder = Folder::with(&[("if.y", grammar)]);
    let text = folder.run("atomc grammar classify if.y").success();
    let titles = text.lines().filter(|line| line.starts_with("State "));
    let titles = titles.map(|line| line.split_once(" on ").unwrap().1);
    assert_eq!(
        Vec::from_iter(titles.take(4)),
        [
            "ELSE: shift/reduce",
            "OTHERWISE: shift/reduce",
            "+: shift/reduce, settled by precedence: reduce",
            "+: shift/reduce, settled by precedence: reduce",
        ]
    );
}

#[test]
fn a_generated_file_is_replaced_until_the_user_changes_it() {
    let folder = folder_with(&["expr.y"]);
    for (command, file) in [("generate", "parser.c"), ("transform", "new.y")] {
        let command = format!("atomc grammar {command} expr.y -o {file}");
        folder.run(&command).success();
        folder.run(&command).success();
        folder.write(file, format!("// mine\n{}", folder.read(file)));
        folder.run(&command).fails(1, "would replace");
    }
}
