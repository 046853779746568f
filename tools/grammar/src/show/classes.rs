//! The classes of a grammar, with the reasons.

use atomc_diagnostics::counted;
use cranelift_entity::EntityRef;
use serde_json::{Map, Value, json};

use super::tree::{Drawing, two_trees};
use super::{Document, Grid, Picture, names, yes_or_no};
use crate::bnf::{Grammar, Terminal};
use crate::classify::{CellConflict, Classification, EXPLAINED, Explanation, Findings, Verdict};
use crate::limit::Limit;
use crate::lr::table::Winner;
use crate::lr::{Method, ambiguity};
use crate::tree::Tree;

/// With `with_pictures` the trees are drawn, which only HTML can show.
pub fn document(grammar: &Grammar, classes: &Classification, with_pictures: bool) -> Document {
    let mut document = Document::default().grid(summary(grammar, classes));
    if classes.ll1_conflict_count > 0 {
        document = document
            .heading("Why not LL(1)")
            .lines(why_not_ll1(grammar, classes));
    }
    // A conflict of a stronger method is one of the weaker ones too, so equal reasons go together.
    let failed: Vec<_> = classes
        .lr
        .iter()
        .filter_map(|(method, verdict)| match verdict {
            Verdict::Tabled(findings) if findings.conflict_count > 0 => Some((*method, findings)),
            _ => None,
        })
        .collect();
    for group in failed.chunk_by(|(_, weaker), (_, stronger)| reasons(weaker) == reasons(stronger))
    {
        let methods: Vec<_> = group.iter().map(|(method, _)| method.to_string()).collect();
        let &(method, findings) = group
            .iter()
            .find(|(method, _)| *method == Method::Lalr1)
            .unwrap_or(&group[0]);
        document = document.heading(format!("Why not {}", methods.join(", ")));
        for explanation in &findings.explained {
            document = document.then(explain(grammar, explanation, method, with_pictures));
        }
        document = document.lines(Vec::from_iter(remainder(
            findings.conflict_count - findings.explained.len(),
        )));
    }
    document
}

fn why_not_ll1(grammar: &Grammar, classes: &Classification) -> Vec<String> {
    let mut lines = Vec::from_iter(classes.left_recursion.iter().map(|it| it.text(grammar)));
    for conflict in &classes.ll1_conflicts {
        lines.extend(cell_lines(grammar, conflict));
    }
    lines.extend(remainder(
        classes.ll1_conflict_count - classes.ll1_conflicts.len(),
    ));
    lines
}

fn reasons(findings: &Findings) -> impl PartialEq {
    let first = findings
        .explained
        .iter()
        .take(EXPLAINED)
        .map(|explanation| (&explanation.items, explanation.conflict.column));
    (findings.conflict_count, first.collect::<Vec<_>>())
}

fn remainder(count: usize) -> Option<String> {
    (count > 0).then(|| format!("… and {count} more, which `atomc grammar table --steps` lists"))
}

fn summary(grammar: &Grammar, classes: &Classification) -> Grid {
    let row = |class: &str, answer: Option<bool>, reason: String| {
        vec![class.to_owned(), yes_or_no(answer).to_owned(), reason]
    };
    let ll1_reason = match classes.ll1_conflict_count {
        0 => "no cell holds two rules".to_owned(),
        count => counted(count, "conflict"),
    };
    let mut rows = vec![row(
        "LL(1)",
        Some(classes.ll1_conflict_count == 0),
        ll1_reason,
    )];
    rows.extend(classes.lr.iter().map(|(method, verdict)| {
        row(&method.to_string(), verdict.answer(), verdict_text(verdict))
    }));
    match classes.longer {
        Ok(k) => rows.push(row(
            &format!("LR({k})"),
            Some(true),
            "the least lookahead that is enough".to_owned(),
        )),
        Err(1) => {}
        Err(k) => rows.push(row(
            &format!("LR({k})"),
            Some(false),
            "longer lookaheads were not tried".to_owned(),
        )),
    }
    let evidence = match (classes.is_ambiguous(), classes.ambiguity()) {
        (_, Some([tree, _])) => {
            format!("{} has two trees", grammar.sentence_text(&tree.sentence()))
        }
        (Some(_), _) => "every LR grammar is".to_owned(),
        (None, _) => "no sentence with two trees was found".to_owned(),
    };
    rows.push(row(
        "unambiguous",
        classes.is_ambiguous().map(|is_ambiguous| !is_ambiguous),
        evidence,
    ));
    Grid::new(["Class", "Answer", "Reason"], rows)
}

fn verdict_text(verdict: &Verdict) -> String {
    match verdict {
        Verdict::Tabled(Findings {
            state_count,
            conflict_count,
            settled_count,
            ..
        }) => {
            let settled = if *settled_count > 0 {
                format!(", of which precedence settles {settled_count}")
            } else {
                String::new()
            };
            format!(
                "{}, {}{settled}",
                counted(*state_count, "state"),
                counted(*conflict_count, "conflict")
            )
        }
        Verdict::Implied(true) => "every LALR(1) grammar is".to_owned(),
        Verdict::Implied(false) => {
            "merging states cannot have caused the LALR(1) conflicts".to_owned()
        }
        Verdict::Unknown(limit) => limit.to_string(),
    }
}

