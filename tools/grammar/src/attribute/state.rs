//! The built-in functions, and the global state that some of them work on.

use rustc_hash::FxHashMap;

use super::builtin::Builtin;
use super::expression::Operator;
use super::value::{Fault, Heap, Key, Value, truncate};
use crate::limit::Limit;

const OUTPUT: Limit = Limit::new("printing", 100_000_000, "bytes");

#[derive(Default)]
pub struct State {
    pub heap: Heap,
    /// The lines that were printed or emitted.
    pub output: Vec<String>,
    /// Each name that was entered in the symbol table, and what was entered with it.
    pub entries: Vec<(Value, Value)>,
    pub(super) globals: FxHashMap<String, Value>,
    /// Whether more words may follow on the last line of the output.
    is_line_open: bool,
    printed: usize,
    temporaries: usize,
    labels: usize,
    numbers: i64,
    /// For each name, its entries that are in scope and their depths, the innermost last.
    visible: FxHashMap<Key, Vec<(usize, Value)>>,
    /// The names entered in each open scope but the outermost.
    scopes: Vec<Vec<Key>>,
}

impl State {
    /// The number of arguments has been checked. What is called for its effect gives a value
    /// that tells what it did, which trees and traces show.
    pub(super) fn call(&mut self, builtin: Builtin, arguments: &[Value]) -> Result<Value, Fault> {
        let first = arguments.first().copied().unwrap_or(Value::Nil);
        Ok(match builtin {
            Builtin::Print => self.print(arguments)?,
            Builtin::Emit => self.emit(arguments)?,
            Builtin::Error => return Err(Fault::Raised(self.words(arguments)?)),
            Builtin::Instruction if arguments.is_empty() => Value::Code(self.heap.sequence(&[])),
            Builtin::Instruction => self.instruction(&self.words(arguments)?),
            Builtin::Label => self.instruction(&(self.words(arguments)? + ":")),
            Builtin::NewTemporary => {
                self.temporaries += 1;
                self.heap.text(&format!("t{}", self.temporaries))
            }
            Builtin::NewLabel => {
                self.labels += 1;
                self.heap.text(&format!("L{}", self.labels))
            }
            Builtin::NewNumber => {
                self.numbers += 1;
                Value::Integer(self.numbers - 1)
            }
            Builtin::Enter => self.enter(arguments)?,
            Builtin::Lookup => self
                .innermost(first)?
                .map_or(Value::Nil, |(_, entry)| entry),
            Builtin::Declared => Value::Boolean(self.innermost(first)?.is_some()),
            Builtin::DeclaredHere => Value::Boolean(
                self.innermost(first)?
                    .is_some_and(|(depth, _)| depth == self.scopes.len()),
            ),
            Builtin::OpenScope => {
                self.scopes.push(Vec::new());
                Value::Nil
            }
            Builtin::CloseScope => self.close_scope()?,
            Builtin::Node => {
                Value::Node(self.heap.node(self.heap.full_text(first)?, &arguments[1..]))
            }
            Builtin::SharedNode => Value::Node(
                self.heap
                    .shared_node(self.heap.full_text(first)?, &arguments[1..])?,
            ),
            // The textbook's `mkleaf(id, id.entry)` names the kind of token first.
            Builtin::Leaf => self.call(Builtin::Node, &arguments[arguments.len() - 1..])?,
            Builtin::SharedLeaf => {
                self.call(Builtin::SharedNode, &arguments[arguments.len() - 1..])?
            }
            Builtin::Length => self.heap.length(first)?,
            Builtin::Text => self.heap.spell(arguments)?,
            Builtin::Integer => match self.number(first)? {
                Value::Real(real) => Value::Integer(truncate(real).ok_or(Fault::Overflow)?),
                integer => integer,
            },
            Builtin::Real => self.number(first)?.number().map_or(Value::Nil, Value::Real),
            Builtin::Absolute if self.heap.compare(first, Value::Integer(0))?.is_ge() => first,
            Builtin::Absolute => self
                .heap
                .apply(Operator::Subtract, Value::Integer(0), first)?,
            Builtin::Least | Builtin::Greatest => {
                arguments.iter().try_fold(first, |best, &next| {
                    let is_greater = self.heap.compare(next, best)?.is_gt();
                    Ok::<_, Fault>(if is_greater == (builtin == Builtin::Greatest) {
                        next
                    } else {
                        best
                    })
                })?
            }
            Builtin::Power => self.heap.apply(Operator::Power, first, arguments[1])?,
        })
    }

