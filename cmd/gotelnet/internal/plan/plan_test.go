package plan

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/cli"
	"gotelnet/cmd/gotelnet/internal/commands"
	"gotelnet/cmd/gotelnet/internal/config"
	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/cmd/gotelnet/internal/report"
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
		files.IsCommand = commands.Valid
		files.Add("rc", []byte(rc))
		return files
	})
	p.Warnings, p.Refusal = append(base.Warnings, p.Warnings...), cmp.Or(base.Refusal, p.Refusal)
	return p
}

// summary is the target, the settings that differ from their defaults, and the positions of the steps.
func summary(p *Plan) string {
	text := fmt.Sprintf("%s:%d", p.Target.Host, p.Target.Port)
	for _, s := range settings.All() {
		if s.Changed(p.Settings) {
			text += " " + s.Name + "=" + s.Show(p.Settings)
		}
	}
	if p.Route != nil {
		text += " by " + p.Route.Name
	}
	for _, step := range p.Steps {
		text += " then " + step.Position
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
		{"a", "a\n toggle authdebug", "a:23"},
		{"a", "a\n unset autoencrypt", "a:23"},
		{"a", "a\n set locaton x", "a:23"},
		{"a", "b\nset tls on", "a:23"},
	})
}

func TestContradictionsAndBadAddressesForbidConnecting(t *testing.T) {
	for args, want := range map[string]string{
		"a 0":                         "out of range",
		"a --unix s --proxy http://p": "cannot be used with",
	} {
		rig.Contains(t, fmt.Sprint(planFor(t, args, "", nil).Refusal), want)
	}
}

func TestAVariableBeatsOnlyTheBlockForEveryHost(t *testing.T) {
	for rc, want := range map[string]string{
		"DEFAULT set location file": "a:23 location=env",
		"DEFAULT unset location":    "a:23",
		"a set location file":       "a:23 location=file",
	} {
		p := planFor(t, "a", rc, map[string]string{"GOTELNET_LOCATION": "env", "DISPLAY": "bad"})
		rig.Equal(t, rc, summary(p), want)
	}
}

func TestTheClosestBlockWinsInAnyOrder(t *testing.T) {
	assertPlans(t, 0, []planCase{
		{"a", "a set term vt100\n* set term ansi", "a:23 term=vt100"},
		{"a", "* set term ansi\na* set term vt52\n* set term xterm", "a:23 term=vt52"},
		{"a", "a set unix s\nDEFAULT set proxy http://p", "a:23 proxy=http://p unix=s by unix"},
		{"a", "a set answer x=1\nDEFAULT set answer y=2", "a:23 answer=x=1\ny=2"},
		{"a", "DEFAULT set answer y=2\na set answer x=1", "a:23 answer=x=1\ny=2"},
		{"a --answer z=3", "a set answer x=1", "a:23 answer=z=3"},
		{"a", "a writeln 1\nDEFAULT writeln 2", "a:23 then rc:1 then rc:2"},
	})
}

func TestConfigLinesAsPeopleTypeThem(t *testing.T) {
	t.Setenv("OUT", "a.log")
	pin := strings.Repeat("AB:", 31) + "AB"
	const private = "a:23 ttyloc=off send-location=off xdisploc=off private=on"
	assertPlans(t, 0, []planCase{
		{"a", "a set tls-pin " + pin, "a:992 tls=on tls-pin=" + pin},
		{"a", "a set tls-pin sha256 Fingerprint=" + pin, "a:992 tls=on tls-pin=sha256 Fingerprint=" + pin},
		{"a", "a # the PDU\n set tls on # pdu", "a:992 tls=on"},
		{"a", "a set tls = on", "a:992 tls=on"},
		{"a", "a set tls=on", "a:992 tls=on"},
		{"a", "a toggle tls # pdu", "a:992 tls=on"},
		{"a", "a set private on # always", private},
		{"a", "[DEFAULT]\n set private on", private},
		{"a", "Host *\n set private on", private},
		{"a", "Host b a\n set private on", private},
		{"a", "b,a\n set private on", private},
		{"a", "b, a set private on", private},
		{"a", "a:\n set private on", private},
		{"a", `a set location "Room 5" # office`, "a:23 location=Room 5"},
		{"a", "a set location = Room 5", "a:23 location=Room 5"},
		{"a", "a set location Room #5 = ${NO_SUCH}", "a:23 location=Room #5 = ${NO_SUCH}"},
		{"a", "a set escape #", "a:23 escape=#"},
		{"a", "a set log ${OUT}", "a:23 log=a.log"},
		{"a", "a set proxy-command nc ${OUT} #x", "a:23 proxy-command=nc ${OUT} #x by proxy-command"},
		{"a", "a 2003\n set crlf", "a:23"},
		{"a 2003", "a 2003\n set crlf\na:2003 set crmod", "a:2003 crlf=on crmod=on"},
		{"a", "a set port 2003\na 2003 set crlf", "a:2003 port=2003 crlf=on"},
		{"a", "default auth disable KERBEROS_V5", "a:23"},
		{"a", "b\n set tls yes please\nc tls on\nproxy\n set port 9", "a:23"},
		{"a -c", "a set tls yes please", "a:23 skiprc=on"},
		{"-K telnet://ann@a", "", "a:23"},
		{"a --tls-ca ca", "a set tls-insecure", "a:992 tls=on tls-ca=ca"},
	})
}

