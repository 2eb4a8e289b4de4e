/* The definition as a plug-in in C, on the word as bytes.
 *
 *   lccp header > lccp_plugin.h
 *   cc -O2 -shared -fPIC -I. plugin.c -o walk.so
 *   lccp check --plugin ./walk.so
 */
#include "lccp_plugin.h"

/* It needs no index, and the task outlives the queries. */
static void *build(lccp_task *task) { return &task->word; }

static size_t query(void *index, size_t i, size_t j) {
    const lccp_word *word = index;
    size_t k = 0;
    while (i + k < word->size && j + k < word->size) {
        uint8_t a = word->bytes[i + k], b = word->bytes[j + k];
        if (a != b && a != 0 && b != 0) break;
        k++;
    }
    return k;
}

static void describe(lccp_plugin *plugin) {
    plugin->about.takes_bytes = 1;
    plugin->build = build;
    plugin->query = query;
}

LCCP_PLUGIN_C(describe)
