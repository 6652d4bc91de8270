package config

import (
	"os"
	"path/filepath"
	"strings"

	"gotelnet/cmd/gotelnet/internal/privatefile"
)

const historyLines = 500

// History is the prompt's history file: one command a line, oldest first.
// Failures are ignored, because a home that is missing or read-only is no error.
type History struct {
	// Private tells which lines to leave out.
	Private func(line string) bool
}

func historyPath() string {
	return userPath("XDG_STATE_HOME", filepath.Join(".local", "state"), "gotelnet", "history")
}

// Load returns the latest commands, and trims a file that has grown long.
func (History) Load() []string {
	data, _ := os.ReadFile(historyPath())
	lines := strings.FieldsFunc(string(data), func(r rune) bool { return r == '\n' || r == '\r' })
	latest := lines[max(len(lines)-historyLines, 0):]
	if len(lines) > 2*historyLines {
		fresh := historyPath() + ".new"
		if os.WriteFile(fresh, []byte(strings.Join(latest, "\n")+"\n"), 0o600) == nil {
			_ = os.Rename(fresh, historyPath())
		}
	}
	return latest
}

// Add appends a command, unless it is Private.
func (h History) Add(line string) {
	if h.Private(line) {
		return
	}
	path := historyPath()
	if home, _ := os.UserHomeDir(); strings.HasPrefix(path, filepath.Join(home, ".local")) {
		if _, err := os.Stat(home); err != nil {
			return // a home that is missing is not ours to make
		}
	}
	_ = os.MkdirAll(filepath.Dir(path), 0o700)
	if f, err := privatefile.Append(path, 0); err == nil {
		_, _ = f.WriteString(line + "\n")
		_ = f.Close()
	}
}
