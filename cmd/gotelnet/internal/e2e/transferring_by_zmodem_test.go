package e2e

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestSIGINTCancelsAPipeAndNotTheProgram(t *testing.T) {
	rig.NeedLinux(t)
	t.Parallel()
	p, server := connect(t, onPipes, "-e", "^]")
	p.Command("pipe printf go; sleep 100")
	server.Next("go")
	rig.Check(t, p.Process.Signal(syscall.SIGINT))
	p.Out.Await("Cancelled.")
	p.Type("a\n")
	server.Next("a\r\n")
}

func TestTransferSaysHowToInstallLrzsz(t *testing.T) {
	t.Parallel()
	p, _ := connect(t, rig.Program{Pty: true, Env: []string{"PATH=/none"}})
	p.Command("download")
	p.Out.Await("apt install lrzsz")
}

func TestTheServerCannotStartATransfer(t *testing.T) {
	t.Parallel()
	p, server := connect(t, onPty)
	rig.Equal(t, "answer", server.Ask("rz\r**\x18B00000000000000\r\n"), "")
	p.Out.Await("B0000")
	p.Out.Await("press ^] and enter 'download'")
}

// remoteShell logs in to a real telnetd that has a file of random bytes named big.
func remoteShell(t *testing.T, size int, localFiles ...string) (*rig.Process, *rig.Telnetd) {
	rig.Need(t, "sz")
	daemon := rig.NewTelnetd(t, "telnetd", "-h", "-E")
	rig.Check(t, os.WriteFile(filepath.Join(daemon.Dir, "big"), []byte(noise(size)), 0o600))
	p := start(t, rig.Program{Pty: true, Home: rig.Home(t, localFiles...)}, daemon.Host, daemon.Port)
	daemon.Answer()
	p.LogIn()
	return p, daemon
}

func assertShellAlive(p *rig.Process) {
	p.Type("\x15echo alive$((1+1))\r")
	p.Out.Await("alive2")
}

func TestZmodemBothWaysThroughRealTelnetd(t *testing.T) {
	t.Parallel()
	const size = 10 << 20
	want := sha256.Sum256([]byte(noise(size)))
	p, daemon := remoteShell(t, size, "-up", noise(size), "in/big", "precious")
	p.Type("sz -y big\r")
	p.Out.Await("B00")
	p.Command("download in")
	rig.Contains(t, p.Out.Await("Saved in/big.1"), "Bytes received")
	rig.Equal(t, "download", sha256.Sum256([]byte(p.File("in/big.1"))), want)
	rig.Equal(t, "existing file", p.File("in/big"), "precious")
	assertShellAlive(p)

	p.Type("rz\r")
	p.Out.Await("B01")
	p.Command("upload -up")
	p.Out.Await("Transfer complete")
	assertShellAlive(p)
	rig.Equal(t, "upload", sha256.Sum256([]byte(rig.ReadFile(t, daemon.Dir, "-up"))), want)
}

func TestTheShellIsCleanAfterEachTransfer(t *testing.T) {
	t.Parallel()
	p, _ := remoteShell(t, 1000, "up", "mine")
	for range 4 {
		for _, transfer := range [][2]string{{"sz big", "download"}, {"rz -y", "upload up"}} {
			p.Type(transfer[0] + "; echo after$?\r")
			p.Out.Await("ZMODEM has begun")
			p.Command(transfer[1])
			if before := p.Out.Await("after0"); transfer[1] == "download" {
				rig.Contains(t, before, "Saved big")
			}
			p.Type("echo clean$((1+1))\r")
			rig.Lacks(t, p.Out.Await("clean2"), "B08", "not found")
		}
	}
}

func TestADownloadStaysInItsFolder(t *testing.T) {
	t.Parallel()
	p, _ := remoteShell(t, 10, "in/keep", "")
	download := func(send string) {
		p.Type(send + "\r")
		p.Out.Await("B00")
		p.Command("download in")
	}
	for _, send := range []string{"mkdir d; (cd d; sz -f ../big)", "sz -f $PWD/big", "cp big .profile; sz .profile"} {
		download(send)
		p.Out.Await("rz failed")
		p.Type("\r")
		assertShellAlive(p)
	}
	download("sz -c 'touch ../made'")
	p.Out.Await("not executed")
	quit(p)
	rig.Check(t, filepath.WalkDir(p.Home, func(path string, entry fs.DirEntry, err error) error {
		name := strings.TrimPrefix(path, p.Home)
		if !entry.IsDir() && !slices.Contains([]string{"/in/keep", "/.local/state/gotelnet/history"}, name) {
			t.Errorf("the server made %s", name)
		}
		return err
	}))
}

