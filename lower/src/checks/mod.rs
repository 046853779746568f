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
//! | `foreign` | Converts the pointers that go to libraries and come from them |

mod arithmetic;
mod bounds;
mod call;
mod foreign;
mod local;
mod part;
mod shadow;
mod tag;
mod unset;

use atomc_diagnostics::Span;
use atomc_ir::emit::Emit;
use atomc_ir::site::{Notation, ShownVariable, Site, SiteId};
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
    is_main: bool,
    is_callback: bool,
    /// Whether it is `main` or a constructor.
    may_run_first: bool,
    may_lack_result: bool,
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
            end: (unit.program[id].body.as_ref()).map_or(Span::NOWHERE, |body| body.end),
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
}

/// A check looks no further back than this for variables, so a long chain costs linear time.
const SHOWN_WINDOW: usize = 12;

impl Lowering<'_, '_> {
    /// Faults if `failed` is not 0. The report also gets the variables read inside `site.span`.
    pub(crate) fn check(&mut self, failed: Value, mut site: Site, values: &[Value]) {
        let mut values = SmallVec::<[Value; 6]>::from_slice(values);
        for index in self.checks.shown.len().saturating_sub(SHOWN_WINDOW)..self.checks.shown.len() {
            let shown = self.checks.shown[index];
            let is_inside = site.span.start <= shown.name.start && shown.name.end <= site.span.end;
            if is_inside && site.variables.len() < Site::MOST_VARIABLES {
                site.variables.push(self.pass_variable(shown, &mut values));
            }
        }
        self.emit_check(failed, site, &values);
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
        let is_short = self.types.is_arithmetic(place.ty) && !self.types.is_wide(place.ty);
        if matches!(place.kind, Local(_) | Global(_)) && is_short {
            let (name, ty) = (place.span, place.ty.unqualified());
            self.checks.shown.push(Shown { name, ty, value });
        }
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
        ShownVariable {
            name: shown.name,
            position: position as u8,
            bytes: ty.bytes() as u8,
            notation: match shown.ty {
                _ if ty.is_float() => Notation::Float,
                TypeId::CHAR => Notation::Character,
                _ if self.types.is_signed(shown.ty) => Notation::Signed,
                _ => Notation::Unsigned,
            },
        }
    }
}
