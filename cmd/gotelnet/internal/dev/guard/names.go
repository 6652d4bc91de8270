//go:build linux

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"gotelnet/cmd/gotelnet/internal/commands"
)

// The names come from the release's own help, so no list here can go stale.

func captures(pattern, text string) (all []string) {
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		all = append(all, match[1])
	}
	slices.Sort(all)
	return slices.Compact(all)
}

func arguments(b build, command string) []string {
	return captures(`(?m)^  (\S+)`, scene{stdin: "? " + command + "\n"}.play(b).output)
}

// longAndShortFlags returns the flags in the release's reference, aliases included.
func longAndShortFlags(release build) []string {
	reference := must(os.ReadFile(filepath.Join(release.source, "docs", "reference.md")))
	return captures("[` ](--[a-z][a-z0-9-]+|-[0-9A-Za-z?]\\b)", string(reference))
}

// displaysEscape tells the output of display from a help text.
var displaysEscape = regexp.MustCompile(`escape +\[`)

// compareFlags has each flag give the same status and change the same settings.
func compareFlags(release, now build) []string {
	settings, flags := arguments(release, "set"), longAndShortFlags(release)
	for _, name := range settings {
		flags = append(flags, "--"+name, "--no-"+name)
	}
	display := func(b build, flag string) result {
		return scene{args: "-c --linger 0 " + flag, stdin: "display " + strings.Join(settings, " ") + "\n"}.play(b)
	}
	plain := map[build]string{release: display(release, "").output, now: display(now, "").output}
	effect := func(b build, flag string) (status int, changed string) {
		got := display(b, flag)
		for _, line := range captures(`(?m)^(?:telnet> )?((?:\S+ +\[|will |won't ).*)`, got.output) {
			// Only a setting that is shown differently from usual tells of the flag.
			if !strings.Contains(plain[b], line) && !strings.HasSuffix(line, "(worked out)") && displaysEscape.MatchString(got.output) {
				changed += line + "; "
			}
		}
		return got.status, changed
	}
	const usageError = 64
	values := []string{"", "7", "127.0.0.1", "far:1", "cp437", "line", "on", "cr", "bs", "bash", "http://127.0.0.1", "sha256:" + strings.Repeat("00", 32)}
	return inParallel(flags, func(flag string) string {
		for _, value := range values {
			given := strings.TrimSuffix(flag+"="+value, "=")
			status, changed := effect(release, given)
			if status == usageError {
				continue
			}
			if newStatus, newChanged := effect(now, given); newStatus != status || newChanged != changed {
				return fmt.Sprintf("%s gave %d %q, and now gives %d %q", given, status, changed, newStatus, newChanged)
			}
			break
		}
		return ""
	})
}

// abbreviation is a word in a command, with the names that it may be short for.
type abbreviation struct {
	form, word string
	names      []string
}

// commandNames returns today's commands. A release refuses those that it lacks, and they are skipped.
func commandNames() (names []string) {
	for _, c := range commands.Table() {
		names = append(names, c.Name)
	}
	return names
}

func abbreviations(release build) (all []abbreviation) {
	settings := arguments(release, "set")
	for _, flag := range longAndShortFlags(release) {
		settings = append(settings, strings.TrimLeft(flag, "-"))
	}
	forms := map[string][]string{
		"? %s":       commandNames(),
		"display %s": settings, "toggle %s": settings, "unset %s": settings, "set %s": settings, "set %s off": settings,
		"send %s":    arguments(release, "send"),
		"send do %s": captures(` ([a-z0-9.-]+)`, scene{stdin: "send do ?\n"}.play(release).output),
	}
	for _, command := range []string{"mode", "slc", "serial", "environ"} {
		// Too many words bring a usage line, which names the argument.
		forms[command+" %s x y z"] = arguments(release, command)
	}
	for form, names := range forms {
		longer := map[string][]string{}
		for _, name := range names {
			for n := range len(name) {
				longer[name[:n+1]] = append(longer[name[:n+1]], name)
			}
		}
		for word, names := range longer {
			all = append(all, abbreviation{form, word, names})
		}
	}
	return all
}

var answers sync.Map

// answer is what a build makes of one line at the prompt.
func answer(b build, form, word string) result {
	line := fmt.Sprintf(form, word)
	play := sync.OnceValue(func() result {
		if strings.HasPrefix(form, "send") {
			return scene{args: "-c --linger 0 127.0.0.1 PORT", stdin: "\x1d" + line + "\n"}.play(b)
		}
		return scene{stdin: line + "\n"}.play(b)
	})
	once, _ := answers.LoadOrStore(b.binary+" "+line, play)
	return once.(func() result)()
}

// compareAbbreviations has each word that acted as some name still act as that
// name. Comparing within a build leaves the wording of answers free to change.
func compareAbbreviations(release, now build) []string {
	refusal := regexp.MustCompile(`(?i)(ambiguous|unknown|invalid) (argument|help|command)`)
	all := abbreviations(release)
	if now.source == "" { // one form is enough to find a fault made on purpose
		all = slices.DeleteFunc(all, func(a abbreviation) bool { return a.form != "? %s" })
	}
	return inParallel(all, func(a abbreviation) string {
		meant := answer(release, a.form, a.word)
		if refusal.MatchString(meant.output) {
			return ""
		}
		means := answer(now, a.form, a.word)
		for _, name := range a.names {
			if answer(release, a.form, name) == meant && (answer(now, a.form, name) != means || refusal.MatchString(means.output)) {
				return fmt.Sprintf("%q meant %s, and now gives %q", fmt.Sprintf(a.form, a.word), name, means.output)
			}
		}
		return ""
	})
}