func TestCtrlCCancelsADownloadAndTheConnectionLives(t *testing.T) {
	t.Parallel()
	p, _ := remoteShell(t, 10)
	p.Type("truncate -s 1G big; sz big\r")
	p.Out.Await("B00")
	p.Command("download")
	p.Out.Await("Bytes received")
	p.Type("\x03")
	p.Out.Await("Saved big.part")
	p.Out.Await("Cancelled.")
	assertShellAlive(p)
}

func TestTheShellIsCleanAfterACancelledTransfer(t *testing.T) {
	t.Parallel()
	p, _ := remoteShell(t, 10, "up", "")
	rig.Check(t, os.Truncate(filepath.Join(p.Home, "up"), 1<<30))
	for range 2 {
		for _, c := range []struct{ far, command, progress string }{
			{"truncate -s 1G big; sz big", "download", "Bytes received"},
			{"rz -y", "upload up", "Bytes Sent"},
		} {
			p.Type(c.far + "; echo after$((1+1))\r")
			p.Out.Await("ZMODEM has begun")
			p.Command(c.command)
			p.Out.Await(c.progress)
			p.Type("\x03")
			p.Out.Await("Cancelled.")
			rig.Lacks(t, p.Out.Await("after2"), "\x18", "\x00", "\b")
			p.Type("echo clean$((1+1))\r")
			rig.Lacks(t, p.Out.Await("clean2"), "\x18", "^@", "not found")
		}
	}
}

func TestADownloadTypesNothingWhereNoSenderIs(t *testing.T) {
	t.Parallel()
	rig.Need(t, "rz")
	p, server := connect(t, onPty)
	server.CharacterMode()
	p.Command("download")
	server.Next(telnet("DO BINARY, WILL BINARY"))
	p.Out.Await("rz waiting")
	server.Send("$ ")
	p.Out.Await("$ ")
	p.Type("\x03")
	p.Out.Await("Cancelled.")
	p.Type("x")
	rig.Lacks(t, server.Await("x"), "B01", "\x18")
}

func TestASkippedUploadFailsAndNamesTheFile(t *testing.T) {
	t.Parallel()
	p, _ := remoteShell(t, 10, "big", "mine")
	p.Type("rz\r")
	p.Out.Await("B01")
	p.Command("upload big")
	p.Out.Await("gotelnet: the receiver skipped big")
	p.Type("quit\r")
	p.Exit(1)
}

func TestACancelledDownloadKeepsItsWholeFiles(t *testing.T) {
	t.Parallel()
	for name, cancel := range map[string]func(*rig.Process){
		"Ctrl-C": func(p *rig.Process) {
			p.Type("\x03")
			p.Out.Await("Cancelled.")
		},
		"SIGTERM": func(p *rig.Process) {
			rig.Check(t, p.Process.Signal(syscall.SIGTERM))
			p.Exit(143)
		},
	} {
		p, _ := remoteShell(t, 10, "in/keep", "")
		p.Type("mv big one; truncate -s 1G two; sz one two\r")
		p.Out.Await("B00")
		p.Command("download in")
		p.Out.Await("Receiving: two")
		p.Out.Await("Bytes received")
		cancel(p)
		left, err := fs.Glob(os.DirFS(p.Home+"/in"), "*")
		rig.Check(t, err)
		rig.Equal(t, name, fmt.Sprint(left), "[keep one two.part]")
	}
}

func TestAnIgnoredRequestForBinaryIsNoAgreement(t *testing.T) {
	t.Parallel()
	p, server := connect(t, onPty)
	server.CharacterMode()
	p.Command(`pipe printf 'a\r\nb'`)
	server.Next(telnet(`DO BINARY, WILL BINARY, "a\r\x00\nb"`))
}

func TestTransfersThroughBusyboxTelnetd(t *testing.T) {
	t.Parallel()
	files := map[string]string{"crlf": "a\r\nb", "ff": strings.Repeat("\xff", 3000), "noise": noise(200 << 10)}
	port, remote := rig.ReservePort(t), rig.Home(t, "login", rig.Login)
	start(t, rig.Program{Path: rig.Need(t, "busybox")}, "telnetd", "-F",
		"-b", "127.0.0.1:"+port.Number, "-l", remote+"/login")
	port.AwaitListener()
	p := start(t, rig.Program{
		Pty:  true,
		Home: rig.Home(t, "crlf", files["crlf"], "ff", files["ff"], "noise", files["noise"], "in/keep", ""),
	},
		"127.0.0.1", port.Number)
	p.LogIn()
	p.Type("rz\r")
	p.Out.Await("B01")
	p.Command("upload crlf ff noise")
	p.Out.Await("Transfer complete")
	assertShellAlive(p)
	p.Type("sz crlf ff noise\r")
	p.Out.Await("B00")
	p.Command("download in")
	p.Out.Await("Saved in/noise")
	for name, want := range files {
		rig.Same(t, "upload of "+name, rig.ReadFile(t, remote, name), want)
		rig.Same(t, "download of "+name, p.File("in/"+name), want)
	}
}
