/* Starts libFuzzer, and tries each constant that the plug-in compares with as a letter.
 *
 * libFuzzer notes such constants too, but hits on the right place for one only once in some 100,000
 * inputs. Here the linker sends the comparisons through these functions (--wrap), and the mutator
 * puts a constant in the first four bytes of the input, which lccp reads as a letter.
 */
#include <stddef.h>
#include <stdint.h>
#include <string.h>

enum { SLOTS = 1024 };
static uint8_t is_taken[SLOTS];
static uint32_t by_slot[SLOTS], constants[SLOTS];
static size_t count;

static void note(uint64_t constant) {
    if (constant > UINT32_MAX) return;
    size_t slot = (uint32_t)constant * 2654435769u >> 22;
    while (is_taken[slot] && by_slot[slot] != constant) slot = (slot + 1) % SLOTS;
    if (is_taken[slot] || count >= SLOTS / 2) return;
    is_taken[slot] = 1;
    by_slot[slot] = constants[count++] = (uint32_t)constant;
}

#define WRAP(bytes, type)                                                            \
    void __real___sanitizer_cov_trace_const_cmp##bytes(type constant, type value);   \
    void __wrap___sanitizer_cov_trace_const_cmp##bytes(type constant, type value) {  \
        note(constant);                                                              \
        __real___sanitizer_cov_trace_const_cmp##bytes(constant, value);              \
    }
WRAP(1, uint8_t)
WRAP(2, uint16_t)
WRAP(4, uint32_t)
WRAP(8, uint64_t)

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed) {
    if (seed % 16 != 0 || size < sizeof *constants || count == 0) return LLVMFuzzerMutate(data, size, room);
    /* A neighbour serves a comparison by order, and one made after adding 1 for the hole. */
    uint32_t letter = constants[seed / 64 % count] + (uint32_t[]){0, 0, 1, UINT32_MAX}[seed / 16 % 4];
    memcpy(data, &letter, sizeof letter);
    return size;
}

int LLVMFuzzerRunDriver(int *count, char ***arguments, int (*test)(const uint8_t *data, size_t size));

static void (*target)(void *context, const uint8_t *data, size_t size);
static void *target_context;

static int test(const uint8_t *data, size_t size) {
    target(target_context, data, size);
    return 0;
}

int lccp_run_fuzzer(int count, char **arguments, void (*call)(void *, const uint8_t *, size_t), void *context) {
    target = call;
    target_context = context;
    return LLVMFuzzerRunDriver(&count, &arguments, test);
}
