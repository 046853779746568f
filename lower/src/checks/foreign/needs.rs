//! What well-known functions need of their arguments, beyond what the types say.

#[derive(Clone, Copy)]
pub(super) enum Need {
    /// A string, and not a null pointer.
    String,
    /// Anything but a null pointer.
    Handle,
    /// Room for this many bytes, which the function writes.
    Room(i64),
    /// An array of strings that ends with a null pointer.
    Strings,
    /// An array of `struct iovec`, whose length is the next argument.
    Vectors {
        is_write: bool,
    },
    Buffer(Buffer),
}

#[derive(Clone, Copy)]
pub(super) struct Buffer {
    /// Which argument gives its size.
    pub count: usize,
    /// Whether that counts elements, and not bytes.
    pub has_elements: bool,
    /// The bytes at its start that the count leaves out.
    pub header: i64,
    pub is_write: bool,
    /// Whether the result says how much was written.
    pub result_counts: bool,
    pub may_be_null: bool,
}

/// The need of one argument. Its size is nearly always the next one.
pub(super) fn of(function: &str, position: usize) -> Option<Need> {
    let read = Buffer {
        count: position + 1,
        has_elements: false,
        header: 0,
        is_write: false,
        result_counts: false,
        may_be_null: false,
    };
    let written = Buffer {
        is_write: true,
        ..read
    };
    let received = Buffer {
        result_counts: true,
        ..written
    };
    let elements = |buffer, count| Buffer {
        has_elements: true,
        count,
        ..buffer
    };
    let optional = |buffer| Buffer {
        may_be_null: true,
        ..buffer
    };
    // A message starts with its type.
    let message = |buffer| Buffer {
        header: 8,
        ..buffer
    };
    Some(Need::Buffer(match (function, position) {
        (
            "open" | "creat" | "access" | "mkdir" | "mkfifo" | "chmod" | "truncate" | "stat"
            | "lstat" | "opendir" | "unlink" | "rmdir" | "chdir" | "execl" | "execlp" | "execv"
            | "execvp" | "execve" | "shm_open" | "sem_open" | "mq_open" | "ftok" | "mkstemp",
            0,
        ) => return Some(Need::String),
        ("readdir" | "rewinddir" | "seekdir" | "telldir" | "dirfd", 0) => {
            return Some(Need::Handle);
        }
        ("pipe" | "pipe2", 0) | ("socketpair", 3) => return Some(Need::Room(8)),
        ("ctime_r" | "asctime_r", 1) => return Some(Need::Room(26)),
        ("execv" | "execvp" | "execve", 1) => return Some(Need::Strings),
        ("readv" | "preadv", 1) => return Some(Need::Vectors { is_write: true }),
        ("writev" | "pwritev", 1) => return Some(Need::Vectors { is_write: false }),

        ("write" | "pwrite" | "send" | "sendto" | "mq_send" | "gzwrite", 1) => read,
        ("bind" | "connect", 1) | ("getnameinfo", 0) => read,
        ("sendto", 4) | ("setsockopt", 3) => optional(read),
        ("msgsnd", 1) => message(read),
        ("semop", 1) => elements(read, 2),

        ("read" | "pread" | "recv" | "recvfrom" | "readlink" | "mq_receive" | "gzread", 1)
        | ("getrandom", 0) => received,
        ("msgrcv", 1) => message(received),
        ("epoll_wait", 1) => elements(received, 2),

        ("gethostname" | "getlogin_r", 0) | ("strerror_r" | "ttyname_r" | "gzgets", 1) => written,
        ("inet_ntop", 2) => written,
        ("getcwd", 0) | ("regerror", 2) | ("getnameinfo", 2 | 4) => optional(written),
        ("poll" | "ppoll", 0) => elements(written, 1),
        ("regexec", 3) => optional(elements(written, 2)),
        _ => return None,
    }))
}
