//! The run-time checks. `docs/checks.md` gives their design.
//!
//! No rule here may depend on what else the unit contains, so that splitting a program into files
//! changes nothing that the checks say.
//!
//! | Module | Its job |
//! |---|---|
//! | `arithmetic` | Division, shifts and overflow |
//! | `bounds`, `tag`, `part` | Keep each access inside its object, field or row |
//! | `unset` | Follows unset bits through an expression, up to their use |
//! | `shadow`, `local`, `call` | Keep those bits for memory, for plain locals, and across calls |
//! | `details`, `kept` | Give reports more to show |
//! | `foreign` | Converts the pointers that go to libraries and come from them |

mod arithmetic;
mod bounds;
mod call;
mod details;
mod foreign;
mod kept;
mod local;
mod part;
mod shadow;
mod tag;
mod unset;

use atomc_diagnostics::Span;
use atomc_ir::emit::Emit;
use atomc_ir::site::{Notation, ShownVariable, Site, SiteId, SiteKind};
use atomc_ir::{Block, GlobalId, Op, Type, UnaryOp, Value};
use atomc_sema::types::TypeId;
use atomc_sema::{Program, tree};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::function::Lowering;
use crate::{LowerOptions, Unit};

/// What the checks of all the functions share.
#[derive(Default)]
pub(crate) struct UnitChecks {
    /// The record of each global that a tagged pointer points to.
    pub records: SecondaryMap<GlobalId, Option<GlobalId>>,
    foreign: foreign::Foreign,
    locals: SecondaryMap<tree::LocalId, local::State>,
    /// The functions that have been lowered, and that never return unset bits.
    has_set_result: SecondaryMap<tree::FunctionId, bool>,
    /// The functions that each one names, in ascending order, once that has been asked.
    callees: SecondaryMap<tree::FunctionId, Option<SmallVec<[tree::FunctionId; 4]>>>,
    has_early_use: Option<bool>,
}

/// What the checks of one function keep while it is lowered.
#[derive(Default)]
pub(crate) struct Checks {
    /// The variables that the current expression has read so far.
    shown: Vec<Shown>,
    /// How many there were in earlier expressions.
    forgotten: usize,
    /// The nodes whose value may have unset bits.
    unset: FxHashMap<tree::ValueId, unset::Unset>,
    /// The same for the parameters, until they are stored.
    unset_parameters: Vec<(tree::LocalId, unset::Unset)>,
    /// The last block of each arm of the `?:` being lowered.
    arm_ends: Vec<Block>,
    known: local::Knowledge,
    kept: kept::Kept,
    is_in_assertion: bool,
    is_main: bool,
    is_callback: bool,
    /// Whether it is `main` or a constructor.
    may_run_first: bool,
    may_lack_result: bool,
    result: Option<TypeId>,
    /// The closing brace.
    end: Span,
    may_return_unset: bool,
}

impl UnitChecks {
    pub fn new(program: &Program, options: LowerOptions) -> UnitChecks {
        let mut checks = UnitChecks::default();
        if options.checked {
            checks.find_targets_of_copies(program);
        }
        checks
    }
}

impl Checks {
    pub fn new(unit: &Unit, id: tree::FunctionId) -> Checks {
        Checks {
            is_main: unit.is_main(&unit.program[id]),
            is_callback: unit.is_callback(id),
            may_run_first: unit.is_main(&unit.program[id])
                || unit.program[id].constructor.is_some(),
            may_lack_result: unit.options.checked && unit.may_lack_result(id),
            result: (unit.program.types.signature(unit.program[id].ty)).map(|it| it.result),
            end: (unit.program[id].body.as_ref()).map_or(Span::NOWHERE, |body| body.end),
            kept: kept::Kept::new(id),
            ..Checks::default()
        }
    }

    pub fn forget_shown(&mut self) {
        self.forgotten += self.shown.len();
        self.shown.clear();
    }
}

/// A variable that an expression has read.
#[derive(Clone, Copy)]
struct Shown {
    name: Span,
    ty: TypeId,
    value: Value,
    role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Number,
    /// A pointer to a struct, which is shown as a link of a chain such as `list->next->value`.
    Link,
    /// An element, a field or the result of a call, which only an assertion shows.
    Asserted,
}

impl Shown {
    fn new(name: Span, ty: TypeId, value: Value, role: Role) -> Shown {
        let ty = ty.unqualified();
        Shown {
            name,
            ty,
            value,
            role,
        }
    }
}

/// A check looks no further back than this for variables, so a long chain costs linear time.
const SHOWN_WINDOW: usize = 12;

