package device

import (
	"bufio"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

// randomRouter is a console whose delay, splits, noise and questions come from a seed.
type randomRouter struct {
	random    *rand.Rand
	roundTrip time.Duration
	prompt    string
	packets   chan func()
	screen    io.Writer

	printed   string // the output of its commands
	confirmed bool
}

// say sends text in random pieces, which arrive a round trip later.
func (r *randomRouter) say(text string) {
	due := time.Now().Add(r.roundTrip)
	for text = strings.ReplaceAll(text, "\n", "\r\n"); text != ""; {
		piece := text[:min(1+r.random.IntN(60), len(text))]
		pause := time.Duration(r.random.IntN(10)) * time.Millisecond
		text = text[len(piece):]
		r.packets <- func() {
			time.Sleep(max(time.Until(due), pause))
			_, _ = io.WriteString(r.screen, piece)
		}
	}
}

// ask waits at a question. Only Enter and y confirm it. Any other key cancels it.
func (r *randomRouter) ask(keys *bufio.Reader) {
	key, _ := keys.ReadByte()
	r.confirmed = r.confirmed || key == '\r' || key == 'y'
}

func (r *randomRouter) execute(line string, keys *bufio.Reader) {
	r.say("\n")
	switch verb, name, _ := strings.Cut(strings.TrimSpace(line), " "); verb {
	case "hostname":
		r.prompt = name + "#"
	case "reload":
		r.say([]string{
			"Proceed? [confirm]", "Erase it (y/n) ", "Filename [start]? ", "Type YES to go on> ",
		}[r.random.IntN(4)])
		r.ask(keys)
		r.say("\n")
	case "show":
		for i := range r.random.IntN(40) {
			text := []string{
				"interface 1", " shutdown", "!", "x <tag>", "100%", "a: b", "Is it up? yes",
			}[r.random.IntN(7)] + "\n"
			r.printed += text
			r.say(text)
			if i == 23 {
				r.say(" --More-- ")
				_, _ = keys.ReadByte()
				r.say("\r\x1b[K")
			}
		}
	}
	r.say(r.prompt)
	if r.random.IntN(5) == 0 {
		r.say("\n*Mar  1 00:00:01: %LINK-3-UPDOWN: Gi0/1 is up\n")
	}
}

func (r *randomRouter) serve(input io.Reader, screen io.Writer) {
	r.screen, r.packets = screen, make(chan func(), 1<<12)
	var delivery sync.WaitGroup
	defer delivery.Wait()
	defer close(r.packets)
	delivery.Go(func() {
		for deliver := range r.packets {
			deliver()
		}
	})
	keys := bufio.NewReader(input)
	switch r.random.IntN(3) {
	case 0:
		r.say(r.prompt)
	case 1: // An earlier user has left a question open.
		r.ask(keys)
		r.say("\n" + r.prompt)
	}
	for line := ""; ; {
		switch key, err := keys.ReadByte(); {
		case err != nil:
			return
		case key == '\r':
			r.execute(line, keys)
			line = ""
		case key >= ' ':
			line += string(key)
			r.say(string(key))
		}
	}
}

func TestNothingIsConfirmedUnaskedAndSuccessMeansTheExactOutput(t *testing.T) {
	for seed := range uint64(400) {
		synctest.Test(t, func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, 0))
			r := &randomRouter{
				random:    random,
				roundTrip: time.Duration(random.IntN(2600)) * time.Millisecond,
				prompt:    "r1#",
			}
			var commands []string
			for i := range 1 + random.IntN(5) {
				commands = append(commands,
					[]string{"show it", "show more", fmt.Sprint("hostname edge", i), "set x", "reload"}[random.IntN(5)])
			}
			printed, err := visit(t, Options{}, r.serve, commands...)
			asks := slices.Contains(commands, "reload")
			if r.confirmed || (err != nil) != asks || err == nil && printed != r.printed {
				t.Errorf("seed %d, %q: confirmed %v, error %v, printed %q, want %q",
					seed, commands, r.confirmed, err, printed, r.printed)
			}
		})
	}
}
