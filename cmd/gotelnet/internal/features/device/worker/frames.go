package worker

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const (
	// A frame is one line: the tag, frameText characters, and "}".
	frameText   = 76
	frameLength = len("{AB") + frameText + len("}")
	frameChars  = plain + "#{}"
	// maxFrames is more than one read of worker.sh can fill.
	maxFrames = 1 << 12
	// maxShortFrames is how many frames a piece fills that is sent twice, as a marker is.
	maxShortFrames = 6
	// maxBroken is how many lines of noise may lie inside one frame.
	maxBroken = 200
	// maxNoise is the length at which a line of noise is cut in two.
	maxNoise = 4 << 10
)

// EndsPiece reports whether a line is the last frame of a piece, from any worker.
func EndsPiece(line string) bool {
	return len(line) == frameLength && line[0] == '{' && line[len("{AB")] == '#' && strings.HasSuffix(line, " }")
}

// unframer separates frames from noise, which is anything else that the console prints.
// A kernel prints its messages between any two bytes, and ends
// each with a line end. The frame's known length then shows where the message began.
type unframer struct {
	tag    string
	line   []byte
	broken []string // lines that begin with the start of a frame, and those after them
	texts  []string // the frames that have not been checked yet
	checks int      // the number of the last piece that has passed its check

	// These are learnt from the first check.
	sum      sumKind
	encoding encoding
}

// encoding is how the far end spells its output in frames. worker.sh names it by a letter.
type encoding string

const (
	inBase64        encoding = "b"
	inHexWithoutNUL encoding = "t" // Any other letter is plain hex.
)

func (u *unframer) unfinished() bool { return len(u.texts)+len(u.broken) > 0 }

// read calls noise with each line that is no frame, and data with each piece that has passed its check.
// It reports whether there was any frame.
func (u *unframer) read(p []byte, noise func(string), data func(piece []byte, afterLoss bool)) (framed bool) {
	for part := range bytes.Lines(p) {
		u.line = append(u.line, part...)
		if part[len(part)-1] != '\n' && len(u.line) < maxNoise {
			continue
		}
		line := strings.Trim(string(u.line), "\r\n\x00")
		u.line = u.line[:0]
		for _, frame := range u.findFrames(line, noise) {
			framed = true
			text := strings.TrimRight(frame[len(u.tag):frameLength-1], " ")
			if check, isCheck := strings.CutPrefix(text, "#"); isCheck {
				u.verify(check, data)
			} else {
				u.texts = append(u.texts[max(len(u.texts)-maxFrames, 0):], text)
			}
		}
	}
	return framed
}

// framePart returns how much of the start of text could belong to a frame.
func framePart(text string) int { return len(text) - len(strings.TrimLeft(text, frameChars)) }

func (u *unframer) isFrame(text string) bool {
	return len(text) == frameLength && framePart(text) == frameLength &&
		strings.HasPrefix(text, u.tag) && strings.HasSuffix(text, "}")
}

func (u *unframer) findFrames(line string, noise func(string)) (frames []string) {
	for {
		at := strings.Index(line, u.tag)
		if at < 0 || !u.isFrame(line[at:min(at+frameLength, len(line))]) {
			break
		}
		u.broken = append(u.broken, line[:at])
		u.release(noise)
		frames, line = append(frames, line[at:at+frameLength]), line[at+frameLength:]
	}
	if frame := u.repair(line); frame != "" {
		u.release(noise)
		return append(frames, frame)
	}
	if strings.HasPrefix(line, u.tag) { // What came before cannot be mended now.
		u.release(noise)
	}
	u.broken = append(u.broken, line)
	if !strings.HasPrefix(u.broken[0], u.tag[:1]) || len(u.broken) > maxBroken {
		u.release(noise)
	}
	return frames
}

// repair returns the frame that end completes, or "". It takes that frame's parts out of u.broken.
func (u *unframer) repair(end string) string {
	missing := frameLength - len(end)
	if len(u.broken) == 0 || missing <= 0 || !strings.HasSuffix(end, "}") {
		return ""
	}
	if first := u.broken[0]; len(first) >= missing && u.isFrame(first[:missing]+end) {
		u.broken[0] = first[missing:]
		return first[:missing] + end
	}
	// After several messages, each must have begun with a character that no frame has, as a time stamp does.
	start, rest := "", slices.Clone(u.broken)
	for i, line := range rest {
		start, rest[i] = start+line[:framePart(line)], line[framePart(line):]
	}
	if !u.isFrame(start + end) {
		return ""
	}
	u.broken = rest
	return start + end
}

// release gives up on the lines in u.broken.
func (u *unframer) release(noise func(string)) {
	for _, line := range u.broken {
		if strings.HasPrefix(line, u.tag) {
			line = line[framePart(line):]
		}
		if strings.TrimSpace(line) != "" {
			noise(strings.Trim(line, "\r"))
		}
	}
	u.broken = u.broken[:0]
}

func (u *unframer) verify(check string, data func([]byte, bool)) {
	var number, words int
	var spelling encoding
	var sum string
	var kind sumKind
	_, err := fmt.Sscan(check, &number, &words, &spelling, &kind, &sum)
	decode, count := base64.StdEncoding.DecodeString, words
	if spelling != inBase64 {
		decode, count = hex.DecodeString, (2*words+frameText-1)/frameText
	}
	last := func(n int) string { return strings.Join(u.texts[len(u.texts)-min(max(n, 0), len(u.texts)):], "") }
	text := last(count)
	sound := kind.of(strconv.Itoa(number)+text) == sum
	if first, again, twice := strings.Cut(check, " = "); twice { // A short piece has no checksum.
		sound = first == again && last(2*count) == text+text && len(u.texts) >= 2*count
	}
	u.texts = u.texts[:0]
	piece, undecodable := decode(text)
	if err != nil || undecodable != nil || !sound {
		data(nil, true)
		return
	}
	u.sum, u.encoding = kind, spelling
	data(piece, number != u.checks+1)
	u.checks = number
}
