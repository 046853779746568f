//! Begins and ends the lives of locals, on every way into and out of their block.
//!
//! Most locals need no work for either. But a variable-length array must be freed, and the checks
//! follow the life of a local whose address is taken. `break`, `goto` and `return` can each
//! leave several blocks at once.

use atomc_sema::list::List;
use atomc_sema::tree::{self, Case, LabelId, LocalId, StatementId, StatementKind, ValueId};

use crate::function::Lowering;
use crate::local::Home;
use atomc_ir::emit::Emit;
use atomc_ir::{Block, Edge, Exit, Type, Value};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(crate) struct Scopes {
    /// The enclosing blocks whose locals need work when they are left, outermost first.
    open: Vec<OpenScope>,
    pub has_labels: bool,
    label_blocks: SecondaryMap<LabelId, Option<Block>>,
    /// The scopes that are open at each label.
    at_label: SecondaryMap<LabelId, Vec<Scope>>,
    addressed_labels: Vec<Case>,
    /// The `switch` that the computed `goto`s inside each scope share.
    dispatches: FxHashMap<Option<StatementId>, Block>,
}

impl Scopes {
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// How many of the open scopes are also open at a label.
    fn shared_with(&self, label: LabelId) -> usize {
        let pairs = self.open.iter().zip(&self.at_label[label]);
        pairs
            .take_while(|(open, wanted)| open.scope.block == wanted.block)
            .count()
    }
}

#[derive(Clone, Copy)]
struct Scope {
    /// `None` for the parameters.
    block: Option<StatementId>,
    locals: List<LocalId>,
}

struct OpenScope {
    scope: Scope,
    /// The block that closes this scope and those around it, and returns.
    epilogue: Option<Block>,
}

