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
/* The same for an array of scalars. */
void runpress_spell_array(enum runpress_kind kind, const void *items, unsigned long size,
                          unsigned long count);
/* Says that the value is a set or a map. */
void runpress_unordered(void);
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

/* Both branches have to compile, so a value that does not suit is first exchanged for a stand-in. */
#define RUNPRESS_IF __builtin_choose_expr

/* GCC gives a bit-field an integer type that has no name. */
#define RUNPRESS_IS_FIELD \
    (RUNPRESS_KIND(runpress_it) == RUNPRESS_OTHER && __builtin_classify_type(runpress_it) == 1)
#define RUNPRESS_TAKE(...)                            \
    __auto_type runpress_it = ((void)0, __VA_ARGS__); \
    __auto_type runpress_wide =                       \
        RUNPRESS_IF(RUNPRESS_IS_FIELD, RUNPRESS_IF(RUNPRESS_IS_FIELD, runpress_it, 0) + 0LL, runpress_it)
#define RUNPRESS_TEXT(style) \
    runpress_scalar(RUNPRESS_KIND(runpress_wide), &runpress_wide, sizeof runpress_wide, style)

#define RUNPRESS_KEEP(...)                \
    do {                                  \
        RUNPRESS_TAKE(__VA_ARGS__);       \
        runpress_spell(RUNPRESS_TEXT(0)); \
        runpress_spell(RUNPRESS_TEXT(1)); \
    } while (0)

/* An array is what has another type once it is used as a value. */
#define RUNPRESS_IS_ARRAY(name) !__builtin_types_compatible_p(__typeof__(name), __typeof__(((void)0, name)))
#define RUNPRESS_KEEP_VARIABLE(name)                                                                         \
    do {                                                                                                     \
        __auto_type runpress_items = RUNPRESS_IF(RUNPRESS_IS_ARRAY(name), name, "");                         \
        if (RUNPRESS_KIND(*runpress_items) == RUNPRESS_CHAR)                                                 \
            RUNPRESS_KEEP(name);                                                                             \
        else                                                                                                 \
            runpress_spell_array(                                                                            \
                RUNPRESS_IS_ARRAY(*runpress_items) ? RUNPRESS_OTHER : RUNPRESS_KIND(*runpress_items),        \
                (const void *)runpress_items, sizeof *runpress_items, sizeof name / sizeof *runpress_items); \
    } while (0)

#define RUNPRESS_PRINT(...)               \
    do {                                  \
        RUNPRESS_TAKE(__VA_ARGS__);       \
        runpress_print(RUNPRESS_TEXT(2)); \
    } while (0)

#define RUNPRESS_TRY if (runpress_try()) {
#define RUNPRESS_CATCH    \
    runpress_survived(0); \
    }

#endif
#endif
