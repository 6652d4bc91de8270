package main

import (
	"bufio"
	"cmp"
	"io"
	"net"
	"slices"
	"strings"
	"time"
)

// model is a maker's habits, as its users' public transcripts show them. It is not the maker's software.
type model struct {
	greeting, askName, askPassword string
	anyKey, asleep                 bool
	above, prompt                  string
	newPrompt                      string // after "configure"
	pager, pagerKey, erase         string
	complaint                      string
	echo                           func(prompt, line string) string // nil repeats the line
}

const ioComplaint = "     ^\r\n% Invalid input detected at '^' marker.\r\n"

var (
	ios = model{
		greeting: "\r\n#######\r\nUser Access Verification\r\n\r\n", askName: "Username: ", askPassword: "Password: ",
		prompt: "r1>", newPrompt: "r1(config)#", complaint: ioComplaint,
		pager: " --More-- ", erase: "\b\b\b\b\b\b\b\b\b        \b\b\b\b\b\b\b\b\b",
		echo: func(_, line string) string { // it scrolls sideways
			cut := min(len(line), 30)
			return line[:cut] + strings.Repeat("\b", cut) + "$" + line[cut/2:] + "\r\n"
		},
	}
	models = map[string]model{
		"Cisco IOS": ios,
		"Cisco console": {asleep: true, askPassword: "Password: ", prompt: "r1#", newPrompt: "r1(config-if)#", complaint: ioComplaint,
			pager: "<--- More --->", erase: "\r              \r"},
		"Cisco wireless": {askName: "User: ", askPassword: "Password:", above: "\r\n", prompt: "(Cisco Controller) >",
			newPrompt: "(Cisco Controller) config>", pager: "--More-- or (q)uit", erase: "\r\n", complaint: "Incorrect usage.  Use the '?' key.\r\n"},
		"Cisco wireless, by Enter": {prompt: "(Cisco Controller) >", pager: "Press Enter to continue...", pagerKey: "\r", erase: "\r\n",
			complaint: "Incorrect input! Use 'show'\r\n"},
		"Juniper": {askName: "login: ", askPassword: "Password:", above: "\r\n{master:0}\r\n", prompt: "ann@ex1> ", newPrompt: "ann@ex1# ",
			pager: "---(more 42%)---", erase: "\r                                        \r", complaint: "     ^\r\nunknown command.\r\n",
			echo: func(_, line string) string { return line + " \r\n" }},
		"Huawei": {askName: "Username:", askPassword: "Password:", prompt: "<HUAWEI>", newPrompt: "[~HUAWEI-GE1/0/1]", pager: "  ---- More ----",
			erase: "\x1b[42D" + strings.Repeat(" ", 42) + "\x1b[42D", complaint: "Error: Unrecognized command found at '^' position.\r\n",
			echo: func(_, line string) string { // it wraps
				return line[:min(len(line), 20)] + strings.TrimSuffix("\r\n"+line[min(len(line), 20):], "\r\n") + "\r\n"
			}},
		"H3C": {askPassword: "Password:", prompt: "<H3C>", newPrompt: "[H3C]", pager: "---- More ----", erase: "\r\r               \r",
			complaint: " % Unrecognized command found at '^' position.\r\n"},
		"HP": {greeting: "\x1b[2J\x1b[1;1HHP J9019B\r\n\x1b[24;1HPress any key to continue\x1b[?25h", anyKey: true, askPassword: "\x1b[2K\rPassword: ",
			prompt: "\x1b[24;1H\x1b[2KHP Switch# \x1b[24;12H", newPrompt: "HP Switch(config)# ", complaint: "Invalid input: bad\r\n",
			pager: "-- MORE --, next page: Space, next line: Enter, quit: Control-C", erase: "\x1b[24;1H\x1b[2K\x1b[24;1H",
			echo: func(_, line string) string { return "\x1b[24;12H" + line + "\x1bE" }},
		"Fortinet": {askName: "FGT60E login: ", askPassword: "Password: ", above: "\r\n", prompt: "FGT60E # ", newPrompt: "FGT60E (global) # ",
			pager: "--More-- ", erase: "\r         \r", complaint: "Unknown action 0\r\n"},
		"MikroTik": {askName: "Login: ", askPassword: "Password: ", prompt: "[\x1b[36mann\x1b[m@\x1b[32mMikroTik\x1b[m] > ",
			newPrompt: "[ann@MikroTik] /ip address> ", pager: "\x1b[7m-- [Q quit|D dump|down]\x1b[m", erase: "\r\x1b[K",
			complaint: "bad command name bad (line 1 column 1)\r\n",
			echo:      func(prompt, line string) string { return line + "\r\n\r" + prompt + line + "\x1b[K\r\n" }},
		"Zyxel": {askName: "User name: ", askPassword: "Password: ", prompt: "GS2210# \x1b7", newPrompt: "GS2210(config)# ",
			pager: "-- more --, next page: Space, continue: c, quit: ESC", erase: strings.Repeat("\b \b", 52), complaint: "%Invalid command \"bad\"\r\n"},
		"D-Link": {askName: "UserName:", askPassword: "PassWord:", above: "\r\n", prompt: "DES-3200:admin#",
			pager: "\x1b[7mCTRL+C\x1b[0m ESC q Quit SPACE n Next Page ENTER Next Entry a All\x1b[1A\x1b[59C", erase: "\n\r\x1b[2K",
			complaint: "Next possible completions:\r\n"},
		"no echo": {prompt: "ok> ", pager: "--More--", erase: "\r\x1b[K", complaint: "% Unknown command.\r\n", echo: func(_, _ string) string { return "" }},
	}
)

