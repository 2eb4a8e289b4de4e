/* As benches/examples/batch.rs, from C. */
#include <lccp.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return 1e9 * time.tv_sec + time.tv_nsec;
}

int main(int argc, char **argv) {
    const lccp_resources one_thread = {1, 0};
    lccp_index *index;
    FILE *file = argc == 3 ? fopen(argv[2], "rb") : NULL;
    if (!file || fseek(file, 0, SEEK_END) || lccp_open(argv[1], &one_thread, &index)) return 2;
    size_t count = ftell(file) / sizeof(size_t) / 2, sum = 0;
    size_t *i = malloc(3 * count * sizeof *i), *j = i + count, *answers = j + count;
    rewind(file);
    if (!i || fread(i, sizeof *i, 2 * count, file) != 2 * count) return 2;
    double least = 1e18;
    for (int round = 0; round < 15; round++) {
        double start = now();
        if (lccp_query_batch(index, i, j, count, answers)) return 2;
        double time = now() - start;
        least = time < least ? time : least;
    }
    for (size_t k = 0; k < count; k++) sum += answers[k];
    printf("%f %zu\n", least / count, sum);
}
