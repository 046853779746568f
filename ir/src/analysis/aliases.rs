//! Alias analysis: whether an instruction may change what a load would read.
//!
//! It looks only at where pointers come from. Types say nothing here: programs do read an object
//! as another type, and one function cannot tell whether its caller has done so.

use cranelift_entity::SecondaryMap;

use super::{Cfg, Handover, Origin, Roots};
use crate::program::{Argument, Changes, Constant, Regions};
use crate::{Context, Function, Op, Slot, Type, UnaryOp, Value};

pub(crate) struct Aliases<'a> {
    context: Context<'a>,
    roots: Roots,
    /// What can reach each slot, besides the function's own accesses.
    slot_regions: SecondaryMap<Slot, Regions>,
}

/// Some bytes of memory.
#[derive(Clone, Copy)]
pub(crate) struct Location {
    pub origin: Origin,
    kind: Kind,
    regions: Regions,
    /// The bytes are `start..end` from this address.
    base: Value,
    start: i64,
    end: i64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Global,
    /// A slot, or what `malloc` gave in this call of the function.
    Fresh,
    Parameter,
    Unknown,
}

/// What an instruction reads.
#[derive(Clone, Copy)]
pub(crate) enum Read {
    Memory(Location),
    /// Whether some object is alive.
    Record,
}

/// What an instruction may change.
#[derive(Clone, Copy)]
pub(crate) enum Write {
    /// With the value, if it is a single one.
    Memory(Location, Option<Value>),
    Call(Changes),
}

