//! Well-known headers that were not found, with the reason and what to do instead.

pub(crate) struct Absent {
    names: &'static [&'static str],
    /// Completes "`<NAME>` …".
    pub reason: &'static str,
    pub advice: &'static str,
    /// Declarations that let checking go on without a further error for each use.
    pub stand_in: Option<&'static str>,
}

pub(crate) fn header(written: &str) -> Option<&'static Absent> {
    let name = written.to_lowercase().replace('\\', "/");
    let is_it = |known: &&str| name == *known;
    let known = ABSENT.iter().find(|absent| absent.names.iter().any(is_it));
    let is_posix = || crate::posix_names().any(|(_, header)| header == written);
    known.or_else(|| is_posix().then_some(&NOT_INSTALLED))
}

const ABSENT: &[Absent] = &[
    Absent {
        names: &["conio.h"],
        reason: "belongs to DOS and Windows, not to standard C",
        advice: "remove this line; write `getchar()` from <stdio.h> for `getch()`, and drop `clrscr()`",
        stand_in: Some(
            "int getch(void), _getch(void), getche(void), kbhit(void), _kbhit(void);\n\
             void clrscr(void), gotoxy(int, int);\n",
        ),
    },
    Absent {
        names: &[
            "windows.h",
            "dos.h",
            "process.h",
            "io.h",
            "direct.h",
            "tchar.h",
            "winsock.h",
            "winsock2.h",
        ],
        reason: "belongs to Windows, not to standard C",
        advice: "remove this line; for `Sleep(ms)`, write `usleep(ms * 1000)` from <unistd.h>",
        stand_in: None,
    },
    Absent {
        names: &["stdafx.h", "pch.h"],
        reason: "is a precompiled header of Visual Studio",
        advice: "include the standard headers that the program uses, such as <stdio.h>",
        stand_in: None,
    },
    Absent {
        names: &["graphics.h", "alloc.h"],
        reason: "belongs to Turbo C, not to standard C",
        advice: "standard C has no graphics; `malloc` is in <stdlib.h>",
        stand_in: None,
    },
    Absent {
        names: &[
            "iostream",
            "iostream.h",
            "fstream",
            "fstream.h",
            "sstream",
            "iomanip",
            "bits/stdc++.h",
        ],
        reason: "is C++, and this is a C compiler",
        advice: "include <stdio.h>, and write `printf` for `cout <<` and `scanf` for `cin >>`",
        stand_in: None,
    },
    Absent {
        names: &[
            "vector",
            "map",
            "set",
            "queue",
            "stack",
            "list",
            "algorithm",
            "unordered_map",
        ],
        reason: "is C++, and this is a C compiler",
        advice: "C has arrays and structs in place of containers, and `qsort` in <stdlib.h>",
        stand_in: None,
    },
    Absent {
        names: &["omp.h"],
        reason: "belongs to OpenMP, which atomc does not support",
        advice: "use the threads of <pthread.h>, or build this program with gcc or clang",
        stand_in: None,
    },
    Absent {
        names: &["curses.h", "ncurses.h"],
        reason: "belongs to the ncurses library, whose headers are not installed",
        advice: "install the package `libncurses-dev` or `ncurses-devel`, and link with `-lncurses`",
        stand_in: None,
    },
    Absent {
        names: &["cs50.h"],
        reason: "belongs to the CS50 library, whose headers are not installed",
        advice: "install libcs50 and link with `-lcs50`, or build `cs50.c` with the program and write `\"cs50.h\"`",
        stand_in: None,
    },
];

const NOT_INSTALLED: Absent = Absent {
    names: &[],
    reason: "belongs to the system's C library, whose headers are not installed",
    advice: match cfg!(target_os = "linux") {
        true => "install the package `libc6-dev` or `glibc-devel`",
        false => "here atomc has only the library of ISO C; for more, use Linux, or WSL on Windows",
    },
    stand_in: None,
};
