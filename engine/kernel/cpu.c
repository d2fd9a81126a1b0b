/* Chooses the instruction set. */
#include <pthread.h>
#include <string.h>

#include "engine/kernel/kernel.h"
#include "engine/kernel/transform.h"

static const hs_transformer *chosen;
static pthread_once_t once = PTHREAD_ONCE_INIT;

static const hs_transformer *supported(const char *name)
{
#ifdef __x86_64__
    bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    if (strcmp(name, "avx2") == 0 && has_avx2)
        return hs_transformer_avx2();
    if (strcmp(name, "avx512") == 0 && has_avx2 && __builtin_cpu_supports("avx512dq"))
        return hs_transformer_avx512();
#endif
    (void)name;
    return NULL;
}

static void choose_widest(void)
{
    chosen = supported("avx512");
    if (!chosen)
        chosen = supported("avx2");
}

const hs_transformer *hs_transformer_chosen(void)
{
    pthread_once(&once, choose_widest);
    return chosen;
}

const char *hs_kernel_name(void)
{
    return hs_transformer_chosen() ? chosen->name : "none";
}

bool hs_kernel_use(const char *name)
{
    pthread_once(&once, choose_widest);
    if (!supported(name) && strcmp(name, "none") != 0)
        return false;
    chosen = supported(name);
    return true;
}
