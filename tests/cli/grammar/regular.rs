//! Regular expressions and finite automata.

use fastrand::Rng;
use serde_json::{Value, json};

use super::*;
use atomc_grammar::regular::{self, Language, Method as Way, compare, scan};

const WAYS: [Way; 5] = [
    Way::Thompson,
    Way::Subset,
    Way::Direct,
    Way::Minimal,
    Way::Diagram,
];

fn try_language(text: &str) -> (Option<Language>, Vec<String>) {
    let (mut sources, mut diagnostics) = (SourceMap::default(), Diagnostics::default());
    let file = sources.add_file("test", text.as_bytes());
    let language = regular::read(sources.file(file), &mut diagnostics);
    (
        language,
        Vec::from_iter(diagnostics.into_vec().into_iter().map(|it| it.message)),
    )
}

#[track_caller]
fn language(text: &str) -> Language {
    let (language, messages) = try_language(text);
    language.unwrap_or_else(|| panic!("{text}: {messages:?}"))
}

/// The tokens that are not skipped, or `None` after an error.
fn scanned(built: &regular::Construction, text: &str) -> Option<Vec<String>> {
    let runs = scan::run(built, text, SILENT).unwrap().1;
    let tokens = Option::<Vec<_>>::from_iter(runs.into_iter().map(|run| run.token))?;
    Some(
        tokens
            .into_iter()
            .filter(|it| !it.is_skipped)
            .map(|it| it.name)
            .collect(),
    )
}

fn difference(one: &str, other: &str) -> Option<String> {
    let [one, other] = [one, other].map(|it| language(it).dfa(SILENT).unwrap());
    Some(compare::difference([&one, &other], SILENT).unwrap()?.text)
}

fn members(method: &str, expression: &str) -> Value {
    let command =
        format!("atomc grammar automaton -e '{expression}' --method={method} --format=json");
    let automaton = json(&Folder::default().run(&command).success());
    let states = automaton["states"].as_array().unwrap().iter();
    let joined = |it: &Value| {
        Vec::from_iter(it.as_array().unwrap().iter().flat_map(Value::as_str)).join(" ")
    };
    states.map(|state| joined(&state["members"])).collect()
}

/// The first two are the worked example of Aho, Sethi and Ullman; the third is the lecture's.
#[test]
fn the_textbooks_automata() {
    let subsets = [
        "0 1 2 4 7",
        "1 2 3 4 6 7 8",
        "1 2 4 5 6 7",
        "1 2 4 5 6 7 9",
        "1 2 4 5 6 7 10",
    ];
    assert_eq!(members("subset", "(a|b)*abb"), json!(subsets));
    assert_eq!(
        members("minimal", "(a|b)*abb"),
        json!(["A C", "B", "D", "E"])
    );
    let positions = ["0 1 2", "0 1 2 3 4", "0 1 2 3 4 #", "0 1 2 #"];
    assert_eq!(members("direct", "(a|b)*a(a|b)"), json!(positions));
}

fn random_expression(random: &mut Rng, depth: u32) -> String {
    let mut part = || random_expression(random, depth.saturating_sub(1));
    let (one, other) = if depth > 0 {
        (part(), part())
    } else {
        Default::default()
    };
    match random.u32(if depth > 0 { 0..9 } else { 6..9 }) {
        0 | 1 => format!("{one}{other}"),
        2 => format!("({one}|{other})"),
        3 => format!("({one})*"),
        4 => format!("({one})+"),
        5 => format!("({one})?"),
        _ => random
            .choice(["a", "b", "c", "[ab]", "[^a]"])
            .unwrap()
            .to_owned(),
    }
}

