#include <dirent.h>

int main(void) {
    DIR *folder = opendir(".");
    closedir(folder);
    return !readdir(folder); //~ fault use after free
}
