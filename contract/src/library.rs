//! How checked code reaches the C library and other foreign code.

use crate::format::ISO_PREFIX;
use crate::memory_map::CHECKED_PREFIX;

/// The functions for which the runtime has a wrapper, named [`CHECKED_PREFIX`] and then so. A
/// wrapper knows exactly what its function reads and writes. Any other function is checked by
/// its declared types alone.
const WRAPPED: &str = "\
    malloc calloc aligned_alloc realloc free strdup strndup qsort bsearch \
    printf fprintf sprintf snprintf dprintf asprintf wprintf swprintf \
    vprintf vfprintf vsprintf vsnprintf scanf fscanf sscanf wscanf vscanf vfscanf vsscanf \
    getchar getc fgetc ungetc putc fputc puts fputs gets fgets fread fwrite getline getdelim \
    fopen freopen fdopen popen tmpfile fmemopen fclose pclose fflush setvbuf setbuf \
    fseek ftell rewind fgetpos fsetpos feof ferror clearerr perror fileno remove rename tmpnam \
    memcpy memmove bcopy memccpy memset bzero memcmp memchr \
    strlen strnlen strcpy stpcpy strncpy strcat strncat strcmp strncmp strcoll strxfrm \
    strcasecmp strncasecmp strchr strrchr strstr strcasestr strspn strcspn strpbrk \
    strtok strtok_r strsep atoi atol atoll atof strtod strtof \
    strtol strtoll strtoimax strtoul strtoull strtoumax div ldiv lldiv imaxdiv \
    wcslen wcscpy wcsncpy wcscat wcscmp wcsncmp wcschr wcsstr \
    mblen mbtowc wctomb mbstowcs wcstombs \
    isalnum isalpha isblank iscntrl isdigit isgraph islower isprint ispunct isspace isupper \
    isxdigit wctrans towctrans __errno_location __assert_fail getenv strerror setlocale \
    localtime gmtime ctime asctime mktime strftime nanosleep \
    mmap mmap64 munmap mremap shmat shmdt sbrk longjmp _longjmp siglongjmp \
    pthread_create pthread_join pthread_detach pthread_exit pthread_getspecific \
    pthread_setspecific thrd_create thrd_join thrd_detach tss_get tss_set \
    timer_create mq_notify";

pub fn is_wrapped(name: &str) -> bool {
    WRAPPED.split(' ').any(|known| known == name)
}

/// The functions that tell how a signal is handled. Each takes the signal's number first.
pub const SIGNAL_SETTERS: [&str; 6] = [
    "signal",
    "sigaction",
    "sigset",
    "bsd_signal",
    "sysv_signal",
    "__sysv_signal",
];

/// Stands in place of `CHECKED_PREFIX` if the function takes or gives a struct. Checked code
/// passes that as an address, so only another checked unit can supply the function.
pub const BY_ADDRESS_PREFIX: &str = "__atomc_by_address_";

/// The name of an import as the program spells it.
pub fn plain_name(name: &str) -> &str {
    let prefixes = [CHECKED_PREFIX, BY_ADDRESS_PREFIX, ISO_PREFIX];
    let plain = prefixes.iter().find_map(|prefix| name.strip_prefix(prefix));
    plain.unwrap_or(name)
}

/// In place of an argument's position: the pointer is only stored where foreign code can see it.
pub const NO_ARGUMENT: u32 = u32::MAX;

/// What a pointer from foreign code points to. That decides what the program gets if the address
/// is above its memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Shape {
    /// Only foreign code looks inside, so the program gets a handle that it can pass back.
    Opaque,
    /// A `FILE`.
    Stream,
    /// The program gets a copy of this and the next two.
    String,
    /// An array of strings that ends with a null pointer.
    Strings,
    /// One object of a known size.
    Object,
}
