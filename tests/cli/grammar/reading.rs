//! Both notations, and the mistakes that people make in them.

use super::*;

#[track_caller]
fn reads_as(text: &str, expected: &[&str]) {
    assert_eq!(definitions(&load(text)), expected);
}

/// Each diagnostic's code, message, and the names that its fixes offer.
fn complaints(text: impl AsRef<[u8]>) -> Vec<String> {
    let describe = |diagnostic: &Diagnostic| {
        let offers = diagnostic
            .fixes
            .iter()
            .map(|fix| format!(" => {}", fix.edits[0].text));
        format!(
            "{} {}{}",
            diagnostic.code.id,
            diagnostic.message,
            offers.collect::<String>()
        )
    };
    try_load(text).1.iter().map(describe).collect()
}

#[test]
fn every_arrow_and_every_epsilon() {
    for arrow in ["::=", "->", "→", ":"] {
        for empty in ["ε", "%empty", "", "''", "epsilon", "/* nothing */"] {
            reads_as(&format!("S {arrow} 'a' S\n  | {empty}\n"), &["S → a S | ε"]);
        }
    }
}

#[test]
fn punctuation_stands_for_itself_in_a_file_without_ebnf() {
    let expected = ["E → E + T | T", "T → T * F | F", "F → ( E ) | id"];
    reads_as("E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id", &expected);
    reads_as("E → E+T | T\nT → T*F | F\nF → (E) | id", &expected);
    reads_as(
        "E : E + T | T ; T : T * F | F ; F : ( E ) | id ;",
        &expected,
    );
    reads_as(
        "D -> T L ;\nT -> int\nL -> L , id | id : 0",
        &["D → T L ;", "T → int", "L → L , id | id : 0"],
    );
    reads_as(
        "E -> T E’\nE’ -> + T E’ | ε\nT -> id",
        &["E → T E'", "E' → + T E' | ε", "T → id"],
    );
    reads_as(
        "# a list\n<a list> ::= <a list> x | x",
        &["<a list> → <a list> x | x"],
    );
}

#[test]
fn rules_as_books_and_slides_set_them() {
    for text in [
        "1. S -> a S\n2. S -> b - c\n3. S -> ɛ",
        "(1) S → a S\n(2) S → b − c\n(3) S → ∈",
        "0 S → a S\n1 | b - c\n2 | 𝜖",
        "S → a S\n  → b - c\n  → Λ",
        "S -> a S, S -> b - c, S -> <empty>",
        "S −→ a S ∣ b – c ∣ ε",
        "S => a S | b - c | ε",
        "1) S = a S\n2) S = b - c | ε",
        "S := a S | b - c | ε",
    ] {
        reads_as(text, &["S → a S | b - c | ε"]);
    }
    reads_as(
        "⟨a list⟩ ::= x ⟨a list⟩ | x",
        &["<a list> → x <a list> | x"],
    );
    reads_as("S = x = y\nS = x ∈ y", &["S → x = y | x ∈ y"]);
    reads_as("S -> 0 |\n1 | 2", &["S → 0 | 1 | 2"]);
}

#[test]
fn ranges_are_written_out() {
    reads_as("S -> 0 | 1 | ... | 4", &["S → 0 | 1 | 2 | 3 | 4"]);
    reads_as(
        "S -> 'a'..'c' | R | … | T",
        &["S → a | b | c | R | 'S' | T"],
    );
    reads_as("S -> [ 1 .. 3 ]", &["S → [ 1 .. 3 ]"]);
}

#[test]
fn brackets_and_braces_of_wirth() {
    let expected = definitions(&load("e -> t ('+' t)*\nt -> id ('(' e ')')?"));
    for text in [
        "e = t {\"+\" t}.\nt = id [\"(\" e \")\"].",
        "e = t, {'+', t};\nt = id, ['(', e, ')'];",
        "e ::= t { '+' t }\nt ::= id [ '(' e ')' ]",
    ] {
        assert_eq!(definitions(&load(text)), expected, "{text}");
    }
    reads_as(
        "E -> T { + T }\nT -> ( E ) | id",
        &["E → T E_list", "E_list → + T E_list | ε", "T → ( E ) | id"],
    );
}

