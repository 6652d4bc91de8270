package e2e

import (
	"bufio"
	"io"
	"net"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// replyWith plays a device that gives the same reply to each command.
func replyWith(conn net.Conn, reply string) {
	_, _ = io.WriteString(conn, "r1#")
	for lines := bufio.NewScanner(conn); lines.Scan(); {
		answer := lines.Text() + "\r\n"
		if strings.TrimSpace(answer) != "" {
			answer += reply
		}
		_, _ = io.WriteString(conn, answer+"r1#")
	}
}

func TestAGoodBackupDoesNotGiveWayToNothingOrANotice(t *testing.T) {
	t.Parallel()
	const good = "hostname r1\n"
	for _, c := range []struct {
		old, reply, want string
		status           int
	}{
		{good, "", good, 1},
		{good, "% The system is busy, please try again later\r\n", good, 1},
		{good, "% Configuration is being saved\r\n", good, 1},
		{good, "hostname r2\r\n", "hostname r2\n", 0},
		{"", "", "", 0},
		{"% Not running\n", "% Not active\r\n", "% Not active\n", 0},
	} {
		for _, how := range [][]string{{"--run", "show running-config", "--output", "backup"}, {"--script", "s"}} {
			parallel(t, c.reply+how[0], func(t *testing.T) {
				port := serveForever(t, func(conn *net.TCPConn, _ <-chan struct{}) { replyWith(conn, c.reply) })
				home := rig.Home(t, "backup", c.old, "s", "run -o backup show running-config\nquit\n")
				run(t, rig.Program{Home: home}, c.status, append([]string{"127.0.0.1", port}, how...)...)
				rig.Equal(t, "the file", rig.ReadFile(t, home, "backup"), c.want)
			})
		}
	}
}

func TestReconnectDialsUntilThePortShowsAPrompt(t *testing.T) {
	t.Parallel()
	for status, flags := range [][]string{{"--reconnect"}, nil} {
		var calls atomic.Int32
		port := serveForever(t, func(conn *net.TCPConn, _ <-chan struct{}) {
			if calls.Add(1) > 2 {
				replyWith(conn, "noon\r\n")
			} else {
				_, _ = io.WriteString(conn, "Port in use\r\n")
			}
		})
		out, _ := run(t, onPipes, status, append(flags, "--run", "show clock", "127.0.0.1", port)...)
		rig.Equal(t, "stdout", out, []string{"noon\n", ""}[status])
	}
}

func TestFRRTakesItsOwnBackup(t *testing.T) {
	t.Parallel()
	how := withPasswords
	how.Home = rig.Home(t)
	first, _ := startFRR(t)
	second, _ := startFRR(t)
	run(t, how, 0, append(runs("enable", "configure terminal",
		"ip prefix-list p seq 5 permit 10.0.0.0/8", "router bgp 65000",
		"neighbor 192.0.2.1 remote-as 65001", "address-family ipv4 unicast", "network 10.0.0.0/8"), first...)...)
	backUp := append(runs("enable", "show running-config"), "--output")
	run(t, how, 0, slices.Concat(backUp, []string{"first"}, first)...)
	run(t, how, 0, slices.Concat(runs("enable", "configure terminal"), []string{"--run-file", "first"}, second)...)
	run(t, how, 0, slices.Concat(backUp, []string{"second"}, second)...)
	rig.Equal(t, "the second router", rig.ReadFile(t, how.Home, "second"), rig.ReadFile(t, how.Home, "first"))
}

func TestAPushFailsIfFRRTurnsASettingDownInItsOwnWords(t *testing.T) {
	t.Parallel()
	router, _ := startFRR(t)
	for line, c := range map[string]struct {
		says   string
		goesOn bool
	}{
		"aggregate-address 10.0.0.1/32":                    {"--allow", true},
		"neighbor 192.0.2.1 route-map why ?":               {"was not run", false},
		"neighbor 192.0.2.1 description still needed ?":    {"was not run", false},
		"neighbor 192.0.2.1 description still needed\x16?": {"was not run", false},
	} {
		how := withPasswords
		how.Home = rig.Home(t, "push", "enable\nconfigure terminal\nrouter bgp 65000\nneighbor 192.0.2.1 remote-as 65001\n"+
			"address-family ipv4 unicast\n"+line+"\nend\nshow version\n")
		out, text := run(t, how, 1, append([]string{"--run-file", "push"}, router...)...)
		rig.Contains(t, text, "push:6: ", c.says)
		rig.Equal(t, "the push has finished", strings.Contains(out, "FRRouting"), c.goesOn)
	}
}
