//! What checked code calls on its own account, and what the checks remember for reports. Each
//! module here has a counterpart in the native runtime.

mod boundary;
mod jump;
pub(crate) mod leaks;
mod life;
pub(crate) mod log;
pub(crate) mod reads;
pub(crate) mod unset;

use atomc_contract::memory_map::NULL_RECORD;
use atomc_ir::debug::MARK_FUNCTION;
use atomc_ir::site::SiteId;

use crate::call::{Call, Outcome, Stop};
use crate::library::Function;
use crate::machine::Options;
use crate::memory::{Caller, Origin, Pointer};
use crate::program::layout;
use crate::report::Fault;
pub(crate) use life::{exit, start};

pub(crate) struct Runtime {
    pub unset: unset::Unset,
    pub log: log::Log,
    pub reads: reads::Reads,
    /// The variables of an assertion that is about to fail.
    pub assertion: Option<(SiteId, Vec<u64>)>,
    leaks: Option<leaks::Rule>,
    arguments: Vec<Vec<u8>>,
    /// What is to be called at the end. The last comes first.
    exit_handlers: Vec<u64>,
    jump_count: u32,
}

impl Runtime {
    pub fn new(options: Options) -> Runtime {
        let mut runtime = Runtime {
            unset: unset::Unset::default(),
            log: log::Log::default(),
            reads: reads::Reads::default(),
            assertion: None,
            leaks: None,
            arguments: options.arguments,
            exit_handlers: Vec::new(),
            jump_count: 0,
        };
        if options.finds_lost_blocks {
            runtime.watch_leaks(leaks::Rule::Lost);
        }
        runtime
    }

    fn watch_leaks(&mut self, rule: leaks::Rule) {
        (self.leaks, self.log.never_ends) = (Some(rule), true);
    }
}

pub(crate) fn find(name: &str) -> Option<Function> {
    Some(match name {
        MARK_FUNCTION => |call| Err(Stop::Mark(call.word(0) as u32, call.word(1))),
        "__atomc_from_integer" => |call| {
            let number = call.word(0);
            Ok(call.memory.records.pointer_of_integer(number).0)
        },
        "__atomc_to_integer" => |call| {
            Ok(call
                .memory
                .records
                .integer_of_pointer(Pointer(call.word(0))))
        },
        "__atomc_allocate_array" => allocate_array,
        "__atomc_release_array" => release_array,
        "__atomc_thread_copy" => thread_copy,
        "__atomc_receive_strings" => |call| Ok(call.word(0)),
        "__atomc_watch_leaks" => |call| {
            call.runtime.watch_leaks(leaks::Rule::All);
            Ok(0)
        },
        "__atomc_assertion" => |call| {
            call.runtime.assertion = Some((site(call, 0), call.words[1..].to_vec()));
            Ok(0)
        },
        "__assert_fail" => {
            |call| Err(Fault::Assertion(call.string(call.pointer(0))?.into()).into())
        }
        "__atomc_start_details" => |call| {
            call.runtime.log.never_ends = true;
            Ok(0)
        },
        "__atomc_must_stop" | "__atomc_leave_signal" => |_| Ok(0),
        "__atomc_wrote_wrong" | "__atomc_ends_as_watched" => |_| Ok(0),
        _ => return jump::find(name).or_else(|| boundary::find(name)),
    })
}

fn site(call: &Call, position: usize) -> SiteId {
    layout::site_at(call.word(position) as u32).expect("lowering passes a site")
}

/// A variable-length array lives on the heap.
fn allocate_array(call: &mut Call) -> Outcome {
    let (size, site) = (call.word(0), site(call, 1));
    let array = call.memory.allocate(size, 16, Origin::Declared(site));
    let array = array.ok_or(Fault::ArrayTooLarge(site, size))?;
    call.stack.add_local(array);
    Ok(array.0)
}

/// The pointer is null if the declaration was not reached.
fn release_array(call: &mut Call) -> Outcome {
    let array = Pointer(call.word(0));
    if !array.is_null() && call.stack.remove_local(array) {
        call.memory.release(array, Caller::default());
    }
    Ok(0)
}

/// With one thread, a thread-local variable can be its own copy.
fn thread_copy(call: &mut Call) -> Outcome {
    let pointer = Pointer((call.word(0) - u64::from(NULL_RECORD)) << 32 | call.word(1));
    call.memory.records[pointer.record()].pointer = pointer;
    Ok(pointer.0)
}
