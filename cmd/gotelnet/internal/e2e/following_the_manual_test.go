package e2e

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// codeBlocks returns the examples of one language in a page of the manual.
func codeBlocks(t *testing.T, page, language string) (blocks []string) {
	for _, found := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(rig.ReadFile(t, page, ""), -1) {
		blocks = append(blocks, found[1])
	}
	return blocks
}

// runExample runs shell code in which gotelnet stands for a call of the program with other arguments.
func runExample(t *testing.T, code, arguments string) *rig.Process {
	const define = `gotelnet() { "$0" %s; }` + "\n"
	return start(t, rig.Program{Path: rig.Need(t, "bash")}, "-c", fmt.Sprintf(define, arguments)+code, gotelnet)
}

func TestEveryCommandLineInTheManualIsAccepted(t *testing.T) {
	t.Parallel()
	pages, err := filepath.Glob("../../../../docs/*.md")
	rig.Check(t, err)
	count := 0
	for _, page := range append(pages, "../../../../README.md") {
		for line := range strings.Lines(strings.ReplaceAll(strings.Join(codeBlocks(t, page, "sh"), ""), "\\\n", "")) {
			if strings.HasPrefix(line, "gotelnet ") {
				count++
				p := runExample(t, line, `"$@" --version`) // It parses the flags, and connects nowhere.
				rig.Equal(t, line, p.Status(), 0)
			}
		}
	}
	rig.AtLeast(t, "examples have been found", count, 31)
}

func TestTheREADMEShowsWhatTheDemoPrints(t *testing.T) {
	t.Parallel()
	out, _ := run(t, withEnv("DISPLAY=:0"), 0, "--demo", "--location", "Room 214, x7669", "--ttyloc-line", "3")
	_, shown, _ := strings.Cut(codeBlocks(t, "../../../../README.md", "console")[0], "\n") // The first line has a port.
	rig.Contains(t, strings.ReplaceAll(out, "\r", ""), shown)
}

func TestTheManualsShellExampleIsRightInEveryShell(t *testing.T) {
	t.Parallel()
	code, want, _ := strings.Cut(strings.TrimPrefix(codeBlocks(t, "../../../../docs/shell.md", "console")[0], "$ "), "\n")
	for _, shell := range posixShells {
		daemon, address := shellDaemon(t, shell, "")
		p := runExample(t, strings.Replace(code, "board", strings.Join(address, " "), 1), `"$@"`)
		daemon.Answer()
		p.Exit(0)
		rig.Equal(t, shell, p.Out.Rest(), want)
	}
}
