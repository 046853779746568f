//! Whether a function can reach its closing brace, and so return no value.
//!
//! That is a fault only if the caller uses the result, which the callee cannot know. So such a
//! function leaves word in a global of how it returned, and callers that use its result look
//! there. All other functions, which are nearly all, pay nothing.

use atomc_sema::Program;
use atomc_sema::tree::{self, StatementId, StatementKind, ValueId, ValueKind};

use crate::Unit;

/// Holds the address of the function, if it last returned without a value.
pub(crate) const NO_RESULT: &str = "__atomc_no_result";

impl Unit<'_> {
    /// False for a function with no result or no body here.
    pub(crate) fn can_fall_off(&mut self, id: tree::FunctionId) -> bool {
        if let Some(known) = self.can_fall_off[id] {
            return known;
        }
        let program = self.program;
        let function = &program[id];
        let signature = program.types.signature(function.ty);
        let has_result = signature.is_some_and(|signature| !signature.result.is_void());
        let body = function
            .body
            .as_ref()
            .filter(|_| has_result && !self.is_main(function));
        let answer = body.is_some_and(|body| {
            let mut flow = Flow::new(program);
            flow.passes(body.block, true) || flow.returns_nothing
        });
        self.can_fall_off[id] = Some(answer);
        answer
    }

    /// Whether a call through a pointer might end up in one of this unit's such functions.
    pub(crate) fn any_can_fall_off(&mut self) -> bool {
        if self.any_can_fall_off.is_none() {
            let mut functions = self.program.functions.keys();
            self.any_can_fall_off = Some(functions.any(|id| self.can_fall_off(id)));
        }
        self.any_can_fall_off == Some(true)
    }
}

struct Flow<'a> {
    program: &'a Program,
    /// Whether the innermost loop or `switch` has a `break` that can be reached.
    breaks: bool,
    continues: bool,
    /// Whether there is a bare `return`, which one edition of AtomC allows in any function.
    returns_nothing: bool,
}

impl Flow<'_> {
    fn new(program: &Program) -> Flow<'_> {
        Flow {
            program,
            breaks: false,
            continues: false,
            returns_nothing: false,
        }
    }

    /// Whether control can get to the end of a statement, given whether it gets to its start.
    fn passes(&mut self, id: StatementId, reached: bool) -> bool {
        let program = self.program;
        match program[id].kind {
            StatementKind::Evaluate(value) => reached && !self.never_returns(value),
            StatementKind::Declare { .. } => reached,
            StatementKind::Block { statements, .. } => program[statements]
                .iter()
                .fold(reached, |reached, &next| self.passes(next, reached)),
            StatementKind::If { arms, otherwise } => {
                let last = otherwise.map_or(reached, |last| self.passes(last, reached));
                let arms = program[arms].iter();
                arms.fold(last, |any, arm| self.passes(arm.body, reached) | any)
            }
            StatementKind::Loop {
                condition,
                body,
                tests_first,
                ..
            } => {
                let mut inner = Flow::new(program);
                let repeats = inner.passes(body, reached) | inner.continues;
                self.returns_nothing |= inner.returns_nothing;
                let can_end = condition.is_some_and(|condition| {
                    !matches!(program[condition].kind, ValueKind::Integer(number) if number != 0)
                });
                inner.breaks || (can_end && (repeats || (reached && tests_first)))
            }
            StatementKind::Switch { default, body, .. } => {
                let mut inner = Flow::new(program);
                let passes = inner.passes(body, false);
                self.continues |= inner.continues;
                self.returns_nothing |= inner.returns_nothing;
                passes || inner.breaks || (reached && default.is_none())
            }
            StatementKind::Label(_) => true,
            StatementKind::Break => {
                self.breaks |= reached;
                false
            }
            StatementKind::Continue => {
                self.continues |= reached;
                false
            }
            StatementKind::Return(value) => {
                self.returns_nothing |= value.is_none();
                false
            }
            StatementKind::Goto(_) => false,
        }
    }

    fn never_returns(&self, value: ValueId) -> bool {
        let program = self.program;
        let ValueKind::Call { callee, .. } = program[value].kind else {
            return false;
        };
        matches!(program[callee].kind, ValueKind::Function(id) if program[id].is_noreturn)
    }
}
