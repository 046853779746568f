//! What the linker knows of the GNU C library without reading it.
//!
//! Programs run on glibc 2.28, whichever version they were built on. So no import asks for a later
//! version, and a function that has moved since then is looked for in its old library too.

use super::{Machine, host};
use crate::link::Import;

const C: &str = "libc.so.6";
const MATHS: &str = "libm.so.6";
/// It comes with glibc, which needs it to end threads.
const GCC: &str = "libgcc_s.so.1";

/// How the names start that glibc 2.34 moved into `libc.so.6`.
const MOVED: [(&str, &[&str]); 4] = [
    (
        "libpthread.so.0",
        &[
            "pthread_",
            "__pthread_",
            "sem_",
            "thrd_",
            "mtx_",
            "cnd_",
            "tss_",
            "call_once",
        ],
    ),
    ("librt.so.1", &["shm_", "mq_", "timer_", "aio_", "lio_"]),
    (
        "libdl.so.2",
        &["dlopen", "dlclose", "dlsym", "dlvsym", "dlerror", "dladdr"],
    ),
    ("libutil.so.1", &["openpty", "forkpty", "login_tty"]),
];

pub(crate) fn import(name: &str, machine: &Machine) -> Option<Import> {
    let library = library_of(name)?.to_owned();
    // An import that names no version gets the *oldest*, which for these is slower or behaves
    // differently. The newest is too new, but glibc 2.27 gave the same function a second name.
    let name = match name {
        "exp" | "exp2" | "exp10" | "fmod" | "hypot" | "log" | "log2" | "pow" => {
            format!("{name}f64")
        }
        "exp10f" | "fmodf" | "hypotf" => format!("{name}32"),
        // If one of these is copied into the program, the library must find it by its own name.
        "environ" | "tzname" | "timezone" | "daylight" => format!("__{name}"),
        _ => name.to_owned(),
    };
    let version = version(&name, machine).map(str::to_owned);
    Some(Import {
        name,
        library,
        version,
        size: None,
        copy: None,
    })
}

/// The library that defines `name`. Every target is taken to have the names that the host has.
pub(crate) fn library_of(name: &str) -> Option<&'static str> {
    if is_common_maths(name) {
        return Some(MATHS);
    }
    // On another processor, the host's library lacks these.
    if matches!(name, "__mulxc3" | "__divxc3") {
        return Some(GCC);
    }
    // It is there, but each thread has its own, which a plain address cannot reach.
    if name == "errno" {
        return None;
    }
    let library = [C, MATHS].into_iter().find(|it| host::defines(it, name));
    let has_moved = |starts: &[&str]| starts.iter().any(|start| name.starts_with(start));
    match MOVED.into_iter().find(|(_, starts)| has_moved(starts)) {
        Some((old, _)) if name != "pthread_self" => {
            (library.is_some() || host::defines(old, name)).then_some(old)
        }
        _ => {
            library.or_else(|| (name.starts_with("__") && host::defines(GCC, name)).then_some(GCC))
        }
    }
}

/// Saves loading the maths library only to ask it.
fn is_common_maths(name: &str) -> bool {
    const NAMES: [&str; 22] = [
        "acos", "asin", "atan", "atan2", "cbrt", "ceil", "cos", "exp", "fabs", "floor", "fmax",
        "fmin", "fmod", "hypot", "log", "log10", "log2", "pow", "round", "sin", "sqrt", "tan",
    ];
    NAMES.contains(&name.strip_suffix('f').unwrap_or(name))
}

/// The newest version up to 2.28, for a function that has an older one too.
fn version(name: &str, machine: &Machine) -> Option<&'static str> {
    match name {
        "fmemopen" => Some("GLIBC_2.22"),
        "lgamma" | "lgammaf" | "lgammal" => Some("GLIBC_2.23"),
        "quick_exit" => Some("GLIBC_2.24"),
        "glob" | "glob64" | "expf" | "exp2f" | "logf" | "log2f" | "powf" => Some("GLIBC_2.27"),
        _ => (machine.versions.iter())
            .find_map(|(version, names)| names.contains(&name).then_some(*version)),
    }
}