const longCommand = "show interfaces description | include a rather long pattern"

// configuration holds lines that resemble prompts, pagers and complaints.
const configuration = "version 15\n#\n\n r1#\nr1>show clock\n description r1>\n banner --More--\n alias % Invalid input\n<HUAWEI> sysname\n\nend\n"

// visitor is a client as a model sees it.
type visitor struct {
	conn     net.Conn
	in       *bufio.Reader
	bytewise bool
	heard    []string
}

func (v *visitor) say(text string) {
	for v.bytewise && len(text) > 1 {
		_, _ = io.WriteString(v.conn, text[:1])
		text = text[1:]
		time.Sleep(time.Millisecond) // a serial line at 9,600 bits a second
	}
	_, _ = io.WriteString(v.conn, text) // the client's status tells of any failure
}

// key returns 0 at the end.
func (v *visitor) key() byte {
	for {
		b, err := v.in.ReadByte()
		if b == 0xFF {
			_, _ = v.in.Discard(2)
		} else if b != 0 && b != '\n' || err != nil {
			return b
		}
	}
}

func (v *visitor) line() (line string, ok bool) {
	for b := v.key(); b != '\r'; b = v.key() {
		if b == 0 {
			return "", false
		}
		line += string(rune(b))
	}
	if line != "" {
		v.heard = append(v.heard, line)
	}
	return line, true
}

func (v *visitor) ask(question string) (answer string) {
	for ok := true; ok && answer == ""; {
		v.say(question)
		answer, ok = v.line()
		if !strings.Contains(question, "ass") {
			v.say(answer)
		}
		v.say("\r\n")
	}
	return answer
}

func (m model) logIn(v *visitor) bool {
	if m.asleep {
		v.key()
	}
	v.say(m.greeting)
	if m.anyKey {
		v.key()
	}
	for {
		if m.askName != "" && v.ask(m.askName) == "" {
			return false
		}
		if m.askPassword == "" {
			return true
		}
		if password := v.ask(m.askPassword); password == "sesame" || password == "" {
			return password != ""
		}
	}
}

func (m model) serve(v *visitor) {
	if m.echo == nil {
		m.echo = func(_, line string) string { return line + "\r\n" }
	}
	if m.echo("", "") != "" {
		v.say(hex("FF FB 01 FF FB 03"))
	}
	for ok := m.logIn(v); ok; {
		v.say(m.above + m.prompt)
		var line string
		if line, ok = v.line(); line == "" {
			v.say("\r\n")
			continue
		}
		v.say(m.echo(m.prompt, line))
		switch line {
		case "configure":
			m.prompt = cmp.Or(m.newPrompt, m.prompt)
		case "hostname r2":
			m.prompt = "r2(config)#"
		case "enable":
			if v.ask("Password: ") == "magic" {
				m.prompt = "r1#"
			} else {
				v.say("% Access denied\r\n")
			}
		case "show config":
			m.page(v)
		case "reload":
			v.say("Proceed? [confirm]")
			v.say(string(rune(v.key())) + "\r\n")
		case "cut":
			v.say("half\r\n")
			return
		case "exit":
			return
		case longCommand:
			v.say("long\r\n")
		default:
			v.say(m.complaint)
		}
	}
}

func (m model) page(v *visitor) {
	for i, line := range slices.Collect(strings.Lines(configuration)) {
		if i%3 == 2 {
			v.say(m.pager)
			if v.key() != cmp.Or(m.pagerKey, " ")[0] {
				return
			}
			v.say(m.erase)
		}
		v.say(strings.ReplaceAll(line, "\n", "\r\n"))
	}
}

// answer plays the model to one client. The function it returns waits for the end, and gives the lines that the client sent.
func (m model) answer(conn net.Conn, bytewise bool) (heard func() string) {
	v, done := &visitor{conn: conn, in: bufio.NewReader(conn), bytewise: bytewise}, make(chan struct{})
	go func() {
		defer close(done)
		m.serve(v)
		_ = conn.(*net.TCPConn).CloseWrite()
	}()
	return func() string {
		<-done
		return strings.Join(v.heard, "|")
	}
}
