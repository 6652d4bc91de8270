package e2e

import (
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

const (
	left, right, up, down = "\x1b[D", "\x1b[C", "\x1b[A", "\x1b[B"
	home, end, deleteKey  = "\x1b[H", "\x1b[F", "\x1b[3~"
)

func onScreen(t *testing.T, columns int) (*rig.Tmux, *rig.Peer) {
	listener := rig.Listen(t)
	screen := rig.StartTmux(t, columns, rig.Home(t), gotelnet, "-q", listener.Host, listener.Port)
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
