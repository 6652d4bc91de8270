package e2e

import (
	"fmt"
	"io"
	"net"
	"strings"
	"testing"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func numberedLines(format string, count int) (text string) {
	for i := range count {
		text += fmt.Sprintf(format, i) + "\r"
	}
	return text
}

// smallUART takes lines until "end". Of what arrives while it is busy with one, it keeps 64 bytes.
func smallUART(conn net.Conn) (taken string) {
	_, _ = io.WriteString(conn, telnet("WILL ECHO, WILL SGA")+"mcu> ")
	waiting := ""
	for buffer := make([]byte, 64<<10); !strings.HasSuffix(taken, "end\r"); {
		line, rest, whole := strings.Cut(waiting, "\r\x00")
		if !whole {
			n, err := conn.Read(buffer)
			if err != nil {
				break
			}
			waiting += string(buffer[:min(n, 64)])
			waiting = strings.NewReplacer(telnet("DO ECHO"), "",
				telnet("DO SGA"), "", "\r\n", "\r\x00").Replace(waiting)
			continue
		}
		taken, waiting = taken+line+"\r", rest
		_, _ = io.WriteString(conn, line+"\r\n")
		time.Sleep(time.Millisecond) // This is the device's own slowness.
		_, _ = io.WriteString(conn, "mcu> ")
	}
	return taken
}

func TestAPasteThatWaitsOverrunsNoSmallBuffer(t *testing.T) {
	t.Parallel()
	server := rig.Listen(t)
	p := start(t, rig.Program{Pty: true}, "--paste-wait", server.Host, server.Port)
	conn, taken := server.Conn(), make(chan string)
	rig.Check(t, conn.SetDeadline(time.Now().Add(rig.Timeout)))
	go func() { taken <- smallUART(conn) }()
	p.Out.Await("mcu> ")
	text := numberedLines("set register %d to something", 500) + "end\r"
	p.Type(text)
	rig.Same(t, "the lines are whole", <-taken, text)
}

func TestAPasteWaitsForRealUBoot(t *testing.T) {
	t.Parallel()
	p := start(t, rig.Program{Pty: true}, "--paste-wait", "127.0.0.1", rig.StartUBoot(t))
	p.Out.Await("autoboot")
	p.Type(" ")
	p.Out.Await("=> ")
	p.Type("setenv a 1\rsleep 1\rsetenv b 2\rsleep 1\recho \"<$a$b>\"\r")
	p.Out.Await("<12>")
}

func TestAPasteFollowsTheModesOfRealFRR(t *testing.T) {
	t.Parallel()
	router, _ := startFRR(t)
	p := start(t, rig.Program{Pty: true}, append(router, "--paste-wait")...)
	p.Out.Await("Password: ")
	p.Type("sesame\r")
	p.Out.Await("r1> ")
	p.Type("enable\rconf t\rrouter bgp 1\r" + numberedLines("neighbor 192.0.2.1%d remote-as 2", 50) +
		"end\rshow bgp neighbors 192.0.2.149\r")
	p.Out.Await("once you have answered")
	p.Type("magic\r")
	p.Out.Await("BGP neighbor is 192.0.2.149")
}

// pasteAtRouter pastes text, and returns when its first line has arrived.
func pasteAtRouter(t *testing.T, how rig.Program, text string) (*rig.Process, *rig.Peer) {
	p, router := connect(t, how, "--paste-wait", "--enter", "cr")
	router.Ask(telnet("WILL ECHO, WILL SGA") + "r1#")
	p.Out.Await("r1#")
	p.Type(text)
	first, _, _ := strings.Cut(text, "\r")
	router.Next(first + "\r")
	router.Send(first + "\r\n")
	return p, router
}

func TestTheRestOfAPasteNeverAnswersAQuestion(t *testing.T) {
	t.Parallel()
	p, router := pasteAtRouter(t, rig.Program{Pty: true}, "reload\r\rshow clock\r")
	router.Send("Proceed? [confirm]")
	p.Out.Await("'drop' discards it")
	p.Type("n")
	router.Next("n")
	p.Command("unset paste-wait")
	router.Next("\rshow clock\r")

	p, router = pasteAtRouter(t, onPipes, "reload\r\r")
	router.Send("Proceed? [confirm]")
	p.EndInput()
	p.Exit(1)
	rig.Equal(t, "keys from a pipe", router.Rest(), "")
}

func TestBannersAndEditorsTakeAPasteWithNoPrompt(t *testing.T) {
	t.Parallel()
	for first, reply := range map[string]string{
		"banner motd ^": "Enter TEXT message. End with the character '^'.\r\n",
		"vi":            "\x1b[?1049h\x1b[1;1H",
	} {
		_, router := pasteAtRouter(t, rig.Program{Pty: true}, first+"\rAre you sure?\rtwo\r")
		router.Send(reply)
		router.Next("Are you sure?\r")
		router.Send("Are you sure?\r\n")
		router.Next("two\r")
	}
}
