package output

import (
	"bytes"
	"strings"
	"sync/atomic"
)

// PasswordFilter is a Sink that removes the echo of a password, for devices that echo it.
type PasswordFilter struct {
	To Sink

	secret atomic.Pointer[string]
	held   []byte // data that is like the secret so far
}

// Hide is called just before a password is sent. If the next data repeats it, that is left
// out.
func (f *PasswordFilter) Hide(secret string) { f.secret.Store(&secret) }

func (f *PasswordFilter) Write(p []byte) (int, error) {
	secret := f.secret.Load()
	if secret == nil {
		return f.To.Write(p)
	}
	data := append(f.held, p...)
	text := bytes.TrimPrefix(data, []byte{' '}) // the end of the question may be late
	if len(text) < len(*secret) && strings.HasPrefix(*secret, string(text)) {
		f.held = data
		return len(p), nil
	}
	if rest, echoed := bytes.CutPrefix(text, []byte(*secret)); echoed {
		data = rest
	}
	f.held = nil
	f.secret.CompareAndSwap(secret, nil)
	if len(data) == 0 {
		return len(p), nil
	}
	_, err := f.To.Write(data)
	return len(p), err
}

// End drops an echo that the end of the connection has cut short.
func (f *PasswordFilter) End() {
	f.held = nil
	f.secret.Store(nil)
	f.To.End()
}