fn input_line(
    grammar: &Grammar,
    input: &Result<Vec<Terminal>, Limit>,
    lookahead: Terminal,
) -> String {
    match input {
        Ok(input) => format!(
            "    shortest input: {}",
            [
                names(grammar, input),
                vec!["·", grammar.terminal_name(lookahead)]
            ]
            .concat()
            .join(" ")
        ),
        Err(limit) => format!("    no input is shown: {limit}"),
    }
}

fn cell_lines(grammar: &Grammar, conflict: &CellConflict) -> Vec<String> {
    let (nonterminal, terminal) = (
        grammar.nonterminal_name(conflict.cell.0),
        grammar.terminal_name(conflict.cell.1),
    );
    let mut lines = vec![format!("{nonterminal} on {terminal}:")];
    lines.extend(conflict.rules.iter().map(|&(rule, begins)| match begins {
        true => format!("    {}  can begin with {terminal}", grammar.rule_text(rule)),
        false => format!(
            "    {}  can be empty, and {terminal} can follow {nonterminal}",
            grammar.rule_text(rule)
        ),
    }));
    lines.push(input_line(grammar, &conflict.input, conflict.cell.1));
    lines
}

fn explain(
    grammar: &Grammar,
    explanation: &Explanation,
    method: Method,
    with_pictures: bool,
) -> Document {
    let (conflict, lookahead) = (
        explanation.conflict,
        Terminal::new(explanation.conflict.column),
    );
    let settled = explanation.winner.map(Winner::action);
    let mut lines = vec![format!(
        "State {} on {}: {}{}",
        conflict.state,
        grammar.terminal_name(lookahead),
        conflict.kind(),
        settled.map_or(String::new(), |it| format!(", settled by precedence: {it}")),
    )];
    lines.extend(
        explanation
            .items
            .iter()
            .map(|item| format!("    {}", item.text(grammar))),
    );
    lines.push(input_line(grammar, &explanation.input, lookahead));
    let Some(trees) = &explanation.trees else {
        let search = ambiguity::SEARCH;
        lines.extend((method == Method::Lalr1).then(|| {
            format!(
                "    two trees: not found within {} {}",
                search.most, search.unit
            )
        }));
        return Document::default().lines(lines);
    };
    lines.push(format!(
        "    two trees for: {}",
        grammar.sentence_text(&trees[0].sentence())
    ));
    let document = Document::default().lines(lines);
    if with_pictures {
        document.picture(picture(grammar, trees))
    } else {
        document.grid(two_trees(drawings(grammar, trees)))
    }
}

fn drawings<'a>(grammar: &'a Grammar, trees: &'a [Tree; 2]) -> [Drawing<'a>; 2] {
    trees
        .each_ref()
        .map(|tree| Drawing::new(grammar, tree, None))
}

pub fn picture(grammar: &Grammar, trees: &[Tree; 2]) -> Picture {
    let [first, second] = drawings(grammar, trees);
    second.draw(first.picture(), |_| Vec::new())
}

/// An answer that is not known is `null`.
pub fn json(grammar: &Grammar, classes: &Classification) -> Value {
    let input = |input: &Result<Vec<Terminal>, Limit>| {
        input.as_ref().ok().map(|input| names(grammar, input))
    };
    let cell = |conflict: &CellConflict| {
        let rules: Vec<_> = conflict
            .rules
            .iter()
            .map(|&(rule, _)| grammar.rule_text(rule))
            .collect();
        let (nonterminal, lookahead) = (
            grammar.nonterminal_name(conflict.cell.0),
            grammar.terminal_name(conflict.cell.1),
        );
        json!({
            "nonterminal": nonterminal,
            "lookahead": lookahead,
            "rules": rules,
            "input": input(&conflict.input),
        })
    };
    let explanation = |it: &Explanation| {
        let trees = it.trees.as_ref();
        json!({
            "kind": it.conflict.kind(),
            "settled": it.winner.map(Winner::action),
            "state": it.conflict.state.index(),
            "lookahead": grammar.terminal_name(Terminal::new(it.conflict.column)),
            "items": Vec::from_iter(it.items.iter().map(|item| item.text(grammar))),
            "input": input(&it.input),
            "sentence": trees.map(|trees| names(grammar, &trees[0].sentence())),
            "trees": trees.map(|trees| drawings(grammar, trees).map(Drawing::json)),
        })
    };
    let mut reasons = Map::from_iter([(
        "ll1".to_owned(),
        classes.ll1_conflicts.iter().map(cell).collect(),
    )]);
    let mut whole = json!({
        "ll1": classes.ll1_conflict_count == 0,
        "left_recursion": classes.left_recursion.as_ref().map(|recursion| recursion.text(grammar)),
        "ambiguous": classes.is_ambiguous(),
        "least_k": classes.least_k(),
    });
    for (method, verdict) in &classes.lr {
        whole[method.key()] = verdict.answer().into();
        let explained = if let Verdict::Tabled(findings) = verdict {
            &findings.explained[..]
        } else {
            &[]
        };
        reasons.insert(method.key(), explained.iter().map(explanation).collect());
    }
    whole["reasons"] = reasons.into();
    whole
}
