package transfer

import "bytes"

// Watch is an output.Sink that notices when a program at the far end begins ZMODEM. It starts nothing.
type Watch struct {
	// Begun is told the command that takes the transfer up: download or upload.
	Begun func(command string)

	last    []byte // the end of the output so far
	hasTold bool
}

// The first frames are ZRQINIT from a sender and ZRINIT from a receiver. Their type follows the start.
// In cp437, the start's CAN has become an arrow.
var frameStarts = [][]byte{[]byte("**\x18B0"), []byte("**↑B0")}

const longestStart = len("**↑B00")

func (w *Watch) Write(p []byte) (int, error) {
	w.last = append(w.last, p[:min(len(p), longestStart-1)]...)
	command := commandFor(w.last)
	if command == "" {
		command = commandFor(p)
	}
	if len(p) >= longestStart {
		w.last = append(w.last[:0], p[len(p)-longestStart:]...)
	}
	w.last = append(w.last[:0], w.last[max(len(w.last)-(longestStart-1), 0):]...)

	switch {
	case command != "" && !w.hasTold:
		w.hasTold = true
		w.Begun(command)
	case command == "" && bytes.IndexByte(p, '\n') >= 0:
		w.hasTold = false // The far program repeats its frame while it waits. A line of text means that it has gone.
	}
	return len(p), nil
}

func commandFor(p []byte) string {
	for _, start := range frameStarts {
		for rest := p; ; {
			at := bytes.Index(rest, start[2:])
			if at < 0 {
				break
			}
			end := at + len(start[2:])
			if bytes.HasSuffix(rest[:end], start) && end < len(rest) {
				switch rest[end] {
				case '0':
					return "download"
				case '1':
					return "upload FILE"
				}
			}
			rest = rest[end:]
		}
	}
	return ""
}

// End forgets the connection.
func (w *Watch) End() { w.last, w.hasTold = nil, false }
