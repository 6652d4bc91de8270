package term

import "bytes"

// Newlines is what a Screen does to the line ends of the data that it is given.
type Newlines uint8

// The values of Newlines.
const (
	KeepNewlines Newlines = iota
	DropCR                // CR LF becomes LF
	AddCR                 // a bare LF becomes CR LF
	AddLF                 // a bare CR becomes CR LF
	AddBoth               // either becomes CR LF
)

// NewlineFilter applies Newlines to a stream, however it is split.
type NewlineFilter struct {
	afterCR bool
	heldCR  bool // DropCR has to see what follows
	out     []byte
}

// Apply returns p converted, valid until the next call. An empty p releases a
// CR that is held back.
func (f *NewlineFilter) Apply(mode Newlines, p []byte) []byte {
	out := f.out[:0]
	if mode != KeepNewlines && cap(out) < len(p) { // Growing line by line would leave five times as much garbage.
		out = make([]byte, 0, 2*len(p))
	}
	if f.heldCR && (len(p) == 0 || p[0] != '\n' || mode != DropCR) {
		out = append(out, '\r')
	}
	afterCR := f.afterCR
	f.heldCR, f.afterCR = false, len(p) > 0 && p[len(p)-1] == '\r'
	switch {
	case mode == KeepNewlines && len(out) == 0:
		return p
	case mode == KeepNewlines:
		out = append(out, p...)
	case mode == DropCR:
		f.heldCR = f.afterCR
		if f.heldCR {
			p = p[:len(p)-1]
		}
		out = appendDroppingCR(out, p)
	case mode == AddCR:
		out = appendAddingCR(out, p, afterCR)
	default:
		for _, b := range p {
			switch {
			case b == '\r', b == '\n' && !afterCR && mode == AddBoth:
				out = append(out, '\r', '\n')
			case b != '\n' || !afterCR:
				out = append(out, b)
			}
			afterCR = b == '\r'
		}
	}
	f.out = out
	return out
}

func appendDroppingCR(dst, p []byte) []byte {
	for {
		i := bytes.IndexByte(p, '\r')
		if i < 0 || i+1 == len(p) {
			return append(dst, p...)
		}
		end := i + 1
		if p[end] == '\n' {
			end = i
		}
		dst, p = append(dst, p[:end]...), p[i+1:]
	}
}

func appendAddingCR(dst, p []byte, afterCR bool) []byte {
	start := 0
	for at := 0; ; at++ {
		i := bytes.IndexByte(p[at:], '\n')
		if i < 0 {
			return append(dst, p[start:]...)
		}
		at += i
		if at == 0 && !afterCR || at > 0 && p[at-1] != '\r' {
			dst, start = append(append(dst, p[start:at]...), '\r'), at
		}
	}
}
