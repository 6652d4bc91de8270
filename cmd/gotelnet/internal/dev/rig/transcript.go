package rig

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// Transcript is one case of a file in testdata. The README beside the files lists their keys.
type Transcript struct {
	Name  string // the file's, and then the case's
	Lines []Line
}

// Line is one "key: value" of a Transcript.
type Line struct{ Position, Key, Value string }

// Transcripts reads the files that match a pattern.
func Transcripts(t testing.TB, pattern string) (all []Transcript) {
	t.Helper()
	paths, err := filepath.Glob(pattern)
	Check(t, err)
	for _, path := range paths {
		text, err := os.ReadFile(path)
		Check(t, err)
		all = append(all, ParseTranscripts(t, strings.TrimSuffix(filepath.Base(path), ".txt"), string(text))...)
	}
	if len(all) == 0 {
		t.Fatalf("%s holds no case", pattern)
	}
	return all
}

// ParseTranscripts reads cases, each of which begins with "== NAME". A line that begins with # is a comment.
func ParseTranscripts(t testing.TB, file, text string) (all []Transcript) {
	t.Helper()
	for i, line := range strings.Split(text, "\n") {
		line = strings.TrimSpace(line)
		position := file + ":" + strconv.Itoa(i+1)
		name, begins := strings.CutPrefix(line, "== ")
		switch {
		case line == "", line[0] == '#':
		case begins:
			all = append(all, Transcript{Name: file + "/" + name})
		case len(all) == 0:
			t.Fatalf("%s: no '== NAME' comes before this line", position)
		default:
			key, value, _ := strings.Cut(line, ":")
			last := &all[len(all)-1]
			last.Lines = append(last.Lines, Line{position, key, strings.TrimSpace(value)})
		}
	}
	return all
}

// Values returns the value of each line that has a key.
func (c Transcript) Values(key string) (values []string) {
	for _, line := range c.Lines {
		if line.Key == key {
			values = append(values, line.Value)
		}
	}
	return values
}

// Value returns Values with spaces between them.
func (c Transcript) Value(key string) string { return strings.Join(c.Values(key), " ") }

// Words splits a value at spaces that are not in quotes, and takes the quotes off.
func Words(value string) (words []string) {
	for value = strings.TrimSpace(value); value != ""; value = strings.TrimSpace(value) {
		word, _, _ := strings.Cut(value, " ")
		length := len(word)
		if quoted, err := strconv.QuotedPrefix(value); err == nil {
			word, _ = strconv.Unquote(quoted) // QuotedPrefix has checked it.
			length = len(quoted)
		}
		words, value = append(words, word), value[length:]
	}
	return words
}

// Allow fails the test if the case has a key that is not among these.
func (c Transcript) Allow(t testing.TB, keys ...string) {
	for _, line := range c.Lines {
		if !slices.Contains(keys, line.Key) {
			t.Fatalf("%s: %q is not a key", line.Position, line.Key)
		}
	}
}

// Replace returns the case with its values changed.
func (c Transcript) Replace(r *strings.Replacer) Transcript {
	c.Lines = slices.Clone(c.Lines)
	for i := range c.Lines {
		c.Lines[i].Value = r.Replace(c.Lines[i].Value)
	}
	return c
}
