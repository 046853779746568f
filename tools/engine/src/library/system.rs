//! Ways to end a program, signals, the environment and the locale.

use rustc_hash::FxHashMap;

use super::Function;
use super::errno::{EINVAL, FAILED};
use crate::call::{Call, Callback, Outcome, Stop};

const SIGABRT: i32 = 6;
const SIG_DFL: u64 = 0;
const SIG_IGN: u64 = 1;

pub(super) fn find(name: &str) -> Option<Function> {
    Some(match name {
        "__errno_location" => |call| Ok(call.state.errno.into()),
        "exit" => |call| Err(Stop::Exit(call.int(0))),
        "_Exit" | "_exit" => |call| Err(Stop::Quit(call.int(0))),
        "quick_exit" => quick_exit,
        "abort" => |call| raise(call, SIGABRT, || Err(Stop::Signal(SIGABRT))),
        "atexit" => |call| {
            call.at_exit(call.word(0));
            Ok(0)
        },
        "at_quick_exit" => |call| {
            let handler = call.word(0);
            call.state.system.quick_handlers.push(handler);
            Ok(0)
        },
        "signal" => signal,
        "raise" => |call| raise(call, call.int(0), || Ok(0)),
        "getenv" => |call| {
            let value = call.environment_variable(&call.text(0)?);
            Ok(value.map_or(0, |value| call.constant_string(&value)))
        },
        "setenv" => |call| set_variable(call, Some(call.text(1)?), call.int(2) != 0),
        "unsetenv" => |call| set_variable(call, None, true),
        "setlocale" => setlocale,
        "localeconv" => localeconv,
        _ => return None,
    })
}

#[derive(Default)]
pub(super) struct System {
    quick_handlers: Vec<u64>,
    signal_handlers: FxHashMap<i32, u64>,
    /// The variables that the program has set or removed.
    changed_variables: FxHashMap<Vec<u8>, Option<Vec<u8>>>,
    /// For each category, whether its locale is `C.UTF-8`. The only other one is `C`.
    is_utf8: [bool; CATEGORIES.len()],
}

const CATEGORIES: [&str; 6] = [
    "LC_CTYPE",
    "LC_NUMERIC",
    "LC_TIME",
    "LC_COLLATE",
    "LC_MONETARY",
    "LC_MESSAGES",
];

impl Call<'_> {
    pub(super) fn is_utf8(&self) -> bool {
        self.state.system.is_utf8[0]
    }

    pub(super) fn environment_variable(&self, name: &[u8]) -> Option<Vec<u8>> {
        let changed = self.state.system.changed_variables.get(name).cloned();
        changed.unwrap_or_else(|| self.host.variable(name))
    }
}

fn quick_exit(call: &mut Call) -> Outcome {
    Err(match call.state.system.quick_handlers.pop() {
        Some(handler) => Stop::call(handler, &[], |call, _| quick_exit(call)),
        None => Stop::Quit(call.int(0)),
    })
}

fn signal(call: &mut Call) -> Outcome {
    let (number, handler) = (call.int(0), call.word(1));
    // `SIGKILL` and `SIGSTOP` cannot be handled.
    if !(1..=64).contains(&number) || matches!(number, 9 | 19) {
        return call.fail(EINVAL, FAILED);
    }
    Ok((call.state.system.signal_handlers.insert(number, handler)).unwrap_or(SIG_DFL))
}

/// `then` says what follows if the program lives on.
fn raise(call: &mut Call, number: i32, then: fn() -> Outcome) -> Outcome {
    let handler = call.state.system.signal_handlers.get(&number);
    match (handler.copied().unwrap_or(SIG_DFL), number) {
        (_, ..0 | 65..) => call.fail(EINVAL, FAILED),
        // By default, these are ignored or only suspend a process.
        (SIG_IGN, _) | (SIG_DFL, 0 | 17..=23 | 28) => then(),
        (SIG_DFL, _) => Err(Stop::Signal(number)),
        (handler, _) => Err(Stop::Call(Box::new(Callback {
            function: handler,
            arguments: vec![number as u64],
            then: Box::new(move |_, _| then()),
            is_signal_handler: true,
        }))),
    }
}

fn set_variable(call: &mut Call, value: Option<Vec<u8>>, overwrites: bool) -> Outcome {
    let name = call.text::<u8>(0)?;
    if name.is_empty() || name.contains(&b'=') {
        return call.fail(EINVAL, FAILED);
    }
    if overwrites || call.environment_variable(&name).is_none() {
        call.state.system.changed_variables.insert(name, value);
    }
    Ok(0)
}

fn setlocale(call: &mut Call) -> Outcome {
    let categories = match call.int(0) as usize {
        category @ ..6 => category..category + 1,
        6 => 0..6,
        _ => return call.fail(EINVAL, 0),
    };
    let name = call.optional_text(1)?;
    for category in categories.clone().filter(|_| name.is_some()) {
        call.state.system.is_utf8[category] = match name.as_deref() {
            Some(b"C" | b"POSIX") => false,
            Some(b"C.UTF-8" | b"C.utf8") => true,
            Some(b"") => environment_wants_utf8(call, CATEGORIES[category]),
            _ => return Ok(0),
        };
    }
    let is_utf8 = call.state.system.is_utf8[categories.start];
    let usual = if is_utf8 { "C.UTF-8" } else { "C" };
    let shown = name.filter(|it| it.starts_with(b"C."));
    Ok(call.constant_string(shown.as_deref().unwrap_or(usual.as_bytes())))
}

fn environment_wants_utf8(call: &Call, category: &str) -> bool {
    let names = ["LC_ALL", category, "LANG"].into_iter();
    let mut values = names.filter_map(|name| call.environment_variable(name.as_bytes()));
    let locale = values
        .find(|it| !it.is_empty())
        .unwrap_or_default()
        .to_ascii_lowercase();
    locale.ends_with(b"utf-8") || locale.ends_with(b"utf8")
}

/// Ten strings, of which only the decimal point is not empty, and 14 numbers that are not known.
fn localeconv(call: &mut Call) -> Outcome {
    let [point, empty] = [&b"."[..], b""].map(|text| call.constant_string(text).to_le_bytes());
    let bytes = [&point[..], &empty.repeat(9), &[i8::MAX as u8; 16]].concat();
    Ok(call.lend(b"lconv", &bytes))
}
