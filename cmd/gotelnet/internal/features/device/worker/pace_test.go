package worker

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

const serialRate = 11520

// lastPiece returns the length of a piece of random bytes, once a get has settled on a link of some speed.
func lastPiece(bytesPerSecond int64, isNoisy bool) (length int64) {
	p := newPace()
	for at, i := int64(0), 0; i < 60; i++ {
		size, count := p.next(at)
		if length = size * count; isNoisy {
			p.damaged()
			continue
		}
		p.arrived(int(length), int(length), time.Duration(length)*time.Second/time.Duration(bytesPerSecond))
		at += length
	}
	return length
}

func TestPiecesSuitTheLink(t *testing.T) {
	rig.Equal(t, "on a fast link", lastPiece(10<<20, false), largestPiece)
	rig.Equal(t, "on a serial line", lastPiece(serialRate, false), slowPayload)
	rig.Equal(t, "on a noisy one", lastPiece(serialRate, true), smallestPiece)
}

func TestEachPieceStartsAtAWholeBlock(t *testing.T) {
	random, p := rand.New(rand.NewPCG(1, 0)), newPace()
	for at, i := int64(0), 0; i < 5000; i++ {
		size, count := p.next(at)
		rig.Equal(t, "the rest of the offset", at%size, 0)
		rig.AtLeast(t, "the length", size*count, smallestPiece)
		rig.AtMost(t, "the length", size*count, largestPiece)
		if random.IntN(3) == 0 {
			p.damaged()
			continue
		}
		p.arrived(int(size*count), 1+random.IntN(int(size*count)), time.Duration(random.IntN(1000))*time.Millisecond)
		at += size * count
	}
}

func TestAPieceThatUnpacksToTooMuchIsRefused(t *testing.T) {
	var bomb bytes.Buffer
	packer := gzip.NewWriter(&bomb)
	_, err := packer.Write(make([]byte, 1<<20))
	rig.Check(t, err)
	rig.Check(t, packer.Close())
	data, ok := unpack(bomb.String(), 100)
	rig.Equal(t, "it is taken", ok, false)
	rig.AtMost(t, "what is kept", len(data), 101)
}

// send plays a link of some speed, and returns all that a put types, and its longest request.
func send(t *testing.T, content []byte, bytesPerSecond int) (total, longest int) {
	var now time.Time
	s := sender{
		content:  io.NewSectionReader(bytes.NewReader(content), 0, int64(len(content))),
		to:       receiver{base64: true, gzip: true, streams: true},
		progress: func(_, _ int64) {},
		now:      func() time.Time { return now },
	}
	b := s.batch()
	for i := 0; i < b.recount(); i++ {
		text, err := b.request(i)
		rig.Check(t, err)
		length := len(text) + len(b.data(i))
		now = now.Add(time.Duration(length) * time.Second / time.Duration(bytesPerSecond))
		total, longest = total+length, max(longest, length)
	}
	return total, longest
}

func TestOnlyALinkThatHasShownItsSpeedGetsMoreThanATtyHolds(t *testing.T) {
	content := make([]byte, 500_000)
	_, _ = rand.NewChaCha8([32]byte{}).Read(content)
	_, longest := send(t, content, serialRate)
	rig.AtMost(t, "on a serial line", longest, pieceLength+len(takeBase64))
	_, longest = send(t, content, 40_000)
	rig.AtMost(t, "at 40 KB a second", longest, 21_000)
	_, longest = send(t, content, 1<<20)
	rig.AtLeast(t, "on a fast link", longest, 50_000)
}

func TestTextIsSentCompressed(t *testing.T) {
	total, _ := send(t, []byte(strings.Repeat("eth0: link up\n", 10_000)), serialRate)
	rig.AtMost(t, "the bytes typed", total, 2000)
}

func TestGzipIsAskedForOnlyIfItMayPay(t *testing.T) {
	noise := make([]byte, largestChunk+1)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	for _, c := range []struct {
		content []byte
		want    bool
	}{{nil, false}, {make([]byte, 3000), false}, {make([]byte, 9000), true}, {noise[:9000], false}, {noise, true}} {
		content := io.NewSectionReader(bytes.NewReader(c.content), 0, int64(len(c.content)))
		rig.Equal(t, fmt.Sprint(len(c.content), " bytes"), mayShrink(content), c.want)
	}
}
