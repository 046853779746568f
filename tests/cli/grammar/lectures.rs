//! The notations of lectures, typed in as they stand.

use super::*;

#[track_caller]
fn evaluates(grammar: &str, input: &str, expected: &str) {
    let folder = Folder::with(&[("g", grammar)]);
    let output = folder
        .run(&format!("atomc grammar eval g '{input}'"))
        .success();
    assert_eq!(output.trim_end(), expected);
}

#[track_caller]
fn says(grammar: &str, status: i32, words: &str) {
    Folder::with(&[("g", grammar)])
        .run("atomc grammar attributes g")
        .fails(status, words);
}

fn rules(text: &str) -> Vec<String> {
    definitions(&try_load(text).0.unwrap())
}

/// Knuth's binary numbers.
#[test]
fn symbols_that_carry_their_attributes() {
    let binary = "S↑v → N↓f1↑v1↑l1 . N↓f2↑v2↑l2 [v ← v1 + v2; f1 ← 1; f2 ← 2↑(-l2)]\n\
        N↓f↑v↑l → N↓f1↑v1↑l1 B↓f↑v2 [f1 ← 2*f; v ← v1 + v2; l ← l1 + 1]\n\
        N↓f↑v↑1 → B↓f↑v\nB↓f↑0 → 0\nB ↓f ↑f → 1";
    evaluates(binary, "1101.01", "S.v = 13.25");
    evaluates(
        "S↑v → N↓f↑v [f ← 3; v ← v + 1]\nN↓a↑b → num↑c [b ← a * c]",
        "5",
        "S.v = 16",
    );
    says(
        "S↑v → A↑v A↑v\nA↑1 → a",
        1,
        "`v` gets a value from two symbols",
    );
    says("S↑v → A↑v↑w\nA↑1 → a", 1, "`A` has 1 `↑` attribute");
    assert_eq!(rules("F -> P ↑ F | P\nP -> x"), ["F → P ↑ F | P", "P → x"]);
}

#[test]
fn glued_symbols_whose_parts_are_known() {
    assert_eq!(
        rules("R -> D \",\" D\nD -> DC | C\nC -> 0 | 1")[1],
        "D → D C | C"
    );
    assert_eq!(
        rules("%token DC\nD -> D x | DC | C\nC -> 0")[0],
        "D → D x | DC | C"
    );
    assert_eq!(rules("F -> IF x | F x")[0], "F → IF x | F x");
    let grammar =
        "N -> N1B { N.v = 2 * N1.v + B.v } | B { N.v = B.v }\nB -> 0 { B.v = 0 } | 1 { B.v = 1 }";
    evaluates(grammar, "110", "N.v = 6");
}

#[test]
fn several_numbered_rules_on_a_line() {
    for text in [
        "1: S -> TT   2: T -> xT   3: T -> y",
        "(0) S → T T (1) T → x T\n(2) T → y",
    ] {
        assert_eq!(rules(text), ["S → T T", "T → x T | y"]);
    }
    assert_eq!(rules("1. S -> T 1  T -> y"), ["S → T 1", "T → y"]);
}

#[test]
fn a_token_may_have_any_attribute() {
    let grammar = "%token X /[0-9]/\nS -> S1 X { S.n = S1.n + X.w } | ε { S.n = 0 }";
    evaluates(grammar, "3 4", "S.n = 7");
    says(grammar, 0, "`X.w` is read as the value of the token");
}

#[test]
fn bare_operators_and_instructions() {
    evaluates(
        "S -> id - num { S.t = mknode(-, id, mknode(<=, num, -1)) }",
        "a-2",
        "S.t = -(a, <=(2, -1))",
    );
    let code = "E -> E + F { loc[0] := newtemp(); code[0] := code[1] || code[3] || add loc[1], loc[3], loc[0] }\n\
        E -> F { loc[0] := loc[1], code[0] := code[1] }\nF -> id { loc[0] := lex[1]; code[0] := \"\" }";
    evaluates(
        code,
        "a+b+c",
        "E.loc = t2\nE.code =\n    add a, b, t1\n    add t1, c, t2",
    );
    evaluates(
        "S -> id { push id.name; store id.name, 0 }",
        "a",
        "push a\nstore a, 0",
    );
}

#[test]
fn places_on_the_parsers_stack() {
    let old = "E -> E - T { val[ntop] := val[top-2] - val[top] } | T\nT -> num | '(' E ')' { val[ntop] := val[top-1] }";
    evaluates(old, "9-(5-2)", "E.val = 6");
    let new =
        "S -> num - num { stack[top-2].val = stack[top-2].val - stack[top].val; top = top - 2; }";
    evaluates(new, "3-1", "S.val = 2");
    says(
        "L -> id { val[ntop] = val[top-1] }",
        1,
        "below the rule's symbols",
    );
}

#[test]
fn positions_that_skip_terminals() {
    let grammar = "R -> R '|' L { n[0] := n[1] + n[2] } | L { n[0] := n[1] }\nL -> '(' R ')' { n[0] := n[1] } | x { n[0] := 1 }";
    evaluates(grammar, "x|(x|x)", "R.n = 3");
    says(grammar, 0, "counting only the symbols that have attributes");
    says(
        "E -> E '+' num { val[0] := val[1] + val[2] } | num { val[0] := 1 }",
        0,
        "that of punctuation",
    );
}

#[test]
fn a_keyword_stays_whole_though_its_letters_are_nonterminals() {
    let folder = Folder::with(&[("g", "S -> IF D ID | I F\nD -> int\nI -> x\nF -> y")]);
    let sentences = folder.run("atomc grammar sentences g").success();
    assert_eq!(sentences, "x y\nIF int ID\n");
}
