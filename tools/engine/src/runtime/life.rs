//! The start and the end of a program.

use atomc_ir::Role;

use super::leaks;
use crate::call::{Call, Outcome, Stop};
use crate::memory::{Memory, Origin, Pointer};
use crate::program::layout;

/// Calls the constructors and `main`, and then ends the program.
pub(crate) fn start(call: &mut Call) -> Outcome {
    let (image, declarations) = (&call.program.image, call.program.declarations());
    call.runtime.exit_handlers = image.functions_by(declarations, |role| match role {
        Role::Destructor(priority) => Some(priority),
        _ => None,
    });
    let mut functions = image.functions_by(declarations, |role| match role {
        Role::Constructor(priority) => Some(priority),
        _ => None,
    });
    functions.push(layout::function_address(call.program.main).into());
    functions.reverse();

    let arguments = std::mem::take(&mut call.runtime.arguments);
    let main = &declarations.signatures[declarations.functions[call.program.main].signature];
    let variables = match main.parameters.len() {
        3.. => call.host.variables(),
        _ => Vec::new(),
    };
    let [values, environment] = [&arguments, &variables].map(|it| strings(call.memory, it).0);
    call_all(functions, [arguments.len() as u64, values, environment], 0)
}

/// The last function comes first.
fn call_all(mut functions: Vec<u64>, arguments: [u64; 3], result: u64) -> Outcome {
    Err(match functions.pop() {
        Some(function) => Stop::call(function, &arguments, move |_, result| {
            call_all(functions, arguments, result)
        }),
        None => Stop::Exit(result as i32),
    })
}

/// An array of strings that ends with a null pointer.
fn strings(memory: &mut Memory, strings: &[Vec<u8>]) -> Pointer {
    let mut lend = |bytes: &[u8]| {
        let object = memory.allocate(bytes.len() as u64, 16, Origin::Lent);
        let object = object.inspect(|it| memory.store_bytes(it.address(), bytes));
        object.unwrap_or(Pointer::NULL)
    };
    let pointers = strings
        .iter()
        .map(|text| lend(&[text, &[0][..]].concat()).0);
    let pointers = Vec::from_iter(pointers.chain([0]).flat_map(u64::to_le_bytes));
    lend(&pointers)
}

pub(crate) fn exit(call: &mut Call, status: i32) -> Outcome {
    if let Some(handler) = call.runtime.exit_handlers.pop() {
        return Err(Stop::call(handler, &[], move |call, _| exit(call, status)));
    }
    if let Some(rule) = call.runtime.leaks {
        leaks::search(call, rule)?;
    }
    call.state.finish(call.host);
    Err(Stop::Quit(status))
}

impl Call<'_> {
    pub fn at_exit(&mut self, function: u64) {
        self.runtime.exit_handlers.push(function);
    }
}