#[test]
fn every_method_accepts_what_another_engine_matches() {
    let random = &mut Rng::with_seed(1);
    for _ in 0..150 {
        let expression = random_expression(random, 4);
        let oracle = regex_lite::Regex::new(&format!("^(?:{expression})$")).unwrap();
        let built = WAYS.map(|way| language(&expression).build(way, SILENT).unwrap());
        for _ in 0..30 {
            let text = String::from_iter((0..random.u32(..6)).map(|_| random.char('a'..='d')));
            for (built, way) in built.iter().zip(WAYS) {
                let is_accepted = scanned(built, &text).is_some();
                assert_eq!(
                    is_accepted,
                    oracle.is_match(&text),
                    "{expression} {way:?} {text}"
                );
            }
        }
    }
}

#[test]
fn the_minimal_dfa_has_as_many_states_as_theory_says() {
    let count = |expression| members("minimal", expression).as_array().unwrap().len();
    assert_eq!(count("(a|b)*a(a|b)(a|b)(a|b)"), 16);
    assert_eq!(count("(a*b*)*"), 1);
    assert_eq!(count("(aa)*|(aaa)*"), 6);
    assert_eq!(count("a∅|b"), 2);
}

#[test]
fn a_difference_is_a_shortest_one() {
    assert_eq!(difference("(ab)*a", "a(ba)*"), None);
    assert_eq!(difference("a*", "a+").as_deref(), Some(""));
    assert_eq!(
        difference("(aa)*|(aaa)*", "ε|aaa*").as_deref(),
        Some("aaaaa")
    );
    assert_eq!(difference("[^a]", "[^ab]").as_deref(), Some("b"));
    assert_eq!(
        difference("A: 'x'\nB: 'y'", "A: 'x' | 'y'").as_deref(),
        Some("y")
    );
    let even = "%final e\r\ne -a-> o\r\no a e // back\r\ne b,c e\r\no [bc] -> o\r\no ε o";
    assert_eq!(difference(even, "([bc]|a[bc]*a)*"), None);
}

#[test]
fn definitions_as_handouts_write_them() {
    let sheet = "ID: [a-z] [a-z0-9]* // a name\nIF: ‘if’\nLACC: {\nRACC: }\nEND: '\\0' | EOF\n\
        fragment D -> [0-9] ; NUM = {D}+\n  | \"0x\" D+\nGAP: [ \\t]+ -> skip ;";
    let built = language(sheet).build(Way::Minimal, SILENT).unwrap();
    let tokens = ["IF", "ID", "LACC", "NUM", "NUM", "RACC"];
    assert_eq!(scanned(&built, "if if1 {12 0x3}").unwrap(), tokens);
}

#[test]
fn only_a_diagram_never_goes_back() {
    let sheet = language("INT: [0-9]+\nREAL: INT '.' INT\nDOT: '.'");
    let scan = |way| scanned(&sheet.build(way, SILENT).unwrap(), "1.");
    assert_eq!(scan(Way::Minimal).unwrap(), ["INT", "DOT"]);
    assert_eq!(scan(Way::Diagram), None);
}

#[test]
fn a_mistake_in_the_notation_is_named() {
    let deep = format!("{}a{}", "(".repeat(200), ")".repeat(200));
    let doubling = (1..40).map(|it| format!("A{it}: A{0} A{0}\n", it - 1));
    let huge = format!("A0: 'a'\n{}", String::from_iter(doubling));
    for (text, words) in [
        ("(a|b", "never closed"),
        ("a)", "has no `(`"),
        ("(*a)", "nothing to repeat"),
        ("[z-a]", "no characters"),
        ("a{2,3}", "not an operator"),
        ("(0+1)*", "one or more"),
        ("", "is missing"),
        ("A: '(' A ')'", "defined by itself"),
        ("IF: if", "has no definition"),
        ("A: 'a'\nA: 'b'", "defined twice"),
        ("C: '/*' .*? '*/'", "not an operator"),
        ("A: 'a' ; 'b'", "expected a definition"),
        ("%final 1\n0 ab 1", "expected an edge"),
        (&deep, "100 levels"),
        (&huge, "100000 letters"),
    ] {
        let messages = try_language(text).1;
        assert!(
            messages.len() == 1 && messages[0].contains(words),
            "{text}: {messages:?}"
        );
    }
}

