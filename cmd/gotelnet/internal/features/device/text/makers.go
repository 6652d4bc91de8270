package text

import (
	_ "embed" // for the table
	"strings"
)

// makers lists the habits of particular makers, and explains each habit.
//
//go:embed makers.txt
var makers string

// patternFor returns the pattern for all the rows with one habit.
func patternFor(habit string) *Shape {
	var all []string
	for row := range strings.Lines(makers) {
		if names, pattern, _ := strings.Cut(strings.TrimSpace(row), "`"); strings.HasSuffix(strings.TrimSpace(names), " "+habit) {
			all = append(all, strings.TrimSuffix(pattern, "`"))
		}
	}
	return newShape(`^\s*(?:` + strings.Join(all, "|") + `)`)
}

// Each of these matches the rows of one habit.
var (
	makersRejection      = patternFor("rejects")
	MakersPager          = patternFor("pages")
	MakersPagerAbove     = patternFor("pagesAbove")
	MakersPagerWarning   = patternFor("precedesPager")
	makersPromptHead     = patternFor("headsPrompt")
	MakersNeedsSpace     = patternFor("needsSpace")
	MakersNeedsEmptyLine = patternFor("needsEmptyLine")
	MakersBoot           = patternFor("boots")
	MakersRepeats        = patternFor("repeats")
	MakersStopsByCaret   = patternFor("stopsByCaret")
	MakersCtrlC          = patternFor("skipsByCtrlC")
)

// These show that a device has restarted.
var (
	// BootText comes only from firmware, a boot loader, or a kernel that is starting or has stopped.
	// It may follow output that the restart has cut short.
	BootText = newShape(
		`U-Boot (SPL |TPL )?\d+\.\d`, `\bauto-?boot\b.*\d`, `(barebox|coreboot|RedBoot|OpenSBI|SeaBIOS)[ -]\(?(version |v)?\d`,
		`GNU GRUB +version`, `\bBL[12]: `, `(Starting kernel|Uncompressing Linux|Booting Linux|Booting from)[ .]`,
		`Linux version \d`, `\[ +0\.000000\] `, `reboot: Restarting system`,
	)
	GettyPrompt      = newShape(`(^|\s)login: *$`)
	BootLoaderPrompt = newShape(`^([\w-]*=>|(u-?boot|barebox|grub|redboot|cfe)\b[^#$>]*[>#]) *$`)
	// MayBeBootLoader is a prompt with neither a user nor a path.
	MayBeBootLoader = newShape(`^([\w .()=-]*[\w=)] ?>+|[A-Za-z]\w* #|\w*boot\w*#) ?$`)
)
