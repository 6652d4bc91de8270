package negotiation

import "bytes"

// AppendData appends p to dst with each IAC doubled.
func AppendData(dst, p []byte) []byte {
	for {
		i := bytes.IndexByte(p, iac)
		if i < 0 {
			return append(dst, p...)
		}
		dst = append(append(dst, p[:i+1]...), iac)
		p = p[i+1:]
	}
}

// AppendOption appends IAC, a verb (WILL, WONT, DO or DONT) and an option to dst.
func AppendOption(dst []byte, verb Command, o Option) []byte {
	return append(dst, iac, byte(verb), byte(o))
}

// appendSub appends a whole subnegotiation to dst.
func appendSub(dst []byte, o Option, payload []byte) []byte {
	dst = AppendData(append(dst, iac, byte(SB)), []byte{byte(o)})
	return append(AppendData(dst, payload), iac, byte(SE))
}
