/* lccp: longest common extension (LCE) with wildcards.
 *
 * An index holds a word of letters and holes. A hole matches anything, and a query says how far the
 * suffixes at two positions agree. Positions count from 0, and the length itself is one too. In a word
 * of several records they count through all of them, and no answer passes the end of a record.
 *
 * Any number of threads may use one index at once. A function that can fail returns a status; it
 * then leaves a message for lccp_last_error(), and its results mean nothing. A null pointer where one
 * is needed is such a failure. An array of no items may be null.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0
 */
#ifndef LCCP_H
#define LCCP_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct lccp_index lccp_index;

/* Later releases may add statuses; any but LCCP_OK is a failure. */
typedef enum lccp_status {
    LCCP_OK = 0,
    LCCP_INVALID = 1,  /* An argument makes no sense, or a file is malformed or damaged. */
    LCCP_POSITION = 2, /* A position is past the end. */
    LCCP_IO = 3,       /* A file could not be read or written. */
    LCCP_MEMORY = 4,   /* Memory has run out, or an input is past a limit. */
    LCCP_INTERNAL = 5  /* A fault of the library. */
} lccp_status;

/* What a build and a batch may use. A null pointer, or a field of 0, means the default. */
typedef struct lccp_resources {
    size_t threads;  /* One for each core. */
    uint64_t memory; /* In bytes, the word aside: half of what is available. */
} lccp_resources;

/* The release, such as "0.1.0". */
const char *lccp_version(void);

/* The message of this thread's last failure, in UTF-8. It lasts until the next one. */
const char *lccp_last_error(void);

/* Each of these four sets *index, to null on a failure. The first two copy their input. */

/* A word of bytes, of which the `hole_count` in `holes` are holes. */
lccp_status lccp_from_bytes(const void *bytes, size_t length, const void *holes, size_t hole_count,
                            const lccp_resources *resources, lccp_index **index);

/* A word of integers from 0 to 2^32 - 1, with -1 for a hole. */
lccp_status lccp_from_symbols(const int64_t *symbols, size_t length, const lccp_resources *resources,
                              lccp_index **index);

/* A saved index, which is mapped and opens at once; or FASTA, FASTQ or text, plain or compressed. */
lccp_status lccp_open(const char *path, const lccp_resources *resources, lccp_index **index);

/* How to read a file. A null pointer, or a field that is null or 0, means the default. */
typedef struct lccp_read_options {
    const char *format;   /* "fasta", "fastq", "text", "ints" or "bytes": one of the first three, by content. */
    const char *alphabet; /* "dna" or "protein", for FASTA and FASTQ: guessed. */
    const char *holes;    /* The symbols that are holes, or "" for none: those of the format. */
    const char *record;   /* The name of the only record to read: all records. */
    uint64_t max_input;   /* The most bytes that the word may take: half of the available memory. */
    int load;             /* Whether a saved index is read into memory: it is mapped. */
} lccp_read_options;

/* As lccp_open, with options. */
lccp_status lccp_read(const char *path, const lccp_read_options *options, const lccp_resources *resources,
                      lccp_index **index);

/* Saves the word and its index. An older index is replaced in one step, and stays whole on a failure.
 * A file that holds anything else is refused. */
lccp_status lccp_save(const lccp_index *index, const char *path);

/* Checks every byte of a saved index. A query checks only the pages of symbols that it needs, and
 * returns LCCP_INVALID if one of them is damaged. */
lccp_status lccp_verify(const char *path);

/* Frees an index that no thread is using. Null is allowed. */
void lccp_free(lccp_index *index);

/* The number of symbols, of records, and of doubts about how the word was read; 0 for null. */
size_t lccp_length(const lccp_index *index);
size_t lccp_record_count(const lccp_index *index);
size_t lccp_warning_count(const lccp_index *index);

/* Text that lasts as long as its index. It is UTF-8, and does not end in a zero. */
typedef struct lccp_text {
    const char *data;
    size_t length;
} lccp_text;

typedef struct lccp_record {
    lccp_text name;
    size_t start, end; /* Its positions, half open. */
} lccp_record;

lccp_status lccp_record_at(const lccp_index *index, size_t number, lccp_record *record);
lccp_status lccp_record_named(const lccp_index *index, const char *name, lccp_record *record);
lccp_status lccp_warning_at(const lccp_index *index, size_t number, lccp_text *warning);

/* The length of the longest compatible prefix of the suffixes at i and j. */
lccp_status lccp_query(const lccp_index *index, size_t i, size_t j, size_t *answer);

/* The same for each i[k] and j[k]. A batch is several times as fast, and a large one uses the threads
 * of the index. `answers` must not overlap the positions. */
lccp_status lccp_query_batch(const lccp_index *index, const size_t *i, const size_t *j, size_t count,
                             size_t *answers);

#ifdef __cplusplus
}
#endif

#endif
