/* Plug-ins for rmq and for search, by their definitions. The option wrong=1 plants a fault. */
#include <string.h>

#include "lccp_plugin.h"

static size_t is_wrong(lccp_case *c) {
    if (c->options[0] && strcmp(c->options, "wrong=1") != 0) strcpy(c->error, "unknown option");
    return c->options[0] != 0;
}

static void describe(lccp_about *about) { about->takes_options = 1; }

#ifdef RMQ
static void solve(lccp_case *c) {
    size_t slip = is_wrong(c);
    for (size_t q = 0; q < c->query_count; q++) {
        uint32_t least = lccp_word_letter(&c->word, c->queries[q].i);
        for (size_t at = c->queries[q].i; at + slip < c->queries[q].j; at++) {
            if (lccp_word_letter(&c->word, at) < least) least = lccp_word_letter(&c->word, at);
        }
        lccp_put(c, least);
    }
}
LCCP_SOLVER("rmq", solve, describe)
#else
static void solve(lccp_case *c) {
#ifdef EXACT
    size_t most = 0;
#else
    size_t most = c->parameters[0];
#endif
    for (size_t start = is_wrong(c); start + c->second.size <= c->word.size; start++) {
        size_t mismatches = 0;
        for (size_t at = 0; at < c->second.size; at++) {
            uint32_t a = lccp_word_rank(&c->word, start + at), b = lccp_word_rank(&c->second, at);
            mismatches += a != 0 && b != 0 && a != b;
        }
        if (mismatches <= most) lccp_put(c, start);
    }
}
LCCP_SOLVER("search", solve, describe)
#endif
