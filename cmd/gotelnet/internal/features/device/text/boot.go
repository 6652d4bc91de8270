package text

import "math/bits"

// bootStages are the lines of a restart, in the order in which they come. Each may follow output that the
// restart has cut short.
var bootStages = [...]*Shape{
	newShape(`reboot: Restarting system`, `^resetting \.\.\.`),
	newShape(
		`U-Boot (SPL |TPL )?\d+\.\d`, `(barebox|coreboot|RedBoot|OpenSBI|SeaBIOS)[ -]\(?(version |v)?\d`,
		`GNU GRUB +version`, `\bBL[12]: `,
	),
	newShape(`\bauto-?boot\b.*\d`, `Booting from (ROM|Hard Disk)`),
	newShape(`(Starting kernel|Uncompressing Linux|Booting Linux)[ .]`),
	newShape(`Linux version \d`, `\[ *0\.000000\] `),
}

// lateStamp is that of a kernel that has run for ten seconds or more.
var lateStamp = newShape(`\[ *\d\d+\.\d+\] `)

// Boot gathers the evidence of a restart from a console's lines. Any program may print one such line, so
// it counts the different stages that it has seen.
type Boot struct{ seen uint8 }

// With returns the evidence after one more line.
func (b Boot) With(line string) Boot {
	for stage, shape := range bootStages {
		if shape.In(line) && (stage == 0 || !lateStamp.In(line)) {
			return Boot{b.seen | 1<<stage}
		}
	}
	return b
}

// Hinted reports whether any stage has been seen.
func (b Boot) Hinted() bool { return b.seen != 0 }

// Certain reports whether more than one has.
func (b Boot) Certain() bool { return bits.OnesCount8(b.seen) > 1 }

// These are the lines at which a device may wait during and after a boot.
var (
	GettyPrompt      = newShape(`(^|\s)login: *$`)
	BootLoaderPrompt = newShape(`^([\w-]*=>|(u-?boot|barebox|grub|redboot|cfe)\b[^#$>]*[>#]) *$`)
	// InvitesLogin asks for a key, and shows that the boot is over.
	InvitesLogin = newShape(`\bactivate\b.*\bconsole`, `\bto (get started|log ?in)\b`, `\bto (begin|start)\W*$`)
	// TimedOffer asks for a key, and lapses by itself.
	TimedOffer = newShape(`\b(press|hit|strike)\b.*\b\d+ ?(s|secs?|seconds?)\b`)
)
