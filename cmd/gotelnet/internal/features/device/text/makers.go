package text

import "strings"

// habit is something that a maker's command line does, and that no general rule covers.
type habit uint8

const (
	// rejects is a line that means that the command failed, wherever it is in the reply.
	rejects habit = iota
	// pages is a pager, whatever the command was.
	pages
	// pagesAbove is a pager that waits with the cursor on the next line.
	pagesAbove
	// precedesPager is a harmless warning that a pager gives, and that waits for Enter.
	precedesPager
	// headsPrompt is a line that comes before a prompt of the form user@host.
	headsPrompt
	// needsSpace is a prompt at which an empty line repeats the last command, but a space does not.
	needsSpace
	// needsEmptyLine is a prompt at which a line of one space begins a block.
	needsEmptyLine
	// boots is a line with which a boot loader starts.
	boots
	// repeats is a prompt at which any blank line repeats the last command.
	repeats
	// stopsByCaret is a prompt whose commands ignore Ctrl-C, but stop at Ctrl-^.
	stopsByCaret
	// skipsByCtrlC is a request for a new password that Ctrl-C declines.
	skipsByCtrlC
)

// makers lists the habits. Each pattern is matched at the start of a line, in any letter case.
var makers = []struct {
	maker   string
	habit   habit
	pattern string
}{
	{"Cisco", rejects, `% ?(Invalid |Incomplete command|Ambiguous |Unknown command|Unrecognized )`},
	{"Cisco", rejects, `% ?(Bad |Error\b|Permission denied)`},
	{"Cisco", rejects, `% ?(Command (incomplete|authorization failed|rejected)|Authorization (failed|denied))`},
	{"Cisco", rejects, `Command authorization failed|ERROR: % `},
	{"Cisco", stopsByCaret, `[\w./:-]+(\(\S+\))?[>#]$`},
	{"Cisco wireless", rejects, `Incorrect (usage|input)[.!]`},
	{"Cisco wireless", pages, `Would you like to display the next .*\(y/n\)`},
	{"Cisco wireless", pagesAbove, `--More(--)? or \(q\)uit`},
	{"D-Link", rejects, `Next possible completions:`},
	{"D-Link", pagesAbove, `.*SPACE n Next Page.*Next Entry`},
	{"Fortinet", rejects, `Command fail\. Return code|command parse error |Unknown action \d`},
	{"gdb, pdb", repeats, `\((gdb|lldb|pdb)\)`},
	{"H3C", rejects, `% ?(Too many parameters|Wrong parameter)`},
	{"HP", rejects, `(Invalid|Incomplete|Ambiguous) input:`},
	{"Huawei", rejects, `Error: ?(Unrecognized|Incomplete|Wrong parameter|Too many|Ambiguous)`},
	{"Huawei", rejects, `Error: ?You do not have permission`},
	{"Juniper", rejects, `syntax error[.,]|unknown command\.`},
	{"Juniper", headsPrompt, `(\{[\w:-]+\}|(\{[\w:-]+\})?\[edit.*\])\s*$`},
	{"less", precedesPager, `WARNING: terminal is not fully functional`},
	{"MikroTik", rejects, `syntax error \(line |bad command name |expected end of command `},
	{"MikroTik", pages, `-- \[Q quit\|.*down.*\]`},
	{"MikroTik", skipsByCtrlC, `new password> $`},
	{"OpenOCD", rejects, `invalid command name "`},
	{"Python", needsEmptyLine, `>>> $`},
	{"shells", rejects, `-?[\w/]*sh: .*not found\b`},
	{"U-Boot", rejects, `Unknown command '|## Error\b`},
	{"U-Boot", boots, `U-Boot (SPL |TPL )?\d+\.\d+\S* \(`},
	{"U-Boot", needsSpace, `.*(=> $|boot)`},
}

// patternFor returns the pattern for all the rows with one habit.
func patternFor(h habit) *Shape {
	var all []string
	for _, row := range makers {
		if row.habit == h {
			all = append(all, row.pattern)
		}
	}
	return newShape(`^\s*(?:` + strings.Join(all, "|") + `)`)
}

// Each of these matches the rows of one habit.
var (
	makersRejection      = patternFor(rejects)
	MakersPager          = patternFor(pages)
	MakersPagerAbove     = patternFor(pagesAbove)
	MakersPagerWarning   = patternFor(precedesPager)
	makersPromptHead     = patternFor(headsPrompt)
	MakersNeedsSpace     = patternFor(needsSpace)
	MakersNeedsEmptyLine = patternFor(needsEmptyLine)
	MakersBoot           = patternFor(boots)
	MakersRepeats        = patternFor(repeats)
	MakersStopsByCaret   = patternFor(stopsByCaret)
	MakersCtrlC          = patternFor(skipsByCtrlC)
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
