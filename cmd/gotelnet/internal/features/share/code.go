package share

import (
	"cmp"
	"crypto/rand"
	"crypto/subtle"
	"errors"
	"net/netip"
	"strings"
	"time"

	"gotelnet/cmd/gotelnet/internal/features/job"

	"gotelnet/cmd/gotelnet/internal/features/listener"
	"gotelnet/cmd/gotelnet/internal/lineinput"
)

// randomCode has 50 bits.
func randomCode() string { return strings.ToLower(rand.Text()[:10]) }

// throttle limits wrong codes across all callers.
type throttle struct {
	clearAt time.Time // when the last wrong code will no longer count
	warned  bool
}

func (t *throttle) open(now time.Time) bool {
	return t.clearAt.Sub(now) <= (spareTries-1)*tryInterval
}

func (t *throttle) count(now time.Time) {
	if t.clearAt.Before(now) {
		*t = throttle{clearAt: now}
	}
	t.clearAt = t.clearAt.Add(tryInterval)
}

var (
	errWrongCode = errors.New("wrong code")
	errThrottled = errors.New("too many wrong codes; try again later")
)

// check compares a code. After too many wrong ones it refuses without comparing.
func (h *Hub) check(code []byte, from netip.Addr) error {
	h.mu.Lock()
	var err error
	now, warn := time.Now(), false
	switch {
	case !h.tries.open(now):
		err = errThrottled
		warn = !h.tries.warned
		h.tries.warned = true
	case subtle.ConstantTimeCompare(code, []byte(cmp.Or(h.config.Code, h.randomCode))) != 1:
		h.tries.count(now)
		err = errWrongCode
	}
	h.mu.Unlock()
	if warn {
		h.print.Warn("too many wrong codes, so a guest from %v was turned away", from)
	}
	return err
}

// askCode reports whether the caller has given the code, and notes whether it is a job.
func (h *Hub) askCode(c *caller) bool {
	for range triesPerCall {
		_ = c.say(job.CodeQuestion) // The next read meets any failure.
		code, err := lineinput.Read(c.nextKey, func(string) {})
		if err != nil {
			return false
		}
		h.mu.Lock()
		if code != h.config.Code { // A person's code may begin with the prefix.
			code, c.isJob = strings.CutPrefix(code, job.CodePrefix)
		}
		h.mu.Unlock()
		err = errWrongCode
		if len(code) > 0 {
			err = h.check([]byte(code), listener.From(c.conn))
		}
		if err == nil {
			return c.say("\n") == nil
		}
		_ = c.say("\n" + err.Error() + "\n")
		if errors.Is(err, errThrottled) {
			break
		}
	}
	return false
}
