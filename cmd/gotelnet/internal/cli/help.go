package cli

import (
	_ "embed" // for the usage
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"gotelnet/cmd/gotelnet/internal/settings"
)

// Usage is the first screen of the help.
//
//go:embed usage.txt
var Usage string

const everydayGroup, actionGroup = "Everyday flags", "What to do"

// Help returns the help: with all flags, or with the groups that most people need.
func Help(all bool) string {
	const column = 28
	var b strings.Builder
	b.WriteString(Usage)
	group := ""
	for _, f := range everydayFirst(ListedFlags()) {
		if !all && !slices.Contains([]string{everydayGroup, actionGroup, "Location"}, f.Group) {
			continue
		}
		if f.Group != group {
			group = f.Group
			b.WriteString("\n" + group + ":\n")
		}
		left := "  " + f.Synopsis()
		if len(left)+2 > column {
			b.WriteString(left + "\n")
			left = ""
		}
		help := f.Help
		if room := 80 - column; len(help) > room {
			cut := strings.LastIndex(help, " (")
			if cut < 0 {
				cut = strings.LastIndexByte(help[:room], ' ')
			}
			help = help[:cut] + "\n" + strings.Repeat(" ", column-1) + help[cut:]
		}
		fmt.Fprintf(&b, "%-*s%s\n", column, left, help)
	}
	b.WriteString("\nEach setting is also 'set NAME' at the prompt and in config files, and each\n" +
		"switch has a --no- form. A duration is 5, 5s or 500ms. Exit status: 0 done,\n" +
		"1 failed or not all done, 64 bad usage, 124 timed out, 130 interrupted.\n")
	if !all {
		b.WriteString("For every flag, see gotelnet --help=all.\n")
	}
	return b.String()
}

// everydayFirst moves the flags that most people need into a group at the top.
func everydayFirst(flags []Flag) (sorted []Flag) {
	for _, s := range settings.Everyday() {
		i := slices.IndexFunc(flags, func(f Flag) bool { return f.Name == s.Name })
		f := flags[i]
		f.Group = everydayGroup
		sorted = append(sorted, f)
		flags = slices.Delete(flags, i, i+1)
	}
	return append(sorted, flags...)
}

// release is set by the linker in release builds.
var release string

// Version returns the line that says what was built.
func Version() string {
	version := release
	if info, ok := debug.ReadBuildInfo(); ok && version == "" {
		version = info.Main.Version // the go command derives it from git
	}
	return fmt.Sprintf("gotelnet %s (%s %s/%s)", version, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
