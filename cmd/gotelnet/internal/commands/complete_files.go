package commands

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"
	"unicode"
	"unicode/utf8"

	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/words"
)

// fileUse says what kind of file name a command takes at some place.
type fileUse uint8

const (
	noFile fileUse = iota
	anyFile
	onlyFolder
	filePattern  // A % in it must be doubled.
	fileForShell // The line goes to a shell, in which more characters are special.
)

// fileAfter says whether the word that follows some others is a file's name.
func fileAfter(before []string) fileUse {
	if len(before) == 0 {
		return noFile
	}
	c, _ := find(before[0])
	if c == nil {
		return noFile
	}
	flag, isFlag := strings.CutPrefix(before[len(before)-1], "--")
	switch {
	case c.Name == "upload", c.Name == "open" && before[len(before)-1] == "-n":
		return anyFile
	case c.Name == "open" && isFlag:
		return fileOfSetting(flag)
	case c.Name == "download" && len(before) == 1:
		return onlyFolder
	case c.Name == "pipe", c.Name == "!":
		return fileForShell
	case c.Name == "set" && len(before) >= 2:
		beginsValue := len(before) == 2 || len(before) == 3 && before[2] == "="
		if use := fileOfSetting(before[1]); beginsValue || use == fileForShell {
			return use
		}
	case c.Name == "on" && len(before) > 3 && before[1] == "-k":
		return fileAfter(before[3:])
	}
	return noFile
}

func fileOfSetting(name string) fileUse {
	switch ref, err := findSetting("", name, nil); {
	case err != nil:
	case ref.Shell:
		return fileForShell
	case ref.Setting == settings.Log.Setting, ref.Setting == settings.Record.Setting:
		return filePattern
	case ref.Type == settings.File:
		return anyFile
	}
	return noFile
}

// completeFile is Complete for a text that ends where a file's name goes. ok is false for any other.
func completeFile(text string) (candidates []string, typed string, ok bool) {
	if rest, isShell := strings.CutPrefix(strings.TrimLeft(text, " "), "!"); isShell {
		text = "! " + rest
	}
	const cursor = "\x00" // It keeps a last word that is empty, or that ends in a space.
	line := words.Split(text + cursor)
	last := line.Len() - 1
	before, path := line.Texts()[:last], strings.TrimSuffix(line.Word(last), cursor)
	written := strings.TrimSuffix(line.From(last).Verbatim(), cursor)
	if flag, value, found := strings.Cut(path, "="); found && strings.HasPrefix(flag, "--") {
		before, path, written = append(before, flag), value, strings.TrimPrefix(written, flag+"=")
	}
	use := fileAfter(before)
	if use == noFile {
		return nil, "", false
	}

	quote := ""
	if line.Err != nil {
		quote = written[:1]
	}
	write := func(name string) string { return escapeName(name, quote, use == fileForShell) }
	folder, start := filepath.Split(path)
	typed = write(start)
	if use == filePattern {
		folder, start = strings.ReplaceAll(folder, "%%", "%"), strings.ReplaceAll(start, "%%", "%")
	}
	for _, name := range namesIn(folder, start, use == onlyFolder) {
		if use == filePattern {
			name = strings.ReplaceAll(name, "%", "%%")
		}
		switch {
		case strings.HasSuffix(name, "/"):
			candidates = append(candidates, write(name))
		case quote != "" || !strings.HasSuffix(name, " "): // The prompt drops a space at the end of its line.
			candidates = append(candidates, write(name)+quote)
		}
	}
	return candidates, typed, true
}

// namesIn returns the names in a folder that begin with start. A folder's name ends in a slash. Hidden names
// are left out unless start asks for them, and so are those that cannot be typed.
func namesIn(folder, start string, onlyFolders bool) (names []string) {
	folder, _ = settings.ExpandHome(cmp.Or(folder, ".")) // Without a home there are none.
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		name := entry.Name()
		isHidden := start == "" && name[0] == '.'
		if !strings.HasPrefix(name, start) || isHidden || !utf8.ValidString(name) || strings.ContainsFunc(name, unicode.IsControl) {
			continue
		}
		if info, err := os.Stat(filepath.Join(folder, name)); err == nil && info.IsDir() {
			names = append(names, name+"/")
		} else if !onlyFolders {
			names = append(names, name)
		}
	}
	return names
}

// escapeName writes a name so that it stays one word, inside the quote that is open, if any.
func escapeName(name, quote string, forShell bool) string {
	special := `\"' `
	switch {
	case forShell && quote == "'":
		return strings.ReplaceAll(name, "'", `'\''`)
	case forShell && quote != "":
		special = "\\\"$`"
	case forShell:
		special += "$`&;|<>()*?[]{}#!~"
	case quote != "":
		special = `\` + quote
	}
	var b strings.Builder
	for _, r := range name {
		if strings.ContainsRune(special, r) {
			b.WriteByte('\\')
		}
		b.WriteRune(r)
	}
	return b.String()
}
