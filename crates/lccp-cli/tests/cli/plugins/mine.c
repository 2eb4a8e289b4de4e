/* The definition, with the fault or the behaviour that its option names. */
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "lccp_plugin.h"

#define IS(task, name) (strcmp((task)->options, name) == 0)
#define MEGABYTES(count) ((size_t)(count) << 20)

static void *volatile kept;
static size_t builds;
static volatile size_t scratch;
static volatile int greatest = 2147483647;

static size_t recurse(size_t depth) {
    volatile char frame[1024];
    frame[0] = 1;
    return depth == 0 ? 0 : recurse(depth - 1) + frame[0];
}

static void hold(size_t bytes) {
    kept = malloc(bytes);
    memset(kept, 1, bytes);
}

static void *build(lccp_task *task) {
    size_t size = task->word.size;
    builds++;
    if (IS(task, "lazy") || (IS(task, "even") && size % 2 == 1)) return lccp_skip(task);
    if (IS(task, "threads") && task->threads != 3) abort();
    if (IS(task, "overflow") && size >= 4) scratch = greatest + 1;
    if (IS(task, "over-read") && size >= 4) kept = malloc(size), scratch = ((char *)kept)[size];
    if (IS(task, "slow") && size > 1000) for (;;) pause();
    if (IS(task, "bad")) strcpy(task->error, "that is no option");
    if (IS(task, "chatty")) puts("12 34");
    if (IS(task, "deep")) recurse(20000);
    if (IS(task, "greedy")) while (size >= 3) hold(MEGABYTES(1));
    if (IS(task, "heap") && size > 100) hold(MEGABYTES(3));
    if (IS(task, "reserved") && size > 100) kept = malloc(MEGABYTES(30));
    if (IS(task, "passing") && size > 100) hold(MEGABYTES(20)), free(kept);
    if (IS(task, "mapped") && size > 100) {
        memset(mmap(0, MEGABYTES(8), PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0), 1, MEGABYTES(8));
    }
    if (IS(task, "quadratic") && size > 100) hold(size * size / 16);
#ifdef PICKY
    if (size < 700 || task->word.bytes[size + 63] != 0) abort();
    for (size_t i = 0; i < size; i++) {
        if (task->word.bytes[i] < 'a' || task->word.bytes[i] != lccp_word_letter(&task->word, i)) abort();
    }
#endif
    return task;
}

static size_t query(void *index, size_t i, size_t j) {
    const lccp_task *task = index;
    const lccp_word *word = &task->word;
    size_t k = 0;
    for (; i + k < word->size && j + k < word->size; k++) {
        if (lccp_word_is_hole(word, i + k) || lccp_word_is_hole(word, j + k)) continue;
        if (lccp_word_letter(word, i + k) != lccp_word_letter(word, j + k)) break;
    }
    if (k >= 5 && IS(task, "crash")) abort();
    if (k >= 5 && IS(task, "wrong")) k++;
    if (k >= 5 && IS(task, "spin")) for (;;) scratch++;
    if (k >= 1000 && IS(task, "hang")) for (;;) pause();
    if (k >= 2 && builds > 300 && builds % 256 == 0 && IS(task, "stale")) k++;
    if (IS(task, "shared")) return scratch = k, sched_yield(), scratch;
    return k;
}

static void query_batch(void *index, const lccp_pair *pairs, size_t count, size_t *answers) {
    if (count > 1 && IS((lccp_task *)index, "short-batch")) count--;
    for (size_t k = 0; k < count; k++) answers[k] = query(index, pairs[k].i, pairs[k].j);
}

static void describe(lccp_plugin *plugin) {
    plugin->about.takes_options = 1;
#ifdef PICKY
    plugin->about.name = "picky";
    plugin->about.query_time = "O(answer)";
    plugin->about.takes_bytes = 1;
    plugin->about.padding = 64;
    plugin->about.min_length = 700;
    plugin->about.min_letter = 'a';
    plugin->about.max_holes = 0;
#endif
    plugin->build = build;
    plugin->query = query;
    plugin->query_batch = query_batch;
}

LCCP_PLUGIN_C(describe)
