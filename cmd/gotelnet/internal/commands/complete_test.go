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

func TestTabOffersFileNamesWhereOneGoes(t *testing.T) {
	rig.NeedLinux(t)
	t.Chdir(rig.Home(t, "fw.bin", "", "fw notes (1)", "", "logs/a.log", "", ".hidden", "",
		"logs/50%h", "", "logs/end ", ""))
	for text, want := range map[string]string{
		"upload ":             `fw\ notes\ (1)|fw.bin|logs/`,
		"upload fw.bin l":     "logs/",
		"download ":           "logs/",
		"set log logs/":       "50%%h|a.log",
		"set log logs/50%%":   "50%%h",
		"set places = logs/5": "50%h",
		`upload "logs/e`:      `end "`,
		"set tls-ca .":        ".hidden",
		`upload "fw n`:        `fw notes (1)"`,
		`upload fw\ `:         `fw\ notes\ (1)`,
		"!cat fw\\ ":          `fw\ notes\ \(1\)`,
		"pipe sx fw.":         "fw.bin",
		"open --log=lo":       "logs/",
		"open h --log fw.":    "fw.bin",
		"on -k ^P upload fw.": "fw.bin",
		"set location fw":     "",
		"open ann@ra":         "rack1",
	} {
		got, typed := Complete(text, func() []string { return []string{"rack1"} })
		rig.Equal(t, text, strings.Join(got, "|"), want)
		rig.Equal(t, text+" ends in "+typed, strings.HasSuffix(text, typed), true)
	}
}
