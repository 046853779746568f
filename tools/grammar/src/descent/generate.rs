//! Writes a recursive-descent parser in C, in the style of the course.

use atomc_diagnostics::c_literal;
use cranelift_entity::PrimaryMap;

use super::{Alternative, Plan};
use crate::bnf::{Grammar, Nonterminal, Symbol, Terminal};
use crate::names::{Names, identifier};

const PREFACE: &str = "\
/* A recursive-descent parser, written by `atomc grammar generate`.
 *
 * Each parse_ function is a predicate: true means that it consumed its whole phrase, false that
 * the cursor is where it started. The program reads tokens from standard input.
 */
#include <ctype.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
";

const PUNCTUATION: &str = "(LPAR )RPAR [LBRACKET ]RBRACKET {LACC }RACC ,COMMA ;SEMICOLON :COLON .DOT +ADD -SUB \
    *MUL /DIV %MOD =EQUAL <LESS >GREATER !NOT &AND |OR ^CARET ?QUESTION ~TILDE #HASH @AT $DOLLAR";

/// Deeper nesting would only push the code off the page.
const DEEPEST_INDENT: usize = 20;

pub fn generate(plan: &Plan) -> String {
    let grammar = plan.grammar;
    let mut names = Names::default();
    names.extend(["TK_END_OF_INPUT", "TK_UNKNOWN"]);
    let codes = grammar
        .terminals
        .keys()
        .map(|terminal| names.numbered(&format!("TK_{}", code_name(grammar, terminal))))
        .collect();
    let function = |nonterminal| match nonterminal {
        Nonterminal::GOAL => String::new(),
        _ => names.numbered(&format!(
            "parse_{}",
            identifier(grammar.nonterminal_name(nonterminal))
        )),
    };
    let functions = grammar.nonterminals.keys().map(function).collect();
    let mut writer = Writer {
        plan,
        codes,
        functions,
        text: PREFACE.to_owned(),
        depth: 0,
    };
    writer.tokens();
    writer.text += include_str!("support.c");
    writer.line("");
    for nonterminal in grammar.own_nonterminals() {
        writer.line(&format!("bool {}(void);", writer.functions[nonterminal]));
    }
    for nonterminal in grammar.own_nonterminals() {
        writer.predicate(nonterminal);
    }
    writer.main();
    writer.text
}

fn code_name(grammar: &Grammar, terminal: Terminal) -> String {
    let info = &grammar.terminals[terminal];
    let Some(text) = info.spelling.as_ref().filter(|_| info.quoted) else {
        return identifier(&info.name);
    };
    if text
        .chars()
        .all(|character| character.is_ascii_alphanumeric() || character == '_')
    {
        return text.to_uppercase();
    }
    let word = |character: char| {
        let known = PUNCTUATION
            .split(' ')
            .find_map(|entry| entry.strip_prefix(character));
        known.map_or_else(|| format!("U{:X}", character as u32), str::to_owned)
    };
    text.chars().map(word).collect::<Vec<_>>().join("_")
}

/// A C string. `??` could begin a trigraph.
fn string(text: &str) -> String {
    c_literal(text, '"')
        .replace("??", "?\\?")
        .replace("??", "?\\?")
}

/// A C comment, which nothing in `text` can end.
fn comment(text: &str) -> String {
    let harmless = text
        .replace("*/", "* /")
        .replace("/*", "/ *")
        .replace("??", "? ?");
    let ascii = harmless.replace('→', "->").replace('ε', "%empty");
    format!("\n/* {ascii} */")
}

struct Writer<'a> {
    plan: &'a Plan<'a>,
    codes: PrimaryMap<Terminal, String>,
    functions: PrimaryMap<Nonterminal, String>,
    text: String,
    depth: usize,
}

