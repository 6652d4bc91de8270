package text

import (
	"fmt"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func meaning(line string) string {
	switch {
	case IsBlankOrLog(line):
		return "log"
	case AsksPassword.In(line) && !NotCredentials.In(line):
		return "password"
	case AsksName.In(line) && !NotCredentials.In(line):
		return "name"
	case DashedPager.In(line):
		return "pager"
	case MayBePrompt(line):
		return "prompt"
	case IsQuestion(line):
		return "question"
	}
	return "text"
}

func TestWhatALineMeans(t *testing.T) {
	for want, lines := range map[string][]string{
		"log": {
			"", "[   12.345678] eth0: link up", "*Mar  1 00:00:01: %LINK-3-UPDOWN: Gi0/1 is up", "sshd[7]: up",
		},
		"password": {"Password: ", "Passcode for ann:", "Kennwort> "},
		"name":     {"board login: ", "Username:", "User ID : "},
		"pager":    {"--More--", "<--- More --->", "[more]"},
		"prompt":   {"r1#", "r1(config-if)#", "[ann@box ~]$ ", "=> ", "(qemu) ", "<sw>", "ann@box% "},
		"question": {"Proceed? [confirm]", "Erase it (y/n) ", "Retype new password: "},
		"text":     {"Last login: today", "Copying ####", "45%", "interface 1"},
	} {
		for _, line := range lines {
			rig.Equal(t, line, meaning(line), want)
		}
	}
}

func TestWhichRepliesAreRejections(t *testing.T) {
	for _, c := range []struct{ command, reply, want string }{
		{"frob", "% Invalid input detected", "certain"},
		{"frob", "x does not exist", "suspected"},
		{"show x", "0 input errors, 0 CRC", "taken"},
		{"echo failed", "failed", "taken"},
		{"help", "Usage: frob NAME", "taken"},
	} {
		r := NewRejection(c.command, Rejections{})
		for line := range strings.Lines(c.reply) {
			r.Read([]byte(strings.TrimSuffix(line, "\n")))
		}
		verdicts := map[[2]bool]string{{false, false}: "taken", {true, false}: "suspected", {true, true}: "certain"}
		rig.Equal(t, fmt.Sprintf("%q after %q", c.reply, c.command), verdicts[[2]bool{r.Suspected, r.Certain}], c.want)
	}
}

func TestWhichLinesAreTheEcho(t *testing.T) {
	for line, want := range map[string]string{
		"r1#sh ver": "echo", "r1#show version": "echo", "r1#r1#sh ver": "echo", "Cisco IOS": "output",
	} {
		echo := NewEcho("sh ver", "r1#", true)
		rig.Equal(t, line, map[bool]string{true: "echo", false: "output"}[echo.Owns(line, "r1#")], want)
	}
}
