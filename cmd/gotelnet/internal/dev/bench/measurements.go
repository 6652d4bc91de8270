//go:build linux

package main

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"time"

	"gotelnet/negotiation"
)

const (
	size    = 64 << 20
	endMark = "THE-END-MARK"

	lineMode      = "\xff\xfd\x18"             // DO TERMINAL-TYPE
	characterMode = "\xff\xfb\x01\xff\xfb\x03" // WILL ECHO, WILL SGA
	binaryMode    = characterMode + "\xff\xfb\x00\xff\xfd\x00"
)

type measurement struct {
	name, target string
	onPty        bool
	greeting     string
	repeat       float64 // multiplies the rounds; 0 is a single round
	decimals     int
	run          func(*trial) (float64, error)
	judge        func(scores) (figure string, met bool)
	// A feature is measured with gotelnet's flags and a script, against one other contender.
	flags, script, against string
}

func measurements() []measurement {
	random := rand.NewChaCha8([32]byte{})
	text, unixText, noise := prose(random, "\r\n"), prose(random, "\n"), make([]byte, size)
	_, _ = random.Read(noise) // it cannot fail
	escaped := negotiation.AppendData(nil, noise)
	socat := of("socat")
	return append([]measurement{
		{
			name: "Text to a pipe, character mode (MB/s)", greeting: characterMode, run: download(text, 1), repeat: 1,
			target: "1.0 x socat", judge: atLeast(1, socat),
		},
		{
			name: "Text to a pipe, line mode (MB/s)", greeting: lineMode, run: download(text, 1), repeat: 1,
			target: "1.0 x socat", judge: atLeast(1, socat),
		},
		{
			name: "Random bytes, binary mode (MB/s)", greeting: binaryMode, run: download(escaped, 1), repeat: 1,
			judge: atLeast(0, socat),
		},
		{
			name: "Text to a pty (MB/s)", onPty: true, greeting: characterMode, run: download(text, 1), repeat: 1,
			target: "0.95 x socat", judge: atLeast(0.95, socat),
		},
		{
			name: "Piped text to the server (MB/s)", greeting: characterMode, run: upload(unixText), repeat: 1,
			target: "0.95 x socat", judge: atLeast(0.95, socat),
		},
		{
			name: "Piped text, binary mode (MB/s)", greeting: binaryMode, run: upload(unixText), repeat: 1,
			target: "0.9 x socat", judge: atLeast(0.9, socat),
		},
		{
			name: "Key to echo (µs)", onPty: true, greeting: characterMode, run: keyEcho, repeat: 3,
			target: "at most 1.05 x Go copy", judge: atMost(1.05, of(goCopy)),
		},
		{
			name: "Start to connected (ms)", repeat: 20, decimals: 1,
			run:    func(t *trial) (float64, error) { return t.connecting.Seconds() * 1e3, nil },
			target: "at most 1.2 x netkit", judge: atMost(1.2, of("netkit")),
		},
		memory("Peak memory, 64 MiB (MiB)", text, 1),
		memory("Peak memory, 640 MiB (MiB)", text, 10),
		{name: "Peak memory, upload (MiB)", greeting: characterMode, run: peak(upload(unixText)), decimals: 1, target: "at most 10", judge: under(10)},
	}, features(text)...)
}

func atLeast(ratio float64, base func(scores) float64) func(scores) (string, bool) {
	return func(s scores) (string, bool) {
		return fmt.Sprintf("%.2f x", s["gotelnet"]/base(s)), s["gotelnet"] >= ratio*base(s)
	}
}

func atMost(ratio float64, base func(scores) float64) func(scores) (string, bool) {
	return func(s scores) (string, bool) {
		figure, _ := atLeast(ratio, base)(s)
		return figure, s["gotelnet"] <= ratio*base(s)
	}
}

// prose returns lines of 20 to 100 characters. Each has one coloured word, and one in eight has a
// word that is not ASCII.
func prose(source rand.Source, lineEnd string) []byte {
	random, text := rand.New(source), make([]byte, 0, size+200)
	addWords := func(characters int) {
		for end := len(text) + characters; len(text) < end; text = append(text, ' ') {
			for range 2 + random.IntN(8) {
				text = append(text, byte('a'+random.IntN(26)))
			}
		}
	}
	for len(text) < size {
		addWords(5 + random.IntN(40))
		text = fmt.Appendf(text, "\x1b[1;%dm", 31+random.IntN(6))
		addWords(1)
		text = append(text, "\x1b[0m"...)
		if random.IntN(8) == 0 {
			text = append(text, "größe→中 "...)
		}
		addWords(5 + random.IntN(40))
		text = append(text, lineEnd...)
	}
	return text
}

var readBuffer = make([]byte, 1<<20)

// readToMark looks only at the end of each read, to keep the reader cheap.
func readToMark(r io.Reader) error {
	const window = 256 // It has room for the lines after the mark, with time stamps.
	for tail := []byte(nil); !bytes.Contains(tail, []byte(endMark)); {
		n, err := r.Read(readBuffer)
		if err != nil {
			return err
		}
		tail = append(tail[max(len(tail)-window, 0):], readBuffer[max(n-window, 0):n]...)
	}
	return nil
}

func throughput(to io.Writer, from io.Reader, data []byte, times int) (float64, error) {
	start := time.Now()
	go func() { // a failure shows up in the reader
		for range times {
			_, _ = to.Write(data)
		}
		_, _ = io.WriteString(to, endMark+strings.Repeat("\r\n.", 10)) // --run holds the last lines back, in case they are a prompt.
	}()
	err := readToMark(from)
	return float64(size*times) / 1e6 / time.Since(start).Seconds(), err
}

func download(data []byte, times int) func(*trial) (float64, error) {
	return func(t *trial) (float64, error) { return throughput(t.server, t.stdout, data, times) }
}

func upload(data []byte) func(*trial) (float64, error) {
	return func(t *trial) (float64, error) {
		go func() { _, _ = io.Copy(io.Discard, t.stdout) }()
		return throughput(t.stdin, t.server, data, 1)
	}
}

func keyEcho(t *trial) (float64, error) {
	go func() {
		for key := make([]byte, 64); ; {
			n, err := t.server.Read(key)
			if err != nil {
				return
			}
			_, _ = t.server.Write(key[:n])
		}
	}()
	samples := make([]float64, 1000)
	for i := range samples {
		start := time.Now()
		if _, err := t.stdin.WriteString("x"); err != nil {
			return 0, err
		}
		if _, err := t.stdout.Read(readBuffer); err != nil {
			return 0, err
		}
		samples[i] = time.Since(start).Seconds() * 1e6
	}
	return median(samples), nil
}

func memory(name string, data []byte, times int) measurement {
	return measurement{
		name: name, greeting: characterMode, decimals: 1, target: "at most 10",
		run:   peak(download(data, times)),
		judge: under(10),
	}
}

func of(name string) func(scores) float64 { return func(s scores) float64 { return s[name] } }

func under(limit float64) func(scores) (string, bool) {
	return func(s scores) (string, bool) { return fmt.Sprintf("%.1f", s["gotelnet"]), s["gotelnet"] <= limit }
}