impl<'a> Aliases<'a> {
    pub fn of(function: &Function, cfg: &Cfg, context: Context<'a>) -> Aliases<'a> {
        let roots = Roots::of(function, cfg);
        let mut slot_regions = SecondaryMap::new();
        if !function.slots.is_empty() {
            roots.for_each_handover(function, cfg, |root, how| {
                if let Op::Slot(slot) = function.op(root) {
                    slot_regions[slot] |= match is_lent(function, context, how) {
                        true => Regions::LENT,
                        false => Regions::ELSEWHERE,
                    };
                }
            });
        }
        Aliases {
            context,
            roots,
            slot_regions,
        }
    }

    /// The `size` bytes at `address`, or with no size, any of its object.
    pub fn location(&self, function: &Function, address: Value, size: Option<i64>) -> Location {
        let origin = self.roots.origin(address);
        let (kind, regions) = match function.op(origin.root) {
            Op::Global(id) => (Kind::Global, self.context.facts.regions(id)),
            Op::Slot(slot) => (Kind::Fresh, self.slot_regions[slot]),
            Op::Parameter(Function::ENTRY) => (
                Kind::Parameter,
                self.context.argument(function, origin.root).regions,
            ),
            _ => match self.context.library_call(function, origin.root) {
                Some(("malloc" | "calloc", _)) => (Kind::Fresh, Regions::ELSEWHERE),
                _ => (Kind::Unknown, Regions::ELSEWHERE),
            },
        };
        let (base, start) = function.split_offset(address);
        let (start, end) = size.map_or((i64::MIN, i64::MAX), |size| {
            (start, start.saturating_add(size))
        });
        Location {
            origin,
            kind,
            regions,
            base,
            start,
            end,
        }
    }

    /// What a load or store of type `ty` reaches.
    fn accessed(&self, function: &Function, address: Value, ty: Type) -> Location {
        self.location(function, address, Some(ty.bytes().into()))
    }

    pub fn read(&self, function: &Function, value: Value) -> Option<Read> {
        Some(match function.op(value) {
            Op::Load {
                address,
                volatile: false,
            } => Read::Memory(self.accessed(function, address, function.type_of(value))),
            Op::ObjectSize(..) => Read::Record,
            // So that `i < strlen(text)` measures the text once.
            _ => match self.context.library_call(function, value)? {
                ("strlen", &[text]) => Read::Memory(self.location(function, text, None)),
                _ => return None,
            },
        })
    }

    pub fn write(&self, function: &Function, instruction: Value) -> Option<Write> {
        Some(match function.op(instruction) {
            Op::Store {
                address,
                value,
                volatile,
            } => Write::Memory(
                self.accessed(function, address, function.type_of(value)),
                (!volatile).then_some(value),
            ),
            Op::Copy { to, size, .. } | Op::Fill { to, size, .. } => {
                Write::Memory(self.location(function, to, function.as_int(size)), None)
            }
            Op::Call {
                callee,
                signature,
                arguments,
            } => {
                let Context {
                    declarations,
                    facts,
                    ..
                } = self.context;
                let regions = function
                    .list(arguments)
                    .iter()
                    .map(|&argument| self.location(function, argument, None).regions);
                Write::Call(facts.changes(
                    declarations,
                    declarations.callee(function, callee, signature),
                    regions,
                ))
            }
            Op::VaStart(_) | Op::VaArg { .. } => Write::Call(Changes {
                written: Regions::ELSEWHERE,
                frees: false,
            }),
            Op::Atomic(..) => Write::Call(Changes::ANY),
            Op::Close(_) => Write::Call(Changes {
                written: Regions::default(),
                frees: true,
            }),
            _ => return None,
        })
    }

    /// Whether some pointer to the same object may get where it cannot be followed.
    pub fn may_be_kept(&self, function: &Function, pointer: Value) -> bool {
        (self.location(function, pointer, None).regions).overlaps(Regions::ELSEWHERE)
    }

    pub fn is_shadow(&self, address: Value) -> bool {
        self.roots.origin(address).shadow
    }

    /// Whether `address` is in the shadow of a global that never gets unset bits, and so is always 0.
    pub fn is_global_shadow(&self, function: &Function, address: Value) -> bool {
        let Origin { root, shadow } = self.roots.origin(address);
        shadow
            && (matches!(function.op(root), Op::Global(_))
                || self.context.argument(function, root).is_global)
            && !(self.location(function, address, None).regions).overlaps(self.context.facts.unset)
    }

    /// Whether the read cannot crash, wherever it is done.
    pub fn is_safe(&self, function: &Function, read: Read) -> bool {
        let Read::Memory(Location {
            mut base,
            start,
            end,
            ..
        }) = read
        else {
            return true;
        };
        while let Op::Unary(UnaryOp::Untag | UnaryOp::Shadow, inner) = function.op(base) {
            base = inner;
        }
        let size = match (function.op(base), Constant::of(function, base)) {
            (Op::Slot(slot), _) => Some(function.slots[slot].size),
            (_, Some(constant)) => self
                .context
                .declarations
                .extend(Argument::UNKNOWN, constant)
                .sizes
                .map(|(least, _)| least),
            _ => self
                .context
                .argument(function, base)
                .sizes
                .map(|(least, _)| least),
        };
        size.is_some_and(|size| start >= 0 && end as u64 <= size)
    }
}

/// Whether a pointer goes to a call that forgets it when it returns, as `&n` does to `scanf`.
fn is_lent(function: &Function, context: Context, how: Handover) -> bool {
    let Handover::Argument { call, index } = how else {
        return false;
    };
    let Op::Call {
        callee, signature, ..
    } = function.op(call)
    else {
        return false;
    };
    let callee = context.declarations.callee(function, callee, signature);
    !(context.facts).keeps(context.declarations, callee, signature, index)
}

impl Write {
    pub fn may_change(&self, read: &Read) -> bool {
        match (self, read) {
            (Write::Memory(written, _), Read::Memory(read)) => written.may_overlap(read),
            (Write::Memory(..), Read::Record) => false,
            (Write::Call(changes), Read::Memory(read)) => changes.written.overlaps(read.regions),
            (Write::Call(changes), Read::Record) => changes.frees,
        }
    }
}

impl Location {
    pub fn may_overlap(&self, other: &Location) -> bool {
        use Kind::*;
        if self.origin.shadow != other.origin.shadow {
            return false;
        }
        if self.base == other.base {
            return self.start < other.end && other.start < self.end;
        }
        self.origin.root == other.origin.root
            || match (self.kind, other.kind) {
                (Global | Fresh, Global | Fresh) => false,
                // The caller could not know the address of what was made after the call.
                (Fresh, Parameter) | (Parameter, Fresh) => false,
                _ => self.regions.overlaps(other.regions),
            }
    }

    pub fn is_same(&self, other: &Location) -> bool {
        (self.base, self.start, self.end) == (other.base, other.start, other.end)
    }
}
