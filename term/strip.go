package term

type stripState uint8

const (
	inText stripState = iota
	afterESC
	inIntermediates
	inCSI
	inString
)

// Stripper removes the escape sequences of ECMA-48 from a stream, however it is
// split. Single control characters stay. The zero value is ready.
type Stripper struct{ state stripState }

// Append appends to dst what remains of p.
func (s *Stripper) Append(dst, p []byte) []byte {
	const cancel, substitute = 0x18, 0x1A
	for _, b := range p {
		switch {
		case b == esc:
			s.state = afterESC
		case s.state == inText, b == '\n':
			// Ending a sequence at LF keeps a broken one from swallowing a log.
			s.state, dst = inText, append(dst, b)
		case b == cancel, b == substitute, b == ctrlG && s.state == inString:
			s.state = inText
		case s.state != inString:
			s.state = s.state.after(b)
		}
	}
	return dst
}

func (s stripState) after(b byte) stripState {
	switch {
	case s == inCSI && b < '@':
		return inCSI
	case s != inCSI && b < '0':
		return inIntermediates
	case s == afterESC && b == '[':
		return inCSI
	case s == afterESC && (b == ']' || b == 'P' || b == 'X' || b == '^' || b == '_'):
		return inString
	}
	return inText
}