impl Writer<'_> {
    /// Indents by the braces at the line's ends.
    fn line(&mut self, line: &str) {
        self.depth -= usize::from(line.starts_with('}'));
        self.text += &"    ".repeat(self.depth.min(DEEPEST_INDENT));
        self.text += line;
        self.text.push('\n');
        self.depth += usize::from(line.ends_with('{'));
    }

    fn tokens(&mut self) {
        let grammar = self.plan.grammar;

        self.line("\nenum {");
        for (terminal, _) in grammar.own_terminals() {
            self.line(&format!("{},", self.codes[terminal]));
        }
        self.line("TK_UNKNOWN,");
        self.line("TK_END_OF_INPUT");
        self.line("};\n");
        self.line("struct Spelling { const char *text; int code; } spellings[] = {");
        let names = grammar
            .own_terminals()
            .map(|(terminal, info)| (terminal, &info.name));
        let texts = grammar.own_terminals().filter_map(|(terminal, info)| {
            Some((
                terminal,
                info.spelling.as_ref().filter(|&text| *text != info.name)?,
            ))
        });
        for (terminal, text) in names.chain(texts) {
            self.line(&format!("{{{}, {}}},", string(text), self.codes[terminal]));
        }
        self.line("{NULL, 0}");
        self.line("};\n");
    }

    fn predicate(&mut self, nonterminal: Nonterminal) {
        let (plan, grammar) = (self.plan, self.plan.grammar);
        let right = |alternative: &Alternative| &grammar.rules[alternative.rule].right[..];
        let mut alternatives = &plan.alternatives[nonterminal][..];
        // Nothing after an alternative that always succeeds would ever be tried.
        let certain = alternatives
            .iter()
            .position(|alternative| plan.sets.all_nullable(right(alternative)));
        alternatives = &alternatives[..certain.map_or(alternatives.len(), |last| last + 1)];
        // `A → α A | ε` is a loop.
        let itself = [Symbol::Nonterminal(nonterminal)];
        let is_loop = certain.is_some()
            && alternatives
                .iter()
                .any(|alternative| right(alternative).ends_with(&itself));

        self.line(&comment(&grammar.definition_text(nonterminal)));
        self.line(&format!("bool {}(void) {{", self.functions[nonterminal]));
        if is_loop {
            self.line("for (;;) {");
        }
        if alternatives
            .iter()
            .any(|alternative| self.can_fail_late(right(alternative)))
        {
            self.line("Token *start = iTk;");
        }
        for &alternative in alternatives {
            match right(&alternative)
                .strip_suffix(&itself)
                .filter(|_| is_loop)
            {
                Some(body) => self.alternative(alternative, body, "continue;"),
                None => self.alternative(alternative, right(&alternative), "return true;"),
            }
        }
        if certain.is_none() {
            self.line("return false;");
        }
        if is_loop {
            self.line("}");
        }
        self.line("}");
    }

    fn can_fail_late(&self, symbols: &[Symbol]) -> bool {
        !self
            .plan
            .sets
            .all_nullable(symbols.get(1..).unwrap_or_default())
    }

    /// One `if` inside another for the symbols that can fail, and a plain call for the others.
    fn alternative(&mut self, alternative: Alternative, symbols: &[Symbol], on_success: &str) {
        let sets = &self.plan.sets;
        // A lone terminal reports nothing, so there is no doubt to raise.
        let is_in_doubt = alternative.is_in_doubt && !matches!(symbols, [] | [Symbol::Terminal(_)]);
        if let ([only], false) = (symbols, is_in_doubt || sets.all_nullable(symbols)) {
            return self.line(&format!("if ({}) {on_success}", self.call(*only)));
        }
        if is_in_doubt {
            self.line("doubts++;");
        }
        for &symbol in symbols {
            let call = self.call(symbol);
            self.line(&if sets.is_nullable(symbol) {
                format!("{call};")
            } else {
                format!("if ({call}) {{")
            });
        }
        if is_in_doubt {
            self.line("doubts--;");
        }
        self.line(on_success);
        for position in (0..symbols.len())
            .rev()
            .filter(|&position| !sets.is_nullable(symbols[position]))
        {
            let condition = if sets.all_nullable(&symbols[..position]) {
                "if (iTk != start) "
            } else {
                ""
            };
            self.line(&match position {
                0 => "}".to_owned(),
                _ => format!(
                    "}} else {condition}tkerr({});",
                    string(&self.plan.message(alternative.rule, position))
                ),
            });
        }
        if is_in_doubt && !sets.all_nullable(symbols) {
            self.line("doubts--;");
        }
        if self.can_fail_late(symbols) {
            self.line("iTk = start;");
        }
    }

    fn call(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Terminal(terminal) => format!("consume({})", self.codes[terminal]),
            Symbol::Nonterminal(nonterminal) => format!("{}()", self.functions[nonterminal]),
        }
    }

    fn main(&mut self) {
        let (no_start, no_end) = self.plan.outer_messages();
        self.line("\nint main(void) {");
        self.line("iTk = tokenize(readInput());");
        self.line(&format!(
            "if (!{}()) tkerr({});",
            self.functions[self.plan.grammar.start()],
            string(&no_start)
        ));
        self.line(&format!(
            "if (!consume(TK_END_OF_INPUT)) tkerr({});",
            string(&no_end)
        ));
        self.line("puts(\"accepted\");");
        self.line("return 0;");
        self.line("}");
    }
}