    /// The texts of `values` with spaces between them, but for none before a comma or a colon.
    fn words(&self, values: &[Value]) -> Result<String, Limit> {
        let mut text = String::new();
        for &value in values {
            let word = self.heap.full_text(value)?;
            if !text.is_empty()
                && !text.ends_with(' ')
                && !word.starts_with([' ', ','])
                && word != ":"
            {
                text.push(' ');
            }
            text += &word;
        }
        Ok(text)
    }

    fn instruction(&mut self, text: &str) -> Value {
        let line = self.heap.text(text);
        Value::Code(self.heap.sequence(&[line]))
    }

    fn print(&mut self, arguments: &[Value]) -> Result<Value, Limit> {
        let printed = match arguments {
            [only] => *only,
            _ => self.heap.text(&self.words(arguments)?),
        };
        for text in self.heap.lines(printed)? {
            self.printed += text.len() + 1;
            OUTPUT.check(self.printed)?;
            self.output.extend(
                text.strip_suffix('\n')
                    .unwrap_or(&text)
                    .split('\n')
                    .map(str::to_owned),
            );
        }
        self.is_line_open = false;
        Ok(printed)
    }

    /// A single word goes on the current line, as postfix does. Several are an instruction.
    fn emit(&mut self, arguments: &[Value]) -> Result<Value, Limit> {
        let (open_line, is_word) = (
            self.is_line_open,
            !matches!(arguments, [Value::Code(_)] | [_, _, ..]),
        );
        let before = self.output.len();
        let printed = self.print(arguments)?;
        if is_word && open_line {
            let word = self.output.remove(before);
            self.output[before - 1].extend([" ", &word]);
        }
        self.is_line_open = is_word;
        Ok(printed)
    }

    fn enter(&mut self, arguments: &[Value]) -> Result<Value, Limit> {
        let (name, key) = (arguments[0], self.heap.key(arguments[0])?);
        let entry = match &arguments[1..] {
            [] => Value::Boolean(true),
            [only] => *only,
            several => Value::List(self.heap.sequence(several)),
        };
        if let Some(scope) = self.scopes.last_mut() {
            scope.push(key.clone());
        }
        self.visible
            .entry(key)
            .or_default()
            .push((self.scopes.len(), entry));
        self.entries.push((name, entry));
        Ok(Value::List(self.heap.sequence(arguments)))
    }

    fn innermost(&self, name: Value) -> Result<Option<(usize, Value)>, Limit> {
        Ok(self
            .visible
            .get(&self.heap.key(name)?)
            .and_then(|entries| entries.last().copied()))
    }

    fn close_scope(&mut self) -> Result<Value, Fault> {
        for key in self.scopes.pop().ok_or(Fault::NoScope)? {
            self.visible.entry(key).or_default().pop();
        }
        Ok(Value::Nil)
    }

    /// A number as it is, or the one that a string or a boolean stands for.
    fn number(&self, value: Value) -> Result<Value, Fault> {
        let number = match value {
            Value::Boolean(is_true) => Some(Value::Integer(is_true.into())),
            Value::Text(_) => Value::parse(&self.heap.full_text(value)?),
            _ => value.number().map(|_| value),
        };
        number.ok_or(Fault::Clash(vec![value]))
    }
}
