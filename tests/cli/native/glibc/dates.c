// Takes moments apart, prints them, and puts dates together whose fields are out of range.
#include "random.h"
#include <time.h>
#include <wchar.h>

int main(void) {
    setenv("TZ", "UTC0", 1);
    for (int round = 0; round < 400; round++) {
        // Half of the moments lie near a new year, where the weeks are hard to count.
        long years = (int)below(400) - 200, days = below(round % 2 ? 365 : 12), seconds = below(86400);
        time_t moment = years * 31556952 + (days - 6) * 86400 + seconds;
        struct tm date = *gmtime(&moment);
        char text[600], format[20];
        strftime(text, sizeof text, "%a %A %b %B %c %C %d %D %e %F %g %G %h %H %I %j %k %l %m %M %p %P %r "
                 "%R %s %S%t%T %u %U %V %w %W %x %X %y %Y %z %Z %% %Ey %Od %q", &date);
        printf("%s %s", text, ctime(&moment));

        static const char *modifiers[] = {"-", "_", "0", "^", "5", "_5", "012"};
        const char *modifier = PICK(modifiers);
        sprintf(format, "<%%%s%c>", modifier, "aBdeHjmpyY"[below(10)]);
        size_t length = strftime(text, below(12), format, &date);
        printf("%s %zu %s", format, length, length ? text : "");

        date.tm_mon += (int)below(60) - 30;
        date.tm_mday += (int)below(800) - 400;
        date.tm_min -= below(5000);
        date.tm_isdst = -below(2);
        printf(" %ld", mktime(&date));
        wchar_t wide[40];
        wcsftime(wide, 40, L"%F %Z", &date);
        printf(" %d %d %s %ls %s", date.tm_yday, date.tm_isdst, date.tm_zone, wide, asctime(&date));
    }
}
