package device

import (
	"bytes"
	"strings"
	"sync/atomic"

	"gotelnet/cmd/gotelnet/internal/link"
)

// Veil is a link.Tap that takes the echo of a password out of the data for another.
type Veil struct {
	To link.Tap

	secret atomic.Pointer[string]
	held   []byte // data that is like the secret so far
}

func (v *Veil) hide(secret string) { v.secret.Store(&secret) }

func (v *Veil) Write(p []byte) (int, error) {
	secret := v.secret.Load()
	if secret == nil {
		return v.To.Write(p)
	}
	data := append(v.held, p...)
	text := bytes.TrimPrefix(data, []byte{' '}) // the end of the question may be late
	if len(text) < len(*secret) && strings.HasPrefix(*secret, string(text)) {
		v.held = data
		return len(p), nil
	}
	if rest, echoed := bytes.CutPrefix(text, []byte(*secret)); echoed {
		data = rest
	}
	v.held = nil
	v.secret.CompareAndSwap(secret, nil)
	if len(data) == 0 {
		return len(p), nil
	}
	_, err := v.To.Write(data)
	return len(p), err
}

// End drops a part of an echo.
func (v *Veil) End() {
	v.held = nil
	v.secret.Store(nil)
	v.To.End()
}