const PIECES: &[&str] = &[
    "if", "int", "for", "while", "char", "x", "_", "e", "E", "0", "1", "7", "9", "0x", "1f", "2.5",
    ".", "+", "-", "*", "/", "//", "/*", "*/", "=", "<", ">", "!", "&&", "&", "||", "|", ",", ";",
    "(", ")", "[", "]", "{", "}", "'a'", "'", "\"", "\"s\"", "\\n", " ", " ", " ", "\n", "\t", "@",
];

#[test]
fn atomcs_definitions_agree_with_its_lexer() {
    let (folder, random) = (Folder::default(), &mut Rng::with_seed(1));
    for edition in ["atomc-2023", "atomc-classic"] {
        let sheet = std::fs::read_to_string(repository(&format!("samples/tokens/{edition}.txt")));
        let diagram = language(&sheet.unwrap())
            .build(Way::Diagram, SILENT)
            .unwrap();
        let (mut disagreements, mut accepted) = (Vec::new(), 0);
        for _ in 0..300 {
            let text = String::from_iter(
                (0..random.u32(1..8)).flat_map(|_| random.choice(PIECES).copied()),
            );
            let lexed =
                folder.run_with_input(&format!("atomc --std={edition} --emit=tokens -"), &text);
            let lines = lexed
                .stdout
                .lines()
                .filter_map(|line| line.split_once('\t'));
            let lines = lines.filter(|(number, _)| number.parse::<u32>().is_ok());
            let names = lines.map(|(_, token)| token.split(':').next().unwrap().to_owned());
            let names =
                (lexed.status == Some(0)).then(|| Vec::from_iter(names.filter(|it| it != "END")));
            accepted += names.iter().count();
            let drawn = scanned(&diagram, &text);
            disagreements
                .extend((drawn != names).then(|| format!("{text:?}: {drawn:?} {names:?}")));
        }
        assert!(
            disagreements.is_empty(),
            "{edition}\n{}",
            disagreements.join("\n")
        );
        assert!((100..280).contains(&accepted), "{accepted}");
    }
}

#[test]
fn notations_of_books_and_of_students_files() {
    for (written, meant) in [
        ("a⁺|Λ", "a*"),
        ("%final r\np a r", "a"),
        ("%final 2\n1 b 2\n0 a 1", "ab"),
        ("a|eps", "a?"),
        ("steps", "'steps'"),
        ("# a title\na|\nb", "[ab]"),
        ("%final 1\nδ(0, a) = {0, 1}\n1, b, 1", "a+b*"),
        (
            "δ | a | b\n--|--|--\n→p | {p, q} | p\nq | - | r\n*r | ∅ | -",
            "(a|b)*ab",
        ),
        ("  0 1\n->*e e o\n   o o e", "(0|10*1)*"),
        (
            "# Tokens\n```yaml\nN: [1-9] # a\n | '#' ; # b\n```",
            "N: [1-9#]",
        ),
    ] {
        assert_eq!(difference(written, meant), None, "{written}");
    }
    for (written, words) in [
        ("Tokens\nID: [a-z]+", "expected a definition"),
        ("digit [0-9]\nnumber {digit}+", "expected a definition"),
        ("[[:digit:]]", "not an operator"),
        ("   a b\n-> p q\n * q q q", "transition table"),
    ] {
        let (language, messages) = try_language(written);
        assert!(
            language.is_none() && messages[0].contains(words),
            "{messages:?}"
        );
    }
    let sheet = language("NAMESPACE: 'namespace'\nSPACE: ' '");
    let built = sheet.build(Way::Minimal, SILENT).unwrap();
    assert_eq!(scanned(&built, "namespace ").unwrap(), ["NAMESPACE"]);
    Folder::default()
        .run("atomc grammar scan -e 'a*' ''")
        .success();
    Folder::default()
        .run("atomc grammar scan -e '//a*' //a")
        .success();
}
