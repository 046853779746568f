//! Why a method does not apply, and what can go wrong while equations run.

use atomc_diagnostics::{Diagnostic, Span, counted, escape};

use crate::attribute::Definition;
use crate::attribute::classes::Breach;
use crate::attribute::dependency::Graph;
use crate::attribute::evaluate::Method;
use crate::attribute::expression::{Expression, Head};
use crate::attribute::value::{Fault, Heap, Value};
use crate::bnf::{Grammar, RuleId};
use crate::codes;
use crate::errors::limit_reached;
use crate::limit::Limit;
use crate::ll1::Cell;
use crate::lr::table::Table;
use crate::tree::NodeId;

/// A longer cycle is shown by its beginning.
const LONGEST_CYCLE: usize = 12;
const SETTLE: &str = "declare precedence with `%left` and `%right`, or rewrite the rules; `atomc grammar classify` shows two trees";

pub(crate) fn failed_predicate(message: Option<&str>, phrase: Span, predicate: Span) -> Diagnostic {
    Diagnostic::error(
        &codes::PREDICATE,
        escape(
            message
                .filter(|it| !it.is_empty())
                .unwrap_or("a predicate does not hold"),
        ),
    )
    .primary(phrase, "in this phrase")
    .secondary(predicate, "rejected here")
}

pub(crate) fn too_many_failures(last: Diagnostic, most: usize) -> Diagnostic {
    last.note(format!(
        "the evaluation stops here, after {most} failed predicates"
    ))
}

fn at_phrase(error: Diagnostic, phrase: Span) -> Diagnostic {
    error.secondary(phrase, "while evaluating this phrase")
}

pub(crate) fn not_a_condition(heap: &Heap, value: Value, span: Span, phrase: Span) -> Diagnostic {
    let error = Diagnostic::error(
        &codes::CLASH,
        format!("a condition must be a boolean, not {}", value.type_name()),
    )
    .primary(
        span,
        format!("this is `{}`", escape(&heap.brief_text(value))),
    );
    at_phrase(error, phrase)
}

pub(in crate::attribute) fn fault(
    heap: &Heap,
    fault: Fault,
    expression: &Expression,
    phrase: Span,
) -> Diagnostic {
    let shown = |value: &Value| format!("`{}`", escape(&heap.brief_text(*value)));
    let operation = match &expression.head {
        Head::Binary(operator) => operator.text(),
        Head::Call(_, name) | Head::Load(name) => name,
        Head::Not => "not",
        Head::Negate => "-",
        _ => "[]",
    };
    let (code, message, label) = match fault {
        Fault::Raised(message) => return failed_predicate(Some(&message), phrase, expression.span),
        Fault::Limit(limit) => {
            return at_phrase(
                limit_reached(limit).primary(expression.span, "too large"),
                phrase,
            );
        }
        Fault::Clash(values) => {
            let types: Vec<_> = values.iter().map(|value| value.type_name()).collect();
            let label = format!(
                "it is given {}",
                Vec::from_iter(values.iter().map(shown)).join(" and ")
            );
            (
                &codes::CLASH,
                format!("`{operation}` cannot take {}", types.join(" and ")),
                label,
            )
        }
        Fault::DivisionByZero => (
            &codes::NO_VALUE,
            "division by zero".to_owned(),
            "the divisor is 0".to_owned(),
        ),
        Fault::Overflow => (
            &codes::NO_VALUE,
            format!("the result of `{operation}` is out of range"),
            "no number of 64 bits is equal to it".to_owned(),
        ),
        Fault::Absent(index) => (
            &codes::NO_VALUE,
            format!("there is nothing at {}", shown(&index)),
            "no such index or key".to_owned(),
        ),
        Fault::Unset => (
            &codes::NO_VALUE,
            format!("the global variable `{operation}` has no value yet"),
            "read before it is assigned".to_owned(),
        ),
        Fault::NoScope => (
            &codes::NO_VALUE,
            "no scope is open".to_owned(),
            "nothing to close".to_owned(),
        ),
    };
    at_phrase(
        Diagnostic::error(code, message).primary(expression.span, label),
        phrase,
    )
}

