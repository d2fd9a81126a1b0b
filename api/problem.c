#include "api/problem.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Quoted user text may have been cut inside a character, or never have been UTF-8. */
static void replace_broken_characters(char *text)
{
    for (unsigned char *p = (unsigned char *)text; *p;) {
        int length = *p < 0x80   ? 1
                     : *p < 0xc2 ? 0
                     : *p < 0xe0 ? 2
                     : *p < 0xf0 ? 3
                     : *p < 0xf5 ? 4
                                 : 0;
        int seen = 1;
        while (seen < length && (p[seen] & 0xc0) == 0x80)
            seen++;
        if (seen == length)
            p += length;
        else
            *p++ = '?';
    }
}

bool hs_refuse(hs_problem *problem, const char *code, const char *format, ...)
{
    hs_problem fresh = {.code = code, .job = -1};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fresh.detail, sizeof fresh.detail, format, arguments);
    va_end(arguments);
    replace_broken_characters(fresh.detail);
    *problem = fresh;
    return false;
}
