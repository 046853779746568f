//! Checking answers, exercises, derivations and all trees.

use serde_json::{Value, json};

use super::*;

fn verdict(grammar: &str, answer: &str) -> Value {
    let folder = Folder::with(&[("g", grammar), ("answer", answer)]);
    let finished = folder.run("atomc grammar check g answer --format=json");
    assert!(!finished.stdout.is_empty(), "{answer}\n{}", finished.stderr);
    let verdict = json(&finished.stdout);
    finished.exits_with(if verdict["correct"] == true { 0 } else { 1 });
    verdict
}

#[track_caller]
fn is_right(grammar: &str, answer: &str, subject: &str) {
    let verdict = verdict(grammar, answer);
    assert_eq!(
        (&verdict["mistake"], &verdict["subject"]),
        (&Value::Null, &json!(subject))
    );
}

#[track_caller]
fn is_wrong(grammar: &str, answer: &str, entry: &str, reason: &str) {
    let mistake = &verdict(grammar, answer)["mistake"];
    assert_eq!(mistake["entry"], entry, "{mistake}");
    assert!(mistake["reasons"].to_string().contains(reason), "{mistake}");
}

const LIST: &str = "S -> ( L ) | x\nL -> S R\nR -> , S R | ε";
const SETS: &str = "FIRST(S) = {(, x}\nFirst(L) = ( x\nFIRST(R) = { ,, eps }\n\
    FOLLOW(S) = { ',', ), $ }\nFOLLOW(L) = {)}\nFOLLOW(R) = { ) }";

#[test]
fn sets_in_any_layout() {
    is_right(LIST, SETS, "the FIRST and FOLLOW sets");
    is_right(LIST, "   FIRST\nS  ( x\nL  ( x\nR  , ε", "the FIRST sets");
    is_wrong(
        LIST,
        &SETS.replace("',', ), $", "',', $"),
        "FOLLOW(S)",
        "L → S R: S can be last",
    );
    is_wrong(
        LIST,
        &SETS.replace("{ ) }", "{ ), ε }"),
        "FOLLOW(R)",
        "never ε",
    );
    is_wrong(
        LIST,
        &SETS.replace("( x\n", "( x ,\n"),
        "FIRST(L)",
        "L → S R gives {( x}",
    );
    is_wrong(LIST, "FIRST(S) = ( x", "FIRST(L)", "( is missing");
}

#[test]
fn an_ll1_table_in_any_layout() {
    let lines = "M[S, (] = S -> ( L )\nM[S, x] = 2\nM[L, (] = S R\nM[L, x] = 3\n\
        M[R, ,] = R → , S R\nM[R, )] = R -> ε";
    for answer in [
        lines,
        ",(,),x,\",\",$\r\nS,1,,2,,\r\nL,3,,3,,\r\nR,,5,,4,",
        "\t(\t)\tx\t,\nS\t1\t\t2\nL\t3\t\t3\nR\t\t5\t\t4",
        "|   | ( | ) | x | , |\n|---|---|---|---|---|\n| S | 1 | | 2 | |\n| L | 3 | | 3 | |\n| R | | 5 | | 4 |",
        "      (       )       x     ,\nS  S -> ( L )       S -> x\nL     3               3\nR           R -> ε          4",
        "( ) x ,\nS 1 - 2 -\nL 3 - 3 -\nR - 5 - 4",
    ] {
        is_right(LIST, answer, "the LL(1) table");
    }
    is_wrong(
        LIST,
        &lines.replace("R, )", "R, $"),
        "M[R, )]",
        ") is in FOLLOW(R)",
    );
    is_wrong(
        LIST,
        &format!("{lines}\nM[R, x] = 5"),
        "M[R, x]",
        "x is not in FOLLOW(R)",
    );
}

const TWO: &str = "S -> C C\nC -> c C | d";
/// The LALR table of Aho, Sethi and Ullman, with their names for the merged states.
const LALR: &str = "
        ACTION         GOTO
State  c    d    $    S  C
0      s36  s47       1  2
1                acc
2      s36  s47          5
36     s36  s47          89
47     r3   r3   r3
5                r1
89     r2   r2   r2
";