func TestAProtectionThatDoesNotTakeEffectForbidsConnecting(t *testing.T) {
	t.Setenv("EMPTY", "")
	for _, rc := range []string{
		"a set tls yes please", "a\n set tsl on", "a\n sett tls on", "a\n tls on",
		"a\n set tls: on", "a\n set ssl on", "a\n set tls_pin 00",
		"a\n set tls-pin 00", "a\n set privat3 on", "a\n unset ttyloc bogus",
		"a\n toggle crlf privte", "a\n set proxy jump:1080",
		"a\n set proxy ${NO_SUCH}", "a\n set proxy ${EMPTY}", "a\n set hostname b",
		"a\n set port 99999", "a\n set ttyloc-host secret",
		"a\n environ unexport", "a\n encrypt enable DES_CFB64", "a\n toggle autoencrypt",
		"a\n set location real\n set location \x01",
		"set private on", " set private on", "a\ntog private", "a\ntls on",
		"b a\n set tls on", "[a\n set tls on", "DEFUALT\n set private on",
		"b\n a\n set tls on", "a set private on\x00\x00",
	} {
		p := planFor(t, "a", rc, nil)
		if p.Refusal == nil {
			t.Errorf("%q connects to %s", rc, summary(p))
			continue
		}
		e := report.Of(p.Refusal)
		rig.Equal(t, "status", e.Status, report.Usage)
		rig.Contains(t, e.Text+e.Hint, "rc", " -c ")
	}
}

func TestDataThatDependsOnARefusedStepIsNotSent(t *testing.T) {
	assertPlans(t, 2, []planCase{
		{"a", "a\n writeln hello\n expect Password:\n writeln x\n send ayt", "a:23 then rc:2 then rc:5"},
		{"a", "a\n expct Password:\n writeln x", "a:23"},
	})
}

func TestTheStrongerOfTwoRulesForTrustWins(t *testing.T) {
	assertPlans(t, 0, []planCase{
		{"--tls-insecure h", "", "h:992 tls=on tls-insecure=on"},
		{"--tls-ca f h", "h set tls-insecure on", "h:992 tls=on tls-ca=f"},
		{
			"--tls-ca f --tls-insecure --tls-pin " + pin + " h", "",
			"h:992 tls=on tls-ca=f tls-pin=" + pin + " tls-insecure=on",
		},
	})
}

var pin = "sha256:" + strings.Repeat("0", 64)

func TestAFlagOverridesTheUserOfAURL(t *testing.T) {
	assertPlans(t, 0, []planCase{{"-l ann telnet://bob@h", "", "h:23 user=ann autologin=on"}})
}

func TestOnlyARefusedStepThatSendsDataHoldsBackLaterOnes(t *testing.T) {
	assertPlans(t, 1, []planCase{{"h", "h\n set nonesuch 1\n writeln x", "h:23 then rc:3"}})
	p := planFor(t, "h", "h\n wrtie a\n writeln b\n writeln c", nil)
	rig.Contains(t, fmt.Sprint(p.Warnings[len(p.Warnings)-1]), "rc:2")
}

func TestAnAuthorityAloneLeavesOtherSettingsAlone(t *testing.T) {
	p := planFor(t, "--tls-ca f h", "", nil)
	rig.Equal(t, "tls-insecure is set", settings.TLSInsecure.Given(p.Settings), false)
}

func TestABookmarksHostIsNoReasonToConnect(t *testing.T) {
	rig.Equal(t, "the host", planFor(t, "", "DEFAULT set host far", nil).Target.Host, "")
}
