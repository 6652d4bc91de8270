package e2e

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"net"
	"slices"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// byName is 127.0.0.1 in a form that counts as a name, and needs no resolver.
const byName = "127.1"

// learns returns which of the three values the server is told.
func learns(server *rig.Peer) (values string) {
	answer := server.Ask(telnet("DO TTYLOC, DO SEND-LOCATION, DO XDISPLOC, SB XDISPLOC SEND SE"))
	for _, option := range []string{"TTYLOC", "SEND-LOCATION", "XDISPLOC"} {
		if strings.Contains(answer, telnet("SB "+option)) {
			values += option[:1]
		}
	}
	return values
}

// withConfig takes a config file in which / begins a line and > an indented one.
func withConfig(t *testing.T, config string) rig.Program {
	config = strings.NewReplacer(" / ", "\n", " > ", "\n  ").Replace(config)
	return rig.Program{Env: []string{"DISPLAY=far:0"}, Home: rig.Home(t, ".config/gotelnet/config", config)}
}

func TestBlocksSayWhoIsTold(t *testing.T) {
	t.Parallel()
	const quiet = "DEFAULT > set location Lab > set private / "
	for _, c := range []struct{ config, host, want string }{
		{quiet + "127.0.0.0/8 > unset private", "127.0.0.1", "TSX"},
		{quiet + "127.0.0.0/8 > unset private", byName, "TSX"},
		{quiet + "127.0.0.0 netmask 255.0.0.0 unset private", byName, "TSX"},
		{quiet + "192.0.2.0/24, 127.0.0.0 /8 > unset private", byName, "TSX"},
		{quiet + "192.0.2.0/24 > unset private", byName, ""},
		{quiet + "127.0.0.1 > unset private", byName, ""},
		{quiet + "127.0.0.0/8 !127.0.0.1 > unset private", byName, ""},
		{quiet + "* !127.0.0.0/8 > unset private", byName, ""},
		{quiet + "*,!192.0.2.0/24 > unset private", byName, "TSX"},
		{quiet + "::/0 > unset private", "::1", "TSX"},
		{quiet + "::/0 > unset private", "127.0.0.1", ""},
		{"DEFAULT > unset ttyloc > set private / 127.0.0.0/8 > unset private", byName, "X"},
		{"127.0.0.0/8 > set private", byName, ""},
		{"127.0.0.1 > set private", byName, ""},
		{"127.0.0.0/24 > set private / 127.0.0.0/8 > unset private", byName, ""},
		{"127.0.0.0/8 > set private / 127.0.0.0/24 > unset private", byName, "TX"},
		{"127.0.0.1 > unset location / Host * > set location Lab", "127.0.0.1", "TX"},
		{"127.0.0.1 > unset location / DEFAULT > revert location > set location Lab", "127.0.0.1", "TX"},
		{"127.0.0.1 > set private / DEFAULT > set private > set ttyloc", "127.0.0.1", ""},
		{"127.0.0.1 > environ unexport DISPLAY / DEFAULT > environ export DISPLAY", "127.0.0.1", "T"},
		{"Host * !127.0.0.1 > set location Lab", "127.0.0.1", "TX"},
		{"Host * !127.1 > set location Lab / mark > set host 127.1", "mark", "TX"},
		{"127.1 > set private / mark > set host 127.1 > unset private", "mark", ""},
	} {
		parallel(t, c.config+" to "+c.host, func(t *testing.T) {
			loopback := "127.0.0.1:0"
			if c.host == "::1" {
				rig.NeedLinux(t)
				loopback = "[::1]:0"
			}
			listener := rig.ListenOn(t, "tcp", loopback)
			start(t, withConfig(t, c.config), "--reconnect", c.host, listener.Port)
			for range 2 {
				server := listener.Peer()
				rig.Equal(t, "told", learns(server), c.want)
				server.Close()
			}
		})
	}
}

func TestThroughAProxyANetworkWithholdsAndNeverReveals(t *testing.T) {
	t.Parallel()
	for config, want := range map[string]string{
		"DEFAULT > set private / 127.0.0.0/8 > unset private":    "",
		"192.0.2.0/24 > unset ttyloc / far > set ttyloc":         "X",
		"DEFAULT > set private / * !192.0.2.0/24 > set xdisploc": "",
	} {
		proxy := rig.Listen(t)
		start(t, withConfig(t, config), "--proxy", "http://127.0.0.1:"+proxy.Port, "far", "2000")
		server := proxy.Peer()
		server.Await("\r\n\r\n")
		server.Send("HTTP/1.0 200 OK\r\n\r\n")
		rig.Equal(t, config, learns(server), want)
	}
}