#[test]
fn comments_of_wirth_are_told_from_a_star_in_parentheses() {
    reads_as(
        "(*sums (of any length)\n*)\ne = e \"+\" t (* it's left-recursive *) | t.\nt = id.",
        &["e → e + t | t", "t → id"],
    );
    for (tight, spaced) in [
        ("T -> F (* F)*\nF -> (a*)", "T -> F ( * F)*\nF -> (a*)"),
        ("E -> (* E ) | ( E *)", "E -> ( * E ) | ( E * )"),
        ("E -> (*) | (*E*)", "E -> ( *) | ( *E*)"),
    ] {
        let read = |text| try_load(text).0.map(|grammar| definitions(&grammar));
        assert_eq!(read(tight), read(spaced), "{tight}");
    }
    reads_as("E -> (* E ) | id", &["E → ( * E ) | id"]);
}

#[test]
fn a_no_break_space_in_a_name_is_a_space() {
    let expected = definitions(&load("<id list> ::= <id list> a | <id list> b | c"));
    let pasted = "<id\u{a0}list>\u{a0}::= <id list> a | ⟨id\u{a0}list⟩ b | c";
    assert_eq!(definitions(&load(pasted)), expected);
}

#[test]
fn a_guess_comes_with_a_warning() {
    for (text, rules, warning) in [
        (
            "S -> aSb | ab",
            "S → a S b | a b",
            "`aSb` is read as `a S b`",
        ),
        (
            "S -> 0S1 | 01",
            "S → 0 S 1 | 0 1",
            "`0S1` is read as `0 S 1`",
        ),
        (
            "E → TE'\nE' → +TE' | ε\nT → (E) | id | NUM",
            "E → T E'; E' → + T E' | ε; T → ( E ) | id | NUM",
            "`TE'` is read as `T E'`",
        ),
        (
            "%token ab\nS -> S1S1 | ab\nS1 -> cd",
            "S → S1 S1 | ab; S1 → c d",
            "`S1S1` is read as `S1 S1`",
        ),
        (
            "S -> { S } | a [ b ]",
            "S → { S } | a [ b ]",
            "`{` and `}` are read as terminals",
        ),
        (
            "S -> [ a ] { , b }",
            "S → a_opt S_list; a_opt → a | ε; S_list → , b S_list | ε",
            "`[` and `]` are read as EBNF",
        ),
        (
            "T -> a | T -> b",
            "T → a | ε | b",
            "this `->` begins a rule for `T`",
        ),
    ] {
        assert_eq!(complaints(text), [format!("W0803 {warning}")]);
        assert_eq!(definitions(&try_load(text).0.unwrap()).join("; "), rules);
    }
}

#[test]
fn ebnf_becomes_plain_rules() {
    reads_as(
        "S -> a? b* c+",
        &[
            "S → a_opt b_list c c_list",
            "a_opt → a | ε",
            "b_list → b b_list | ε",
            "c_list → c c_list | ε",
        ],
    );
    reads_as(
        "S -> (a | b) c (d | e)",
        &["S → a c S_group | b c S_group", "S_group → d | e"],
    );
    reads_as(
        "S -> x (',' x)* | y (',' x)*",
        &["S → x S_list | y S_list", "S_list → , x S_list | ε"],
    );
    reads_as("S -> a? a_opt", &["S → a_opt2 a_opt", "a_opt2 → a | ε"]);
    assert_eq!(
        common_sentences(
            &load("S -> (a b | c)+ d"),
            &load("S -> a b S | c S | a b d | c d"),
            5
        ),
        11
    );
}

#[test]
fn the_course_grammar_has_only_the_dangling_else() {
    let grammar = sample("atomc.g");
    let table = table(&grammar, Method::Lalr1);
    assert_eq!(table.conflict_counts(), (1, 0));
    assert_eq!(
        grammar.sentence_text(&table.columns[table.conflicts[0].column]),
        "ELSE"
    );
}

const BISON: &str = r#"
%{ /* %} */ char *s = "%}"; %}
%require "3.2"
%define api.value.type {struct { int a; }}
%name-prefix="x_"
%code requires { char c = '}'; // }
}
%union value { int n; }
%token <std::vector<int>> NUM 300 "number" PLUS "+"
    END_OF.LINE-2 _("end of line")
