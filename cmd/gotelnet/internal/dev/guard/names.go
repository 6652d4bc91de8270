//go:build linux

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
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
	return captures(`(?m)^  (\S+)`, scene{stdin: command + " ?\n"}.play(b).output)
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
				if differsOnPurpose("flags/"+flag, release, now) {
					return ""
				}
				return fmt.Sprintf("%s gave %d %q, and now gives %d %q", given, status, changed, newStatus, newChanged)
			}
			break
		}
		return ""
	})
}
