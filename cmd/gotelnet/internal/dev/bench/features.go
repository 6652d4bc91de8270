//go:build linux

package main

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

const (
	commandCount = 3000
	shareFlags   = "--share 127.0.0.1:SHARED --share-code watchword"
)

func features(text []byte) (all []measurement) {
	for _, f := range [][3]string{
		{"`--log`", "--log out"},
		{"`--log-plain`", "--log out --log-plain"},
		{"`--log-timestamps`", "--log out --log-timestamps"},
		{"`--record`", "--record out"},
		{"`--timestamps`", "--timestamps"},
		{"`--encoding cp437`", "--encoding cp437"},
		{"`--encoding gbk`", "--encoding gbk"},
		{"`--add-cr`", "--add-cr"},
		{"`-7`", "-7"},
		{"`--ansi-bbs`", "--ansi-bbs"},
		{"`--share`", shareFlags},
		{"`expect`", "--script script", "expect router#"},
		{"`expect -r`", "--script script", `expect -r '^\w+[#>] ?$'`},
		{"`on -r`", "--script script", `on -r '^% \w+' exit 1` + "\ninteract"},
	} {
		all = append(all, measurement{
			name: "Download with " + f[0] + " (MB/s)", flags: f[1], script: f[2], against: "inetutils",
			greeting: characterMode, run: download(text, 1), repeat: 1, target: "at least 1.5 x", judge: atLeast(1.5, of("inetutils")),
		})
	}
	for _, n := range []int{100, 1000} {
		m := measurement{
			name: fmt.Sprintf("Download with %d rules (MB/s)", n), flags: "--script script", script: rules(n), against: "inetutils",
			greeting: characterMode, run: download(text, 1), repeat: 1, target: fmt.Sprintf("at least %g x", 100/float64(n)), judge: atLeast(100/float64(n), of("inetutils")),
		}
		all = append(all, m)
		m.name, m.against, m.decimals = fmt.Sprintf("Peak memory, %d rules (MiB)", n), "plain", 1
		m.run, m.repeat, m.target, m.judge = peak(m.run), 0, "at most 50", under(50)
		all = append(all, m)
	}
	return append(all,
		measurement{
			name: "3,000 commands by `run` (ms)", flags: "--script script", script: "login\n" + strings.Repeat("run show_clock\n", commandCount) + "exit",
			against: "expect", run: commands, repeat: 1, target: "at most 1.2 x", judge: atMost(1.2, of("expect")),
		},
		measurement{
			name: "3,000 commands, each key echoed (ms)", flags: strings.Repeat("--run show_clock ", commandCount),
			against: "expect", run: commandsKeyByKey, repeat: 1, target: "at most 1.2 x", judge: atMost(1.2, of("expect")),
		},
		measurement{
			name: "Output of `--run` (MB/s)", flags: "--prompt # --run show", against: "inetutils", run: runOutput(text, 1), repeat: 1,
			target: "at least 1 x", judge: atLeast(1, of("inetutils")),
		},
		measurement{
			name: "Peak memory, 128 MiB by `--run` (MiB)", flags: "--prompt # --run show", against: "plain", decimals: 1,
			run: peak(runOutput(text, 2)), target: "at most 12", judge: under(12),
		},
		measurement{
			name: "Peak memory, 640 MiB by `--run` (MiB)", flags: "--prompt # --run show", against: "plain", decimals: 1,
			run: peak(runOutput(text, 10)), target: "at most 12", judge: under(12),
		},
		measurement{
			name: "One line of 64 MiB by `--run` (MB/s)", flags: "--prompt # --run show", against: "inetutils",
			run: runOutput(bytes.Repeat([]byte("word"), size/4), 1), repeat: 1, judge: atLeast(0, of("inetutils")),
		},
		measurement{
			name: "Key to echo, 32 guests (µs)", flags: shareFlags, against: "plain", onPty: true, greeting: characterMode,
			run: withGuests(keyEcho), repeat: 3, target: "at most 1.2 x", judge: atMost(1.2, of("plain")),
		},
		measurement{
			name: "Peak memory, 64 MiB and 32 guests (MiB)", flags: shareFlags, against: "plain", onPty: true, greeting: characterMode,
			run: peak(withGuests(download(text, 1))), decimals: 1, target: "at most 24", judge: under(24),
		},
	)
}

// expectScript is what a person would write to do the same with expect(1).
const expectScript = `spawn [lindex $argv 0] 127.0.0.1 [lindex $argv 1]
expect "r1#"
for {set i 0} {$i < 3000} {incr i} { send "show_clock\r"; expect "r1#" }
`

// commands plays a device, and times all from its first prompt until the client has gone.
func commands(t *trial) (float64, error) { return playDevice(t, false) }

// commandsKeyByKey is commands for a device that echoes each key in a write of its own.
func commandsKeyByKey(t *trial) (float64, error) { return playDevice(t, true) }

func playDevice(t *trial, keyByKey bool) (float64, error) {
	go func() { _, _ = io.Copy(io.Discard, t.stdout) }()
	start, in, done := time.Now(), bufio.NewReader(t.server), 0
	for reply := characterMode + "r1#"; ; {
		_, _ = io.WriteString(t.server, reply) // the read meets any failure
		line, err := in.ReadString('\r')
		if err != nil && done != commandCount {
			return 0, fmt.Errorf("only %d commands came: %w", done, err)
		} else if err != nil {
			return time.Since(start).Seconds() * 1e3, nil
		}
		reply = "\r\nr1#"
		if !strings.Contains(line, "show_clock") {
			continue
		}
		done++
		echo := "show_clock"
		for ; keyByKey && echo != ""; echo = echo[1:] {
			_, _ = io.WriteString(t.server, echo[:1])
		}
		reply = echo + "\r\n*09:30:00.000 UTC Mon" + reply
	}
}

func runOutput(text []byte, times int) func(*trial) (float64, error) {
	return func(t *trial) (float64, error) {
		if slices.Contains(t.cmd.Args, "--run") {
			_, _ = io.WriteString(t.server, "#") // the read meets any failure
			if _, err := t.server.Read(readBuffer); err != nil {
				return 0, err
			}
		}
		return download(text, times)(t)
	}
}

func peak(work func(*trial) (float64, error)) func(*trial) (float64, error) {
	return func(t *trial) (float64, error) {
		if _, err := work(t); err != nil {
			return 0, err
		}
		return rig.PeakMemory(t.cmd.Process.Pid)
	}
}

func withGuests(work func(*trial) (float64, error)) func(*trial) (float64, error) {
	return func(t *trial) (float64, error) {
		for i := 0; i < 32 && slices.Contains(t.cmd.Args, "--share"); i++ {
			guest, err := joinAsGuest("127.0.0.1:" + t.shared)
			if err != nil {
				return 0, err
			}
			defer closeAll(guest)

			if _, err := bufio.NewReader(t.stdout).ReadString('\n'); err != nil { // the owner is told of each
				return 0, err
			}
		}
		return work(t)
	}
}

// rules returns a script of n rules that never fire. One in four is a regular expression.
func rules(n int) (script string) {
	random := rand.New(rand.NewPCG(1, 0))
	for i := range n {
		word := strconv.FormatUint(random.Uint64()|1<<63, 36)
		if i%4 == 0 {
			script += fmt.Sprintf("on -r '%s +\\d+ (up|down)$' write y\n", word)
		} else {
			script += fmt.Sprintf("on '%s failed' write y\n", word)
		}
	}
	return script + "interact"
}
