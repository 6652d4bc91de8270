package worker

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"sync"

	"mvdan.cc/sh/v3/syntax"
)

// rebootCommand matches the words of a command that restarts the system, and onlyPretends the options that do not.
var (
	rebootCommand = sync.OnceValue(func() *regexp.Regexp {
		const prefix, path = `((\S*/)?(sudo|doas|exec|nohup|command|env|busybox|toybox)( -\S+( root)?| \w+=\S*)* )*`, `(\S*/)?`
		return regexp.MustCompile(`^` + prefix + path +
			`(reboot|shutdown( \S+)* (-[a-z]*r[a-z]*|--reboot)|systemctl( -\S+)* (reboot|kexec)|(tel)?init 6)( |$)`)
	})
	onlyPretends = []string{"--help", "--version", "--dry-run", "--wtmp-only", "-w", "-k", "-c", "-p", "--halt", "--poweroff"}
)

// Reboots reports whether shell code restarts the system whenever it succeeds. A reboot inside an if, or
// after ||, may not be reached.
func Reboots(code string) bool {
	if !strings.Contains(code, "boot") && !strings.Contains(code, "shutdown") && !strings.Contains(code, "init 6") &&
		!strings.Contains(code, "kexec") {
		return false
	}
	file, err := syntax.NewParser().Parse(strings.NewReader(code), "")
	return err == nil && slices.ContainsFunc(file.Stmts, reboots)
}

func reboots(statement *syntax.Stmt) bool {
	switch c := statement.Cmd.(type) {
	case *syntax.BinaryCmd:
		return reboots(c.X) || c.Op != syntax.OrStmt && reboots(c.Y)
	case *syntax.Subshell:
		return slices.ContainsFunc(c.Stmts, reboots)
	case *syntax.Block:
		return slices.ContainsFunc(c.Stmts, reboots)
	case *syntax.CallExpr:
		var words []string
		for _, word := range c.Args {
			if slices.Contains(onlyPretends, word.Lit()) {
				return false
			}
			words = append(words, cmp.Or(word.Lit(), "?"))
		}
		return rebootCommand().MatchString(strings.Join(words, " "))
	}
	return false
}
