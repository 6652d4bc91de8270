package commands

import (
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestWhatTabOffers(t *testing.T) {
	hosts := func() []string { return []string{"rack1", "rack2"} }
	for text, want := range map[string]string{
		"open ": "rack1 rack2", "nonesuch q": "", "? sha": "sharing", "help qu": "quit", "serial dtr ": "on off",
		"serial speed ": "", "serial dtr on ": "", "send ayt ay": "ayt", "send do ttyl": "ttyloc", "send ayt ttyl": "",
		"unset mode au": "autologin autoflush autosynch",
	} {
		got, _ := Complete(text, hosts)
		rig.Equal(t, text, strings.Join(got, " "), want)
	}
	all, _ := Complete("\t", hosts)
	rig.Contains(t, strings.Join(all, " "), "quit")
}
