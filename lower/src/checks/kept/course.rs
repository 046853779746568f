//! What a loop does with its variables. A wrong guess here costs a little speed or a note in a
//! report, and nothing else.

use atomc_diagnostics::Span;
use atomc_ir::Effects;
use atomc_sema::Program;
use atomc_sema::tree::{
    BinaryOperator, PlaceId, PlaceKind, StatementId, StatementKind, ValueId, ValueKind,
};

use crate::{Unit, library};

/// To count this far takes long enough for Ctrl-C.
const FAR: u64 = 1_000_000_000;
/// A longer loop is not looked at closely, so that the time stays linear.
const MOST_VALUES: usize = 64;

pub(crate) struct Course<'a> {
    program: &'a Program,
    condition: Option<ValueId>,
    tests_first: bool,
    /// Where a round starts.
    pub first: Span,
    pub has_loop: bool,
    pub calls_streams: bool,
    has_label: bool,
    /// The assignments to variables, and the uses of `&`.
    writes: Vec<(PlaceId, ValueId)>,
    /// The statements that the body is made of.
    outermost: Vec<StatementId>,
    /// The expressions that every round computes.
    always: Vec<ValueId>,
}

/// An assignment `place = place operator amount`, however it is written.
#[derive(Clone, Copy)]
struct Step {
    place: PlaceId,
    operator: BinaryOperator,
    amount: ValueId,
}

