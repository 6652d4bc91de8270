package device

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/report"
)

func TestLoginsInAnyWording(t *testing.T) {
	all := map[string]exchange{}
	for _, before := range []string{
		"Login> " + typed("ann") + "Password> «sesame\r»",
		"Enter your account name: " + typed("ann") + "Passcode for ann: «sesame\r»",
		"user>«ann\r»annpass>«sesame\r»", "User ID : " + typed("ann") + "PIN : «sesame\r»",
		"Press Ctrl-Y to begin«\x19»", "Press <Enter> to start«\r»", "Select a session [1]: «\r»",
		"Do you want to see the software license? [Y/n]: «n»",
		"Would you like to enter the initial configuration dialog? [yes/no]: " + typed("no"),
		"The password needs to be changed. Change now? [Y/N]:«N»",
	} {
		all[before] = exchange{script: before + "\nr1#" + typed("go") + "one\nr1#", commands: "go", printed: "one\n"}
	}
	check(t, all)
}

func TestALoginStopsAtWhatIsTheUsersToAnswer(t *testing.T) {
	const terms = "Do you accept these terms? [y/N] "
	check(t, map[string]exchange{
		"terms":          {script: terms + "", commands: "go", failure: "timed out"},
		"a warning":      {script: "Press Enter to erase the flash", commands: "go", failure: "timed out"},
		"terms by a key": {script: "Press any key to accept the policy", commands: "go", failure: "timed out"},
		"terms, allowed": {
			script:   terms + typed("y") + "r1#" + typed("go") + "r1#",
			commands: "go",
			options:  Options{Answers: []string{"terms?=y"}},
		},
		"a refusal": {
			script:   "Password: «sesame\r»\nPassword: ",
			commands: "go",
			failure:  "the login was refused",
		},
	})
}

func TestSudoAndSuGetTheEnablePassword(t *testing.T) {
	check(t, map[string]exchange{
		"sudo": {
			script:   "box$ " + typed("sudo id") + "[sudo] password for ann: «magic\r»\nroot\nbox$ ",
			commands: "sudo id",
			printed:  "root\n",
		},
		"su":  {script: "box$ " + typed("su -") + "Password: «magic\r»\nbox# ", commands: "su -"},
		"ssh": {script: "box$ " + typed("ssh x") + "Password: «\x03»", commands: "ssh x", failure: "timed out"},
	})
}

func TestADeviceThatNeverStopsAskingIsGivenUp(t *testing.T) {
	const again = "\nPress any key"
	check(t, map[string]exchange{
		"any key": {
			script:   strings.Repeat(again+"«\r»", maxLoginKeys+1) + again,
			commands: "go",
			failure:  `keeps asking; last text seen: "Press any key"`,
		},
	})
}

func TestACommandGivesNoCredentialsToALogin(t *testing.T) {
	for _, asked := range []string{"Username: ", "Password: "} {
		synctest.Test(t, func(t *testing.T) {
			d, o, c := connect(Options{})
			_, _ = io.WriteString(d.Output, asked)
			err := d.Run(o, Command{Text: "go"})(t.Context())
			rig.Equal(t, asked, err, errNoLogin)
			rig.Equal(t, "keys", len(c.keys), 0)
		})
	}
}

func TestWhatTheUserCannotBeAskedForIsNotSent(t *testing.T) {
	gone := errors.New("the terminal has gone")
	for _, c := range []struct {
		asked, want string
		ask         func(context.Context, string, bool) (string, error)
	}{
		{"Username: ", "give it with -l", nil},
		{"Username: ", gone.Error(), func(context.Context, string, bool) (string, error) { return "", gone }},
		{"Password: ", gone.Error(), func(context.Context, string, bool) (string, error) { return "", gone }},
	} {
		synctest.Test(t, func(t *testing.T) {
			d, o, port := connect(Options{Ask: c.ask})
			o.User, d.Password = "", Secret{}
			_, _ = io.WriteString(d.Output, c.asked)
			rig.Contains(t, fmt.Sprint(d.Login(o)(t.Context())), c.want)
			rig.Equal(t, "keys", len(port.keys), 0)
		})
	}
}

func TestARefusalMentionsEnterOnlyIfItMayCountTwice(t *testing.T) {
	for _, double := range []bool{false, true} {
		l := login{device: newDevice()}
		l.device.o.DoubleEnter = double
		rig.Equal(t, "the hint is given", strings.Contains(report.Of(l.refuse(reading{})).Hint, "--enter"), double)
	}
}

