#include <ncurses.h>
#include <stdlib.h>
#include <string.h>

int main(void) {
    setenv("TERM", "xterm", 1);
    initscr();
    start_color();
    init_pair(1, COLOR_RED, COLOR_BLACK);
    keypad(stdscr, TRUE);
    WINDOW *window = newwin(5, 20, 1, 2);
    box(window, ACS_VLINE, ACS_HLINE);
    char name[10], shown[10];
    mvwgetnstr(window, 1, 1, name, sizeof name - 1);
    attron(COLOR_PAIR(1));
    mvprintw(LINES - 1, 0, "%s has %d", name, (int)strlen(name));
    int row, column, height, width, key = getch();
    getyx(stdscr, row, column);
    getmaxyx(window, height, width);
    mvinnstr(LINES - 1, 0, shown, 7);
    wrefresh(window);
    delwin(window);
    endwin();
    printf("done %s %d %d %d %d %s %.7s\n", shown, row, column, height, width, keyname(key), curses_version());
}
