package worker

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"io"
	"slices"
	"time"
)

// A put goes in chunks, each of which is compressed by itself. So the far end needs no room for a compressed
// copy, and is never silent for long.
const (
	// worthPacking is how many bytes gzip must save, or have to work on, before it is started at the far end.
	worthPacking = 4 << 10
	// firstChunk is short, because it shows how fast the link is.
	firstChunk   = 16 << 10
	largestChunk = 1 << 20
	// maxPayload is the most that one chunk sends. In base64 it fits one argument of a program on Linux.
	maxPayload = 64 << 10
	// A link is fast if it takes more bytes a second than this, which a line of 115,200 baud cannot.
	fastLink = 16 << 10
)

// receiver says what the far end can do with a put's data.
type receiver struct {
	base64 bool
	gzip   bool
	// streams is set if sed can read the console. A shell reads it a byte at a time, which is slow.
	streams bool
}

// piece is one request of a put.
type piece struct {
	text string
	data string // the lines that follow it, and that its own code reads
	at   int64  // about how much of the file has gone before it
}

// sender makes the requests that add a file to the part. It makes them as they are needed, so that they
// suit the speed that the link has shown.
type sender struct {
	content  *io.SectionReader
	to       receiver
	progress func(done, total int64)
	now      func() time.Time

	at     int64 // how much of the content is in pieces
	span   int64 // how much the next chunk tries to take
	pieces []piece
	first  int // the number of pieces[0]

	began  time.Time
	queued int // the bytes of all pieces
	packer *gzip.Writer
}

func (s *sender) batch() Batch {
	s.span, s.began = firstChunk, s.now()
	return Batch{count: s.count(), recount: s.count, request: s.request, data: func(i int) string { return s.pieces[i-s.first].data }}
}

// count returns how many requests there are at least.
func (s *sender) count() int {
	if s.at < s.content.Size() {
		return s.first + len(s.pieces) + 1
	}
	return s.first + len(s.pieces)
}

func (s *sender) request(i int) (string, error) {
	if i == s.first+len(s.pieces) {
		if err := s.addChunk(); err != nil {
			return "", err
		}
	}
	p := s.pieces[i-s.first]
	s.progress(p.at, s.content.Size())
	return p.text, nil
}

// rate returns how many bytes the far end has taken in a second. All pieces but the last have been answered.
func (s *sender) rate() int {
	if len(s.pieces) == 0 {
		return 0
	}
	last := s.pieces[len(s.pieces)-1]
	return int(float64(s.queued-len(last.text)-len(last.data)) / max(s.now().Sub(s.began), time.Millisecond).Seconds())
}

func (s *sender) addChunk() error {
	limit, rate := maxPayload, s.rate()
	streams := s.to.streams && rate > fastLink
	if streams { // What is on its way then takes about a second.
		limit = min(limit, rate/maxInFlight/4*3)
	}
	start := s.at
	payload, packed, err := s.nextPayload(limit)
	if err != nil {
		return err
	}
	pieces := s.encode(payload, packed, streams)
	for i := range pieces {
		pieces[i].at = start + (s.at-start)*int64(i)/int64(len(pieces))
		s.queued += len(pieces[i].text) + len(pieces[i].data)
	}
	old := max(len(s.pieces)-maxInFlight, 0) // The others may have to be sent again.
	s.pieces, s.first = slices.Concat(s.pieces[old:], pieces), s.first+old
	return nil
}

// nextPayload takes as much of the content as fits a limit, compressed if that is worth it.
func (s *sender) nextPayload(limit int) (payload []byte, packed bool, err error) {
	for {
		plain := make([]byte, min(s.span, s.content.Size()-s.at))
		if _, err := io.ReadFull(io.NewSectionReader(s.content, s.at, s.span), plain); err != nil {
			return nil, false, err
		}
		payload, packed = s.pack(plain)
		if !packed { // Whole pieces waste no request.
			plain = plain[:min(len(plain), limit)]
			if s.at+int64(len(plain)) < s.content.Size() {
				plain = plain[:len(plain)-len(plain)%base64Piece]
			}
			payload = plain
		}
		// The next try aims a little below the limit.
		s.span = min(int64(len(plain))*int64(limit)/int64(len(payload))*7/8, largestChunk)
		if len(payload) <= limit {
			s.at += int64(len(plain))
			s.span = max(s.span, firstChunk/4)
			return payload, packed, nil
		}
	}
}

func (s *sender) pack(plain []byte) (payload []byte, packed bool) {
	const costOfUnpacking = 256 // the request that does it
	if !s.to.gzip {
		return plain, false
	}
	var out bytes.Buffer
	if s.packer == nil {
		s.packer = gzip.NewWriter(nil)
	}
	s.packer.Reset(&out)
	_, _ = s.packer.Write(plain) // A Buffer cannot fail.
	_ = s.packer.Close()
	return out.Bytes(), out.Len()+costOfUnpacking < len(plain)
}

// mayShrink reports whether it is worth asking the far end for gzip. A file of one chunk is simply tried here.
func mayShrink(content *io.SectionReader) bool {
	if content.Size() > largestChunk {
		return true
	}
	plain, _ := io.ReadAll(io.NewSectionReader(content, 0, content.Size())) // The put meets any failure too.
	payload, _ := (&sender{to: receiver{gzip: true}}).pack(plain)
	return len(plain)-len(payload) >= worthPacking
}

// base64Piece is how many bytes one request carries in base64.
const base64Piece = pieceLength / 4 * 3

const (
	// streamEnd follows a stream. BusyBox's sed reads a line ahead, so there are two. If the worker gets them,
	// they are polls that nothing waits for.
	streamEnd  = "#:0 poll\n#:0 poll\n"
	readStream = `eval "sed -n -e '/^#[^:]/!q' -e 's/.//p' $_console"`
	readKept   = `"$_builtin" printf %s "$_kept"`
)

// encode returns the requests that add a payload to the part. Its bytes are never part of any code.
func (s *sender) encode(payload []byte, packed, streams bool) (pieces []piece) {
	decode := `|base64 -d >>"$_part"`
	if packed {
		decode = `|base64 -d|gzip -d >>"$_part"`
	}
	code := func(read string) string { return runOwnCode + escape(inWorker(read+decode)) }
	switch {
	case streams:
		return []piece{{text: code(readStream), data: comments(base64.StdEncoding.EncodeToString(payload)) + streamEnd}}
	case !s.to.base64:
		for some := range slices.Chunk(payload, pieceLength/len(`\000`)) {
			pieces = append(pieces, piece{text: takeEscapes + escape(string(some))})
		}
		return pieces
	}
	kind := takeBase64
	if packed {
		kind = keepText
	}
	for some := range slices.Chunk(payload, base64Piece) {
		pieces = append(pieces, piece{text: kind + base64.StdEncoding.EncodeToString(some)})
	}
	if packed {
		pieces = append(pieces, piece{text: code(readKept)})
	}
	return pieces
}