func TestShellCancelsACommandThatSomeoneHasBegun(t *testing.T) {
	const woken = "«\v\x15\f\x15»\n> "
	shell := Options{Shell: true, Warn: func(string) {}}
	check(t, map[string]exchange{
		"an open quote":     {script: woken + "«\x03»\nbox$ ", options: shell},
		"a prompt like it":  {script: woken + "«\x03»\n> ", options: shell},
		"a new session":     {script: "> ", options: shell},
		"no shell is named": {script: woken},
	})
}

func TestTheEnablePasswordGoesOnlyToWhatRaisesPrivileges(t *testing.T) {
	for _, c := range []struct {
		prompt, command, line string
		isGiven               bool
	}{
		{"$ ", "sudo psql", "[sudo] password for ann: ", true},
		{"$ ", "sudo psql", "[sudo: authenticate] Password: ", true},
		{"$ ", "doas psql", "doas (ann@box) password: ", true},
		{"$ ", "sudo -p 'Your password: ' psql", "Your password: ", true},
		{"$ ", "sudo -i", "Password:", true},
		{"$ ", "sudo su -", "Password: ", true},
		{"$ ", "sudo -u bob cat /etc/shadow", "Password: ", true},
		{"$ ", "su -c psql", "Password: ", true},
		{"$ ", "su", "Mot de passe : ", true},
		{"r1>", "enable", "Enter the enable password: ", true},
		{"$ ", "sudo psql", "Password for postgres: ", false},
		{"$ ", "sudo psql", "Password: ", false},
		{"$ ", "sudo true; psql", "Password: ", false},
		{"$ ", "sudo su postgres -c psql", "Password: ", false},
		{"$ ", "sudo sh -c psql", "Password: ", false},
		{"$ ", "su -c psql", "Password for user postgres: ", false},
		{"# ", "su postgres -c psql", "Password: ", false},
	} {
		rig.Equal(t, c.command+", "+c.line,
			text.PrivilegeAsked(c.command, c.prompt, c.line) == text.Password, c.isGiven)
	}
}

func TestOnlyASharedConsoleGetsTheCode(t *testing.T) {
	check(t, map[string]exchange{
		"another server": {
			script:  "Code: ",
			options: Options{MayBeShared: func() bool { return false }},
			failure: "timed out",
		},
	})
}

func TestAnAnswerToARequestForASecretIsKeptOutOfTheTrace(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var trace strings.Builder
		o := Options{
			Answers: []string{"word:=hunter2", "Name:=backup"},
			Trace:   func(line string) { trace.WriteString(line + "\n") },
		}
		script := "r1#" + typed("copy") + "Name: " + typed("backup") + "New password: " + typed("hunter2") + "r1#"
		_, err := visit(t, o, func(keys io.Reader, screen io.Writer) { play(script, keys, screen, false) }, "copy")
		rig.Check(t, err)
		rig.Lacks(t, trace.String(), "hunter2")
		rig.Contains(t, trace.String(), "backup", secretAnswer)
	})
}

// failingPort fails to send one text.
type failingPort struct {
	*console
	text string
}

func (p failingPort) Send(text []byte, enter bool) error {
	if string(text) == p.text {
		return errors.New("the link is broken")
	}
	return p.console.Send(text, enter)
}

func TestNoCredentialFollowsAnErasureThatHasFailed(t *testing.T) {
	for _, give := range []func(*login, reading) error{(*login).givePassword, (*login).giveName} {
		d, o, port := connect(Options{})
		o.Port = failingPort{port, clearAnyLine}
		l := &login{device: d, mayLogIn: true, leftover: clearAnyLine}
		err := d.task(o, func() error { return give(l, reading{}) })(t.Context())
		rig.Contains(t, fmt.Sprint(err), "broken")
		rig.Equal(t, "keys", len(port.keys), 0)
	}
}

func TestTheLimitHoldsAtAProgramThatShowsSomethingNewAfterEachKey(t *testing.T) {
	for _, lines := range [][]string{
		{"a <tag>", "50 #", "x=$"},
		{"-- More --", "Press ENTER or type command to continue"},
	} {
		synctest.Test(t, func(t *testing.T) {
			start := time.Now()
			_, err := visit(t, Options{}, func(keys io.Reader, screen io.Writer) {
				for i := 0; ; i++ {
					if _, err := keys.Read(make([]byte, 100)); err != nil {
						return
					}
					time.Sleep(600 * time.Millisecond)
					_, _ = io.WriteString(screen, "\r\n"+lines[i%len(lines)])
				}
			})
			rig.Contains(t, fmt.Sprint(err), "timed out")
			rig.AtMost(t, "the time", time.Since(start), 16*time.Second) // It has 10 s, the waking and three round trips.
		})
	}
}
