//! Runs one equation at a time. The methods decide in which order, and where values are kept.

use atomc_diagnostics::Span;
use smallvec::SmallVec;

use super::builtin::Lexical;
use super::evaluate::{Computed, Evaluation};
use super::expression::{Expression, Head, Operator};
use super::value::{Fault, Value};
use super::walk::holder;
use super::{AttributeId, Definition, Equation, Kind, Place, errors};
use crate::bnf::RuleId;
use crate::errors::Fallible;
use crate::input::Input;
use crate::tree::{NodeId, Tree};

/// After this many failed predicates the evaluation stops.
const MOST_FAILURES: usize = 100;

/// The values that one entry of a stack holds.
pub(super) type Values<Key = Place> = SmallVec<[(Key, Value); 2]>;

pub(super) fn find<Key: PartialEq>(values: &[(Key, Value)], key: Key) -> Value {
    values
        .iter()
        .find(|(known, _)| *known == key)
        .expect("the schedule has seen to it")
        .1
}

/// The tree tells where a value belongs, for the record. No value is ever read from it.
pub(super) struct Machine<'a> {
    pub definition: &'a Definition,
    pub input: &'a Input<'a>,
    pub tree: &'a Tree,
    pub evaluation: &'a mut Evaluation,
}

/// What an expression is evaluated in.
struct Context<'a> {
    node: NodeId,
    read: &'a dyn Fn(Place) -> Value,
}

impl<'a> Machine<'a> {
    /// Runs an equation of the rule at `node`.
    pub fn run(
        &mut self,
        node: NodeId,
        equation: &Equation,
        read: &dyn Fn(Place) -> Value,
    ) -> Fallible<Value> {
        let value = self.value(&equation.value, &Context { node, read })?;
        let (node, attribute) = (
            holder(self.tree, node, equation.target),
            equation.target.attribute,
        );
        self.evaluation.order.push(Computed {
            node,
            attribute,
            value,
        });
        Ok(value)
    }

    /// The value that the scanner gives to an attribute of a token.
    pub fn scan(&mut self, node: NodeId, attribute: AttributeId) -> Value {
        let text = self.input.lexeme(self.tree.nodes[node].tokens.start);
        let is_value = matches!(
            Lexical::named(&self.definition.attributes[attribute].name),
            Some(Lexical::Value) | None
        );
        let value = Value::parse(text)
            .filter(|_| is_value)
            .unwrap_or_else(|| self.evaluation.state.heap.text(text));
        self.evaluation.order.push(Computed {
            node,
            attribute,
            value,
        });
        value
    }

    /// All that `rule` wants from the token at `position`.
    pub fn scan_all(&mut self, node: NodeId, rule: RuleId, position: usize) -> Values {
        let wanted = self.definition.wanted_of_token(rule, position).into_iter();
        wanted
            .map(|attribute| (Place::new(position, attribute), self.scan(node, attribute)))
            .collect()
    }

    /// `describe` gives the stack and the action, and is only called for a trace.
    pub fn record(&mut self, position: usize, describe: impl FnOnce(&Machine) -> (String, String)) {
        let step = self.evaluation.trace.has_room().then(|| describe(self));
        self.evaluation
            .trace
            .record(position, || step.unwrap_or_default());
    }

