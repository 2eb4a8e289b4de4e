/* A suffix sorter for the protocol, with the fault or the behaviour that its argument names. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define IS(name) (strcmp(argv[1], name) == 0)

static unsigned *word;
static size_t size;
static char *volatile kept;

static int compare(const void *a, const void *b) {
    size_t i = *(const size_t *)a, j = *(const size_t *)b;
    while (i < size && j < size && word[i] == word[j]) i++, j++;
    if (i == size || j == size) return i == size ? -1 : 1;
    return word[i] < word[j] ? -1 : 1;
}

static size_t recurse(size_t depth) {
    volatile char frame[1024];
    frame[0] = 1;
    return depth == 0 ? 0 : recurse(depth - 1) + frame[0];
}

static void hold(size_t megabytes) {
    kept = malloc(megabytes << 20);
    memset(kept, 1, megabytes << 20);
}

/* The children share 100 MB with their parent, unless they write to it. */
static void fork_children(int write) {
    hold(100);
    for (int child = 0; child < 8; child++) {
        if (fork() != 0) continue;
        if (write) memset(kept, 2, 100 << 20);
        for (;;) pause();
    }
    if (write) pause();
    usleep(200000);
}

int main(int argc, char **argv) {
    size_t cases;
    if (argc != 2 || scanf("%zu", &cases) != 1) return 1;
    if (IS("deep")) recurse(50000);
    if (IS("forks") || IS("writers")) fork_children(IS("writers"));
    while (cases-- > 0 && scanf("%zu", &size) == 1) {
        word = malloc(size * sizeof *word);
        size_t *order = malloc(size * sizeof *order);
        for (size_t at = 0; at < size && scanf("%u", &word[at]) == 1; at++) order[at] = at;
        while (IS("greedy") && size > 1000) hold(1);
        if (IS("lazy") || (IS("picky") && word[0] == 0)) {
            puts("skip");
        } else {
            qsort(order, size, sizeof *order, compare);
            for (size_t at = 0; at < size; at++) printf("%zu\n", IS("wrong") ? order[at] % 256 : order[at]);
        }
        free(word);
        free(order);
    }
    return 0;
}