%type <p->n> sum
%destructor { free($$); } <*> <>
%left "+" '\''
%precedence NEG
%start line
%%
sum[result]: sum[left] "+" { one("{"); } sum { $result = '"'; } %dprec 1
   | '-'sum %prec NEG
   | "number" ; | '\'' '\x41' '\n' ;;
%token LATE;
line : sum "end of line" | error <int>{ $$ = 1; } { two(); } LATE | %empty { }
%%
int main(void) { ' " /*
"#;

#[test]
fn a_bison_file_is_read_whatever_it_declares() {
    let grammar = load(BISON);
    assert_eq!(grammar.nonterminal_name(grammar.start()), "line");
    let expected = [
        "action_1 → ε",
        "sum → sum PLUS action_1 sum | - sum | NUM | ' A '\\n'",
        "line → sum END_OF.LINE-2 | error action_2 action_3 LATE | ε",
        "action_2 → ε",
        "action_3 → ε",
    ];
    assert_eq!(definitions(&grammar), expected);
    assert_eq!(table(&grammar, Method::Lalr1).conflict_counts(), (0, 0));
    common_sentences(&load(&atomc_grammar::write::yacc(&grammar)), &grammar, 6);
}

#[test]
fn every_way_of_saving_gives_the_same_grammar() {
    let text = sample_text("statements.g");
    let folder = folder_with(&["statements.g"]);
    let expected = folder.run("atomc grammar sets statements.g").success();
    let utf16: Vec<u8> = format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let latin1 = [b"// caf\xe9\n", text.as_bytes()].concat();
    let saved = [
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        format!("\u{feff}{text}\x1a"),
        text.replace("  ", "\u{a0} "),
    ];
    for bytes in saved
        .map(String::into_bytes)
        .into_iter()
        .chain([utf16, latin1])
    {
        assert_eq!(
            folder
                .run_with_input("atomc grammar sets -", bytes)
                .success(),
            expected
        );
    }
}

#[test]
fn undefined_symbols_get_a_suggestion() {
    assert_eq!(
        complaints("%token NUMBER\n%%\nexpr : exrp '+' NUMBR | NUMBER ;"),
        [
            "E0802 undefined symbol `exrp` => expr",
            "E0802 undefined symbol `NUMBR` => NUMBER"
        ]
    );
    assert_eq!(
        complaints("expr -> expr '+' trem | term\nterm -> ID"),
        ["W0803 `trem` has no rule, so it is read as a terminal => term"]
    );
    assert_eq!(
        complaints("S -> A B\nA -> a"),
        ["W0803 `B` has no rule, so it is read as a terminal"]
    );
    assert_eq!(
        complaints("%start Sum\nsum -> a"),
        ["E0802 the start symbol `Sum` has no rule => sum"]
    );
    assert_eq!(complaints("digits -> digit digits | ε"), [""; 0]);
    assert_eq!(
        complaints("S -> aSb | c S"),
        ["W0803 `aSb` is read as one terminal"]
    );
    assert_eq!(
        complaints("E -> E + 'a' | 'a'"),
        ["W0803 this `+` is read as EBNF"]
    );
}

#[test]
fn useless_symbols_are_reported_and_dropped() {
    let text = "S -> a | B C\nB -> B b\nC -> c";
    assert_eq!(
        complaints(text),
        [
            "W0801 `B` is unproductive: it derives nothing",
            "W0802 `C` is unreachable from `S`"
        ]
    );
    assert_eq!(definitions(&try_load(text).0.unwrap()), ["S → a"]);
    assert_eq!(
        complaints("A -> A a"),
        ["E0804 the start symbol `A` is unproductive: it derives nothing"]
    );
}

#[test]
fn broken_files_get_an_error() {
    let deep = format!("S -> {}'a'", "(".repeat(100_000));
    let repeated = format!("S -> 'a'{}", "?".repeat(100_000));
    let both = format!(
        "S -> {}{}",
        "(".repeat(20),
        format!("'a'){}", "?".repeat(20)).repeat(20)
    );
    for text in [
        "",
        "%%",
        "S",
        "-> a",
        "S -> 'a",
        "S -> { a",
        "S -> 'a' )",
        "S -> /* a",
        "%{",
        "S -> 'a' | * b",
        "S -> \0",
        "S -> [a-z]",
        "E -> num   E.val = num.val",
        "%%\nS : a = b",
        &deep,
        &repeated,
        &both,
    ] {
        assert!(
            complaints(text)
                .iter()
                .any(|complaint| complaint.starts_with("E0801")),
            "{text:?}"
        );
    }
}

#[test]
fn no_mutant_of_a_file_makes_the_reader_panic() {
    let mut random = fastrand::Rng::with_seed(4);
    let mut loaded = 0;
    for original in [
        BISON.to_owned(),
        sample_text("statements.g"),
        "1. S = aS'{+S}[b], S = 0|...|9\n(2) S' = ⟨x⟩ | ∈ .".to_owned(),
        "E → E + T | <T'> ;\n<T'> → ε\n%token a /[/]x/".to_owned(),
    ] {
        for _ in 0..1000 {
            let mut bytes = original.clone().into_bytes();
            for _ in 0..random.usize(1..4) {
                let at = random.usize(..bytes.len());
                match random.u8(..3) {
                    0 => bytes.truncate(at + 1),
                    1 => bytes[at] = original.as_bytes()[random.usize(..original.len())],
                    _ => bytes.insert(at, random.choice(*b"'\"{}<>%/*\\|;:()\n\xe9").unwrap()),
                }
            }
            let (grammar, diagnostics) = try_load(&bytes);
            assert!(grammar.is_some() || !diagnostics.is_empty());
            loaded += usize::from(grammar.is_some());
        }
    }
    assert!(loaded > 100);
}

#[test]
fn a_long_chain_of_rules_overflows_no_stack() {
    let text: String = (0..20_000)
        .map(|n| format!("n{n} -> 'a' n{}\n", n + 1))
        .collect();
    let grammar = load(&(text + "n20000 -> 'b'"));
    assert_eq!(table(&grammar, Method::Lalr1).rows.len(), 40_003);
}

#[test]
fn a_full_stop_after_every_rule_ends_it() {
    for text in [
        "D -> M x M y .\nD -> y .\nM -> .",
        "D -> M x M y. D -> y. M -> .",
        "D : M x M y | y .\nM : .",
        "D -> M x M y\n   | y .\n%left x\nM -> .\n%start D",
        "1. D → M x M y.\n2. D → y.\n3. M → ε.",
        "D -> M x M y, D -> y, M -> ε.",
    ] {
        reads_as(text, &["D → M x M y | y", "M → ε"]);
    }
    reads_as("P -> B . .\nB -> x .", &["P → B .", "B → x"]);
    reads_as("B : x\nP : B .\n%start P", &["B → x", "P → B ."]);
    assert_eq!(
        complaints("S -> A B .\nA -> a\nB -> b ."),
        ["W0803 `.` is read as a terminal"]
    );
}

#[test]
fn an_augmented_grammar_is_not_augmented_again() {
    for (goal, name) in [("P' -> P", "P'"), ("S’ -> P $", "S'")] {
        let grammar = load(&format!("{goal}\nP -> ( P ) | x"));
        let rule = grammar.rule_text(atomc_grammar::bnf::RuleId::GOAL);
        assert_eq!(rule, format!("{name} → P"));
        assert_eq!(definitions(&grammar), ["P → ( P ) | x"]);
        assert_eq!(table(&grammar, Method::Lr0).rows.len(), 6);
    }
    reads_as("P' -> P\nP -> ( P' ) | x", &["P' → P", "P → ( P' ) | x"]);
    reads_as("P' -> P | y\nP -> x", &["P' → P | y", "P → x"]);
}

#[test]
fn a_directive_that_would_change_bisons_parser_is_named() {
    let rules = "%%\na: 'x' b; b: 'y';";
    for start in ["%start a b", "%start a\n%start b"] {
        assert_eq!(
            complaints(format!("{start}\n{rules}")),
            ["W0808 only `a` is taken as the start symbol"]
        );
    }
    for kind in ["ielr", "canonical-lr", "\"ielr\""] {
        assert_eq!(
            complaints(format!("%define lr.type {kind}\n{rules}")),
            ["W0808 `%define lr.type` does not choose the method"]
        );
    }
    load(&format!("%define lr.type lalr\n{rules}"));
}

#[test]
fn a_name_of_yacc_may_start_with_a_dot() {
    let text = "%token .x\n%%\n.e: .x | e.1 ; e.1: 'a';";
    reads_as(text, &[".e → .x | e.1", "e.1 → a"]);
}