    /// The name of the symbol at `node`.
    pub fn name(&self, node: NodeId) -> &'a str {
        self.definition.grammar.name(self.tree.nodes[node].symbol)
    }

    /// The place in the input of the tokens below `node`.
    pub fn phrase(&self, node: NodeId) -> Span {
        self.input.span(self.tree.nodes[node].tokens.clone())
    }

    pub fn brief(&self, value: Value) -> String {
        self.evaluation.state.heap.brief_text(value)
    }

    /// Such as `R1.i = 17`, or `print: 17`.
    pub fn result_text(&self, rule: RuleId, place: Place, value: Value) -> String {
        let is_effect = self.definition.kind(place) == Kind::Effect;
        self.evaluation
            .assignment_text(self.definition.place_text(rule, place), is_effect, value)
    }

    /// Such as `R(i=5)`, or `R` if there is nothing to show.
    pub fn entry_text(&self, name: &str, values: &[(Place, Value)]) -> String {
        let shown = values.iter().map(|&(place, value)| {
            format!(
                "{}={}",
                self.definition.attributes[place.attribute].name,
                self.brief(value)
            )
        });
        if values.is_empty() {
            name.to_owned()
        } else {
            format!("{name}({})", Vec::from_iter(shown).join(","))
        }
    }

    fn value(&mut self, expression: &Expression, context: &Context) -> Fallible<Value> {
        let operands = &expression.operands;
        match expression.head {
            Head::Read(place) => return Ok((context.read)(place)),
            Head::Require => return self.require(expression, context),
            Head::If => {
                let branch = if self.condition(&operands[0], context)? {
                    1
                } else {
                    2
                };
                return self.value(&operands[branch], context);
            }
            _ => {}
        }
        let mut values = SmallVec::<[Value; 4]>::new();
        for operand in operands {
            values.push(self.value(operand, context)?);
            // `n != 0 and 1 / n > 2` must not divide by zero.
            if let (Head::Binary(operator), [Value::Boolean(left)]) =
                (&expression.head, &values[..])
                && matches!(
                    (operator, left),
                    (Operator::And, false) | (Operator::Or | Operator::Join, true)
                )
            {
                return Ok(values[0]);
            }
        }
        self.apply(&expression.head, &values).map_err(|fault| {
            errors::fault(
                &self.evaluation.state.heap,
                fault,
                expression,
                self.phrase(context.node),
            )
            .into()
        })
    }

    fn apply(&mut self, head: &Head, values: &[Value]) -> Result<Value, Fault> {
        let state = &mut self.evaluation.state;
        Ok(match (head, values) {
            (Head::Nil, _) => Value::Nil,
            (Head::Boolean(value), _) => Value::Boolean(*value),
            (Head::Integer(value), _) => Value::Integer(*value),
            (Head::Real(value), _) => Value::Real(*value),
            (Head::Text(text), _) => state.heap.text(text),
            (Head::Load(name), _) => *state.globals.get(name).ok_or(Fault::Unset)?,
            (Head::Store(name), &[value]) => {
                state.globals.insert(name.clone(), value);
                value
            }
            (Head::Not, &[Value::Boolean(value)]) => Value::Boolean(!value),
            (Head::Negate, &[value @ (Value::Integer(_) | Value::Real(_))]) => {
                state
                    .heap
                    .apply(Operator::Subtract, Value::Integer(0), value)?
            }
            (Head::Binary(operator), &[left, right]) => state.heap.apply(*operator, left, right)?,
            (Head::Index, &[whole, index]) => state.heap.index(whole, index)?,
            (Head::List, _) => Value::List(state.heap.sequence(values)),
            (Head::Set, _) => Value::Set(
                state
                    .heap
                    .table(values.iter().map(|&key| (key, Value::Nil)))?,
            ),
            (Head::Map, _) => Value::Map(
                state
                    .heap
                    .table(values.chunks(2).map(|pair| (pair[0], pair[1])))?,
            ),
            (Head::Call(builtin, _), _) => state.call(*builtin, values)?,
            (Head::Term(name), _) => Value::Node(state.heap.node(name.clone(), values)),
            _ => return Err(Fault::Clash(values.to_vec())),
        })
    }

    fn condition(&mut self, condition: &Expression, context: &Context) -> Fallible<bool> {
        match self.value(condition, context)? {
            Value::Boolean(holds) => Ok(holds),
            other => Err(errors::not_a_condition(
                &self.evaluation.state.heap,
                other,
                condition.span,
                self.phrase(context.node),
            )
            .into()),
        }
    }

    /// A predicate that fails is reported, and the evaluation goes on to find the others.
    fn require(&mut self, predicate: &Expression, context: &Context) -> Fallible<Value> {
        let condition = &predicate.operands[0];
        if self.condition(condition, context)? {
            return Ok(Value::Boolean(true));
        }
        let message = predicate
            .operands
            .get(1)
            .map(|message| self.value(message, context))
            .transpose()?;
        let heap = &self.evaluation.state.heap;
        let message = message.map(|value| {
            heap.full_text(value)
                .unwrap_or_else(|_| heap.brief_text(value))
        });
        let error = errors::failed_predicate(
            message.as_deref(),
            self.phrase(context.node),
            condition.span,
        );
        if self.evaluation.errors.len() + 1 >= MOST_FAILURES {
            return Err(errors::too_many_failures(error, MOST_FAILURES).into());
        }
        self.evaluation.errors.push(error);
        Ok(Value::Boolean(false))
    }
}
