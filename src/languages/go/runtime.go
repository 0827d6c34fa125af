// Package runtime is what a compiled example needs in order to talk to Runpress.
//
// Requests arrive on descriptor 3. Messages go to descriptors 4 and 5, which are copies of standard output and
// standard error, so they keep their place among what the example prints.
package runtime

import (
	"fmt"
	"os"
	"reflect"
	"runtime/debug"
	"strings"
	"sync"
	"syscall"
)

const maxObservations = 1000

var (
	mark = os.Getenv("RUNPRESS_MARK")
	lock sync.Mutex
	// counts has how often each probe has begun and ended.
	counts = map[string]int{}
	// kept has the spellings of the value that each goroutine is about to report.
	kept = map[string][]string{}
	// threw has the goroutines in which a guard has just caught a panic.
	threw = map[string]bool{}
)

// goroutine names the caller, from the first line of its stack: "goroutine 7 [running]:".
func goroutine() string {
	return strings.SplitN(string(debug.Stack()), " ", 3)[1]
}

func write(descriptor int, text string) {
	for rest := []byte(mark + text + "\n"); len(rest) > 0; {
		written, err := syscall.Write(descriptor, rest)
		if err == nil {
			rest = rest[written:]
		} else if err != syscall.EINTR && err != syscall.EAGAIN {
			return
		}
	}
}

func quote(text string) string {
	var json strings.Builder
	for _, c := range text {
		if c < ' ' || c == '"' || c == '\\' {
			fmt.Fprintf(&json, `\u%04x`, c)
		} else {
			json.WriteRune(c)
		}
	}
	return `"` + json.String() + `"`
}

// take returns the fields that the caller's next message has.
func take() string {
	id := goroutine()
	lock.Lock()
	defer lock.Unlock()
	fields := `,"shown":[""]`
	if spellings, ok := kept[id]; ok {
		fields = `,"shown":[` + strings.Join(spellings, ",") + "]"
	}
	if threw[id] {
		fields += `,"threw":true`
	}
	delete(kept, id)
	delete(threw, id)
	return fields
}

func report(event string, probe int, fields string) {
	aside := fmt.Sprint(event, " ", probe)
	lock.Lock()
	defer lock.Unlock()
	if counts[aside]++; counts[aside] <= maxObservations {
		write(4, fmt.Sprintf(`{"event":"%s","probe":%d%s}`, event, probe, fields))
		write(5, aside)
	}
}

// Begin reports that a watched statement starts.
func Begin(probe int) {
	report("probe", probe, "")
}

// End reports that it has ended, with the value that was kept.
func End(probes ...int) {
	lock.Lock()
	isWanted := counts[fmt.Sprint("value ", probes[0])] < maxObservations
	lock.Unlock()
	if isWanted {
		fields := take()
		for _, probe := range probes {
			report("value", probe, fields)
		}
	}
}

func hasEmptyString(value any) bool {
	texts, _ := value.([]string)
	for _, text := range texts {
		if text == "" {
			return true
		}
	}
	return false
}

// spell writes a value with a verb. A string is in quotes unless the verb is the bare one.
func spell(verb string, value any) string {
	kind := reflect.ValueOf(value).Kind()
	_, formats := value.(fmt.Stringer)
	switch {
	case hasEmptyString(value) && verb != "%#v":
		// With %v, a list of one empty string looks like an empty list.
		return fmt.Sprintf("%q", value)
	case verb == "bare":
		return fmt.Sprint(value)
	case value == nil && verb == "%#v":
		return "nil"
	case kind == reflect.String && !formats:
		return fmt.Sprintf("%q", value)
	case verb == "%q":
		switch value.(type) {
		case rune, byte, []string, error, fmt.Stringer:
			return fmt.Sprintf("%q", value)
		}
		return fmt.Sprint(value)
	}
	return fmt.Sprintf(verb, value)
}

// Keep holds on to the spellings of a statement's values until End.
func Keep(values ...any) {
	var spellings []string
	for _, verb := range []string{"%v", "%+v", "%#v", "%q", "bare"} {
		parts := make([]string, len(values))
		for index, value := range values {
			parts[index] = spell(verb, value)
		}
		text := strings.Join(parts, ", ")
		if _, isText := values[0].(string); verb == "bare" && isText && len(values) == 1 {
			continue
		}
		spellings = append(spellings, quote(text))
		if verb == "%#v" && strings.Contains(text, "main.") {
			spellings = append(spellings, quote(strings.ReplaceAll(text, "main.", "")))
		}
		if len(values) > 1 {
			spellings = append(spellings, quote("("+text+")"))
		}
	}
	id := goroutine()
	lock.Lock()
	defer lock.Unlock()
	kept[id] = spellings
}

// Do runs statements inside an expression.
func Do(statements func()) struct{} {
	statements()
	return struct{}{}
}

// Pass watches a value that is returned.
func Pass[T any](_ struct{}, value T, isShown bool, after func()) T {
	if isShown {
		Keep(value)
	}
	after()
	return value
}

// Print writes a value in prose.
func Print(values ...any) {
	fmt.Print("\x1e", fmt.Sprint(values[0]))
}

// Guard runs statements, and goes on if they panic. The next message says so.
func Guard(statements func()) {
	hasEnded := false
	defer func() {
		if problem := recover(); !hasEnded {
			fmt.Fprintf(os.Stderr, "panic: %v\n\n%s", problem, debug.Stack())
			id := goroutine()
			lock.Lock()
			defer lock.Unlock()
			threw[id] = true
		}
	}()
	statements()
	hasEnded = true
}

// request waits for a line from Runpress: the number of the function to run next.
func request() int {
	number, next := 0, make([]byte, 1)
	for {
		count, err := syscall.Read(3, next)
		switch {
		case err == syscall.EINTR:
		case count <= 0:
			os.Exit(0)
		case next[0] == '\n':
			return number
		default:
			number = number*10 + int(next[0]-'0')
		}
	}
}

func done(fields string) {
	write(4, `{"event":"done"`+fields+take()+"}")
	write(5, "")
}

// Pause ends a fragment whose variables the next one uses.
func Pause() {
	done(`,"paused":true`)
	request()
}

// Serve runs the functions that Runpress asks for.
func Serve(units ...func()) {
	for {
		units[request()]()
		done("")
	}
}
