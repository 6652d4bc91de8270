// Package config finds and reads the user's files: ~/.telnetrc, the config
// file, places, scripts and the prompt's history. It does not run them.
package config

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"gotelnet/cmd/gotelnet/internal/report"
)

// Files is what the config files hold, and what is wrong with them.
type Files struct {
	// IsCommand tells a command that follows a host's name from other words.
	IsCommand func(text string) bool

	Blocks     Blocks
	Complaints []error
	// Unread is set if a file that may hold anything cannot be read.
	Unread error

	included int // the bytes that Include lines have brought in
}

// Load reads ~/.telnetrc, then named or else the usual config file.
func Load(named string, isCommand func(string) bool) Files {
	f := Files{IsCommand: isCommand}
	for _, file := range []string{userPath("", "", ".telnetrc"), Path(named)} {
		data, err := readFile(file, maxCommands)
		if err == nil {
			f.Add(file, data)
			continue
		}
		// Wording it slows the usual start.
		problem := func() error { return report.FileError(report.Usage, "read", file, err) }
		info, unseen := os.Lstat(file)
		switch {
		case named != "" && file == named, unseen == nil && !info.IsDir():
			f.refuse(problem())
		case !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, syscall.ENOTDIR):
			f.complain(problem()) // such as another user's home, under sudo
		}
	}
	return f
}

// Add takes in one file.
func (f *Files) Add(path string, data []byte) {
	lines, err := splitLines(path, data)
	if err != nil {
		f.refuse(report.FileError(report.Usage, "read", path, err))
	}
	p := parser{files: f, path: path}
	p.begin(block{maybe: []string{everyHost}, whyIgnored: headless})
	p.parse(lines)
}

// Path returns the config file that is named, or else the usual one.
func Path(named string) string {
	return cmp.Or(named, userPath("XDG_CONFIG_HOME", ".config", "gotelnet", "config"))
}

func (f *Files) refuse(err error) { f.Unread = cmp.Or(f.Unread, err) }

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
