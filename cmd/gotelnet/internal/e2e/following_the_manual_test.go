package e2e

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/commands"
	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// codeBlocks returns the examples of one language in a page of the manual.
func codeBlocks(t *testing.T, page, language string) (blocks []string) {
	for _, found := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(rig.ReadFile(t,
		page, ""), -1) {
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
	count := 0
	for _, page := range manualPages(t) {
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

func manualPages(t *testing.T) []string {
	pages, err := filepath.Glob("../../../../docs/*.md")
	rig.Check(t, err)
	return append(pages, "../../../../README.md")
}

func TestEveryFileInTheManualIsReadWithoutComplaint(t *testing.T) {
	t.Parallel()
	count := 0
	for _, page := range manualPages(t) {
		for kind, flag := range map[string]string{"config": "--config", "places": "--places", "script": "--script"} {
			for _, example := range codeBlocks(t, page, kind) {
				count++
				how := rig.Program{Home: rig.Home(t, "f", example, "login.gts", "login"), Env: []string{"PASSWORD=x"}}
				if kind == "script" { // It is checked whole before the connection is refused.
					_, text := run(t, how, 1, flag, "f", "127.0.0.1", rig.ReservePort(t).Number)
					rig.Contains(t, text, "refused")
					continue
				}
				_, text := run(t, how, 0, flag, "f", "--show-location") // That reports a bad line for any host.
				rig.Equal(t, example, text, "")
				for line := range strings.Lines(example) {
					if _, err := commands.Parse(strings.TrimSpace(line), commands.ConfigFile); kind == "config" &&
						line[0] == ' ' {
						rig.Check(t, err)
					}
				}
			}
		}
		rig.Equal(t, page+": blocks with no language", strings.Count(rig.ReadFile(t, page, ""), "\n\n```\n"), 0)
	}
	rig.AtLeast(t, "examples have been found", count, 10)
}

func TestEveryFlagAndLinkInTheManualExists(t *testing.T) {
	t.Parallel()
	help, _ := run(t, onPipes, 0, "--help=all")
	notInAnchor := regexp.MustCompile(`[^\w -]`)
	for _, page := range manualPages(t) {
		text := rig.ReadFile(t, page, "")
		for _, flag := range regexp.MustCompile("`(--[a-z][a-z0-9-]+)").FindAllStringSubmatch(text, -1) {
			name := strings.TrimPrefix(flag[1][2:], "no-")
			if filepath.Base(page) != "reference.md" && !regexp.MustCompile(`--(no-)?`+name+`\s`).MatchString(help) {
				t.Errorf("%s names %s, which is no flag", page, flag[1])
			}
		}
		for _, link := range regexp.MustCompile(`\]\(([^:)#]*)(?:#([^)]+))?\)`).FindAllStringSubmatch(text, -1) {
			target := rig.ReadFile(t, filepath.Dir(page), cmp.Or(link[1], filepath.Base(page)))
			anchors := []string{""}
			for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(target, -1) {
				anchors = append(anchors,
					strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-"))
			}
			if target == "" || !slices.Contains(anchors, link[2]) {
				t.Errorf("%s links to %s, which does not exist", page, link[0])
			}
		}
	}
}

func TestTheREADMEShowsWhatTheDemoPrints(t *testing.T) {
	t.Parallel()
	out, _ := run(t, withEnv("DISPLAY=:0"), 0, "--demo", "--location", "Room 214, x7669", "--ttyloc-line", "3")
	_, shown, _ := strings.Cut(codeBlocks(t, "../../../../README.md", "console")[0], "\n") // The first line has a port.
	rig.Contains(t, strings.ReplaceAll(out, "\r", ""), shown)
}

func TestTheManualsShellExampleIsRightInEveryShell(t *testing.T) {
	t.Parallel()
	code, want, _ := strings.Cut(strings.TrimPrefix(codeBlocks(t, "../../../../docs/shell.md", "console")[0], "$ "),
		"\n")
	for _, shell := range posixShells {
		daemon, address := shellDaemon(t, shell, "")
		p := runExample(t, strings.Replace(code, "board", strings.Join(address, " "), 1), `"$@"`)
		daemon.Answer()
		p.Exit(0)
		rig.Equal(t, shell, p.Out.Rest(), want)
	}
}