impl<'a> Course<'a> {
    pub fn of(unit: &Unit<'a>, id: StatementId) -> Course<'a> {
        let program = unit.program;
        let StatementKind::Loop {
            condition,
            step,
            body,
            tests_first,
        } = program[id].kind
        else {
            unreachable!("a loop")
        };
        let statements = program.statements_within(id);
        let has = |test: fn(StatementKind) -> bool| {
            statements[1..].iter().any(|&it| test(program[it].kind))
        };
        let first = condition.filter(|_| tests_first);
        let mut course = Course {
            program,
            condition,
            tests_first,
            first: first.map_or(program[body].span, |it| program[it].span),
            has_loop: has(|it| matches!(it, StatementKind::Loop { .. })),
            has_label: has(|it| matches!(it, StatementKind::Label(_))),
            calls_streams: false,
            writes: Vec::new(),
            outermost: match program[body].kind {
                StatementKind::Block { statements, .. } => program[statements].to_vec(),
                _ => vec![body],
            },
            always: step.into_iter().chain(condition).collect(),
        };
        if !has(|it| matches!(it, StatementKind::Continue)) {
            let evaluated = |&it: &StatementId| match program[it].kind {
                StatementKind::Evaluate(value) => Some(value),
                _ => None,
            };
            course
                .always
                .extend(course.outermost.iter().filter_map(evaluated));
        }
        for value in program.values_of_all(statements) {
            let place = match program[value].kind {
                ValueKind::Assign(place, _) | ValueKind::Address(place) => place,
                ValueKind::Update(update) => program[update].place,
                ValueKind::Function(function) if !course.calls_streams => {
                    let effects = unit.import_name(function).and_then(library::effects);
                    course.calls_streams = effects == Some(Effects::UsesStreams)
                        || program[function].builtin.is_some();
                    continue;
                }
                _ => continue,
            };
            if program.is_same_variable(place, place) {
                course.writes.push((place, value));
            }
        }
        course
    }

    /// The variables that the condition reads or steps, from left to right.
    pub fn tested(&self) -> Vec<PlaceId> {
        self.in_order(self.condition.iter().flat_map(|&it| self.variables(it)))
    }

    /// The variables that a round computes from their own last values. A `switch` in a loop is
    /// likely to be an interpreter's, which has no time to spare.
    pub fn stepped(&self) -> Vec<PlaceId> {
        let steps = self.writes.iter().filter_map(|&(_, it)| self.step(it));
        self.in_order(steps.filter(|_| !self.has_label).map(|it| it.place))
    }

    /// The variables that an `if` directly in the body tests, as for a `break`.
    pub fn watched(&self) -> Vec<PlaceId> {
        let conditions = self
            .outermost
            .iter()
            .flat_map(|&it| match self.program[it].kind {
                StatementKind::If { arms, .. } if !self.has_label => &self.program[arms],
                _ => &[],
            });
        self.in_order(conditions.flat_map(|arm| self.variables(arm.condition)))
    }

    /// Whether a tested variable must have a value before the first round.
    pub fn needs_at_start(&self, place: PlaceId) -> bool {
        let is_set_by = |value: ValueId| match self.program[value].kind {
            ValueKind::Assign(it, _) | ValueKind::Address(it) => {
                self.program.is_same_variable(it, place)
            }
            _ => false,
        };
        self.tests_first
            && !self
                .condition
                .iter()
                .any(|&it| self.parts(it).any(is_set_by))
    }

    /// Whether every round moves some variable towards the end of the loop.
    pub fn counts(&self) -> bool {
        let Some(condition) = self.condition else {
            return false;
        };
        let tests = self.program.operands_of(BinaryOperator::And, condition);
        let values = self.program.values_within(self.always.clone());
        let mut steps = values.filter_map(|it| self.step(it)).take(MOST_VALUES);
        steps.any(|step| {
            let ty = self.program[step.place].ty;
            let types = &self.program.types;
            let can_count = !types.is_floating(ty) && types.size(ty) >= Some(4);
            let mut tests = tests.iter().take(MOST_VALUES);
            can_count && tests.any(|&it| self.ends(it, step)) && self.write_count(step.place) == 1
        })
    }

    fn ends(&self, test: ValueId, step: Step) -> bool {
        use BinaryOperator::*;
        let program = self.program;
        let is_counter = |place| program.is_same_variable(place, step.place);
        let has_counter = |value| self.variables(value).any(is_counter);
        if !has_counter(test) {
            return false;
        }
        // The walk through an array ends at its bounds, if not before.
        let walks = |value: ValueId| {
            matches!(program[value].kind, ValueKind::Load(place)
                if !program.is_same_variable(place, place) && has_counter(value))
        };
        if self.parts(test).any(walks) {
            return true;
        }
        let constant = |value| match program[self.plain(value)].kind {
            ValueKind::Integer(number) => Some(number),
            _ => None,
        };
        let amount = constant(step.amount);
        let (goes_up, shrinks) = match (step.operator, amount) {
            (_, Some(0)) => return false,
            (Add | PointerAdd, _) => (amount.is_none_or(|it| it > 0), false),
            (Subtract | PointerSubtract, _) => (amount.is_some_and(|it| it < 0), false),
            (Divide | ShiftRight, _) => (false, true),
            _ => return false,
        };
        let hits_all = shrinks || matches!(amount, Some(1 | -1));
        let (operator, left, right) = match program[self.plain(test)].kind {
            ValueKind::Binary(operator, left, right) if operator.is_comparison() => {
                (operator, left, right)
            }
            _ => return hits_all,
        };
        let is_left = has_counter(left);
        let bound = if is_left { right } else { left };
        let is_far = constant(bound).is_some_and(|it| it.unsigned_abs() >= FAR);
        if is_far || self.variables(bound).any(|it| self.write_count(it) > 0) {
            return false;
        }
        let stays_natural = shrinks || !program.types.is_signed(program[left].ty);
        match operator {
            NotEqual => hits_all,
            LessEqual | GreaterEqual if stays_natural && constant(bound) == Some(0) => false,
            Less | LessEqual => goes_up == is_left,
            Greater | GreaterEqual => goes_up != is_left,
            _ => true,
        }
    }

    fn step(&self, value: ValueId) -> Option<Step> {
        let program = self.program;
        let (place, operator, amount) = match program[value].kind {
            ValueKind::Update(id) => (program[id].place, program[id].operator, program[id].operand),
            ValueKind::Assign(place, result) => match program[self.plain(result)].kind {
                ValueKind::Binary(operator, old, amount)
                    if matches!(program[self.plain(old)].kind, ValueKind::Load(it)
                        if program.is_same_variable(it, place)) =>
                {
                    (place, operator, amount)
                }
                _ => return None,
            },
            _ => return None,
        };
        program.is_same_variable(place, place).then_some(Step {
            place,
            operator,
            amount,
        })
    }

    fn write_count(&self, place: PlaceId) -> usize {
        let is_same = |it: &&(PlaceId, _)| self.program.is_same_variable(it.0, place);
        self.writes.iter().filter(is_same).count()
    }

    fn variables(&self, value: ValueId) -> impl Iterator<Item = PlaceId> {
        let program = self.program;
        let places = self.parts(value).filter_map(|it| match program[it].kind {
            ValueKind::Load(place) => Some(place),
            ValueKind::Update(update) => Some(program[update].place),
            _ => None,
        });
        places.filter(|&it| matches!(program[it].kind, PlaceKind::Local(_) | PlaceKind::Global(_)))
    }

    fn parts(&self, value: ValueId) -> impl Iterator<Item = ValueId> {
        self.program.values_within(vec![value]).take(MOST_VALUES)
    }

    fn plain(&self, mut value: ValueId) -> ValueId {
        while let ValueKind::Convert(_, operand) = self.program[value].kind {
            value = operand;
        }
        value
    }

    /// Each variable once, in the order of the source.
    fn in_order(&self, places: impl Iterator<Item = PlaceId>) -> Vec<PlaceId> {
        let mut all = Vec::from_iter(places);
        all.sort_unstable();
        let mut unique = Vec::new();
        for place in all.into_iter().take(MOST_VALUES) {
            if !(unique.iter()).any(|&it| self.program.is_same_variable(it, place)) {
                unique.push(place);
            }
        }
        unique
    }
}
