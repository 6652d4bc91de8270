package rig

import (
	"encoding/hex"
	"io"
	"os"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"
)

// Timeout is how long any one event may take before a test fails.
// $GOTELNET_TEST_TIMEOUT changes it.
var Timeout = 60 * time.Second

func init() {
	if limit, err := time.ParseDuration(os.Getenv("GOTELNET_TEST_TIMEOUT")); err == nil {
		Timeout = limit
	}
}

// Hex decodes bytes written as in "05 01 00", for protocols other than Telnet.
func Hex(s string) string {
	b, err := hex.DecodeString(strings.ReplaceAll(s, " ", ""))
	if err != nil {
		panic(err)
	}
	return string(b)
}

// Stream collects what a reader yields. Its methods move a cursor through that.
type Stream struct {
	t    testing.TB
	name string

	mu      sync.Mutex
	data    strings.Builder
	cursor  int
	ended   bool
	changed chan struct{}
	follow  func([]byte)
}

// Follow has f called with each further read.
func (s *Stream) Follow(f func([]byte)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.follow = f
}

// Collect starts reading r.
func Collect(t testing.TB, name string, r io.Reader) *Stream {
	s := &Stream{t: t, name: name, changed: make(chan struct{}, 1)}
	go func() {
		for buf := make([]byte, 64<<10); !s.ended; {
			n, err := r.Read(buf)
			s.mu.Lock()
			s.data.Write(buf[:n])
			s.ended = err != nil
			if s.follow != nil {
				s.follow(buf[:n])
			}
			s.mu.Unlock()
			select {
			case s.changed <- struct{}{}:
			default:
			}
		}
	}()
	return s
}

// take waits until length gives how much of the unread text to use up, and returns that.
func (s *Stream) take(what string, length func(unread string, ended bool) int) string {
	s.t.Helper()
	for limit := time.After(Timeout); ; {
		s.mu.Lock()
		unread, ended := s.data.String()[s.cursor:], s.ended
		s.mu.Unlock()
		if n := length(unread, ended); n >= 0 {
			s.cursor += n
			return unread[:n]
		}
		if !ended {
			select {
			case <-s.changed:
				continue
			case <-limit:
			}
		}
		s.t.Fatalf("%s: waited in vain for %s (ended: %v); unread: %q", s.name, what, ended, unread[max(len(unread)-2000, 0):])
	}
}

// Take returns the next n bytes.
func (s *Stream) Take(n int) string {
	s.t.Helper()
	return s.take("more bytes", func(unread string, _ bool) int {
		if len(unread) < n {
			return -1
		}
		return n
	})
}

// Next fails the test unless exactly want comes next.
func (s *Stream) Next(want string) {
	s.t.Helper()
	got := s.take(quoted(want), func(unread string, _ bool) int {
		if len(unread) < len(want) && strings.HasPrefix(want, unread) {
			return -1
		}
		return min(len(unread), len(want))
	})
	if got != want {
		s.t.Fatalf("%s: got %s, want %s", s.name, quoted(got), quoted(want))
	}
}

// Await skips past want and returns what came before it.
func (s *Stream) Await(want string) string {
	s.t.Helper()
	searched := 0
	return strings.TrimSuffix(s.take(quoted(want), func(unread string, _ bool) int {
		if i := strings.Index(unread[searched:], want); i >= 0 {
			return searched + i + len(want)
		}
		searched = max(len(unread)-len(want), 0)
		return -1
	}), want)
}

// Match skips past a match of a regular expression and returns its groups.
func (s *Stream) Match(expr string) (groups []string) {
	s.t.Helper()
	re := regexp.MustCompile(expr)
	s.take(expr, func(unread string, _ bool) int {
		if groups = re.FindStringSubmatch(unread); groups == nil {
			return -1
		}
		return re.FindStringIndex(unread)[1]
	})
	return groups
}

// Rest waits for the end and returns what is unread.
func (s *Stream) Rest() string {
	s.t.Helper()
	return s.take("the end", func(unread string, ended bool) int {
		if !ended {
			return -1
		}
		return len(unread)
	})
}

// All returns everything so far, read or not.
func (s *Stream) All() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.data.String()
}
