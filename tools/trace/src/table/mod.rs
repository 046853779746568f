//! The desk-check table: a row for each step, with the variables that it changed and its output.

mod wording;

use std::collections::VecDeque;

use atomc_diagnostics::{c_literal, counted, escape};
use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthStr;

use crate::Trace;
use crate::format::{Change, Object, Role};
use wording::Wording;

/// Calls that are deeper than this are not indented further, but say how deep they are.
const DEEPEST_INDENT: usize = 16;
/// A longer entry does not push the output of the other rows to the right.
const WIDEST_COLUMN: usize = 60;
/// Of one step's input or output, in characters.
const LONGEST_TEXT: usize = 200;

/// Which rows a table has. With no names, it has all.
#[derive(Clone, Debug, Default)]
pub struct Narrowing {
    pub functions: Vec<String>,
    pub variables: Vec<String>,
    /// A longer table keeps half as many rows of its start, and half as many of its end.
    pub most_rows: usize,
}

struct Table<'a> {
    trace: &'a Trace,
    narrowing: &'a Narrowing,
    wording: Wording<'a>,
    /// For each call: how many of its callers are shown.
    depths: Vec<usize>,
    /// The step and the index of each heap block that was freed, in order.
    frees: Vec<(u32, u32)>,
}

enum Row {
    /// The line, the variables and the output.
    Cells([String; 3]),
    Remark(String),
}

impl Trace {
    /// The names of the functions that ran, and of the variables that they had.
    pub fn names(&self) -> (Vec<&str>, Vec<&str>) {
        let is_variable = |role| matches!(role, Role::Global | Role::Parameter | Role::Local);
        let variables = self.declarations.iter().filter(|it| is_variable(it.role));
        (
            self.functions.iter().map(String::as_str).collect(),
            variables.map(|it| &*it.name).collect(),
        )
    }

    pub fn to_table(&self, narrowing: &Narrowing) -> String {
        let rows = Table::new(self, narrowing).rows();
        let width = |column: usize| {
            let widths = rows.iter().filter_map(|row| match row {
                Row::Cells(cells) => Some(cells[column].width()),
                Row::Remark(_) => None,
            });
            widths.filter(|&it| it <= WIDEST_COLUMN).max().unwrap_or(0)
        };
        let (first, second) = (width(0), width(1));
        let lines = rows.iter().map(|row| match row {
            Row::Remark(remark) => format!("{:first$}  ... {remark} ...", ""),
            Row::Cells([line, variables, output]) => {
                let padding = second.saturating_sub(variables.width());
                format!("{line:>first$}  {variables}{:padding$}  {output}", "")
            }
        });
        lines
            .map(|line| line.trim_end().to_owned() + "\n")
            .collect()
    }
}

