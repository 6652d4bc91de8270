package main

import (
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

const (
	left, right, up, down = "\x1b[D", "\x1b[C", "\x1b[A", "\x1b[B"
	home, end, deleteKey  = "\x1b[H", "\x1b[F", "\x1b[3~"
)

func TestLineEditing(t *testing.T) {
	long := strings.Repeat("0123456789", 10000)
	runWireCases(t, []wireCase{
		{"plain echo", onPty, "", steps("K ab\x7f火\x7fé c\x17\r", "W aé \r\n", "O ab\b \b火\b \b\b \bé c\b \b\r\n")},
		{"long line", onPty, "", steps("K "+long+"\r", "W "+long+"\r\n")},
		{"recall", onPty, "", steps("K ac"+left+"b\r"+up+"\r", "W abc\r\nabc\r\n", "K x"+up+down+"\r", "W x\r\n")},
		{"Emacs keys", onPty, "", steps("K one two\x01\x06\x0b\x02\x19\x05!\x1bb\x1bdba\x14\r", "W ne ab\r\n")},
		{"Home, End and Delete", onPty, "", steps("K bx"+home+"a"+right+deleteKey+end+"c\r", "W abc\r\n")},
		{"paste of many lines", onPty, "", steps("K "+strings.Repeat("a\tb\r\nc\n", 2000), "W "+strings.Repeat("a\tb\r\nc\r\n", 2000))},
		{"no-edit", onPty, "--no-edit", steps("K a"+left+"\x01\x7f\r", "W a"+left+"\r\n", "O a^[[D^A\b \b\b \b\r\n")},
		{"dumb terminal", rig.Program{Pty: true, Env: []string{"TERM=dumb"}}, "", steps("K a", "O a", "S 7A", "O z", "K "+up+"\r", "W a"+up+"\r\n")},
		{"echo key", onPty, "", steps("K \x05pw\r\x05a\r", "W pw\r\na\r\n", "O \r\na\r\n")},
		{"half a line across the prompt", onPty, "", steps("K ab", "P status", "K \x7fc\r", "W ac\r\n")},
	})
}

func onScreen(t *testing.T, columns int) (*rig.Tmux, *rig.Peer) {
	listener := rig.Listen(t)
	screen := rig.StartTmux(t, columns, rig.Home(t), pathOf(t, built), "-q", listener.Host, listener.Port)
	return screen, listener.Peer()
}

func TestOutputInMidLineKeepsPromptAndTypedText(t *testing.T) {
	t.Parallel()
	screen, server := onScreen(t, 40)
	server.Send("\x1b[1mHP:9>\x1b[m ")
	screen.Shows("HP:9>", "6,0")
	screen.Type("lok" + left)
	screen.Shows("HP:9> lok", "8,0")
	server.Send("\r\nA rat arrives.\r\nHP:8> ")
	screen.Shows("HP:9>\nA rat arrives.\nHP:8> lok", "8,2")
	screen.Type("o")
	screen.Shows("HP:9>\nA rat arrives.\nHP:8> look", "9,2")
	for _, piece := range []string{"\r", "\nIt \x1b[3", "1mbites.\x1b[m\r", "\n"} {
		server.SendAlone(piece)
	}
	screen.Shows("HP:9>\nA rat arrives.\nHP:8>\nIt bites.\nHP:8> look", "9,4")
	screen.Type("\r")
	server.Next("look\r\n")
	screen.Shows("HP:9>\nA rat arrives.\nHP:8>\nIt bites.\nHP:8> look", "0,5")
}

func TestAnOldPromptIsNotRepeated(t *testing.T) {
	t.Parallel()
	p, server := connect(t, onPty)
	server.Send("old> ")
	p.Out.Next("old> ")
	p.Type("a\x7f")
	p.Out.Next("a\b \b")
	server.Send("\r\n")
	p.Out.Next("\r\n")
	p.Type("b")
	p.Out.Next("b")
}

func TestWideCharactersAndWrappedLinesEditCorrectly(t *testing.T) {
	t.Parallel()
	screen, server := onScreen(t, 10)
	server.Send("> ")
	screen.Shows(">", "2,0")
	for _, c := range [][3]string{
		{"abcdefg中文x", "> abcdefg\n中文x", "5,1"},
		{home + deleteKey, "> bcdefg中\n文x", "2,0"},
		{end + "\x7f\x7f", "> bcdefg中", "10,0"},
		{"y", "> bcdefg中\ny", "1,1"},
		{left + left + "é", "> bcdefgé\n中y", "0,1"},
		{end + "\x15", ">", "2,0"},
		{"0123456789ABCDEFGHIJ" + home, "> 01234567\n89ABCDEFGH\nIJ", "2,0"},
	} {
		screen.Type(c[0])
		screen.Shows(c[1], c[2])
	}
	server.Send("\r\nnews\r\n> ")
	screen.Shows(">\nnews\n> 01234567\n89ABCDEFGH\nIJ", "2,2")
}
