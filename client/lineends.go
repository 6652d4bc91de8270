package client

import (
	"bytes"
	"slices"
)

// appendReplacing appends p to dst with each old replaced by with.
func appendReplacing(dst, p []byte, old byte, with string) []byte {
	for {
		i := bytes.IndexByte(p, old)
		if i < 0 {
			return append(dst, p...)
		}
		dst = append(append(dst, p[:i]...), with...)
		p = p[i+1:]
	}
}

// networkLineEnds applies RFC 854 to text. A CR that ends p goes at once, and
// its LF or NUL when the next byte is known.
func (in *inputStages) networkLineEnds(p []byte) []byte {
	// Each byte can become two. Making room once spares the copies that append would leave to the collector.
	out := slices.Grow(in.lines[:0], 2*len(p))
	for len(p) > 0 {
		if in.owesNUL {
			in.owesNUL = false
			if p[0] == '\n' {
				out, p = append(out, '\n'), p[1:]
			} else {
				out = append(out, 0)
			}
		}
		run := p
		if i := bytes.IndexByte(p, '\r'); i >= 0 {
			run, in.owesNUL = p[:i+1], true
		}
		out, p = appendReplacing(out, run, '\n', "\r\n"), p[len(run):]
	}
	in.lines = out
	return out
}

// replaceLineEnds puts enter in the place of each LF, CR LF and bare CR.
func (in *inputStages) replaceLineEnds(p []byte, enter string) []byte {
	out := in.lines[:0]
	for _, b := range p {
		switch {
		case b == '\r', b == '\n' && !in.afterCR:
			out = append(out, enter...)
		case b != '\n':
			out = append(out, b)
		}
		in.afterCR = b == '\r'
	}
	in.lines = out
	return out
}

// finish returns what Write still owes when its input ends.
func (in *inputStages) finish() []byte {
	var owed []byte
	if in.owesNUL {
		owed, in.owesNUL = []byte{0}, false
	}
	return append(owed, in.converter.Flush()...)
}
