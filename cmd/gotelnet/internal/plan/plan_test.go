package plan

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/cli"
	"gotelnet/cmd/gotelnet/internal/config"
	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/term"
)

// planFor plans a command line, with a config file named rc.
func planFor(t *testing.T, args, rc string, env map[string]string) *Plan {
	t.Helper()
	inv, err := cli.Parse(strings.Fields(args))
	rig.Check(t, err)
	base := Base(inv, func(name string) string { return env[name] }, term.Keys{})
	p := Make(base.Settings, &cli.Invocation{Host: inv.Host, Port: inv.Port}, func() (files config.Files) {
		files.Add("rc", []byte(rc))
		return files
	})
	p.Warnings, p.Refusal = append(base.Warnings, p.Warnings...), cmp.Or(base.Refusal, p.Refusal)
	return p
}

// summary is the target, the settings that differ from their defaults, and the places of the steps.
func summary(p *Plan) string {
	text := fmt.Sprintf("%s:%d", p.Target.Host, p.Target.Port)
	for _, s := range settings.All() {
		if s.Changed(p.Settings) {
			text += " " + s.Name + "=" + s.Show(p.Settings)
		}
	}
	if p.Detour != nil {
		text += " by " + p.Detour.Name
	}
	for _, step := range p.Steps {
		text += " then " + step.Place
	}
	return text
}

type planCase struct{ args, rc, want string }

func assertPlans(t *testing.T, warnings int, cases []planCase) {
	t.Helper()
	for _, c := range cases {
		p := planFor(t, c.args, c.rc, nil)
		if got := summary(p); got != c.want || p.Refusal != nil || len(p.Warnings) != warnings {
			t.Errorf("%s with %q: got %q, warnings %v, refusal %v", c.args, c.rc, got, p.Warnings, p.Refusal)
		}
	}
}

func TestFlagsBlocksAndURLsMakeAPlan(t *testing.T) {
	assertPlans(t, 0, []planCase{
		{"a", "", "a:23"},
		{"telnets://ann@a/", "", "a:992 user=ann autologin=on tls=on"},
		{"A", "a\n set host b:7\n send ayt\nb set crlf", "b:7 host=b:7 then rc:3"},
		{"a 9", "a set port 7", "a:9 port=7"},
		{"a --location flag", "DEFAULT set location file", "a:23 location=flag"},
		{"a -c", "a set crlf", "a:23 skiprc=on"},
		{"a --proxy http://p", "a set unix s", "a:23 proxy=http://p unix=s by proxy"},
		{"--unix s", "", "s:23 unix=s by unix"},
	})
}

func TestOtherBadLinesOnlyWarn(t *testing.T) {
	assertPlans(t, 1, []planCase{
		{"a", "a\n sett crlf\n set crmod", "a:23 crmod=on"},
		{"a", "a set linger soon", "a:23"},
	})
}

func TestContradictionsAndBadAddressesForbidConnecting(t *testing.T) {
	for args, want := range map[string]string{"a 0": "out of range", "a --unix s --proxy http://p": "cannot be used with"} {
		rig.Contains(t, fmt.Sprint(planFor(t, args, "", nil).Refusal), want)
	}
}

func TestTheEnvironmentBeatsFiles(t *testing.T) {
	p := planFor(t, "a", "a set location file", map[string]string{"GOTELNET_LOCATION": "env", "DISPLAY": "bad"})
	rig.Equal(t, "plan", summary(p), "a:23 location=env")
}
