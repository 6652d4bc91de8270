package e2e

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// The closeness of a statement in the model, from the weakest up.
const (
	byDefaultBlock = iota + 1
	byVariable
	byPattern
	byWideNetwork
	byNarrowNetwork
	byHostName
	byFlag
	byTyping
)

// statement gives a setting a value. An empty value unsets it.
type statement struct {
	name, value string
	closeness   int
	stale       bool // It was typed during another connection.
}

func (s statement) inFile() bool { return s.closeness < byFlag && s.closeness != byVariable }

func (s statement) withholds() bool {
	return s.name == "private" && s.value == "on" || s.name != "private" && s.value == "" && s.name != "ttyloc-line"
}

func (s statement) command() string {
	if s.value == "" {
		return "unset " + s.name
	}
	return "set " + s.name + " " + s.value
}

func (s statement) flag() string {
	if s.value == "" && !slices.Contains([]string{"location", "display"}, s.name) {
		return "--no-" + s.name
	}
	return "--" + s.name + "=" + s.value
}

// ruleModel is the manual's rule, written apart from the program. It holds the statements in the order given.
type ruleModel struct {
	said    []statement
	outside bool
}

// closest returns the index of the statement that wins among those that count, or -1.
func (m ruleModel) closest(counts func(int, statement) bool) int {
	pick := func(keep func(statement) bool) int {
		winner := -1
		for i, s := range m.said {
			if counts(i, s) && keep(s) && (winner < 0 || s.closeness >= m.said[winner].closeness) {
				winner = i
			}
		}
		return winner
	}
	inFiles := pick(statement.inFile)
	blocked := inFiles >= 0 && m.said[inFiles].withholds()
	return pick(func(s statement) bool { return !blocked || s.withholds() || !s.stale && s.closeness != byVariable })
}

func (m ruleModel) winner(name string) (s statement, index int) {
	if index = m.closest(func(_ int, s statement) bool { return s.name == name }); index >= 0 {
		s = m.said[index]
	}
	return s, index
}

// allows reports whether an option is on. valueName is the setting that gives it a value.
func (m ruleModel) allows(option, valueName string) bool {
	own, _ := m.winner(option)
	private, privateAt := m.winner("private")
	if own.name != "" && own.withholds() {
		return false
	}
	if !private.withholds() || private.name == "" {
		return true
	}
	if at := m.closest(func(i int, s statement) bool { return s.name == option || i == privateAt }); at != privateAt {
		return !m.said[at].withholds()
	}
	value, _ := m.winner(valueName)
	return private.inFile() && value.closeness >= byFlag && !value.stale && value.value != ""
}

// told returns what the server must be sent when it asks for everything.
func (m ruleModel) told() (wire string) {
	number := "127 0 0 1, 255 255 255 254"
	if m.outside {
		number = "0 0 0 0, 255 255 255 255"
	}
	if line, _ := m.winner("ttyloc-line"); line.value != "" {
		number = strings.Split(number, ",")[0] + ", 0 0 0 " + line.value
	}
	if m.allows("ttyloc", "ttyloc-line") {
		wire += telnet("SB TTYLOC 0, " + number + " SE")
	}
	text, _ := m.winner("location")
	if text.name == "" && !m.outside {
		text.value = "Listed"
	}
	if m.allows("send-location", "location") && text.value != "" {
		wire += sub("SEND-LOCATION", text.value)
	}
	display, _ := m.winner("display")
	if display.name == "" && !m.outside {
		display.value = "inherited:0"
	}
	if m.allows("xdisploc", "display") && display.value != "" {
		wire += sub("XDISPLOC", "\x00"+display.value)
	}
	return wire
}

// subnegotiations returns the values that a client gives when it is asked for all three.
func subnegotiations(server *rig.Peer) (wire string) {
	answer := server.Ask(telnet("DO TTYLOC, DO SEND-LOCATION, DO XDISPLOC, SB XDISPLOC SEND SE"))
	for _, option := range []string{"TTYLOC", "SEND-LOCATION", "XDISPLOC"} {
		if _, rest, found := strings.Cut(answer, telnet("SB "+option)); found {
			payload, _, _ := strings.Cut(rest, telnet("SE"))
			wire += sub(option, payload)
		}
	}
	return wire
}

// generated is one run of the program, and the model's view of it.
type generated struct {
	model  ruleModel
	random *rand.Rand
}