func TestANetworksProtectionIsNeverSkippedInSilence(t *testing.T) {
	t.Parallel()
	how, listener := withConfig(t, "127.0.0.0/8 > set tls"), rig.Listen(t)
	_, text := run(t, how, 64, "--negotiate", byName, listener.Port)
	rig.Contains(t, text, "too late for tls", "config:2")
	rig.Equal(t, "sent", listener.Peer().Rest(), "")

	_, text = run(t, how, 1, "--proxy", "http://127.0.0.1:"+rig.ReservePort(t).Number, "far")
	rig.Contains(t, text, "config:2: this line is not applied")
	for _, header := range []string{"127.0.0.0/33", "Host !far"} {
		_, text = run(t, withConfig(t, header+" > set private"), 64, byName, listener.Port)
		rig.Contains(t, text, "config:2: this line has no effect")
	}
}

func TestShowLocationNamesTheLineThatReveals(t *testing.T) {
	rig.NeedAllSockets(t)
	t.Parallel()
	out, _ := run(t, withConfig(t, "DEFAULT > set private / 127.0.0.0/8 > unset private > unset ttyloc"), 0, "--show-location", byName)
	rig.Contains(t, out, "allowed by a config file", "config:4", "config:5")
}

// This model of the rule knows the text and three switches. Its blocks are for every host, or name the server.
type ruleModel struct {
	said []statement
}

type statement struct {
	line  string
	level int  // 0 is a file, 1 a flag, and 2 the prompt.
	named bool // Its block names the server.
	stale bool // It was typed during another connection.
}

// counts returns the index of the statement that decides a setting, or -1. hiding is the line that withholds.
func (m ruleModel) counts(name, hiding string) (index int, objected bool) {
	index = -1
	for i, s := range m.said {
		hides := s.line == hiding
		switch {
		case strings.Fields(s.line)[1] != name:
		case !hides && objected && (s.level == 0 && !s.named || s.stale):
		case s.level == 0:
			index, objected = i, hides && (objected || s.named)
		default:
			index = i
		}
	}
	return index, objected
}

func (m ruleModel) allows(option string) bool {
	own, _ := m.counts(option, "unset "+option)
	private, objected := m.counts("private", "set private")
	if own >= 0 && m.said[own].line == "unset "+option {
		return false
	}
	if private < 0 || m.said[private].line == "unset private" {
		return true
	}
	return own > private && (!objected || m.said[own].named || m.said[own].level > 0 && !m.said[own].stale)
}

func (m ruleModel) told() (values string) {
	if m.allows("ttyloc") {
		values += "T"
	}
	if text, _ := m.counts("location", "unset location"); m.allows("send-location") && text >= 0 && m.said[text].line != "unset location" {
		values += "S"
	}
	if m.allows("xdisploc") {
		values += "X"
	}
	return values
}

func TestWhatIsToldFollowsAModelOfTheRule(t *testing.T) {
	rig.NeedLinux(t)
	t.Parallel()
	asFlags := map[string]string{
		"set location Lab": "--location=Lab", "unset location": "--location=", "set private": "--private", "unset private": "--no-private",
		"set ttyloc": "--ttyloc", "unset ttyloc": "--no-ttyloc", "set send-location": "--send-location",
		"unset send-location": "--no-send-location", "set xdisploc": "--xdisploc", "unset xdisploc": "--no-xdisploc",
	}
	lines := slices.Sorted(maps.Keys(asFlags))
	for seed := range uint64(120) {
		parallel(t, fmt.Sprint("seed ", seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, 0))
			var model ruleModel
			say := func(most int, s statement) (said []string) {
				for range random.IntN(most + 1) {
					s.line = lines[random.IntN(len(lines))]
					model.said, said = append(model.said, s), append(said, s.line)
				}
				return said
			}
			named := []string{"127.0.0.2", "127.0.0.2/32", "Host * !other !127.0.0.1 127.0.0.2"}[random.IntN(3)]
			config := "other > set private"
			for range 4 {
				header := []string{"DEFAULT", "*", named, named}[random.IntN(4)]
				config += " / " + strings.Join(append([]string{header}, say(3, statement{named: header == named})...), " > ")
			}
			var flags []string
			for _, line := range say(2, statement{level: 1}) {
				flags = append(flags, asFlags[line])
			}
			first, second := rig.Listen(t), rig.ListenOn(t, "tcp", "127.0.0.2:0")
			typed := "open 127.0.0.1 " + first.Port + "\n"
			for _, line := range say(2, statement{level: 2, stale: true}) {
				typed += "\x1d" + line + "\n"
			}
			typed += "\x1dclose\n"
			for _, line := range say(1, statement{level: 2}) {
				typed += line + "\n"
			}
			// Only the last value that was typed for a setting is kept.
			model.said = withoutRetyped(model.said)
			start(t, withConfig(t, config), flags...).Type(typed + "open " + net.JoinHostPort(second.Host, second.Port) + "\n")
			rig.Equal(t, fmt.Sprintf("%s %q %q", config, flags, typed), learns(second.Peer()), model.told())
		})
	}
}

func withoutRetyped(said []statement) (kept []statement) {
	for i, s := range said {
		retypes := func(later statement) bool { return strings.Fields(later.line)[1] == strings.Fields(s.line)[1] }
		if s.level < 2 || !slices.ContainsFunc(said[i+1:], retypes) {
			kept = append(kept, s)
		}
	}
	return kept
}
