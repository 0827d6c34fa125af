// Shows the values of C++ examples, and catches their exceptions. It compiles as C++11 and later.
#ifndef RUNPRESS_HPP
#define RUNPRESS_HPP

#include <cxxabi.h>
#include <runpress.h>

#include <iostream>
#include <sstream>
#include <string>
#include <type_traits>
#include <utility>

namespace runpress {

// Of the overloads of `show` that a type fits, the one with the highest rank is chosen.
template <int N>
struct Rank : Rank<N - 1> {};
template <>
struct Rank<0> {};
typedef Rank<9> Best;

// Style 0 is the usual spelling, 1 another that is as true, and 2 the one for prose.
struct Shower {
    int style;

    template <class T>
    std::string operator()(const T &value) const {
        return show(value, Best());
    }

    template <class T>
    std::string scalar(runpress_kind kind, const T &value) const {
        return runpress_scalar(kind, &value, sizeof value, style);
    }

    std::string list(const std::string &items) const {
        return style == 1 ? "[" + items + "]" : "{" + items + "}";
    }

    // Elements are written in the usual way, whatever the style of the whole.
    template <class T>
    std::string item(const T &value) const {
        return Shower{0}(value);
    }

    template <class T>
    typename std::enable_if<std::is_arithmetic<T>::value && sizeof(T) <= sizeof(long double),
                            std::string>::type
    show(const T &value, Rank<9>) const {
        return scalar(std::is_same<T, bool>::value       ? RUNPRESS_BOOL
                      : std::is_same<T, char>::value     ? RUNPRESS_CHAR
                      : std::is_floating_point<T>::value ? RUNPRESS_FLOATING
                      : std::is_signed<T>::value         ? RUNPRESS_SIGNED
                                                         : RUNPRESS_UNSIGNED,
                      value);
    }

    template <class T>
    typename std::enable_if<std::is_convertible<const T &, const char *>::value && !std::is_class<T>::value,
                            std::string>::type
    show(const T &value, Rank<8>) const {
        return scalar(RUNPRESS_STRING, static_cast<const char *>(value));
    }

    // A string or a view of one.
    template <class T, class = typename T::traits_type>
    auto show(const T &value, Rank<8>) const -> decltype(std::string(value.data(), value.size())) {
        std::string text;
        for (char c : value) text += c ? std::string(1, c) : "\xe2\x90\x80";
        return scalar(RUNPRESS_STRING, text.c_str());
    }

    // A stream is what printing gives back, which is no value to speak of.
    template <class T>
    typename std::enable_if<std::is_base_of<std::ios_base, T>::value, std::string>::type show(const T &,
                                                                                              Rank<8>) const {
        return "";
    }

    template <class T, unsigned long N>
    std::string show(const T (&values)[N], Rank<7>) const {
        return elements(values);
    }

    template <class T>
    std::string elements(const T &values) const {
        std::string items;
        for (const auto &value : values) items += (items.empty() ? "" : ", ") + item(value);
        return list(items);
    }

    template <class T>
    auto show(const T &value, Rank<6>) const
        -> decltype(std::declval<std::ostream &>() << value, std::string()) {
        std::ostringstream text;
        text << value;
        return text.str();
    }

    // A container. Walking a lazy range would run its code, and those have no `value_type`.
    template <class T, class = typename T::value_type>
    auto show(const T &values, Rank<5>) const -> decltype(values.begin() != values.end(), std::string()) {
        return elements(values);
    }

    template <class T>
    auto show(const T &value, Rank<4>) const -> decltype(value.has_value(), item(*value)) {
        return value.has_value() ? item(*value) : style == 1 ? "std::nullopt" : "nullopt";
    }

    template <class T, std::size_t N>
    std::string fields(const T &, std::integral_constant<std::size_t, N>, std::false_type) const {
        return "";
    }

    template <class T, std::size_t N>
    std::string fields(const T &value, std::integral_constant<std::size_t, N>, std::true_type) const {
        using std::get;
        typedef std::integral_constant<bool, (N + 1 < std::tuple_size<T>::value)> HasMore;
        return (N ? ", " : "") + item(get<N>(value)) +
               fields(value, std::integral_constant<std::size_t, N + 1>(), HasMore());
    }

    // A pair or a tuple.
    template <class T, std::size_t N = std::tuple_size<T>::value>
    std::string show(const T &value, Rank<3>) const {
        std::string items =
            fields(value, std::integral_constant<std::size_t, 0>(), std::integral_constant<bool, (N > 0)>());
        return style == 1 ? "(" + items + ")" : "{" + items + "}";
    }

    template <class T>
    typename std::enable_if<std::is_enum<T>::value, std::string>::type show(const T &value, Rank<2>) const {
        return "<enumerator " + std::to_string(static_cast<long long>(value)) + ">";
    }

    template <class T>
    std::string show(const T &, Rank<0>) const {
        return "<a value that cannot be shown>";
    }
};

template <class T, class = typename T::key_type>
void note_order(const T &, Best) {
    runpress_unordered();
}

template <class T>
void note_order(const T &, Rank<0>) {}

struct Keep {};

// A statement is followed by `, Keep()`. For one of type void, that is the built-in comma, and nothing is
// kept.
template <class T>
void operator,(const T &value, Keep) {
    note_order(value, Best());
    runpress_spell(Shower{0}(value).c_str());
    runpress_spell(Shower{1}(value).c_str());
}

// Reports the exception that is being handled, in the words of an uncaught one.
inline void report() {
    int status = 0;
    const char *name = abi::__cxa_demangle(abi::__cxa_current_exception_type()->name(), 0, 0, &status);
    std::cerr << "terminate called after throwing an instance of '" << (name ? name : "exception") << "'\n";
    try {
        throw;
    } catch (const std::exception &error) {
        std::cerr << "  what():  " << error.what() << '\n';
    } catch (...) {
    }
    runpress_survived(1);
}

static const bool flushes = (runpress_flush = [] {
    std::cout.rdbuf()->pubsync();
    std::clog.rdbuf()->pubsync();
});

}  // namespace runpress

#define RUNPRESS_KEEP(...) (__VA_ARGS__), runpress::Keep()
#define RUNPRESS_PRINT(...) runpress_print(runpress::Shower{2}((__VA_ARGS__)).c_str())
#define RUNPRESS_TRY      \
    if (runpress_try()) { \
        try {
#define RUNPRESS_CATCH      \
    runpress_survived(0);   \
    }                       \
    catch (...) {           \
        runpress::report(); \
    }                       \
    }

#endif
