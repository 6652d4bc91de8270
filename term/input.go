package term

import (
	"bytes"
	"errors"
	"os"
	"sync/atomic"
	"time"
)

// Errors from Input.Read that do not come from stdin.
var (
	ErrWoken  = errors.New("read interrupted")
	ErrClosed = errors.New("input closed")
)

// Input is the only reader of stdin. A caller that has read too much returns it with Unread,
// so no key is lost between the bridge and the prompt. Only Wake and Close may be called from
// another goroutine.
type Input struct {
	source  *source
	buf     []byte
	unread  []byte
	afterCR bool // a line ended with CR, so an LF next belongs to it
	widened bool
	closed  atomic.Bool
}

// NewInput takes charge of stdin.
func NewInput() (*Input, error) {
	source, err := newSource()
	return &Input{source: source}, err
}

// Read returns some bytes, valid until the next Read, or an error.
func (in *Input) Read() ([]byte, error) {
	for !in.closed.Load() {
		p := in.unread
		in.unread = nil
		if len(p) == 0 {
			if in.buf == nil {
				in.buf = make([]byte, inputSize)
			}
			n, err := in.source.read(in.buf)
			if errors.Is(err, ErrWoken) && in.closed.Load() {
				break
			} else if err != nil {
				return nil, err
			}
			p = in.buf[:n]
			if n >= bulk && !in.widened {
				in.widened = true
				widen(os.Stdin)
			}
		}
		if in.afterCR {
			p, in.afterCR = bytes.TrimPrefix(p, []byte{'\n'}), false
		}
		if len(p) > 0 {
			return p, nil
		}
	}
	return nil, ErrClosed
}

// Ready reports whether Read has something to return, or has within limit.
func (in *Input) Ready(limit time.Duration) bool { return len(in.unread) > 0 || in.source.ready(limit) }

// Unread makes p the next thing that Read returns.
func (in *Input) Unread(p []byte) {
	if len(in.unread) > 0 {
		p = append(bytes.Clone(p), in.unread...)
	}
	in.unread = p
}

// YieldToOthers makes Read leave a terminal alone while another program, such as a pager, is taking keys.
func (in *Input) YieldToOthers(on bool) { in.source.yields.Store(on) }

// Wake makes the Read that is waiting, or the next to wait, return ErrWoken.
func (in *Input) Wake() { in.source.wake() }

// Close makes every Read return ErrClosed.
func (in *Input) Close() {
	in.closed.Store(true)
	in.Wake()
}

// next is Read for callers that have no reason to be woken.
func (in *Input) next() ([]byte, error) {
	for {
		if p, err := in.Read(); !errors.Is(err, ErrWoken) {
			return p, err
		}
	}
}
