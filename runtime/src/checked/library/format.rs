//! The arguments of a variadic call, such as those that go with a format.

use super::argument::Argument;
use crate::checked::record::Pointer;
use crate::checked::{memory, report};
use crate::processor::VaList;

/// The arguments of a call that are still to be taken.
#[derive(Clone, Copy)]
pub struct Rest {
    pub list: VaList,
    /// Which argument of the call is the next.
    pub position: u32,
}

impl Rest {
    pub fn new(list: &VaList) -> Rest {
        Rest {
            list: *list,
            position: 0,
        }
    }

    /// The arguments in a `va_list` that the program passes.
    pub fn in_list(list: Argument) -> Rest {
        Rest {
            list: memory::read(list.readable(size_of::<VaList>())),
            position: report::IN_LIST,
        }
    }

    pub fn integer(&mut self) -> usize {
        self.pointer().pointer.0 as usize
    }

    pub fn pointer(&mut self) -> Argument {
        self.position += 1;
        Pointer(self.list.next(false)).argument(self.position - 1)
    }
}