// say adds up to most random statements, and returns them.
func (g *generated) say(most int, like statement) (said []statement) {
	for range g.random.IntN(most + 1) {
		n := len(g.model.said) + 1
		choices := [][2]string{
			{"location", fmt.Sprint("Room", n)},
			{"location", fmt.Sprint("Hall", n)},
			{"location", ""},
			{"display", fmt.Sprint("far:", n)},
			{"display", ""},
			{"ttyloc-line", fmt.Sprint(n)},
			{"private", "on"},
			{"private", "on"},
			{"private", ""},
			{"ttyloc", "on"},
			{"ttyloc", ""},
			{"send-location", "on"},
			{"send-location", ""},
			{"xdisploc", "on"},
			{"xdisploc", ""},
		}
		choice := choices[g.random.IntN(len(choices))]
		like.name, like.value = choice[0], choice[1]
		g.model.said, said = append(g.model.said, like), append(said, like)
	}
	return said
}

func (g *generated) config() string {
	headers := []struct {
		text      string
		closeness int
	}{
		{"DEFAULT", byDefaultBlock},
		{"Host *", byDefaultBlock},
		{"127.*.2", byPattern},
		{"127.0.0.2/31", byWideNetwork},
		{"127.0.0.2/32", byNarrowNetwork},
		{"127.0.0.2", byHostName},
		{"Host other 127.0.0.2", byHostName},
	}
	text := "other\n set private\n"
	for range 4 {
		header := headers[g.random.IntN(len(headers))]
		text += header.text + "\n"
		for _, s := range g.say(2, statement{closeness: header.closeness}) {
			text += " " + s.command() + "\n"
		}
	}
	return text
}

func TestWhatIsToldFollowsAModelOfTheRule(t *testing.T) {
	rig.NeedLinux(t)
	t.Parallel()
	for seed := range uint64(200) {
		parallel(t, fmt.Sprint("seed ", seed), func(t *testing.T) {
			g := generated{random: rand.New(rand.NewPCG(seed, 0))}
			config := g.config()
			how := rig.Program{
				Home: rig.Home(t, ".config/gotelnet/config", config, ".config/gotelnet/places", "0.0.0.0/0 Listed"),
				Env:  []string{"DISPLAY=inherited:0"},
			}
			if g.random.IntN(2) == 0 {
				how.Env = append(how.Env, "GOTELNET_LOCATION=Variable")
				g.model.said = append(g.model.said,
					statement{name: "location", value: "Variable", closeness: byVariable})
			}
			var flags []string
			for _, s := range g.say(2, statement{closeness: byFlag}) {
				flags = append(flags, s.flag())
			}
			first, second := rig.Listen(t), rig.ListenOn(t, "tcp", "127.0.0.2:0")
			typed := "open 127.0.0.1 " + first.Port + "\n"
			for _, s := range g.say(2, statement{closeness: byTyping, stale: true}) {
				typed += "\x1d" + s.command() + "\n"
			}
			typed += "\x1dclose\n"
			for _, s := range g.say(1, statement{closeness: byTyping}) {
				typed += s.command() + "\n"
			}
			typed += "open 127.0.0.2 " + second.Port
			if g.model.outside = g.random.IntN(3) == 0; g.model.outside {
				typed += " --proxy http://127.0.0.2:" + second.Port
			}

			start(t, how, flags...).Type(typed + "\n")
			server := second.Peer()
			if g.model.outside {
				server.Await("\r\n\r\n")
				server.Send("HTTP/1.0 200 OK\r\n\r\n")
			}
			rig.Equal(t, fmt.Sprintf("%q %q %q %q", config, how.Env, flags, typed),
				subnegotiations(server), g.model.told())
		})
	}
}

func TestTheLoginNameComesFromTheClosestBlock(t *testing.T) {
	t.Parallel()
	for config, want := range map[string]string{
		"Host 127.0.0.1 > set user ann / Host * > set user root":         "ann",
		"DEFAULT > unset autologin / 127.0.0.1 > set user ann":           "ann",
		"127.0.0.1 > set user ann / DEFAULT > unset user":                "ann",
		"127.0.0.1 > unset autologin / DEFAULT > set user root":          "",
		"127.0.0.1 > environ define USER bob / DEFAULT > set user root":  "bob",
		"127.0.0.1 > environ unexport USER / DEFAULT > set user root":    "",
		"127.0.0.1 > environ export USER / * > environ define USER root": "root",
	} {
		_, server := connect(t, withConfig(t, config))
		_, name, _ := strings.Cut(server.Ask(telnet(`DO NEW-ENVIRON, SB NEW-ENVIRON SEND VAR "USER" SE`)), "USER\x01")
		rig.Equal(t, config, strings.TrimSuffix(name, telnet("SE")), want)
	}
}
