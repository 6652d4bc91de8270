package worker

import (
	"path"
	"slices"
	"strings"
)

// This file knows which calls restart the system at once. It reads options as each program does.

// unknownWord stands for a word whose value only the far shell knows.
const unknownWord = "\x00"

// program says how one program reads its arguments. Options are listed with spaces between them, and
// without their dashes.
type program struct {
	// valued lists the options that take a value.
	valued string
	inert  string // With one of these it restarts nothing, and runs nothing.
	// restarts judges the arguments. It is nil for a program that runs its operands as a command.
	restarts func(arguments) bool
	// own is how many operands come before that command.
	own int
}

func programNamed(name string) (_ program, known bool) {
	switch name {
	case "reboot":
		return program{inert: "w wtmp-only halt", restarts: func(arguments) bool { return true }}, true
	case "halt", "poweroff":
		return program{inert: "w wtmp-only", restarts: func(a arguments) bool { return a.has("reboot") }}, true
	case "shutdown":
		return program{valued: "t", inert: "k c show", restarts: shutdownRestarts}, true
	case "systemctl":
		return program{
			valued: "t type p P property s signal n lines o output job-mode message when check-inhibitors " +
				"boot-loader-entry boot-loader-menu reboot-argument",
			inert:    "h dry-run H host M machine user",
			restarts: systemctlRestarts,
		}, true
	case "init", "telinit":
		return program{valued: "t e", restarts: func(a arguments) bool { return a.operand(0) == "6" }}, true
	case "kexec":
		return program{inert: "h", restarts: func(a arguments) bool { return a.has("e exec") }}, true
	case "sudo":
		return program{
			valued: "a auth-type C close-from c login-class D chdir g group p prompt R chroot r role " +
				"T command-timeout t type U other-user u user",
			inert: "e edit h host K remove-timestamp l list V v validate",
		}, true
	case "doas":
		return program{valued: "a u", inert: "C L"}, true
	case "env":
		return program{valued: "C chdir u unset"}, true
	case "command":
		return program{inert: "v V"}, true
	case "exec":
		return program{valued: "a"}, true
	case "nice":
		return program{valued: "n adjustment"}, true
	case "timeout":
		return program{valued: "k kill-after s signal", own: 1}, true
	case "nohup", "setsid", "time", "busybox", "toybox":
		return program{}, true
	}
	return program{}, false
}

// restartsNow reports whether the words of a call restart this system, and do so without a schedule.
func restartsNow(words []string) bool {
	for len(words) > 0 {
		p, known := programNamed(path.Base(words[0]))
		if !known {
			return false
		}
		given := p.read(words[1:])
		switch {
		case given.has("help version " + p.inert):
			return false
		case p.restarts != nil:
			return p.restarts(given)
		}
		words = given.operands[min(p.own, len(given.operands)):]
		for len(words) > 0 && strings.Contains(words[0], "=") { // env and sudo take variables.
			words = words[1:]
		}
	}
	return false
}

// The last action counts. With no time, systemd's shutdown schedules it for a minute later.
func shutdownRestarts(a arguments) bool {
	reboots := false
	for _, o := range a.options {
		if o.is("r reboot h H halt P p poweroff") {
			reboots = o.is("r reboot")
		}
	}
	when := a.operand(0)
	return reboots && (slices.Contains([]string{"now", "+0", "0"}, when) || strings.Contains(when, unknownWord))
}

func systemctlRestarts(a arguments) bool {
	for _, o := range a.options {
		if o.is("when") && o.value != "now" {
			return false
		}
	}
	switch a.operand(0) {
	case "reboot", "kexec":
		return true
	case "start", "isolate":
		return a.operand(1) == "reboot.target"
	}
	return false
}
