package config

import (
	"net/netip"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"gotelnet/cmd/gotelnet/internal/dev/rig"

	"golang.org/x/text/encoding/unicode"
)

const sample = "# Mine\nDEFAULT\n  set location Büro 3\n\n*.example.org unset ttyloc\n  send ayt\nother\n  send ip\n"

func commandsFor(host string, data []byte, complain func(error)) (texts []string, err error) {
	files := Files{IsCommand: func(text string) bool { return strings.HasPrefix(text, "unset") }}
	files.Add("f", data)
	for _, complaint := range files.Complaints {
		complain(complaint)
	}
	for _, line := range files.Blocks.For(Destination{Typed: host, Port: 23}).Lines {
		texts = append(texts, line.Position+" "+line.Text)
	}
	return texts, files.Unread
}

func TestFilesAsPeopleSaveThemReadAlike(t *testing.T) {
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) string {
		text, _ := unicode.UTF16(order, mark).NewEncoder().String(sample)
		return text
	}
	replaced := func(old, with string) string { return strings.ReplaceAll(sample, old, with) }
	want := []string{"f:3 set location Büro 3", "f:5 unset ttyloc", "f:6 send ayt"}
	for name, text := range map[string]string{
		"plain":               sample,
		"CR LF":               replaced("\n", "\r\n"),
		"CR":                  replaced("\n", "\r"),
		"BOM":                 "\uFEFF" + sample,
		"UTF-16LE":            utf16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":            utf16(unicode.BigEndian, unicode.UseBOM),
		"Latin-1":             replaced("ü", "\xfc"),
		"tabs":                replaced("  ", "\t"),
		"non-breaking spaces": replaced(" ", "\u00A0"),
		"trailing blanks":     replaced("\n", " \t\n"),
		"letter case":         strings.NewReplacer("DEFAULT", "Default", "example", "EXAMPLE").Replace(sample),
		"no final newline":    sample[:len(sample)-1],
	} {
		got, err := commandsFor("A.example.org", []byte(text), func(err error) { t.Errorf("%s: %v", name, err) })
		if !slices.Equal(got, want) || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestMisplacedLinesAreReported(t *testing.T) {
	var complaints []string
	_, _ = commandsFor("", []byte(" send ip\nset location x\n[a\n"), func(err error) {
		complaints = append(complaints, err.Error()[:4])
	})
	if got := strings.Join(complaints, ""); got != "f:1:f:2:f:3:" {
		t.Errorf("complaints about %s", got)
	}
}

func FuzzConfig(f *testing.F) {
	f.Add([]byte(sample), "a.example.org")
	f.Add([]byte("\xff\xfea\x00 \x00z\x00"), "a")
	f.Fuzz(func(t *testing.T, data []byte, host string) {
		texts, _ := commandsFor(host, data, func(error) {})
		for _, text := range texts {
			if !utf8.ValidString(text) || strings.ContainsAny(text, "\r\n\x00") {
				t.Errorf("the line %q", text)
			}
		}
	})
}

func TestAnEditedPlacesFileIsReadAgain(t *testing.T) {
	path, complaints := filepath.Join(rig.Home(t, "places", "192.0.2.1 Hall"), "places"), 0
	file := PlacesFile{Complain: func(error) { complaints++ }}
	text := func() string {
		places := file.Places()
		position, _ := places.Find(netip.MustParseAddr("192.0.2.1"), 1)
		return position.Text
	}
	rig.Check(t, file.Use(path, true))
	rig.Check(t, os.WriteFile(path, []byte("192.0.2.1 Cellar\nnonsense"), 0o600))
	rig.Equal(t, "after an edit", text()+text(), "CellarCellar")
	rig.Equal(t, "complaints", complaints, 1)
	rig.Check(t, os.Remove(path))
	rig.Equal(t, "after its removal", text()+text(), "CellarCellar")
	rig.Equal(t, "complaints", complaints, 2)
	rig.Check(t, file.Use("", false))
	rig.Equal(t, "with no file", text(), "")
}

func TestALongHistoryIsTrimmed(t *testing.T) {
	dir := rig.Home(t, "gotelnet/history", strings.Repeat("old\n", 1000)+"new\n")
	t.Setenv("XDG_STATE_HOME", dir)
	History{}.Load()
	rig.Equal(t, "the file", rig.ReadFile(t, dir, "gotelnet/history"), strings.Repeat("old\n", 499)+"new\n")
}