impl<'a> Lowering<'a, '_> {
    pub(crate) fn enter_function(&mut self, body: &tree::Body) {
        let parameters = Scope {
            block: None,
            locals: body.parameters,
        };
        self.push_scope(parameters);
        self.scopes.has_labels = body.label_count > 0;
        if self.scopes.has_labels {
            self.scopes.addressed_labels = self.program[body.addressed_labels].to_vec();
            let mut scopes = Vec::from_iter(self.scopes.open.iter().map(|open| open.scope));
            self.find_labels(body.block, &mut scopes);
        }
    }

    pub(crate) fn block(
        &mut self,
        id: StatementId,
        statements: List<StatementId>,
        locals: List<LocalId>,
    ) {
        let depth = self.scopes.open.len();
        self.push_scope(Scope {
            block: Some(id),
            locals,
        });
        for &statement in &self.program[statements] {
            self.statement(statement);
        }
        self.close_scopes_from(depth);
        self.scopes.open.truncate(depth);
    }

    /// Ends the lives of the locals in all but the outermost `depth` scopes.
    pub(crate) fn close_scopes_from(&mut self, depth: usize) {
        for index in (depth..self.scopes.open.len()).rev() {
            self.close(self.scopes.open[index].scope);
        }
    }

    /// The block to jump to from here, to get to a label. It closes and opens scopes on the way.
    pub(crate) fn way_to(&mut self, label: LabelId) -> Block {
        let target = self.label_block(label);
        let wanted = self.scopes.at_label[label].clone();
        let shared = self.scopes.shared_with(label);
        if shared == self.scopes.open.len() && shared == wanted.len() {
            return target;
        }
        let (here, way) = (self.builder.current_block(), self.new_block());
        self.builder.switch_to(way);
        self.close_scopes_from(shared);
        for &scope in &wanted[shared..] {
            self.open(scope);
        }
        self.builder.jump(target);
        self.builder.switch_to(here);
        way
    }

    /// The address of a label is a number, so `goto *address` is a `switch`.
    pub(crate) fn computed_goto(&mut self, id: ValueId) {
        let (address, cases) = (self.scalar(id), self.scopes.addressed_labels.clone());
        self.check_label_address(id, address, &cases);
        let shared = cases.iter().map(|case| self.scopes.shared_with(case.label));
        let depth = shared.max().unwrap_or(0);
        self.close_scopes_from(depth);
        let closed = self.scopes.open.split_off(depth);
        let dispatch = self.dispatch(&cases);
        self.scopes.open.extend(closed);
        self.builder
            .exit(Exit::Jump, [Edge::with(dispatch, [address])]);
        self.start_unreachable();
    }

    fn dispatch(&mut self, cases: &[Case]) -> Block {
        let innermost = self.scopes.open.last().and_then(|open| open.scope.block);
        if let Some(&known) = self.scopes.dispatches.get(&innermost) {
            return known;
        }
        let (here, dispatch) = (self.builder.current_block(), self.new_block());
        let address = self.builder.function.add_parameter(dispatch, Type::POINTER);
        let mut edges = vec![Edge::to(self.new_block())];
        edges.extend(cases.iter().map(|case| Edge::to(self.way_to(case.label))));
        let numbers = cases.iter().map(|case| case.value).collect();
        self.builder.switch_to(dispatch);
        self.builder.exit(Exit::Switch(address, numbers), edges);
        self.builder.switch_to(here);
        self.scopes.dispatches.insert(innermost, dispatch);
        dispatch
    }

    pub(crate) fn label_block(&mut self, label: LabelId) -> Block {
        *self.scopes.label_blocks[label].get_or_insert_with(|| self.builder.function.new_block())
    }

    /// Closes every scope, and returns.
    pub(crate) fn leave_function(&mut self, result: Option<Value>) {
        match self.scopes.depth() {
            0 => self.builder.exit(Exit::Return(result), []),
            depth => {
                let epilogue = self.epilogue(depth);
                self.builder
                    .exit(Exit::Jump, [Edge::with(epilogue, result)]);
            }
        }
    }

    /// The block that closes the outermost `depth` scopes and returns its parameter, if any. All
    /// `return`s share it.
    fn epilogue(&mut self, depth: usize) -> Block {
        let OpenScope { scope, epilogue } = self.scopes.open[depth - 1];
        if let Some(known) = epilogue {
            return known;
        }
        let outer = (depth > 1).then(|| self.epilogue(depth - 1));
        let (here, epilogue) = (self.builder.current_block(), self.new_block());
        let result = (self.result_type != Type::Void).then(|| {
            self.builder
                .function
                .add_parameter(epilogue, self.result_type)
        });
        self.builder.switch_to(epilogue);
        self.close(scope);
        match outer {
            Some(outer) => self.builder.exit(Exit::Jump, [Edge::with(outer, result)]),
            None => self.builder.exit(Exit::Return(result), []),
        }
        self.builder.switch_to(here);
        self.scopes.open[depth - 1].epilogue = Some(epilogue);
        epilogue
    }

    fn push_scope(&mut self, scope: Scope) {
        if self.objects(scope).next().is_some() {
            self.open(scope);
            self.scopes.open.push(OpenScope {
                scope,
                epilogue: None,
            });
        }
    }

    /// The locals of a scope whose lives begin and end with some work.
    fn objects(&self, scope: Scope) -> impl DoubleEndedIterator<Item = LocalId> + use<'a> {
        let (program, checked) = (self.program, self.checked);
        program[scope.locals].iter().copied().filter(move |&id| {
            let local = &program[id];
            local.is_parameter == scope.block.is_none()
                && ((checked && local.address_taken) || program.types.is_variable_length(local.ty))
        })
    }

    fn open(&mut self, scope: Scope) {
        for id in self.objects(scope) {
            match self.home(id) {
                Home::Frame(address) => self.track_birth(id, address),
                Home::Heap(pointer) | Home::Variable(pointer) => {
                    let null = self.long(0);
                    self.set(pointer, null);
                }
            }
        }
    }

    fn close(&mut self, scope: Scope) {
        for id in self.objects(scope).rev() {
            match self.home(id) {
                Home::Heap(pointer) => self.release_array(pointer),
                _ => self.track_death(id),
            }
        }
    }

    /// Notes the scopes around each label, since a jump may come before its label.
    fn find_labels(&mut self, id: StatementId, scopes: &mut Vec<Scope>) {
        let program = self.program;
        for inner in program.inner_statements(id) {
            self.find_labels(inner, scopes);
        }
        match program[id].kind {
            StatementKind::Label(label) => self.scopes.at_label[label] = scopes.clone(),
            StatementKind::Block { statements, locals } => {
                let (scope, depth) = (
                    Scope {
                        block: Some(id),
                        locals,
                    },
                    scopes.len(),
                );
                scopes.extend(self.objects(scope).next().map(|_| scope));
                for &statement in &program[statements] {
                    self.find_labels(statement, scopes);
                }
                scopes.truncate(depth);
            }
            StatementKind::If { arms, otherwise } => {
                for body in program[arms].iter().map(|arm| arm.body).chain(otherwise) {
                    self.find_labels(body, scopes);
                }
            }
            StatementKind::Loop { body, .. } | StatementKind::Switch { body, .. } => {
                self.find_labels(body, scopes);
            }
            _ => {}
        }
    }
}