#[test]
fn an_lr_table_with_other_state_numbers() {
    is_right(TWO, LALR, "the SLR(1) table");
    is_wrong(
        TWO,
        &LALR.replace("r3   r3   r3", "r3   r3"),
        "ACTION[47, $]",
        "$ is in FOLLOW(C)",
    );
    is_wrong(
        TWO,
        &LALR.replace("          89", "          5"),
        "GOTO[36, C]",
        "gives C → c C ·",
    );
    is_wrong(
        TWO,
        &LALR.replace(" r1", " r2"),
        "ACTION[5, $]",
        "S → C C is finished",
    );
    is_wrong(TWO, &format!("{LALR}9      r1"), "state 9", "no transition");
}

#[test]
fn our_own_tables_are_right_answers() {
    let folder = folder_with(&["assign.y"]);
    for method in ["lr0", "slr1", "lalr1", "lr1"] {
        for format in ["text", "markdown"] {
            let command =
                format!("atomc grammar table assign.y --method={method} --format={format}");
            let page = folder.run(&command).success();
            let table = page
                .split("\n\n")
                .find(|block| block.contains("acc"))
                .unwrap();
            let subject = format!(
                "the {} table",
                method
                    .to_uppercase()
                    .replace('0', "(0)")
                    .replace('1', "(1)")
            );
            is_right(&sample_text("assign.y"), table, &subject);
        }
    }
}

#[test]
fn an_lr_automaton() {
    let grammar = "S -> a S | b";
    let items = "I0:\nS' -> . S\nS -> . a S\nS -> . b\nI4:\nS' -> S .\nI2:\nS -> a . S\nI1:\nS -> b .\n\
        I3:\nS → a S •\ngoto(I0, S) = I4\ngoto(I0, a) = I2\ngoto(I0, b) = I1\ngoto(I2, a) = I2\n\
        goto(I2, b) = I1\ngoto(I2, S) = I3";
    is_right(grammar, items, "the LR(0) automaton");
    is_wrong(
        grammar,
        &items.replace("S -> . b\n", ""),
        "state 0",
        "the closure adds it",
    );
    is_wrong(
        grammar,
        &items.replace("a) = I2\ngoto(I2, b", "a) = I0\ngoto(I2, b"),
        "GOTO[2, a]",
        "S → a · S",
    );
    let lines = items.lines().map(|it| {
        if it.starts_with('S') {
            format!("[{it}, $]\n")
        } else {
            format!("{it}\n")
        }
    });
    let with_lookaheads = String::from_iter(lines);
    is_right(grammar, &with_lookaheads, "the LALR(1) automaton");
    is_wrong(
        grammar,
        &with_lookaheads.replace("b ., $", "b ., a/$"),
        "state 1",
        "lookaheads",
    );
}

#[test]
fn a_finite_automaton() {
    let answer = "%start p\n%final r\np b p\np a q\nq a q\nq b r\nr a q\nr b p";
    is_right(
        "(a|b)*ab",
        answer,
        "an automaton with 3 states, where the minimal DFA has 3",
    );
    is_wrong(
        "(a|b)*ab",
        &answer.replace("r b p", "r b r"),
        "the edge from r on 'b'",
        "accepts \\\"abb\\\"",
    );
    is_wrong(
        "(a|b)*ab",
        &answer.replace("q a q\n", ""),
        "the edge from q on 'a'",
        "rejects \\\"aab\\\"",
    );
    is_wrong(
        "(a|b)*ab",
        &answer.replace("final r", "final q r"),
        "state q",
        "accepts \\\"a\\\"",
    );
}

#[test]
fn an_unreadable_answer_is_no_verdict() {
    for (answer, words) in [
        ("", "no entry"),
        ("FIRST(S) = {y}", "`y` is not a terminal"),
        ("M[S, x] = 9", "`9` is not a rule"),
    ] {
        let folder = Folder::with(&[("g", LIST), ("answer", answer)]);
        folder.run("atomc grammar check g answer").fails(1, words);
    }
}

