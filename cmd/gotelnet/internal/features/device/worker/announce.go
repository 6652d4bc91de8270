package worker

import (
	"fmt"
	"slices"
	"strings"

	"mvdan.cc/sh/v3/syntax"
)

// maxCalls is how many calls of a reboot in one command are told apart.
const maxCalls = 64

// Announced returns shell code in which the far end says when it reaches a reboot, and whether there is
// any. Such code needs PrepareAnnouncements. A reboot in a background job is announced as the job starts.
func Announced(code string) (_ string, found bool) {
	file, err := syntax.NewParser().Parse(strings.NewReader(code), "")
	if err != nil {
		return code, false
	}
	type insertion struct {
		at   uint
		text string
	}
	var all []insertion
	syntax.Walk(file, func(node syntax.Node) bool {
		statement, isStatement := node.(*syntax.Stmt)
		if !isStatement {
			return true
		}
		call := func(function string) string { // The redirection hides it from set -x.
			return fmt.Sprintf("{ %s %d; } 2>/dev/null", inWorker(function), len(all)%maxCalls)
		}
		switch {
		case statement.Background && holdsReboot(statement):
			all = append(all, insertion{statement.Pos().Offset(), " " + call("_announce") + "; "})
		case isReboot(statement):
			start, end := extent(statement)
			all = append(all, insertion{start, " { " + call("_announce") + "; "}, insertion{end, " || " + call("_retract") + "; }"})
		default:
			return true
		}
		return false
	})
	// A here-document's body is walked before the rest of its line.
	slices.SortStableFunc(all, func(a, b insertion) int { return int(a.at) - int(b.at) })
	for _, one := range slices.Backward(all) {
		code = code[:one.at] + one.text + code[one.at:]
	}
	return code, len(all) > 0
}

func holdsReboot(job *syntax.Stmt) bool {
	for node := range syntax.Preorder(job) {
		if statement, isStatement := node.(*syntax.Stmt); isStatement && isReboot(statement) {
			return true
		}
	}
	return false
}

func isReboot(statement *syntax.Stmt) bool {
	switch c := statement.Cmd.(type) {
	case *syntax.TimeClause: // In dash it is a program, so nothing may come between it and its command.
		return c.Stmt != nil && isReboot(c.Stmt)
	case *syntax.CallExpr:
		words := make([]string, len(c.Args))
		for i, word := range c.Args {
			words[i] = valueOf(word.Parts)
		}
		return restartsNow(words)
	}
	return false
}

// valueOf returns a word without its quotes. Each expansion in it becomes unknownWord.
func valueOf(parts []syntax.WordPart) (value string) {
	for _, part := range parts {
		switch part := part.(type) {
		case *syntax.Lit:
			value += strings.ReplaceAll(part.Value, `\`, "")
		case *syntax.SglQuoted:
			value += part.Value
		case *syntax.DblQuoted:
			value += valueOf(part.Parts)
		default:
			value += unknownWord
		}
	}
	return value
}

// extent returns where a command lies with its redirections, but without the body of a here-document.
func extent(statement *syntax.Stmt) (start, end uint) {
	start, end = statement.Cmd.Pos().Offset(), statement.Cmd.End().Offset()
	if timed, isTimed := statement.Cmd.(*syntax.TimeClause); isTimed {
		_, end = extent(timed.Stmt)
	}
	for _, redirection := range statement.Redirs {
		start, end = min(start, redirection.Pos().Offset()), max(end, redirection.Word.End().Offset())
	}
	return start, end
}

// PrepareAnnouncements defines the functions that Announced code calls. They last as long as the worker.
func (c Remote) PrepareAnnouncements() error {
	if c.announces {
		return nil
	}
	_, err := c.do(Command(strings.ReplaceAll(packed().announce, "@MARK", c.mark), Empty))
	c.announces = err == nil
	return err
}

// RebootReached reports whether the current command has come to a reboot that has not failed.
func (w *Worker) RebootReached() bool { return w.reboots != 0 }

// readAnnouncement takes what follows the tag in a word from announce.sh.
func (w *Worker) readAnnouncement(fields string) {
	var request int
	var call uint
	var sign string
	if _, err := fmt.Sscan(fields, &request, &call, &sign); err != nil || request != w.requests.last() {
		return // It is damaged, or comes from a job that an earlier command has started.
	}
	switch sign {
	case "+":
		w.reboots |= 1 << call
	case "-":
		w.reboots &^= 1 << call
	}
}

// KilledByShutdown reports whether a status is that of HUP, KILL or TERM. Shells add 128, 256 or 384 to a signal.
func KilledByShutdown(status int) bool {
	return status > 128 && slices.Contains([]int{1, 9, 15}, status%128)
}
