// Package config finds and reads the user's files: ~/.telnetrc, the config
// file, scripts and the prompt's history. It does not run them.
package config

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/words"
)

const everyHost = "default"

// Blocks are the blocks of the config files, in order.
type Blocks []block

type block struct {
	name  string
	lines []Line
}

// Files is what the config files hold, and what is wrong with them.
type Files struct {
	Blocks     Blocks
	Complaints []error
	// Unread is set if the file that the user named cannot be read.
	Unread error
}

// Load reads ~/.telnetrc, then named or else the usual config file.
func Load(named string) (f Files) {
	second := named
	if named == "" {
		second = userPath("XDG_CONFIG_HOME", ".config", "gotelnet", "config")
	}
	for _, file := range []string{userPath("", "", ".telnetrc"), second} {
		data, err := readFile(file)
		switch {
		case err == nil:
			f.Add(file, data)
		case named != "" && file == named:
			f.Unread = report.FileError(report.Usage, "read", file, err)
		case !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, syscall.ENOTDIR):
			f.complain(report.FileError(report.Usage, "read", file, err))
		}
	}
	return f
}

// Add takes in one file.
func (f *Files) Add(path string, data []byte) {
	lines, err := splitLines(path, data)
	if err != nil {
		f.complain(report.FileError(report.Usage, "read", path, err))
	}
	f.Blocks = append(f.Blocks, parseBlocks(lines, f.complain)...)
}

func (f *Files) complain(err error) { f.Complaints = append(f.Complaints, err) }

// userPath follows the XDG Base Directory rules. It is "" if there is no home.
func userPath(variable, fallback string, names ...string) string {
	base := os.Getenv(variable)
	if !filepath.IsAbs(base) {
		home, err := os.UserHomeDir()
		if err != nil {
			return ""
		}
		base = filepath.Join(home, fallback)
	}
	return filepath.Join(append([]string{base}, names...)...)
}

func parseBlocks(lines []Line, complain func(error)) (blocks Blocks) {
	for _, line := range lines {
		if !line.Indented {
			header := words.Split(line.Text)
			name := strings.ToLower(header.Word(0))
			if _, err := path.Match(name, ""); err != nil {
				complain(report.At(line.Place, errors.New("the host pattern is malformed")))
			}
			if (name == "set" || name == "unset" || name == "toggle") && header.Len() > 1 {
				complain(report.At(line.Place, errors.New("a command must be indented under a host name or DEFAULT")))
				continue
			}
			blocks = append(blocks, block{name: header.Word(0)})
			line.Text = header.From(1).Verbatim()
		}
		switch last := len(blocks) - 1; {
		case last < 0:
			complain(report.At(line.Place, errors.New("no host name or DEFAULT comes before this line")))
		case line.Text != "":
			blocks[last].lines = append(blocks[last].lines, line)
		}
	}
	return blocks
}

// For returns the lines of every block that matches host as it was typed.
// With no host those are the DEFAULT blocks.
func (blocks Blocks) For(host string) (lines []Line) {
	host = strings.ToLower(host)
	for _, b := range blocks {
		name := strings.ToLower(b.name)
		matched, _ := path.Match(name, host) // a malformed pattern has been reported
		if name == everyHost || host != "" && (matched || name == "["+host+"]") {
			lines = append(lines, b.lines...)
		}
	}
	return lines
}

// Bookmarks returns the block names that can be typed as a host.
func (blocks Blocks) Bookmarks() (names []string) {
	for _, b := range blocks {
		if !strings.EqualFold(b.name, everyHost) && !strings.ContainsAny(b.name, "*?[$`;&|<>()'\"\\ ") {
			names = append(names, b.name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}
