#include <string.h>

#include "api/check/check.h"

enum {
    LONGEST = 40
};

/* Levenshtein's distance, blind to the case of letters. */
static int distance(const char *a, const char *b)
{
    int row[LONGEST + 1], b_size = (int)strnlen(b, LONGEST);
    for (int j = 0; j <= LONGEST; j++)
        row[j] = j;
    for (int i = 0; i < LONGEST && a[i]; i++) {
        int diagonal = row[0]++;
        for (int j = 1; j <= b_size; j++) {
            int replaced = diagonal + ((a[i] | 0x20) != (b[j - 1] | 0x20));
            diagonal = row[j];
            row[j] = FLINT_MIN(replaced, FLINT_MIN(row[j], row[j - 1]) + 1);
        }
    }
    return row[b_size];
}

void hs_nearest_consider(hs_nearest *nearest, const char *word, const char *candidate)
{
    /* "poly" and "prec" are far in edits from what they abbreviate. */
    size_t size = strlen(word);
    bool abbreviates = size >= 3 && strncmp(word, candidate, size) == 0;
    int found = abbreviates ? 1 : distance(word, candidate);
    if (!nearest->name || found < nearest->distance)
        *nearest = (hs_nearest){candidate, found};
}
