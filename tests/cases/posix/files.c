// Results in the library's memory, lists that it allocates, and callbacks that get its locals.
#define _GNU_SOURCE
#include <dirent.h>
#include <fcntl.h>
#include <ftw.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

static long total;

static int visit(const char *path, const struct stat *status, int kind, struct FTW *where) {
    if (kind == FTW_F && path[where->base] != '.') total += status->st_size;
    return remove(path);
}

static int is_visible(const struct dirent *entry) { return entry->d_name[0] != '.'; }

static void dirty_the_stack(void) {
    char unset[20000];
    char *volatile kept = unset;
    kept[0] = 0;
}

int main(void) {
    char folder[] = "/tmp/filesXXXXXX";
    if (!mkdtemp(folder) || chdir(folder)) return 1;
    mkdir("inner", 0700);
    int file = open("b.txt", O_CREAT | O_RDWR, 0600);
    char first[] = "two ", head[4], tail[8];
    struct iovec out[] = {{first, 4}, {"parts", 5}}, in[2];
    printf("%zd written\n", writev(file, out, 2));
    in[0] = (struct iovec){head, sizeof head};
    in[1].iov_base = tail;
    in[1].iov_len = sizeof tail;
    lseek(file, 0, SEEK_SET);
    long count = readv(file, in, 2);
    printf("%ld read: %.4s|%.5s %d\n", count, head, tail, in[1].iov_base == tail);
    close(creat("a.txt", 0600));

    struct stat status;
    fstat(file, &status);
    printf("%ld bytes, regular %d", (long)status.st_size, S_ISREG(status.st_mode));
    stat("inner", &status);
    printf(", folder %d\n", S_ISDIR(status.st_mode));
    symlink("b.txt", "inner/link");
    char target[20];
    printf("%.*s\n", (int)readlink("inner/link", target, sizeof target), target);
    unlink("inner/link");

    DIR *listing = opendir(".");
    size_t letters = 0;
    for (struct dirent *entry; (entry = readdir(listing));) letters += strlen(entry->d_name);
    closedir(listing);
    printf("%zu letters\n", letters);

    struct dirent **names;
    int found = scandir(".", &names, is_visible, alphasort);
    for (int i = 0; i < found; i++) {
        puts(names[i]->d_name);
        free(names[i]);
    }
    free(names);

    glob_t matches;
    glob("*.txt", 0, NULL, &matches);
    printf("%zu: %s %s\n", matches.gl_pathc, matches.gl_pathv[0], matches.gl_pathv[1]);
    globfree(&matches);

    // The block has the size that was asked for.
    char *path = getcwd(NULL, 4096);
    strcat(path, "/data.txt");
    puts(strrchr(path, '/'));
    free(path);

    char *text;
    size_t size;
    FILE *memory = open_memstream(&text, &size);
    fprintf(memory, "in %s", "memory");
    fclose(memory);
    printf("%s %zu\n", text, size);
    free(text);

    dirty_the_stack();
    nftw(folder, visit, 4, FTW_DEPTH);
    printf("%ld bytes removed, gone %d\n", total, access(folder, F_OK));
}