#[test]
fn an_exercise_is_in_the_classes_that_were_asked_for() {
    let folder = Folder::default();
    for (inside, outside) in [
        ("ll1", "lr0"),
        ("lr0", "ll1"),
        ("slr1", "lr0"),
        ("lalr1", "slr1"),
        ("lr1", "lalr1"),
    ] {
        let grammars = [1, 2, 1].map(|seed| {
            let command = format!("atomc grammar exercise --in={inside} --not-in={outside} --seed={seed} --format=json");
            json(&folder.run(&command).success())["grammar"].as_str().unwrap().to_owned()
        });
        assert!(grammars[0] == grammars[2] && grammars[0] != grammars[1]);
        let classes = folder.run_with_input("atomc grammar classify - --format=json", &grammars[0]);
        let classes = json(&classes.success());
        assert_eq!([&classes[inside], &classes[outside]], [true, false]);
    }
    folder
        .run("atomc grammar exercise --in=slr1 --not-in=lr1")
        .fails(2, "every SLR(1) grammar is LR(1)");
}

#[test]
fn the_steps_of_the_sets_add_up_to_the_sets() {
    let folder = folder_with(&["epsilon.y"]);
    let sets = json(
        &folder
            .run("atomc grammar sets epsilon.y --steps --format=json")
            .success(),
    );
    let steps = sets["steps"].as_array().unwrap();
    for kind in ["first", "follow"] {
        for (name, wanted) in sets[kind].as_object().unwrap() {
            let set = format!("{}({name})", kind.to_uppercase());
            let found = Vec::from_iter(
                steps
                    .iter()
                    .filter(|it| it["set"] == *set && it["member"] != "ε"),
            );
            let wanted = wanted.as_array().unwrap();
            assert_eq!(found.len(), wanted.len(), "{set}");
            assert!(
                found.iter().all(|it| wanted.contains(&it["member"])),
                "{set}"
            );
        }
    }
}

#[test]
fn a_sentence_is_never_called_a_syntax_error() {
    let folder = Folder::with(&[
        ("g", "S -> 0 S 0 | 1 S 1 | ε"),
        ("p", "%nonassoc <\nE -> E < E | x"),
    ]);
    for method in ["descent", "ll1", "lr0", "slr1", "lalr1", "lr2"] {
        let parse = |input| folder.run(&format!("atomc grammar parse g --method={method} {input}"));
        assert!(!parse("0110").stderr.contains("syntax error"), "{method}");
        parse("011").fails(1, "syntax error at the end");
    }
    folder
        .run("atomc grammar parse g 0110")
        .fails(1, "this is a sentence");
    folder
        .run("atomc grammar parse p 'x<x<x'")
        .fails(1, "precedence");
}

#[test]
fn all_trees_are_as_many_as_catalan_counted() {
    let folder = Folder::with(&[("g", "%left +\nE -> E + E | x"), ("loop", "S -> S | x")]);
    let parse = |words: &str| {
        json(
            &folder
                .run(&format!("atomc grammar parse --format=json {words}"))
                .success(),
        )
    };
    let count = |it: Value| {
        (
            1 + it["other_trees"].as_array().unwrap().len(),
            it["has_more_trees"] == true,
        )
    };
    assert_eq!(count(parse("g --all x+x+x+x+x")), (14, false));
    assert_eq!(count(parse("g --all=42 x+x+x+x+x+x")), (42, false));
    assert_eq!(count(parse("loop --all=3 x")), (3, true));
    let sum = parse("g x+x");
    assert_eq!(
        sum["leftmost"],
        json!([["E"], ["E", "+", "E"], ["x", "+", "E"], ["x", "+", "x"]])
    );
    assert_eq!(sum["rightmost"][2], json!(["E", "+", "x"]));
}

#[test]
fn table_says_why_precedence_settles_nothing() {
    let grammar = "%token X AND OR\n%left OR\n%left AND\n%%\nc : c link c | X ;\nlink : AND | OR ;";
    let finished = Folder::with(&[("g.y", grammar)]).run("atomc grammar table g.y");
    finished.fails(0, "it has no terminal");
}

