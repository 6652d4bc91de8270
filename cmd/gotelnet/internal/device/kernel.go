package device

import (
	"bytes"
	"strconv"
)

var kernelMessage = newShape(kernelStamp)

// kernelClock tells a message that the kernel is printing now from an old one that a command is
// showing. It does so by the message's time stamp, which counts seconds since the boot.
type kernelClock struct {
	seconds float64
	known   bool
	heard   bool // The time comes from a message, not from /proc/uptime.
}

// findKernelMessage returns where a kernel message begins in text, and its stamp. start is -1 if there is none.
func findKernelMessage(text []byte) (start int, seconds float64) {
	at := kernelMessage().Find(text)
	if at == nil {
		return -1, 0
	}
	_, stamp, _ := bytes.Cut(text[at[0]:at[1]], []byte{'['})
	seconds, _ = strconv.ParseFloat(string(bytes.Trim(stamp, " ]")), 64) // The shape has checked it.
	return at[0], seconds
}

// listen takes text that is no command's output.
func (k *kernelClock) listen(text []byte) {
	if start, seconds := findKernelMessage(text); start >= 0 {
		*k = kernelClock{seconds, true, true}
	}
}

// setUptime takes the system's own reading. 0 is none.
func (k *kernelClock) setUptime(seconds int) {
	if !k.heard && seconds > 0 {
		k.seconds, k.known = float64(seconds), true
	}
}

// withoutLive returns a line, less a message at its end that the kernel has just printed.
func (k *kernelClock) withoutLive(line []byte) []byte {
	const drift, longestGap = 2, 60
	if !k.known || !bytes.Contains(line, []byte("] ")) {
		return line
	}
	start, seconds := findKernelMessage(line)
	if start < 0 || seconds < k.seconds-drift || seconds > k.seconds+longestGap {
		return line
	}
	k.seconds = seconds
	return line[:start]
}
