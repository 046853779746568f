//! What can be wrong with equations before any of them runs.

use std::ops::RangeInclusive;

use atomc_diagnostics::{Diagnostic, Span, counted, escape, suggest};

use crate::attribute::{Definition, Kind, Place};
use crate::bnf::{Affix, Grammar, Origin, Rule, RuleId, Symbol};
use crate::codes;

pub(crate) fn expected(what: &str, found: &str, span: Span) -> Diagnostic {
    Diagnostic::error(
        &codes::EQUATION,
        format!("expected {what}, found `{}`", escape(found)),
    )
    .primary(span, "not expected here")
}

pub(crate) fn method_call(span: Span) -> Diagnostic {
    Diagnostic::error(&codes::EQUATION, "an attribute cannot be called")
        .primary(span, "there are no objects with methods")
        .help("the symbol table has `enter(name, …)` and `lookup(name)`; a name is `id.lexeme`")
}

pub(crate) fn nested_too_deeply(deepest: usize, span: Span) -> Diagnostic {
    Diagnostic::error(
        &codes::EQUATION,
        format!("this expression is more than {deepest} levels deep"),
    )
    .primary(span, "one level too many")
    .help("give a part of it a name with `let`")
}

pub(crate) fn wrong_arguments(
    name: &str,
    takes: RangeInclusive<usize>,
    given: usize,
    span: Span,
) -> Diagnostic {
    let wanted = match (*takes.start(), *takes.end()) {
        (least, usize::MAX) => format!("at least {}", counted(least, "argument")),
        (least, most) if least == most => counted(least, "argument"),
        (least, most) => format!("{least} or {most} arguments"),
    };
    Diagnostic::error(&codes::EQUATION, format!("`{name}` takes {wanted}"))
        .primary(span, format!("it is given {given}"))
}

pub(crate) fn unknown_attribute(
    owner: &str,
    name: &str,
    others: &[&str],
    nearest: Option<&str>,
    span: Span,
) -> Diagnostic {
    let error = Diagnostic::error(
        &codes::UNKNOWN,
        format!("`{owner}` has no attribute `{name}`"),
    )
    .primary(span, "nothing defines it");
    match (nearest, others) {
        (Some(nearest), _) => error.help(format!("did you mean `{nearest}`?")),
        (None, []) => error,
        (None, _) => error.note(format!("it has `{}`", others.join("`, `"))),
    }
}

pub(crate) fn no_such_symbol(name: &str, grammar: &Grammar, rule: &Rule, span: Span) -> Diagnostic {
    let error = Diagnostic::error(&codes::UNKNOWN, format!("this rule has no symbol `{name}`"))
        .primary(span, "not in this rule");
    let symbols = (0..=rule.right.len()).map(|position| grammar.name(rule.symbol(position)));
    let is_helper = |symbol: Symbol| {
        symbol
            .nonterminal()
            .is_some_and(|it| grammar.nonterminals[it].origin != Origin::Written)
    };
    if (0..=rule.right.len()).any(|position| is_helper(rule.symbol(position))) {
        return error
            .note("an EBNF group is a rule of its own, and attributes do not cross its edge")
            .help("write it as plain rules");
    }
    match suggest::nearest(name, symbols) {
        Some(nearest) => error.help(format!("did you mean `{nearest}`?")),
        None => error.note(format!(
            "its right side is `{}`",
            grammar.symbols_text(&rule.right)
        )),
    }
}

pub(crate) fn no_such_position(position: usize, rule: &Rule, span: Span) -> Diagnostic {
    Diagnostic::error(
        &codes::UNKNOWN,
        format!("this rule has no symbol number {position}"),
    )
    .primary(
        span,
        format!("the right side has {}", counted(rule.right.len(), "symbol")),
    )
    .note("0 is the left side; terminals are counted, and actions are not")
}

pub(crate) fn which_symbol(name: &str, rule: &Rule, span: Span) -> Diagnostic {
    Diagnostic::error(
        &codes::UNKNOWN,
        format!("this rule has more than one `{name}`"),
    )
    .primary(span, "which one?")
    .secondary(rule.span, "in this rule")
    .help(format!("number them: `{name}1`, `{name}2`"))
}

pub(crate) fn incomplete_name(name: &str, is_attribute: bool, span: Span) -> Diagnostic {
    let (missing, example) = match is_attribute {
        true => ("which token's", format!("{name}[1]")),
        false => ("which attribute of which", format!("{name}.val")),
    };
    Diagnostic::error(&codes::UNKNOWN, format!("`{name}` alone is not enough"))
        .primary(span, format!("{missing} `{name}`?"))
        .help(format!("write something like `{example}`"))
}

pub(crate) fn unknown_action(name: &str, nearest: Option<&str>, span: Span) -> Diagnostic {
    let error = Diagnostic::error(&codes::UNKNOWN, format!("there is no built-in `{name}`"))
        .primary(span, "this would do nothing");
    error.help(
        nearest.map_or(format!("`print({name}(…))` shows the call"), |nearest| {
            format!("did you mean `{nearest}`?")
        }),
    )
}

