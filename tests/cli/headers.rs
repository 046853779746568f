//! Which headers a program gets, and what `-std` does to them.

use std::path::Path;

use crate::support::{Folder, installed};

const POSIX: &str = "aio alloca arpa/inet assert ctype dirent dlfcn err errno fcntl fenv fnmatch \
    ftw getopt glob grp iconv inttypes langinfo libgen limits locale math mqueue net/if netdb \
    netinet/in poll pthread pwd regex sched search semaphore setjmp signal spawn stdarg stddef \
    stdint stdio stdlib string strings sys/file sys/ioctl sys/ipc sys/mman sys/msg sys/param \
    sys/queue sys/resource sys/select sys/sem sys/shm sys/socket sys/stat sys/syscall sys/time \
    sys/types sys/uio sys/un sys/utsname sys/wait syslog termios time uchar unistd wchar wctype";

const LAYOUTS: &str = r#"
int main(void) {
    fd_set set;
    signal(SIGINT, SIG_DFL);
    FD_ZERO(&set);
    FD_SET(3, &set);
    printf("%zu %zu %zu ", sizeof(struct sigaction), sizeof(struct stat), sizeof(pthread_mutex_t));
    printf("%zu %d %d %d ", offsetof(struct sockaddr_in, sin_addr), WUNTRACED, htons(1), EADDRINUSE);
    printf("%d %d %f %d\n", FD_ISSET(3, &set) != 0, isalpha('a') != 0, NAN, isinf(HUGE_VAL));
}
"#;

fn includes<'a>(names: impl Iterator<Item = &'a str>) -> String {
    names.map(|it| format!("#include <{it}.h>\n")).collect()
}

#[test]
fn the_systems_headers_mix_with_ours_in_any_order() {
    if !installed("gcc") {
        return;
    }
    let folder = Folder::with(&[
        ("a.c", &(includes(POSIX.split(' ')) + LAYOUTS)),
        ("b.c", &(includes(POSIX.split(' ').rev()) + LAYOUTS)),
    ]);
    folder.run("gcc a.c -o theirs").success();
    let wanted = folder.run("./theirs").success();
    for call in [
        "a.c",
        "-D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 b.c",
        "-std=c99 -D_XOPEN_SOURCE=700 -pedantic-errors a.c",
    ] {
        let printed = folder.run(&format!("atomc run -Werror --unchecked {call}"));
        assert_eq!(printed.success(), wanted, "{call}");
    }
}

#[test]
fn the_headers_of_libraries_are_read() {
    for (header, body) in [
        (
            "ncurses",
            "int y, x; initscr(); getmaxyx(stdscr, y, x); attron(A_BOLD); return x + y + endwin();",
        ),
        (
            "readline/readline",
            "rl_bind_key('a', rl_insert); return !readline(\"> \");",
        ),
        (
            "zlib",
            "z_stream stream = {0}; return deflateInit(&stream, Z_BEST_SPEED);",
        ),
    ] {
        if Path::new(&format!("/usr/include/{header}.h")).exists() {
            let text =
                includes(["stdio", header].into_iter()) + &format!("int main(void) {{ {body} }}");
            Folder::with(&[("a.c", &text)])
                .run("atomc -Werror --unchecked -c a.c")
                .success();
        }
    }
}

#[test]
fn a_name_that_only_the_systems_version_has_is_found() {
    if installed("gcc") {
        let text = includes(["stdio", "stdlib", "limits"].into_iter())
            + "int main(void) { u_char n = NAME_MAX; printf(\"%d\", n); }";
        assert_eq!(
            Folder::with(&[("a.c", &text)])
                .run("atomc run a.c")
                .success(),
            "255"
        );
    }
}

#[test]
fn a_standard_sets_its_macros() {
    let folder = Folder::with(&[("a.c", "__STDC_VERSION__ __STRICT_ANSI__\n")]);
    for (flag, wanted) in [
        ("", "201710L __STRICT_ANSI__\n"),
        ("-ansi", "__STDC_VERSION__ 1\n"),
        ("-std=gnu99", "199901L __STRICT_ANSI__\n"),
        ("-std=iso9899:2011", "201112L 1\n"),
        ("-std=c23", "202311L 1\n"),
    ] {
        assert_eq!(
            folder.run(&format!("atomc -E a.c {flag}")).success(),
            wanted
        );
    }
}

#[test]
fn a_standard_leaves_other_names_to_the_program() {
    let top = includes(["math", "stdio", "string", "limits"].into_iter());
    let own = "const double M_PI = 3.14159; typedef char ssize_t; enum { PATH_MAX, strdup };";
    let folder = Folder::with(&[
        (
            "own.c",
            &format!("{top}{own} int main(void) {{ return M_PI < 3; }}"),
        ),
        (
            "theirs.c",
            &format!("{top}int main(void) {{ ssize_t n = M_PI; return !strdup(\"\") * n; }}"),
        ),
    ]);
    folder.run("atomc run -std=c99 own.c").success();
    folder
        .run("atomc check -std=c11 theirs.c")
        .fails(1, "`ssize_t` is not part of ISO C");
    folder
        .run("atomc check -std=c11 -D_DEFAULT_SOURCE theirs.c")
        .success();
    folder.run("atomc check -std=gnu11 theirs.c").success();
}

#[test]
fn a_forgotten_header_or_library_is_named() {
    for (text, advice) in [
        (
            "int main(void) { pthread_t thread; }",
            "#include <pthread.h>",
        ),
        (
            "int main(void) { struct stat status; }",
            "#include <sys/stat.h>",
        ),
        (
            "int main(void) { return WUNTRACED; }",
            "#include <sys/wait.h>",
        ),
        ("#include <phtread.h>", "did you mean `<pthread.h>`"),
    ] {
        Folder::with(&[("a.c", text)])
            .run("atomc a.c")
            .fails(1, advice);
    }
    if Path::new("/usr/include/ncurses.h").exists() {
        let text = "#include <ncurses.h>\nint main(void) { return refresh(); }";
        Folder::with(&[("a.c", text)])
            .run("atomc a.c")
            .fails(1, "`-lncurses`");
    }
}
