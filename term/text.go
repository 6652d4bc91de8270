package term

import (
	"gotelnet/term/internal/vt"
)

// Stripper removes escape sequences from a stream, however it is split. Single
// control characters stay. The zero value is ready.
type Stripper struct{ stripper vt.Stripper }

// Append appends to dst what remains of p.
func (s *Stripper) Append(dst, p []byte) []byte { return s.stripper.Append(dst, p) }

// InSequence reports whether the stream so far ends inside an escape sequence.
func (s *Stripper) InSequence() bool { return s.stripper.InSequence() }