impl<'a> Table<'a> {
    fn new(trace: &'a Trace, narrowing: &'a Narrowing) -> Table<'a> {
        let wording = Wording::new(trace);
        let blocks = (0..)
            .zip(&trace.objects)
            .filter(|(_, it)| wording.role(it) == Role::Heap);
        let mut frees = Vec::from_iter(blocks.filter_map(|(index, it)| Some((it.died?, index))));
        frees.sort_unstable();
        let mut table = Table {
            trace,
            narrowing,
            wording,
            depths: Vec::new(),
            frees,
        };
        for call in &trace.calls {
            let depth = |parent| {
                let levels = (call.depth - trace.calls[parent as usize].depth) as usize;
                table.depths[parent as usize] + levels * usize::from(table.shows_call(parent))
            };
            table.depths.push(call.parent.map_or(0, depth));
        }
        table
    }

    fn rows(&self) -> Vec<Row> {
        let (count, half) = (
            self.trace.steps.len() as u32,
            self.narrowing.most_rows.div_ceil(2),
        );
        let mut rows = vec![Row::Cells(
            ["line", "variables", "output"].map(str::to_owned),
        )];
        let globals = self.assignments(0, None, |role| role == Role::Global);
        if !globals.is_empty() && self.narrowing.functions.is_empty() {
            rows.push(Row::Cells([
                String::new(),
                globals.join(", "),
                String::new(),
            ]));
        }
        // The rows between the start and the end are never worded.
        let (mut steps, mut last) = (0..count, VecDeque::new());
        let first = Vec::from_iter(
            steps
                .by_ref()
                .filter_map(|it| Some((it, self.row(it)?)))
                .take(half),
        );
        for row in steps
            .by_ref()
            .rev()
            .filter_map(|it| Some((it, self.row(it)?)))
            .take(half)
        {
            last.push_front(row);
        }
        let gap = self.trace.gap;
        let true_number =
            |step: u32| step + gap.filter(|it| it.before <= step).map_or(0, |it| it.steps);
        let mut previous = 0;
        for (step, cells) in first.into_iter().chain(last) {
            let spans_gap = gap.is_some_and(|it| previous < it.before && it.before <= step);
            if spans_gap || (!steps.is_empty() && step == steps.end) {
                let left_out = true_number(step) - true_number(previous) - 1;
                rows.push(Row::Remark(format!(
                    "{} left out",
                    counted(left_out as usize, "step")
                )));
            }
            rows.push(Row::Cells(cells));
            previous = step;
        }
        if let Some(gap) = gap.filter(|it| previous < it.before) {
            rows.push(Row::Remark(format!(
                "{} left out",
                counted(gap.steps as usize, "step")
            )));
        }
        rows
    }

    fn row(&self, number: u32) -> Option<[String; 3]> {
        let (trace, step) = (self.trace, self.trace.steps[number as usize]);
        let call = trace.calls[step.call as usize];
        let (is_entry, is_return) = (call.start == number, call.end == Some(number));
        if !self.shows_call(step.call) {
            return None;
        }
        let mut items = Vec::new();
        if is_entry {
            let arguments =
                self.assignments(number, Some(step.call), |role| role == Role::Parameter);
            if self.narrowing.variables.is_empty() || !arguments.is_empty() {
                items.push(format!(
                    "{}({})",
                    escape(&trace.functions[call.function as usize]),
                    arguments.join(", ")
                ));
            }
        } else if is_return && self.narrowing.variables.is_empty() {
            let result = self.assignments(number, Some(step.call), |role| role == Role::Result);
            items.push(
                result
                    .first()
                    .map_or("returns".to_owned(), |it| format!("returns {it}")),
            );
        }
        // The step before the gap seems to do all that the gap did.
        if trace.gap.is_none_or(|gap| gap.before != number + 1) {
            items.extend(self.effects(number + 1, step.call));
        }
        let output = self
            .text(number + 1, |stream| stream != 0)
            .unwrap_or_default();
        // The rows of the call or the return speak for such a line.
        let only_returns =
            call.end == Some(number + 1) && trace.steps.get(number as usize + 1) == Some(&step);
        let is_needless = output.is_empty() && (only_returns || self.resumes(number));
        if items.is_empty() && (is_needless || !self.narrowing.variables.is_empty()) {
            return None;
        }
        let depth = self.depths[step.call as usize];
        let mut variables = "  ".repeat(depth.min(DEEPEST_INDENT) + usize::from(!is_entry));
        if depth > DEEPEST_INDENT {
            variables += &format!("(depth {depth}) ");
        }
        let line = match step.file {
            0 => step.line.to_string(),
            file => format!("{}:{}", escape(&trace.files[file as usize].name), step.line),
        };
        Some([line, variables + &items.join(", "), output])
    }

    /// Whether a step is the rest of a line that has made a call.
    fn resumes(&self, number: u32) -> bool {
        let step = |number: u32| self.trace.steps[number as usize];
        let callee = self.trace.calls[step(number.saturating_sub(1)).call as usize];
        callee.end.is_some_and(|end| end + 1 == number)
            && step(callee.start.saturating_sub(1)) == step(number)
    }

    /// What a line of `call` has done, which is first seen at `step`.
    fn effects(&self, step: u32, call: u32) -> Vec<String> {
        let mut items = Vec::new();
        let has_all = self.narrowing.variables.is_empty();
        if has_all {
            items.extend(
                self.text(step, |stream| stream == 0)
                    .map(|it| format!("reads {it}")),
            );
            let objects = &self.trace.objects;
            let first = objects.partition_point(|it| it.born < step);
            let born = (first as u32..)
                .zip(&objects[first..])
                .take_while(|(_, it)| it.born == step);
            let blocks = born.filter(|(_, it)| self.wording.role(it) == Role::Heap);
            items.extend(blocks.map(|(index, _)| self.wording.new_block(index)));
        }
        let is_assigned = |object: &Object| match self.wording.role(object) {
            Role::Parameter => object.born != step,
            role => role != Role::Result && role != Role::Given,
        };
        items.extend(self.changed(step, Some(call), is_assigned));
        let frees = at_step(&self.frees, step, |it| it.0)
            .iter()
            .filter(|_| has_all);
        items.extend(frees.map(|&(_, index)| format!("frees {}", self.wording.name(index))));
        items
    }

    /// The first values of the objects that begin at `step`.
    fn assignments(
        &self,
        step: u32,
        call: Option<u32>,
        wants: impl Fn(Role) -> bool,
    ) -> Vec<String> {
        self.changed(step, call, |it| {
            it.born == step && it.call == call && wants(self.wording.role(it))
        })
    }

    fn changed(
        &self,
        step: u32,
        call: Option<u32>,
        wants: impl Fn(&Object) -> bool,
    ) -> Vec<String> {
        // The parts of an array or a struct are worded together, and each write to a number alone.
        let (mut groups, mut group_of) = (Vec::<Vec<&Change>>::new(), FxHashMap::default());
        for change in at_step(&self.trace.changes, step, |it| it.step) {
            let object = &self.trace.objects[change.object as usize];
            let declaration = &self.trace.declarations[object.declaration as usize];
            if wants(object) && allows(&self.narrowing.variables, &declaration.name) {
                let index = match self.trace.types[declaration.ty as usize].cells {
                    1 => groups.len(),
                    _ => *group_of.entry(change.object).or_insert(groups.len()),
                };
                groups.resize(groups.len().max(index + 1), Vec::new());
                groups[index].push(change);
            }
        }
        let words = |group: &Vec<&Change>| self.wording.changes(group[0].object, group, call);
        let mut words = Vec::from_iter(groups.iter().flat_map(words));
        words.dedup();
        words
    }

    fn text(&self, step: u32, wants: impl Fn(u8) -> bool) -> Option<String> {
        let chunks = at_step(&self.trace.console, step, |it| it.step).iter();
        let mut characters = chunks
            .filter(|it| wants(it.stream))
            .flat_map(|it| it.text.chars());
        let text = String::from_iter(characters.by_ref().take(LONGEST_TEXT));
        let more = if characters.next().is_some() {
            "..."
        } else {
            ""
        };
        (!text.is_empty()).then(|| c_literal(text, '"') + more)
    }

    fn shows_call(&self, call: u32) -> bool {
        let function = self.trace.calls[call as usize].function;
        allows(
            &self.narrowing.functions,
            &self.trace.functions[function as usize],
        )
    }
}

fn allows(names: &[String], name: &str) -> bool {
    names.is_empty() || names.iter().any(|it| it == name)
}

/// Of rows that are in the order of their steps.
fn at_step<T>(rows: &[T], step: u32, step_of: impl Fn(&T) -> u32) -> &[T] {
    let rows = &rows[rows.partition_point(|it| step_of(it) < step)..];
    &rows[..rows.partition_point(|it| step_of(it) == step)]
}
