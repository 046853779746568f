//! What lowering knows about the C library and AtomC's built-in functions.

use atomc_contract::format;
use atomc_sema::tree::Builtin;

use atomc_ir::Effects;

pub(crate) fn builtin_name(builtin: Builtin, checked: bool) -> &'static str {
    match builtin {
        Builtin::PutInt => "__atomc_put_i",
        Builtin::PutDouble => "__atomc_put_d",
        Builtin::PutChar => "__atomc_put_c",
        Builtin::PutString if checked => "__atomc_checked_put_s",
        Builtin::PutString => "__atomc_put_s",
        Builtin::GetInt if checked => "__atomc_checked_get_i",
        Builtin::GetInt => "__atomc_get_i",
        Builtin::GetDouble if checked => "__atomc_checked_get_d",
        Builtin::GetDouble => "__atomc_get_d",
        Builtin::GetChar if checked => "__atomc_checked_get_c",
        Builtin::GetChar => "__atomc_get_c",
        Builtin::GetString if checked => "__atomc_checked_get_s",
        Builtin::GetString => "__atomc_get_s",
        Builtin::Seconds => "__atomc_seconds",
    }
}

pub(crate) fn builtin_effects(builtin: Builtin) -> Effects {
    match builtin {
        Builtin::PutString => Effects::ReadsArguments,
        Builtin::GetString => Effects::WritesArguments,
        _ => Effects::None,
    }
}

/// The effects of a function of ISO C. Any other name may be defined by another unit.
pub(crate) fn effects(name: &str) -> Option<Effects> {
    Some(match name {
        "malloc" | "calloc" | "aligned_alloc" | "rand" | "srand" | "clock" | "abs" | "labs"
        | "llabs" | "abort" | "difftime" | "isalnum" | "isalpha" | "isblank" | "iscntrl"
        | "isdigit" | "isgraph" | "islower" | "isprint" | "ispunct" | "isspace" | "isupper"
        | "isxdigit" | "tolower" | "toupper" => Effects::None,
        "strlen" | "strcmp" | "strncmp" | "strchr" | "strrchr" | "strstr" | "strpbrk"
        | "strspn" | "strcspn" | "memcmp" | "memchr" | "feof" | "ferror" | "__assert_fail" => {
            Effects::ReadsArguments
        }
        "sscanf" | "sprintf" | "snprintf" | "strcpy" | "strncpy" | "strcat" | "strncat"
        | "memcpy" | "memmove" | "memset" | "atoi" | "atol" | "atoll" | "atof" | "strtol"
        | "strtoul" | "strtoll" | "strtoull" | "strtod" | "strtof" | "time" | "frexp" | "modf" => {
            Effects::WritesArguments
        }
        "printf" | "fprintf" | "scanf" | "fscanf" | "putchar" | "getchar" | "puts" | "fputs"
        | "putc" | "fputc" | "getc" | "fgetc" | "ungetc" | "fgets" | "fread" | "fwrite"
        | "fflush" | "perror" => Effects::UsesStreams,
        "free" | "realloc" | "exit" | "strtok" | "fopen" | "fclose" => Effects::KeepsArguments,
        "qsort" | "bsearch" => Effects::Any,
        _ if is_mathematical(name) || name.strip_suffix('f').is_some_and(is_mathematical) => {
            Effects::None
        }
        _ => return None,
    })
}

fn is_mathematical(name: &str) -> bool {
    const NAMES: &str = "acos acosh asin asinh atan atan2 atanh cbrt ceil copysign cos cosh erf \
        erfc exp exp2 expm1 fabs fdim floor fma fmax fmin fmod hypot ldexp llrint llround log \
        log10 log1p log2 logb lrint lround nearbyint nextafter pow remainder rint round scalbn \
        sin sinh sqrt tan tanh tgamma trunc __finite __fpclassify __isinf __isnan __signbit";
    NAMES.split(' ').any(|known| known == name)
}

/// Which argument is the format, in the families of `printf` and `scanf`.
pub(crate) fn format_position(name: &str) -> Option<usize> {
    format::of_function(name.strip_prefix('v').unwrap_or(name)).map(|(_, position)| position)
}

/// Whether it is one of the twelve, from `scanf` to `vswscanf`.
pub(crate) fn is_scanf(name: &str) -> bool {
    let start = name.strip_prefix('v').unwrap_or(name).strip_suffix("scanf");
    matches!(start, Some("" | "f" | "s" | "w" | "fw" | "sw"))
}

/// Whether the function only reads this argument as a string, and keeps no pointer into it. A
/// literal there needs no record, since nothing can go wrong with it.
pub(crate) fn only_reads_string(name: &str, position: usize) -> bool {
    match name {
        "printf" | "fprintf" | "puts" | "fputs" | "perror" | "strcmp" | "strlen" | "fopen"
        | "__assert_fail" => true,
        "sprintf" | "snprintf" | "strcpy" | "strcat" | "strtok" => position > 0,
        _ => format_position(name) == Some(position),
    }
}

/// Whether the function stores one string or number through this argument.
pub(crate) fn stores_one_item(name: &str, position: usize) -> bool {
    match name {
        "strcpy" | "strcat" | "strncat" | "sprintf" | "fgets" => position == 0,
        _ => name.ends_with("scanf") && format_position(name).is_some_and(|it| position > it),
    }
}

/// In a checked program these variables are the runtime's, and have no record.
pub(crate) fn is_stream(name: &str) -> bool {
    matches!(name, "stdin" | "stdout" | "stderr")
}

/// The library's variables that programs declare by themselves.
pub(crate) fn is_often_declared(name: &str) -> bool {
    matches!(name, "environ" | "optarg" | "optind" | "opterr" | "optopt")
}
