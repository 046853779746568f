//! `errno`, the environment, the locale, and `assert`.

use core::ffi::c_int;

use atomc_contract::site::MOST_VARIABLES;

use super::argument::{self, OrNull, Static, Text};
use super::forward;
use crate::c;
use crate::checked::memory::State;
use crate::checked::record::Pointer;
use crate::checked::report::{self, Ending, Trace};
use crate::checked::table::Site;
use crate::checked::{cast, lock};

pub const ENOMEM: c_int = 12;
pub const EINVAL: c_int = 22;

forward! {
    fn getenv(name: Text) -> Static<str>;
    fn strerror(error: c_int) -> Static<str>;
    fn setlocale(category: c_int, locale: OrNull<Text>) -> Static<str>;
}

static ASSERTION: State<Option<(&Site, [u64; MOST_VARIABLES])>> = State::new(None);

/// Compiled code gives the variables of a failed assertion, just before it calls the next function.
#[unsafe(export_name = "__atomc_assertion")]
extern "C" fn assertion(site: &'static Site, a: u64, b: u64, c: u64) {
    let _guard = lock::lock();
    ASSERTION.set(Some((site, [a, b, c])));
}

#[unsafe(export_name = "__atomc_checked___assert_fail")]
extern "C" fn assert_fail(condition: Pointer) -> ! {
    let condition = condition.argument(0).string();
    report::stop_with(Ending::Abort, Trace::here(), |report, calls| {
        report.failed_assertion(condition, calls.innermost.place);
        if let Some((site, values)) = ASSERTION.take() {
            report.variables(&report::variables(site, &values));
        }
    })
}

#[cold]
pub fn set_errno(error: c_int) {
    c::errno().set(error);
}

/// Compiled code reads and writes `errno` where it is, and comes here only for `&errno`.
/// `threads::low_errno` has then given it a low address.
#[unsafe(export_name = "__atomc_checked___errno_location")]
extern "C" fn errno_location() -> Pointer {
    cast::from_integer(c::errno().as_ptr() as u64)
}