#[test]
fn sets_as_books_and_students_write_them() {
    let grammar = "S -> a S′ | T\nS′ -> b | ε\nT -> a | c";
    for answer in [
        "Homework 3\nFIRST(S) = FIRST(T) = { a, c }\nFIRST(S') = {b, ϵ}.",
        "FIRST(S) = {a, c}; FIRST(S’) = {b, ε}   FIRST(T) = {a,c}",
        "FIRST(S)\u{a0}=\u{a0}{a,\u{a0}c}\r\n\u{2003}\r\nFIRST(S′) = b ε\r\nFIRST(T) = a c\r\n",
        "FIRST sets:\nS = {a, c}\nS': b, ε\nT = {a, c}",
        "Non terminal | FIRST\nS | a, c\nS' | b, ε\nT | a, c",
    ] {
        is_right(grammar, answer, "the FIRST sets");
    }
    let twice = format!("FIRST(S) = {{x}}\n{SETS}");
    is_wrong(LIST, &twice, "FIRST(S)", "( is missing");
    for (line, words) in [
        ("FOLOW(R) = {x}", "neither FIRST nor FOLLOW"),
        ("FOLLOW of R = {x}", "cannot be read"),
    ] {
        let folder = Folder::with(&[("g", LIST), ("answer", &format!("{SETS}\n{line}"))]);
        folder.run("atomc grammar check g answer").fails(1, words);
    }
}

#[test]
fn a_table_among_titles_and_rules() {
    for (method, subject) in [("ll1", "the LL(1) table"), ("slr1", "the SLR(1) table")] {
        for format in ["text", "markdown"] {
            let command = format!("atomc grammar table g --method={method} --format={format}");
            let page = Folder::with(&[("g", LIST)]).run(&command).success();
            is_right(LIST, &page, subject);
        }
    }
    for answer in [
        "Non terminal,c,d,$\nS,1,1,synch\nC,2,3,",
        "# Mine\n\n| | c | d |\n|-|-|-|\n| **S** | 1 | 1 |\n| **C** | 2 | 3 |\n\nIt has no conflict.",
        "  | c | d\nS | 1 | 1\nC | 2 | 3",
    ] {
        is_right(TWO, answer, "the LL(1) table");
    }
    let two_lines = LALR
        .replace("        ACTION", "State   ACTION")
        .replace("State  c", "       c");
    is_right(TWO, &two_lines, "the SLR(1) table");
    let folder = Folder::with(&[("g", TWO), ("answer", ",c,d\nS,1,1,3\nC,2,3")]);
    folder
        .run("atomc grammar check g answer")
        .fails(1, "does not fit");
}

#[test]
fn states_as_books_write_them() {
    let grammar = "S -> a S | b";
    let items = "I0 = { S' -> .S, S -> .aS,\n S -> .b }\nI1 = goto(I0, S): S' -> S.\n\
        goto(I0, a) = I2: S -> a.S\nI₃ = GOTO(I₀, b) = { S -> b. }\nI4: S -> aS.\n\
        goto(I2, a) = I2, goto(I2, b) = I3, goto(I2, S) = I4";
    is_right(grammar, items, "the LR(0) automaton");
    is_wrong(
        grammar,
        &items.replace(" S -> .aS,", ""),
        "state 0",
        "the closure adds it",
    );
    let both = format!("{items}\n\nState  $\n1      acc\n3      r2\n4      r1");
    is_right(grammar, &both, "the SLR(1) table");
    is_wrong(
        grammar,
        &both.replace("r1", "r2"),
        "ACTION[4, $]",
        "is finished",
    );
}

#[test]
fn a_limit_is_no_count_of_trees() {
    let folder = Folder::with(&[("g", "E -> E + E | x"), ("in", &("x+".repeat(400) + "x"))]);
    let finished = folder.run("atomc grammar parse g --all --input-file in");
    assert_eq!(finished.stdout.trim(), "");
    finished.fails(1, "its limit");
}
