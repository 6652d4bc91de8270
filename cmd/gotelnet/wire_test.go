package main

import (
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// wireCase is an exchange with a scripted server. Each step begins with a letter:
//
//	S the server sends hex, with / between writes   C the client must send hex
//	K the user types text                           W the client must send text
//	O the output must go on with text               P the user enters a command
//	A the output must come to text                  M the server awaits a timing mark
//
// At the end the server hangs up, and the client must have sent nothing more.
type wireCase struct {
	name  string
	how   rig.Program
	flags string
	steps []string
}

const (
	fails           = "the exit status is to be 1"
	toCharacterMode = "S FF FB 01 FF FB 03"
	inCharacterMode = "C FF FD 01 FF FD 03"
)

func steps(s ...string) []string { return s }

// runWireCases runs each case twice: as written, and with the server's bytes one at a time.
func runWireCases(t *testing.T, cases []wireCase) {
	t.Parallel()
	for _, c := range cases {
		parallel(t, c.name, func(t *testing.T) { c.run(t, false) })
		parallel(t, c.name+" bytewise", func(t *testing.T) { c.run(t, true) })
	}
}

func (c wireCase) run(t *testing.T, bytewise bool) {
	p, server := connect(t, c.how, strings.Fields(c.flags)...)
	status := 0
	for _, step := range c.steps {
		if step == fails {
			status = 1
			continue
		}
		play(t, p, server, step, bytewise)
	}
	server.Close()
	p.Exit(status)
	rig.Equal(t, "sent at the end", server.Rest(), "")
}

func play(t *testing.T, p *rig.Process, server *rig.Peer, step string, bytewise bool) {
	t.Helper()
	switch kind, arg, _ := strings.Cut(step, " "); kind {
	case "S":
		for part := range strings.SplitSeq(arg, "/") {
			data := hex(part)
			for ; bytewise && len(data) > 1; data = data[1:] {
				server.SendAlone(data[:1])
			}
			server.SendAlone(data)
		}
	case "C":
		server.Next(hex(arg))
	case "W":
		server.Next(arg)
	case "K":
		p.Type(arg)
	case "O":
		p.Out.Next(arg)
	case "A":
		p.Out.Await(arg)
	case "P":
		p.Command(arg)
	case "M":
		server.Exchange("", "")
	default:
		t.Fatalf("unknown step %q", step)
	}
}

func TestNegotiationOnTheWire(t *testing.T) {
	runWireCases(t, []wireCase{
		{"command split between packets", onPipes, "", steps("S FF / FB 03 41", "C FF FD 03", "O A")},
		{"data byte 255", onPipes, "", steps("S 61 FF FF 62", "O a\xffb", "K \xff\n", "C FF FF 0D 0A")},
		{"255 inside a subnegotiation", rig.Program{Pty: true, Columns: 255}, "",
			steps("S FF FD 1F", "C FF FB 1F FF FA 1F 00 FF FF 00 18 FF F0")},
		{"refusal loop", onPipes, "", steps("S FF FD C8", "C FF FC C8", "S FF FE C8", "M")},
		{"acknowledging what holds", onPipes, "", steps("S FF FB 01 FF FB 01 FF FB 01", "C FF FD 01", "M")},
		{"text protocol", onPty, "", steps("K PING\r", "W PING\r\n")},
		{"query for an option never agreed", rig.Program{Env: []string{"DISPLAY=:0"}}, "",
			steps("S FF FA 23 01 FF F0 FF FA 18 01 FF F0 FF FA 27 01 FF F0", "M")},
		{"prompt with no newline", onPty, "", steps("S 3E 20 FF F9", "O > ")},
		{"terminal type", onPipes, "--term ansi", steps("S FF FD 18 FF FA 18 01 FF F0", "C FF FB 18", "W "+sub(24, "\x00ANSI"))},
		{"unknown terminal type", rig.Program{Env: []string{"TERM="}}, "",
			steps("S FF FD 18 FF FA 18 01 FF F0", "C FF FB 18", "W "+sub(24, "\x00UNKNOWN"))},
		{"long terminal type", withEnv("TERM=\x1b" + strings.Repeat("x", 5000)), "",
			steps("S FF FD 18 FF FA 18 01 FF F0", "C FF FB 18", "W "+sub(24, "\x00"+strings.Repeat("X", 40)))},
		{"long variable", withEnv("PRINTER=" + strings.Repeat("x", 5000)), "",
			steps("S FF FD 27 FF FA 27 01 FF F0", "C FF FB 27", "W "+sub(39, "\x00"), fails)},
		{"environment kept", rig.Program{Env: []string{"CANARY=xyz", "USER=ann"}}, "",
			steps("S FF FD 27 FF FA 27 01 FF F0 FF FA 27 01 03 43414E415259 00 55534552 FF F0",
				"C FF FB 27", "W "+sub(39, "\x00"), "W "+sub(39, "\x00\x03CANARY\x00USER"))},
		{"login name", onPipes, "-l bob", steps("S FF FD 27 FF FA 27 01 FF F0", "C FF FB 27", "W "+sub(39, "\x00\x00USER\x01bob"))},
		{"no login name", onPipes, "-l bob -K", steps("S FF FD 27 FF FA 27 01 FF F0", "C FF FB 27", "W "+sub(39, "\x00"))},
		{"status both ways", onPty, "", steps("S FF FD 05 FF FB 05 FF FA 05 01 FF F0", "C FF FB 05 FF FD 05 FF FA 05 00 FB 05 FD 05 FF F0",
			"P send getstatus", "C FF FA 05 01 FF F0", "S FF FA 05 00 FB 01 FF F0", "A STATUS IS\r\n WILL ECHO\r\n")},
		{"subnegotiation broken off", onPipes, "", steps("S FF FA 18 01 02 FF FB 01 6F 6B", "C FF FD 01", "O ok")},
		{"opening", onPty, "--negotiate", steps("C FF FD 03 FF FB 18 FF FB 1F FF FB 20 FF FB 21 FF FB 22 FF FB 27 FF FD 05 FF FB 1C")},
		{"binary waits for the server", onPipes, "-8", steps("K a\n", "W a\n", "S FF FB 03", "C FF FD 03 FF FD 00 FF FB 00")},
		{"raw", onPipes, "--raw", steps("S FF FD 01 0D 0A 0D 00", "O \xff\xfd\x01\r\n\r\x00", "K \xff\x1d\n\r", "C FF 1D 0A 0D")},
	})
}

func TestLineEnds(t *testing.T) {
	runWireCases(t, []wireCase{
		{"Enter in character mode", onPty, "", steps(toCharacterMode, inCharacterMode, "K \r", "C 0D 00")},
		{"Enter with crlf", onPty, "--crlf", steps(toCharacterMode, inCharacterMode, "K \r", "C 0D 0A")},
		{"Enter in binary mode", onPty, "", steps("S FF FD 00 FF FB 01 FF FB 03", "C FF FB 00 FF FD 01 FF FD 03", "K \r", "C 0D")},
		{"piped", onPipes, "", steps("K dir\n", "W dir\r\n", "K dir\r", "W dir\r", "K \na\rb", "W \na\r\x00b")},
		{"piped in character mode", onPipes, "", steps(toCharacterMode, inCharacterMode, "K a\nb\r\n", "W a\r\nb\r\n")},
		{"piped in binary mode", onPipes, "", steps("S FF FD 00", "C FF FB 00", "K a\nb\r\n\r", "W a\nb\r\n\r")},
		{"to a pipe", onPipes, "", steps("S 61 0D 0A 62 0D 00 63 00 0D 64", "O a\nb\rc\x00\rd")},
		{"to a pipe under remote echo", onPipes, "", steps("S FF FB 01 61 0D 0A", "C FF FD 01", "O a\r\n")},
		{"from a binary server", onPipes, "", steps("S FF FB 00 0D 00 0D 0A", "C FF FD 00", "O \r\x00\r\n")},
		{"bare LF in line mode", onPty, "", steps("S 61 0A 62 0D 0A", "O a\r\nb\r\n")},
		{"bare LF in character mode", onPty, "", steps(toCharacterMode, inCharacterMode, "S 61 0A 62", "O a\nb")},
		{"enter cr", onPty, "--enter cr", steps(toCharacterMode, inCharacterMode, "K \r", "C 0D")},
		{"enter lf in a pipe", onPipes, "--enter lf", steps("K a\r\nb\n", "W a\nb\n")},
		{"add-cr", onPipes, "--add-cr", steps("S 61 0A 62 0D / 0A", "O a\r\nb\r\n")},
		{"crmod", onPty, "--crmod", steps(toCharacterMode, inCharacterMode, "S 61 0D 00 62 0D 0A 63", "O a\r\nb\r\nc")},
	})
}

func TestKeys(t *testing.T) {
	const mark = " FF FD 06"
	runWireCases(t, []wireCase{
		{"echo then SGA", onPty, "", steps("S FF FB 01", "C FF FD 01", "S FF FB 03", "C FF FD 03", "K a", "C 61", "S 7A", "O z")},
		{"SGA then echo", onPty, "", steps("S FF FB 03", "C FF FD 03", "S FF FB 01", "C FF FD 01", "K a", "C 61", "S 7A", "O z")},
		{"character mode with local echo", onPty, "", steps("S FF FB 03", "C FF FD 03", "K a\x01", "C 61 01", "O a^A")},
		{"top bit", onPty, "", steps("K \xe7\x81\xab\xe9\r", "C E7 81 AB E9 0D 0A")},
		{"control keys in character mode", onPty, "", steps(toCharacterMode, inCharacterMode,
			"K \x03\x1a\x1c\x04\x13\x11\x16\x00", "C 03 1A 1C 04 13 11 16 00")},
		{"interrupt keys in line mode", onPty, "", steps("M", "K lost\x03", "C FF F4"+mark, "K \x1c", "C FF F3"+mark,
			"K \x1a", "C FF ED"+mark, "K \x0f", "C FF F5"+mark, "K \x04", "C 04", "K ab\x04", "W ab", "K \x16\x03\r", "C 03 0D 0A")},
		{"output dropped until the mark", onPty, "", steps("M", "K \x03", "C FF F4"+mark, "S 6E 6F FF FB 06 6F 6B", "O ^Cok")},
		{"localchars in character mode", onPty, "--localchars --no-autoflush", steps(toCharacterMode, inCharacterMode,
			"K \x03\x7f\x15", "C FF F4 FF F7 FF F8")},
		{"autosynch", onPty, "--autosynch", steps("M", "K \x03", "C FF F4"+mark+" FF F2")},
		{"half a line when the mode changes", onPty, "", steps("K ab", "O ab", toCharacterMode, inCharacterMode, "W ab")},
		{"arrows on a raw serial port", onPty, "--mode character", steps("K \x1b[A", "C 1B 5B 41", "S 7A", "O z")},
		{"forced line mode and echo", onPty, "--mode line --local-echo on", steps(toCharacterMode, inCharacterMode,
			"K ax\x7fb\r", "W ab\r\n", "O ax\b \bb\r\n")},
		{"local echo off", onPty, "--local-echo off", steps("K a\r", "W a\r\n", "S 7A", "O z")},
		{"mode command on a silent server", onPty, "", steps("P mode character", "K a", "C 61", "P mode line", "K b\x7fc\r", "W c\r\n")},
		{"backspace bs", onPty, "--backspace bs", steps(toCharacterMode, inCharacterMode, "K \x7f", "C 08")},
		{"backspace del", onPty, "--backspace del", steps(toCharacterMode, inCharacterMode, "K \b", "C 7F")},
		{"break key", onPty, "--break-key ^B", steps(toCharacterMode, inCharacterMode, "K a\x02b", "C 61 FF F3 62")},
		{"no escape", onPty, "-E", steps(toCharacterMode, inCharacterMode, "K \x1d", "C 1D")},
		{"rlogin", onPty, "-r", steps(toCharacterMode, inCharacterMode, "K a~.\r~~\r~x\x1d\r~\x1dsend nop\r",
			"W a~.\r\x00~\r\x00~x\x1d\r\x00\xff\xf1")},
	})
}

func TestLinemode(t *testing.T) {
	const slc = "FF FA 22 03 010000 036203 04020F 050000 07621C 080204 09421A 0A027F 0B0215 0C0217 0D0212 0E0216 0F0211 100213 110000 120000 FF F0"
	mode := func(flags, acked string, rest ...string) []string {
		return append(steps("S FF FD 22", "C FF FB 22"+slc, "S FF FA 22 01"+flags+"FF F0", "C FF FA 22 01"+acked+"FF F0"), rest...)
	}
	runWireCases(t, []wireCase{
		{"edit and trap", onPty, "", mode("03", "07", "K ax\x7f\r", "W a\r\n", "K \x1c", "C FF EE FF FD 06", "K \x04", "C FF EC")},
		{"edit without trap", onPty, "", mode("01", "05", "K \x03\r", "C 03 0D 0A")},
		{"trap without edit", onPty, "", mode("02", "06", "K a\x7f\r\x03", "C 61 7F 0D 00 FF F4 FF FD 06")},
		{"soft tabs", onPty, "", mode("09", "0D", "K ab\tc\r", "W ab      c\r\n")},
		{"soft tabs without edit", onPty, "", mode("08", "0C", "K ab\tc", "W ab      c")},
		{"literal echo", onPty, "", mode("11", "15", "K \x07\r", "C 07 0D 0A", "O \x07\r\n")},
		{"server's erase key", onPty, "", mode("03", "07", "S FF FA 22 03 0A 02 23 FF F0", "C FF FA 22 03 0A 82 23 FF F0", "K ab#\r", "W a\r\n")},
		{"forward mask", onPty, "", mode("03", "07", "S FF FA 22 FD 02 00 40 FF F0", "C FF FA 22 FB 02 FF F0", "K a\t", "W a\t",
			"S FF FA 22 FE 02 FF F0", "C FF FA 22 FC 02 FF F0", "K b\t\x7f\r", "W b\r\n")},
	})
}

func TestCharacterSets(t *testing.T) {
	runWireCases(t, []wireCase{
		{"cp437 art", onPipes, "--encoding IBM437", steps("S C9 CD BB 1B 5B 6D FF FF", "O ╔═╗\x1b[m\u00a0")},
		{"character split by a command", onPipes, "--encoding big5", steps("S A4 / FF F1 / A4 41", "O 中A")},
		{"typed gbk", onPty, "--encoding gbk", steps("K 你好\r", "C C4 E3 BA C3 0D 0A")},
		{"character the set lacks", onPipes, "--encoding latin1", steps("K é中ÿ\n", "C E9 3F FF FF 0D 0A", fails)},
		{"CHARSET takes the user's", onPipes, "--encoding koi8-r",
			steps("S FF FD 2A FF FA 2A 01 3B 5554462D38 3B 4B4F49382D52 FF F0 C1", "C FF FB 2A", "W "+sub(42, "\x02KOI8-R"), "O а")},
		{"CHARSET then takes UTF-8", onPipes, "--encoding gbk",
			steps("S FF FB 2A FF FA 2A 01 20 42494735 20 5554462D38 FF F0 C3 A9", "C FF FD 2A", "W "+sub(42, "\x02UTF-8"), "O é")},
		{"CHARSET then takes any", onPipes, "",
			steps("S FF FB 2A FF FA 2A 01 20 58 20 4350343337 FF F0 C9", "C FF FD 2A", "W "+sub(42, "\x02CP437"), "O ╔")},
		{"CHARSET rejects the unknown", onPipes, "", steps("S FF FB 2A FF FA 2A 01 20 58 FF F0", "C FF FD 2A", "W "+sub(42, "\x03"))},
		{"big5 sends the standard codes", onPipes, "--encoding big5", steps("K 包港", "C A5 5D B4 E4")},
		{"shift_jis sends JIS forms", onPipes, "--encoding shift_jis", steps("K \u301c\u2212", "C 81 60 81 7C")},
		{"koi8-u has its box corners", onPipes, "--encoding koi8-u", steps("S AE BE", "O ╝╬")},
		{"bytes are not text", onPipes, "--encoding cp437", steps(`P writeln é\x81\xc3\xa9`, "C 82 81 C3 A9 0D 0A", "K \x81a", "C 81 61")},
		{"what is answered is what is used", onPty, "", steps("S FF FB 2A FF FA 2A 01 20 5554462D38 FF F0", "C FF FD 2A", "W "+sub(42, "\x02UTF-8"),
			"P set encoding cp437", "A cp437\".\r\n", "S FF FA 2A 01 20 5554462D38 FF F0 C3 A9", "W "+sub(42, "\x02UTF-8"), "O é")},
		{"changed live", onPty, "", steps("P set encoding cp437", "A cp437\".\r\n", "S C9", "O ╔")},
	})
}