pub(crate) fn circular(
    definition: &Definition,
    graph: &Graph,
    cycle: &[usize],
    phrase: impl Fn(NodeId) -> Span,
) -> Diagnostic {
    let name = |&number: &usize| definition.attribute_text(graph.instances[number].attribute);
    let mut names: Vec<_> = cycle.iter().take(LONGEST_CYCLE).map(name).collect();
    names.extend((cycle.len() > LONGEST_CYCLE).then(|| "…".to_owned()));
    let (node, _, equation) = graph.instances[cycle[0]]
        .equation
        .expect("a token needs nothing");
    let error = Diagnostic::error(
        &codes::CIRCULAR,
        format!("`{}` depends on itself", names[0]),
    )
    .primary(equation.span, "this equation is on the cycle")
    .note(format!("the cycle is {}", names.join(" → ")));
    let error = if cycle.len() == 2 {
        error.help("if the symbol on the right side is meant, give it a number, as in `E1`")
    } else {
        error
    };
    at_phrase(error, phrase(node))
}

pub(crate) fn not_l_attributed(
    definition: &Definition,
    method: Method,
    breach: &Breach,
) -> Diagnostic {
    Diagnostic::error(
        &codes::INAPPLICABLE,
        format!("{method} needs an L-attributed definition"),
    )
    .primary(breach.equation.span, breach.reason_text(definition))
    .help("`--method=topological` evaluates in any order")
}

pub(crate) fn not_ll1(
    grammar: &Grammar,
    method: Method,
    (_, terminal): Cell,
    rules: &[RuleId],
) -> Diagnostic {
    Diagnostic::error(
        &codes::INAPPLICABLE,
        format!("{method} needs an LL(1) grammar"),
    )
    .primary(
        grammar.rules[rules[1]].span,
        format!("`{}` predicts this rule", grammar.terminal_name(terminal)),
    )
    .secondary(grammar.rules[rules[0]].span, "and this one")
}

fn conflict(message: String, grammar: &Grammar, table: &Table) -> Diagnostic {
    let first = &table.conflicts[0];
    let label = format!(
        "{} conflict on `{}`: {}",
        first.kind(),
        grammar.sentence_text(&table.columns[first.column]),
        grammar.rule_text(first.second)
    );
    Diagnostic::error(&codes::INAPPLICABLE, message)
        .primary(grammar.rules[first.second].span, label)
}

pub(crate) fn not_lr(grammar: &Grammar, table: &Table) -> Diagnostic {
    conflict(
        format!(
            "the grammar itself has {}",
            counted(table.conflicts.len(), "LALR(1) conflict")
        ),
        grammar,
        table,
    )
    .help(SETTLE)
}

pub(crate) fn markers_conflict(marked: &Grammar, table: &Table, rules: Vec<String>) -> Diagnostic {
    conflict(
        format!(
            "the markers cause {}",
            counted(table.conflicts.len(), "LALR(1) conflict")
        ),
        marked,
        table,
    )
    .note(format!("the rules with markers are {}", rules.join(", ")))
    .note("a marker must be reduced before the parser can tell which rule it is in")
}

pub(crate) fn hidden_recursion(span: Span) -> Diagnostic {
    Diagnostic::error(
        &codes::INAPPLICABLE,
        "the equations cannot be carried through this left recursion",
    )
    .primary(
        span,
        "some recursion hides behind a nullable symbol, or derives nothing new",
    )
    .help("remove the ε-rules and cycles first")
}

pub(crate) fn before_recursion(span: Span) -> Diagnostic {
    Diagnostic::error(
        &codes::INAPPLICABLE,
        "this equation cannot be carried through the removal of left recursion",
    )
    .primary(span, "it must run before the recursive symbol is read")
    .note("the recursive symbol may only inherit plain copies of what the left side inherits")
}

pub fn equations_dropped() -> Diagnostic {
    Diagnostic::warning(&codes::NOT_CARRIED_OVER, "the equations are dropped")
        .note("only `--left-recursion`, on its own, rewrites them")
}

pub(crate) fn ambiguous_input(count: usize, results_differ: bool, input: Span) -> Diagnostic {
    let message = format!("the grammar is ambiguous: the input has {count} parse trees");
    match results_differ {
        true => Diagnostic::error(&codes::NO_ONE_MEANING, message)
            .primary(input, "their results differ"),
        false => Diagnostic::warning(&codes::AMBIGUOUS, message)
            .primary(input, "each of them is evaluated"),
    }
    .help(SETTLE)
}

pub(crate) fn too_many_trees(limit: Limit, input: Span) -> Diagnostic {
    Diagnostic::error(
        &codes::NO_ONE_MEANING,
        format!(
            "the grammar is ambiguous: the input has more than {} parse trees",
            limit.most
        ),
    )
    .primary(input, limit.to_string())
    .help(SETTLE)
}

pub(crate) fn ambiguous_grammar(sentence: &str) -> Diagnostic {
    Diagnostic::warning(
        &codes::AMBIGUOUS,
        format!("the grammar is ambiguous: `{sentence}` has two parse trees"),
    )
    .note("this input has only one")
    .help(SETTLE)
}
