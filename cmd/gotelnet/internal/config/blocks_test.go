package config

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func blocksOf(text string) Blocks {
	files := Files{IsCommand: func(text string) bool {
		return strings.HasPrefix(text, "set crlf") || strings.HasPrefix(text, "send ")
	}}
	files.Add("rc", []byte(text))
	return files.Blocks
}

func TestWhichLinesApplyToAHost(t *testing.T) {
	const ignored = "(ignored) "
	for text, want := range map[string]string{
		"h 23\n x":             "x",
		"h 24\n x":             "",
		"h:23\n x":             "x",
		"[h]\n x":              "x",
		"Host g h\n x":         "x",
		"host st h\n x":        ignored + "st h," + ignored + "x",
		"g h\n x":              ignored + "h," + ignored + "x",
		"g\n h\n x":            ignored + "x",
		"g\n y\n x":            "",
		"defualt\n x":          ignored + "x",
		"default1\n x":         "",
		"h\nset crlf on\n x":   ignored + "set crlf on,x",
		"h\nset mode line\n x": ignored + "set mode line,x",
		"h\nsend\n x":          "",
		"h:x\n x":              "",
		"h]\n x":               "",
		"h\nsend ayt":          ignored + "send ayt",
		"h\ncrlf on":           ignored + "crlf on",
	} {
		var got []string
		for _, line := range blocksOf(text).For(Destination{Typed: "h", Port: 23}).Lines {
			if line.WhyIgnored != "" {
				line.Text = ignored + line.Text
			}
			got = append(got, line.Text)
		}
		rig.Equal(t, fmt.Sprintf("%q", text), strings.Join(got, ","), want)
	}
}

func TestOnlyPlainNamesAreBookmarks(t *testing.T) {
	rig.Equal(t, "the bookmarks", fmt.Sprint(blocksOf("DEFAULT\n*.org\nrack1\n$(x)").Bookmarks()), "[rack1]")
}

func TestNothingIsReadOrMadeWithoutAHome(t *testing.T) {
	dir := rig.Home(t, "places", "")
	t.Chdir(dir)
	for _, home := range []string{"", filepath.Join(dir, "gone")} {
		for _, name := range []string{"HOME", "USERPROFILE"} {
			t.Setenv(name, home)
		}
		t.Setenv("XDG_STATE_HOME", "")
		t.Setenv("XDG_CONFIG_HOME", "")
		History{Private: func(string) bool { return false }}.Add("status")
		rig.Equal(t, "the places file", UsualPlaces(""), "")
		made, err := os.ReadDir(dir)
		rig.Check(t, err)
		rig.Equal(t, "files", len(made), 1)
	}
}

func TestAPlacesFileIsComplainedOfOnceAndCanBeDropped(t *testing.T) {
	complaints := 0
	f := PlacesFile{Complain: func(error) { complaints++ }}
	path := filepath.Join(rig.Home(t, "p", "bad line"), "p")
	for _, next := range []string{path, path, ""} {
		rig.Check(t, f.Use(next, true))
	}
	rig.Equal(t, "complaints", complaints, 1)
}

func TestAPlacesFileThatAppearsLaterIsRead(t *testing.T) {
	info, err := os.Stat(filepath.Join(rig.Home(t, "p", ""), "p"))
	rig.Check(t, err)
	rig.Equal(t, "it has changed", hasChanged(nil, info), true)
}

func TestUTF16WithNoMarkIsRefusedAndNotMisread(t *testing.T) {
	for _, data := range []string{"\x00h\x00i", "h\x00i\x00"} {
		if _, err := splitLines("f", []byte(data)); err == nil || !strings.Contains(err.Error(), "byte order mark") {
			t.Errorf("%q gives %v", data, err)
		}
	}
}

func TestThereIsNoUsualConfigFileWithoutAHome(t *testing.T) {
	for _, name := range []string{"HOME", "USERPROFILE", "XDG_CONFIG_HOME"} {
		t.Setenv(name, "")
	}
	rig.Equal(t, "the path", Path(""), "")
}
