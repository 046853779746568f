//! Thompson's construction: an NFA with one piece for each part of the expression.
//!
//! Every piece has one way in and one way out, and no edge leads back to its way in. So pieces
//! can be joined end to end, and a loop round one cannot leak into its neighbour.

use super::Definition;
use super::automaton::Nfa;
use super::expression::Expression;

/// The piece that was made for one part of an expression.
pub struct Fragment {
    pub expression: String,
    pub start: usize,
    pub end: usize,
}

/// The fragments are in the order in which they were finished.
pub(super) fn build(definitions: &[Definition]) -> (Nfa, Vec<Fragment>) {
    let mut builder = Builder::default();
    let start = builder.nfa.add_state();
    for (token, definition) in definitions.iter().enumerate() {
        let entry = match definitions {
            [_] => start,
            _ => builder.branch(start),
        };
        let end = builder.piece(&definition.expression, entry);
        builder.nfa.states[end].accepts = Some(token);
        builder.nfa.tokens.push(definition.token.clone());
    }
    builder.nfa.starts.push(start);
    (builder.nfa, builder.fragments)
}

#[derive(Default)]
struct Builder {
    nfa: Nfa,
    fragments: Vec<Fragment>,
}

impl Builder {
    /// A new state, which an ε-edge from `from` leads to.
    fn branch(&mut self, from: usize) -> usize {
        let state = self.nfa.add_state();
        self.nfa.add_edge(from, None, state);
        state
    }

    /// Builds the piece from `start` on, and returns its way out.
    fn piece(&mut self, expression: &Expression, start: usize) -> usize {
        let end = match expression {
            Expression::Letter(set) => {
                let end = self.nfa.add_state();
                self.nfa.add_edge(start, Some(set.clone()), end);
                end
            }
            Expression::Sequence(parts) if parts.is_empty() => self.branch(start),
            Expression::Sequence(parts) => parts.iter().fold(start, |at, it| self.piece(it, at)),
            Expression::Choice(parts) => {
                let ends = Vec::from_iter(parts.iter().map(|part| {
                    let entry = self.branch(start);
                    self.piece(part, entry)
                }));
                let end = self.nfa.add_state();
                for inner in ends {
                    self.nfa.add_edge(inner, None, end);
                }
                end
            }
            Expression::Repeat(part, repeat) => {
                let entry = self.branch(start);
                let inner = self.piece(part, entry);
                if repeat.may_loop() {
                    self.nfa.add_edge(inner, None, entry);
                }
                let end = self.branch(inner);
                if repeat.may_skip() {
                    self.nfa.add_edge(start, None, end);
                }
                end
            }
        };
        self.fragments.push(Fragment {
            expression: expression.text(),
            start,
            end,
        });
        end
    }
}
