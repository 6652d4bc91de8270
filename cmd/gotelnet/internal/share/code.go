package share

import (
	"cmp"
	"crypto/rand"
	"crypto/subtle"
	"errors"
	"net/netip"
	"strings"
	"time"

	"gotelnet/cmd/gotelnet/internal/lineinput"
	"gotelnet/cmd/gotelnet/internal/listener"
)

const (
	triesPerCall = 3
	// After spareTries wrong codes from all callers together, one try is allowed each tryInterval.
	spareTries  = 10
	tryInterval = 6 * time.Second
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
	now, err, warn := time.Now(), error(nil), false
	switch {
	case !h.tries.open(now):
		err, warn, h.tries.warned = errThrottled, !h.tries.warned, true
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

// askCode reports whether the caller has given the code.
func (h *Hub) askCode(c *caller) bool {
	for range triesPerCall {
		if c.say("Code: ") != nil {
			return false
		}
		code, err := lineinput.Read(c.nextKey, func(string) {})
		if err != nil {
			return false
		}
		err = errWrongCode
		if len(code) > 0 {
			err = h.check([]byte(code), listener.From(c.conn))
		}
		if err == nil {
			return c.say("\n") == nil
		}
		if c.say("\n"+err.Error()+"\n") != nil || errors.Is(err, errThrottled) {
			break
		}
	}
	return false
}
