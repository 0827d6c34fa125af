/*
 * The runtime of C and C++ examples. It is built once for each compiler, without sanitizers.
 *
 * Requests arrive on descriptor 3. Messages go to descriptors 4 and 5, which are copies of standard output
 * and standard error, so they keep their place among what the example prints.
 */
#include <errno.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "runpress.h"

enum { MAX_OBSERVATIONS = 1000, COUNTERS = 16384, LONGEST_STRING = 65536, SANITIZER_EXIT = 86 };

void (*runpress_flush)(void);

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
/* How often each probe has begun and ended. */
static struct { int probe, counts[2]; } counters[COUNTERS];
/* The spellings of the value to report, as the items of a JSON array. */
static _Thread_local char *kept;
static _Thread_local size_t kept_size;
static _Thread_local FILE *keeper;
static _Thread_local int threw, is_unordered;
/* Where a guarded process tells its parent that it has survived. */
static _Thread_local int verdict = -1;

/* As on a terminal, so that a crash loses no finished line. */
__attribute__((constructor)) static void buffer_by_line(void) { setvbuf(stdout, NULL, _IOLBF, 0); }

static void flush(void) {
    if (runpress_flush) runpress_flush();
    fflush(stdout);
    fflush(stderr);
}

static const char *mark(void) {
    const char *text = getenv("RUNPRESS_MARK");
    return text ? text : "";
}

static const char *threw_field(void) { return threw ? ",\"threw\":true" : ""; }

static int is_wanted(int probe, int is_end) {
    int slot = probe % COUNTERS;
    while (counters[slot].counts[0] && counters[slot].probe != probe) slot = (slot + 1) % COUNTERS;
    counters[slot].probe = probe;
    if (counters[slot].counts[is_end] == MAX_OBSERVATIONS) return 0;
    return ++counters[slot].counts[is_end];
}

static void report(int probe, int is_end) {
    const char *event = is_end ? "value" : "probe";
    int error = errno;
    pthread_mutex_lock(&lock);
    if (is_wanted(probe, is_end)) {
        flush();
        if (keeper) fflush(keeper);
        dprintf(4, "%s{\"event\":\"%s\",\"probe\":%d,\"shown\":[%s]%s%s}\n", mark(), event, probe,
                keeper ? kept + 1 : "\"\"", threw_field(), is_unordered ? ",\"unordered\":true" : "");
        dprintf(5, "%s%s %d\n", mark(), event, probe);
    }
    pthread_mutex_unlock(&lock);
    errno = error;
}

void runpress_begin(int probe) { report(probe, 0); }

void runpress_end(int probe) { report(probe, 1); }

void runpress_forget(void) {
    if (keeper) {
        fclose(keeper);
        free(kept);
    }
    keeper = NULL;
    threw = is_unordered = 0;
}

void runpress_unordered(void) { is_unordered = 1; }

void runpress_spell(const char *text) {
    if (!keeper) keeper = open_memstream(&kept, &kept_size);
    fputs(",\"", keeper);
    for (; *text; text++) {
        unsigned char c = (unsigned char)*text;
        fprintf(keeper, c < ' ' || c == '"' || c == '\\' ? "\\u%04x" : "%c", c);
    }
    fputc('"', keeper);
}

/* Writes characters as a literal. It reads them one by one, where a sanitizer would stop `strlen`. */
static void quote(char *out, const volatile char *text, size_t size, char delimiter) {
    static const char plain[] = "\n\t\r\\", escaped[] = "ntr\\";
    size_t index;
    *out++ = delimiter;
    for (index = 0; index < size && (text[index] || delimiter == '\''); index++) {
        char c = text[index];
        const char *special = c ? strchr(plain, c) : NULL;
        if (special || c == delimiter || !c) *out++ = '\\';
        *out++ = special ? escaped[special - plain] : c ? c : '0';
    }
    *out++ = delimiter;
    *out = '\0';
}

/* The fewest digits that read back as the same number. */
static void floating(char *out, const void *value, unsigned long size, int style) {
    long double number = size == sizeof(float)    ? *(const float *)value
                         : size == sizeof(double) ? *(const double *)value
                                                  : *(const long double *)value;
    int digits;
    for (digits = size == sizeof(float) ? 6 : 15; digits <= 21; digits++) {
        sprintf(out, "%.*Lg", digits, number);
        if (size == sizeof(float)    ? strtof(out, NULL) == number
            : size == sizeof(double) ? strtod(out, NULL) == number
                                     : strtold(out, NULL) == number)
            break;
    }
    if (style == 1 && !out[strspn(out, "-0123456789")]) strcat(out, ".0");
}

