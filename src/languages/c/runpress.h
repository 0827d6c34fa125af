/* What a compiled example needs in order to talk to Runpress. It includes no header, so it declares nothing
 * else. */
#ifndef RUNPRESS_H
#define RUNPRESS_H

#ifdef __cplusplus
extern "C" {
#endif

enum runpress_kind {
    RUNPRESS_OTHER,
    RUNPRESS_BOOL,
    RUNPRESS_CHAR,
    RUNPRESS_SIGNED,
    RUNPRESS_UNSIGNED,
    RUNPRESS_FLOATING,
    RUNPRESS_STRING,
    RUNPRESS_POINTER
};

void runpress_serve(int (**units)(void));
void runpress_pause(void);
void runpress_begin(int probe);
void runpress_end(int probe);
void runpress_forget(void);
/* Adds one way to write the value that `runpress_end` reports. */
void runpress_spell(const char *text);
/* Returns a scalar's text, which lasts until the next call. `style` 0 is the usual one, and 2 that for prose.
 */
const char *runpress_scalar(enum runpress_kind kind, const void *value, unsigned long size, int style);
void runpress_print(const char *text);
int runpress_try(void);
void runpress_survived(int threw);
/* Called before each message, for streams that the C library does not know. */
extern void (*runpress_flush)(void);

#ifdef __cplusplus
}
#else

/* clang-format off */
#define RUNPRESS_KIND(value) _Generic((value), \
    _Bool: RUNPRESS_BOOL, char: RUNPRESS_CHAR, char *: RUNPRESS_STRING, const char *: RUNPRESS_STRING, \
    signed char: RUNPRESS_SIGNED, short: RUNPRESS_SIGNED, int: RUNPRESS_SIGNED, long: RUNPRESS_SIGNED, \
    long long: RUNPRESS_SIGNED, unsigned char: RUNPRESS_UNSIGNED, unsigned short: RUNPRESS_UNSIGNED, \
    unsigned: RUNPRESS_UNSIGNED, unsigned long: RUNPRESS_UNSIGNED, unsigned long long: RUNPRESS_UNSIGNED, \
    float: RUNPRESS_FLOATING, double: RUNPRESS_FLOATING, long double: RUNPRESS_FLOATING, \
    default: __builtin_classify_type(value) == 5 ? RUNPRESS_POINTER : RUNPRESS_OTHER)
/* clang-format on */

#define RUNPRESS_TEXT(style) \
    runpress_scalar(RUNPRESS_KIND(runpress_it), &runpress_it, sizeof runpress_it, style)

#define RUNPRESS_KEEP(...)                       \
    do {                                         \
        __auto_type runpress_it = (__VA_ARGS__); \
        runpress_spell(RUNPRESS_TEXT(0));        \
        runpress_spell(RUNPRESS_TEXT(1));        \
    } while (0)

#define RUNPRESS_PRINT(...)                      \
    do {                                         \
        __auto_type runpress_it = (__VA_ARGS__); \
        runpress_print(RUNPRESS_TEXT(2));        \
    } while (0)

#define RUNPRESS_TRY if (runpress_try()) {
#define RUNPRESS_CATCH    \
    runpress_survived(0); \
    }

#endif
#endif
