#include "server/cli/streams.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

bool hs_read_input(hs_buffer *contents, const char *path)
{
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    hs_buffer_put(contents, "");
    char chunk[1 << 16];
    while (file && !feof(file) && !ferror(file))
        hs_buffer_add(contents, chunk, fread(chunk, 1, sizeof chunk, file));

    bool read = file && !ferror(file);
    if (!read) {
        fprintf(stderr, "hensel: cannot read %s: %s\n", path, strerror(errno));
        hs_buffer_clear(contents);
    }
    if (file && file != stdin)
        fclose(file);
    return read;
}

bool hs_finish_output(void)
{
    if (fflush(stdout) == 0 && !ferror(stdout))
        return true;
    fprintf(stderr, "hensel: cannot write the output: %s\n", strerror(errno));
    return false;
}