static uint64_t bits(const void *value, unsigned long size) {
    return size == 1   ? *(const uint8_t *)value
           : size == 2 ? *(const uint16_t *)value
           : size == 4 ? *(const uint32_t *)value
                       : *(const uint64_t *)value;
}

const char *runpress_scalar(enum runpress_kind kind, const void *value, unsigned long size, int style) {
    static _Thread_local char *out;
    int error = errno, unused_bits = 64 - 8 * (int)size;
    const char *pointer = kind >= RUNPRESS_STRING ? *(const char *const *)value : NULL;
    if (!out) out = malloc(2 * LONGEST_STRING + 3);
    if (kind == RUNPRESS_OTHER) return "<a value that cannot be shown>";
    if (kind >= RUNPRESS_STRING && !pointer) return style == 1 ? "nullptr" : "NULL";
    if (kind == RUNPRESS_STRING && style == 2) return pointer;
    if (kind == RUNPRESS_BOOL && style != 1) return bits(value, size) ? "true" : "false";
    if (kind == RUNPRESS_STRING)
        quote(out, pointer, LONGEST_STRING, '"');
    else if (kind == RUNPRESS_POINTER)
        sprintf(out, "%p", (const void *)pointer);
    else if (kind == RUNPRESS_FLOATING)
        floating(out, value, size, style);
    else if (kind == RUNPRESS_UNSIGNED)
        sprintf(out, "%llu", (unsigned long long)bits(value, size));
    else if (kind == RUNPRESS_CHAR && style == 0)
        quote(out, value, 1, '\'');
    else if (kind == RUNPRESS_CHAR && style == 2)
        sprintf(out, "%c", *(const char *)value);
    else
        sprintf(out, "%lld", (long long)(bits(value, size) << unused_bits) >> unused_bits);
    errno = error;
    return out;
}

void runpress_spell_array(enum runpress_kind kind, const void *items, unsigned long size,
                          unsigned long count) {
    char *text;
    size_t length, index;
    FILE *list;
    if (kind == RUNPRESS_OTHER) {
        runpress_spell(runpress_scalar(kind, items, size, 0));
        return;
    }
    list = open_memstream(&text, &length);
    fputc('{', list);
    for (index = 0; index < count; index++)
        fprintf(list, "%s%s", index ? ", " : "",
                runpress_scalar(kind, (const char *)items + index * size, size, 0));
    fputc('}', list);
    fclose(list);
    runpress_spell(text);
    text[0] = '[';
    text[length - 1] = ']';
    runpress_spell(text);
    free(text);
}

void runpress_print(const char *text) {
    flush();
    printf("\036%s", text);
}

/*
 * A sanitizer's report cannot be caught, so statements that are expected to crash run in a copy of the
 * process. If the copy survives, it carries on as the example. If not, the original does, without their
 * effects on memory.
 */
int runpress_try(void) {
    int ends[2], status = 0;
    char survived;
    pid_t copy;
    flush();
    if (pipe(ends) || (copy = fork()) < 0) return 1;
    close(ends[!!copy]);
    if (!copy) {
        verdict = ends[1];
        return 1;
    }
    while (waitpid(copy, &status, 0) < 0 && errno == EINTR) continue;
    if (read(ends[0], &survived, 1) == 1 || (WIFEXITED(status) && WEXITSTATUS(status) != SANITIZER_EXIT))
        _exit(WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status));
    close(ends[0]);
    if (WIFSIGNALED(status)) fprintf(stderr, "runpress: signal %d\n", WTERMSIG(status));
    threw = 1;
    return 0;
}

void runpress_survived(int has_thrown) {
    if (verdict >= 0 && write(verdict, "", 1) == 1) close(verdict);
    verdict = -1;
    threw |= has_thrown;
}

/* Waits for a line from Runpress: the number of the function to run next. */
static int request(void) {
    int number = 0, error = errno;
    char c = '0';
    while (c != '\n') {
        ssize_t count = read(3, &c, 1);
        if (count == 0 || (count < 0 && errno != EINTR)) _exit(0);
        if (count == 1 && c != '\n') number = number * 10 + c - '0';
    }
    clearerr(stdin);
    errno = error;
    return number;
}

static void done(const char *fields) {
    flush();
    dprintf(4, "%s{\"event\":\"done\"%s%s}\n", mark(), fields, threw_field());
    dprintf(5, "%s\n", mark());
    threw = 0;
}

void runpress_pause(void) {
    done(",\"paused\":true");
    request();
}

void runpress_serve(int (**units)(void)) {
    for (;;) {
        int status = units[request()]();
        if (status) exit(status);
        done("");
    }
}
