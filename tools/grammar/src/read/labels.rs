//! The numbers that tell equal symbols of one rule apart, for the sake of its equations.

use rustc_hash::FxHashSet;

use super::parser::{Definition, Element, File};
use super::token::Token;

const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";

/// The symbol and the number in `E1`, `E_1`, `E₁`, `E'1` or `E1'`.
pub(crate) fn split_label(label: &str) -> Option<(String, usize)> {
    let digit = |next: char| {
        next.to_digit(10)
            .map(|it| it as usize)
            .or_else(|| SUBSCRIPTS.chars().position(|it| it == next))
    };
    let numbered = label.trim_end_matches('\'');
    let base = numbered.trim_end_matches(|last| digit(last).is_some());
    let digits = &numbered[base.len()..];
    let number = digits.chars().try_fold(0usize, |number, next| {
        number.checked_mul(10)?.checked_add(digit(next)?)
    })?;
    let symbol = format!(
        "{}{}",
        base.strip_suffix('_').unwrap_or(base),
        &label[numbered.len()..]
    );
    (!digits.is_empty() && !base.is_empty()).then_some((symbol, number))
}

/// Some lectures number the left side too: `E0 → E1 + T`, or `E1 → E2 + T`. A nonterminal that
/// is really called `E1` is told by being used, by there being no `E` at all, or by a rule such
/// as `E1 → E`, which would have numbered both.
pub(super) fn separate_left_labels(file: &mut File) {
    let used: FxHashSet<_> = file.used().map(Token::name).collect();
    let mut stems: FxHashSet<_> = file.definitions.iter().map(|it| it.name.name()).collect();
    stems.extend(
        used.iter()
            .map(|name| split_label(name).map_or(name.clone(), |(symbol, _)| symbol)),
    );
    for definition in &mut file.definitions {
        let written = definition.name.name();
        if let Some((symbol, _)) = split_label(&written).filter(|(symbol, _)| {
            stems.contains(symbol) && !used.contains(&written) && !uses(definition, symbol)
        }) {
            definition.name.text = symbol;
            definition.label = Some(written);
        }
    }
}

fn uses(definition: &Definition, name: &str) -> bool {
    let mut elements = definition.alternatives.iter().flat_map(|it| &it.elements);
    elements.any(|element| matches!(element, Element::Symbol(token) if token.name() == name))
}
