package cli

import (
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/cmd/gotelnet/internal/report"
)

func TestArgumentsBecomeAnInvocation(t *testing.T) {
	for args, want := range map[string]string{
		"host -23 -q":         "host -23 quiet=on",
		"-l ann host 2003":    "host 2003 user=ann",
		"--no-ttyloc host":    "host  ttyloc=off",
		"host -- -88":         "host -88",
		"--pager a --pager b": "  pager=a pager=(?:a)|(?:b)",
	} {
		inv, err := Parse(strings.Fields(args))
		rig.Check(t, err)
		got := inv.Host + " " + inv.Port
		for _, a := range inv.Assignments {
			got += " " + a.Setting.Name + "=" + a.Text
		}
		rig.Equal(t, args, got, want)
	}
}

func TestBadUsageNamesTheCauseAndTheCure(t *testing.T) {
	for args, want := range map[string]string{
		"--privte host":        "Did you mean --private?",
		"--check --run x host": "--check cannot be used with --run",
		"--size 80 host":       "not a size",
		"a b c":                "too many arguments",
	} {
		_, err := Parse(strings.Fields(args))
		e := report.Of(err)
		rig.Equal(t, args, e.Status, report.Usage)
		rig.Contains(t, e.Text+e.Hint, want)
	}
}

func FuzzCommandLine(f *testing.F) {
	f.Add("-4l ann --serial=9600,8n1 --put a=b --size 80x24 --answer a=b -location host -23 -7")
	f.Fuzz(func(t *testing.T, line string) {
		if inv, err := Parse(strings.Split(line, " ")); inv == nil && err == nil {
			t.Errorf("%q gives neither an invocation nor a reason", line)
		}
	})
}