impl Lowering<'_, '_> {
    /// Faults if `failed` is not 0. The report also gets the variables read inside `site.span`.
    pub(crate) fn check(&mut self, failed: Value, site: Site, values: &[Value]) {
        let mut shown = self.shown_in(site.span);
        // The report itself describes the last link.
        let subject = site.subject;
        let is_chain = matches!(site.kind, SiteKind::Read | SiteKind::Write)
            && (shown.iter()).any(|it| it.role == Role::Link && it.name == subject);
        shown.retain(|it| match it.role {
            Role::Link => is_chain && it.name.end < subject.end,
            role => role == Role::Number,
        });
        self.check_showing(failed, site, values, &shown);
    }

    fn check_showing(&mut self, failed: Value, mut site: Site, values: &[Value], shown: &[Shown]) {
        let mut values = SmallVec::from_slice(values);
        self.pass_variables(&mut site, shown, &mut values);
        self.emit_check(failed, site, &values);
    }

    fn shown_in(&self, span: Span) -> SmallVec<[Shown; 4]> {
        let shown = &self.checks.shown;
        let latest = shown[shown.len().saturating_sub(SHOWN_WINDOW)..]
            .iter()
            .copied();
        latest
            .filter(|it| span.start <= it.name.start && it.name.end <= span.end)
            .collect()
    }

    fn pass_variables(
        &mut self,
        site: &mut Site,
        shown: &[Shown],
        values: &mut SmallVec<[Value; 6]>,
    ) {
        for &shown in shown.iter().take(Site::MOST_VARIABLES) {
            site.variables.push(self.pass_variable(shown, values));
        }
    }

    fn emit_check(&mut self, failed: Value, site: Site, values: &[Value]) {
        let statement = self.builder.position;
        self.at(site.span);
        let site = self.add_site(site);
        let values = self.builder.function.new_list(values);
        self.emit(
            Op::Check {
                failed,
                site,
                values,
            },
            Type::Void,
        );
        self.builder.position = statement;
    }

    pub(crate) fn add_site(&mut self, site: Site) -> SiteId {
        self.unit.module.declarations.sites.push(site)
    }

    /// Remembers the value of a variable, for the reports of the expression around it.
    fn show(&mut self, place: &tree::Place, value: Value) {
        use tree::PlaceKind::{Global, Local};
        let role = match self.role_of(place.ty) {
            Some(Role::Number) if !matches!(place.kind, Local(_) | Global(_)) => {
                self.checks.is_in_assertion.then_some(Role::Asserted)
            }
            role => role,
        };
        let shown = role.map(|role| Shown::new(place.span, place.ty, value, role));
        self.checks.shown.extend(shown);
    }

    fn role_of(&self, ty: TypeId) -> Option<Role> {
        match self.types.pointee(ty) {
            Some(target) => self.types.record(target).map(|_| Role::Link),
            None => self.is_short_number(ty).then_some(Role::Number),
        }
    }

    fn is_short_number(&self, ty: TypeId) -> bool {
        self.types.is_arithmetic(ty) && !self.types.is_wide(ty)
    }

    /// Adds a variable to the values of a check, unless its bits are among them already.
    fn pass_variable(&mut self, shown: Shown, values: &mut SmallVec<[Value; 6]>) -> ShownVariable {
        use UnaryOp::{Index, SignExtend, ZeroExtend};
        let ty = self.type_of(shown.value);
        let holds_it = |&value: &Value| match self.builder.function.op(value) {
            Op::Unary(Index | SignExtend | ZeroExtend, narrow) if narrow == shown.value => true,
            _ => value == shown.value,
        };
        let position = values.iter().position(holds_it).unwrap_or(values.len());
        if position == values.len() {
            values.push(match ty {
                Type::F32 => self.unary(UnaryOp::Reinterpret, Type::I32, shown.value),
                Type::F64 => self.unary(UnaryOp::Reinterpret, Type::I64, shown.value),
                _ => shown.value,
            });
        }
        self.describe(shown, position as u8)
    }

    fn describe(&self, shown: Shown, position: u8) -> ShownVariable {
        ShownVariable {
            name: shown.name,
            position,
            bytes: self.type_of(shown.value).bytes() as u8,
            notation: self.notation(shown.ty),
        }
    }

    fn notation(&self, ty: TypeId) -> Notation {
        match ty {
            TypeId::CHAR => Notation::Character,
            _ if self.types.is_pointer(ty) => Notation::Pointer,
            _ if self.types.is_floating(ty) => Notation::Float,
            _ if self.types.is_signed(ty) => Notation::Signed,
            _ => Notation::Unsigned,
        }
    }
}
