package commands

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/settings"
)

// assertAbbreviationsHold checks that every prefix which is unique among the
// classic names still finds its name.
func assertAbbreviationsHold(t *testing.T, classic string, find func(string) string) {
	names := strings.Fields(classic)
	for _, name := range names {
		for n := 1; n <= len(name); n++ {
			rival := func(other string) bool { return other != name && strings.HasPrefix(other, name[:n]) }
			if got := find(name[:n]); !slices.ContainsFunc(names, rival) && got != name {
				t.Errorf("%q finds %q, not %q", name[:n], got, name)
			}
		}
	}
}

const classicToggles = "autoflush autosynch autologin skiprc binary inbinary outbinary crlf crmod localchars debug netdata prettydump options termdata"

func TestClassicAbbreviationsKeepTheirMeaning(t *testing.T) {
	assertAbbreviationsHold(t, "close logout display mode open quit send set unset status toggle slc auth encrypt z environ help", func(word string) string {
		if c, err := find(word); err == nil {
			return c.Name
		}
		return ""
	})
	setting := func(keep func(*settings.Setting) bool) func(string) string {
		return func(word string) string {
			if word == "term" && keep == nil { // told apart by what follows it
				ref, _ := classicSwitch(word)
				return ref.Name
			}
			if ref, err := findSetting("", word, keep); err == nil {
				return ref.Name
			}
			return ""
		}
	}
	assertAbbreviationsHold(t, classicToggles, setting(isSwitch))
	assertAbbreviationsHold(t, classicToggles+
		" echo escape rlogin tracefile flushoutput interrupt quit eof erase kill lnext susp reprint"+
		" worderase start stop forw1 forw2 ayt", setting(nil))
}

func TestEveryDefaultIsValidAndEverySettingReadsBackWhatItShows(t *testing.T) {
	store := settings.NewStore()
	for _, s := range settings.All() {
		values := []string{s.Initial(), s.Show(store)}
		if s.Choices != nil {
			values = append(values, s.Choices()...)
		}
		for _, value := range values {
			if _, err := Parse(fmt.Sprintf("set %s %q", s.Name, value), ConfigFile); err != nil {
				t.Errorf("%s %q: %v", s.Name, value, err)
			}
		}
	}
}

// FuzzCommand only parses: running a command could start a program or a connection.
func FuzzCommand(f *testing.F) {
	for _, c := range Table() {
		f.Add(c.Name + ` "a\x41" ${PATH}`)
		for _, a := range c.Arguments {
			f.Add(c.Name + " " + a.Name + " 1")
		}
	}
	f.Add("open -4l ann --serial=9600,8n1 host -23")
	f.Fuzz(func(t *testing.T, line string) {
		for _, source := range []Source{Prompt, Script} {
			if step, err := Parse(line, source); err == nil && step.run == nil || err != nil && err.Error() == "" {
				t.Errorf("%q gives neither a step nor a reason", line)
			}
		}
		candidates, typed := Complete(line, func() []string { return nil })
		for _, word := range candidates {
			if !strings.HasPrefix(word, strings.ToLower(typed)) {
				t.Errorf("%q does not complete %q", word, typed)
			}
		}
	})
}

func FuzzScript(f *testing.F) {
	f.Add("set tls\nopen h\nlogin\nrun -o f show\non -r 'a+' write \\x41\nput a b\nset proxy http://p\ninteract\nexit 3")
	f.Fuzz(func(t *testing.T, script string) {
		var steps []Step
		for line := range strings.Lines(script) {
			if step, err := Parse(line, Script); err == nil {
				steps = append(steps, step)
			}
		}
		if late := Review(steps, true); len(late) > len(steps) || len(ForEachConnection(steps)) > len(steps) {
			t.Errorf("%d steps have grown, with %d complaints", len(steps), len(late))
		}
	})
}