pub(crate) fn missing(
    definition: &Definition,
    rule: RuleId,
    place: Place,
    elsewhere: Span,
) -> Diagnostic {
    let kind = if place.position == 0 {
        "synthesised"
    } else {
        "inherited"
    };
    Diagnostic::error(
        &codes::MISSING,
        format!(
            "`{}` has no equation for `{}`",
            definition.rule_text(rule),
            definition.place_text(rule, place)
        ),
    )
    .primary(
        definition.grammar.rules[rule].span,
        "this rule must define it",
    )
    .secondary(
        elsewhere,
        format!(
            "this makes `{}` {kind}",
            definition.attribute_text(place.attribute)
        ),
    )
    .help(match likely_source(definition, rule, place) {
        Some(source) => format!(
            "nothing is copied unless an equation says so: add `{{ {} = {} }}`",
            definition.place_text(rule, place),
            definition.place_text(rule, source)
        ),
        None => format!("add `{{ {} = … }}`", definition.place_text(rule, place)),
    })
}

/// The only attribute of the same name that could be copied to `target`, up or down the tree.
fn likely_source(definition: &Definition, id: RuleId, target: Place) -> Option<Place> {
    let (rule, wanted) = (
        &definition.grammar.rules[id],
        &definition.attributes[target.attribute],
    );
    let positions = match target.position {
        0 => 1..=rule.right.len(),
        _ => 0..=0,
    };
    let mut sources = positions.flat_map(|position| {
        definition
            .attributes_of(rule.symbol(position), wanted.kind)
            .filter(|&it| definition.attributes[it].name == wanted.name)
            .map(move |it| Place::new(position, it))
    });
    sources.next().filter(|_| sources.next().is_none())
}

pub(crate) fn one_branch_only(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(
        &codes::MISSING,
        format!("only one branch has an equation for `{name}`"),
    )
    .primary(span, "the other branch leaves it undefined")
    .help("define it there too, or call `error(\"…\")`")
}

pub(crate) fn start_inherits(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(
        &codes::MISSING,
        format!("nothing defines `{name}` at the root"),
    )
    .primary(
        span,
        "this makes it an inherited attribute of the start symbol",
    )
    .help("add a first rule above the start symbol, and define it there")
}

pub(crate) fn doubled(name: &str, again: Span, first: Span) -> Diagnostic {
    Diagnostic::error(
        &codes::DOUBLED,
        format!("`{name}` has two equations in one rule"),
    )
    .primary(again, "defined again here")
    .secondary(first, "first defined here")
}

pub(crate) fn both_kinds(name: &str, kind: Kind, again: Span, first: Span) -> Diagnostic {
    let mut words = [
        "synthesised here, by its own rule",
        "inherited here, from a rule that uses it",
    ];
    words.rotate_left(usize::from(kind == Kind::Inherited));
    Diagnostic::error(
        &codes::DOUBLED,
        format!("`{name}` is both synthesised and inherited"),
    )
    .primary(again, words[0])
    .secondary(first, words[1])
    .help("use two attributes, one for each direction")
}

pub(crate) fn token_defined(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(&codes::DOUBLED, format!("`{name}` cannot have an equation"))
        .primary(span, "a token's attributes come from the scanner")
}

pub(crate) fn action_too_early(span: Span) -> Diagnostic {
    Diagnostic::warning(
        &codes::DOUBTFUL_EQUATION,
        "this action reads an attribute of a symbol to its right",
    )
    .primary(span, "it runs later than it stands")
}

pub(crate) fn doubtful_function(name: &str, nearest: &str, span: Span) -> Diagnostic {
    Diagnostic::warning(
        &codes::DOUBTFUL_EQUATION,
        format!("there is no built-in `{name}`"),
    )
    .primary(span, "this only makes a node with that label")
    .help(format!("did you mean `{nearest}`?"))
}

pub(crate) fn token_attribute(token: &str, name: &str, span: Span) -> Diagnostic {
    let message = format!("`{token}.{name}` is read as the value of the token");
    Diagnostic::warning(&codes::DOUBTFUL_EQUATION, message)
        .primary(span, "the scanner gives no such attribute")
        .help(format!(
            "write `{token}.lex` for its value, or `{token}.lexeme` for its text"
        ))
}

pub(crate) fn terminals_not_counted(span: Span) -> Diagnostic {
    let message = "positions are read as counting only the symbols that have attributes";
    Diagnostic::warning(&codes::DOUBTFUL_EQUATION, message)
        .primary(
            span,
            "if every symbol counted, this rule would use an attribute of punctuation",
        )
        .help("names such as `E1.val` and `E2.val` leave no doubt")
}

pub(crate) fn position_is_punctuation(span: Span) -> Diagnostic {
    Diagnostic::warning(
        &codes::DOUBTFUL_EQUATION,
        "a position in this rule is that of punctuation",
    )
    .primary(span, "every symbol counts, so its value is its own text")
    .help("names such as `E1.val` and `E2.val` leave no doubt")
}

pub(crate) fn below_the_rule(span: Span) -> Diagnostic {
    Diagnostic::error(
        &codes::UNKNOWN,
        "this place on the stack lies below the rule's symbols",
    )
    .primary(span, "what lies there depends on where the rule is used")
    .help("hand the value down as an inherited attribute, as in `D -> T { L.in = T.type } L`")
}

pub(crate) fn affix_comes_twice(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(
        &codes::DOUBLED,
        format!("`{name}` gets a value from two symbols"),
    )
    .primary(span, "the second one")
    .help(format!("call them `{name}1` and `{name}2`"))
}

pub(crate) fn affix_count(symbol: &str, wanted: usize, affix: &Affix) -> Diagnostic {
    let kind = if affix.is_inherited {
        "`↓` attribute"
    } else {
        "`↑` attribute"
    };
    let message = format!(
        "in its first rule, `{symbol}` has {}",
        counted(wanted, kind)
    );
    Diagnostic::error(&codes::UNKNOWN, message)
        .primary(affix.span, "here it has another number")
        .note("attributes go by their order, so write all of them each time")
}
