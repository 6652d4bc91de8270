package client

import (
	"cmp"
	"errors"
	"hash"
	"hash/adler32"
	"io"
	"slices"

	"gotelnet/negotiation"
)

// Compression returns how many bytes have arrived compressed (MCCP2), and how
// many they stood for.
func (s *Session) Compression() (packed, unpacked int64) {
	return s.recv.packed.Load(), s.recv.unpacked.Load()
}

func corruptError(why string) error {
	return errors.New("the server's compressed stream (MCCP2) is corrupt: " + why)
}

// inflate decodes one zlib stream and leaves what follows it unread.
func (r *receiver) inflate() error {
	stream := &zlibStream{r: r, sum: adler32.New()}
	stream.inflater = inflater{next: stream.next, drain: stream.drain}
	err := stream.run()
	r.s.Negotiate((*negotiation.Engine).EndCompression)
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return nil // servers hang up without finishing; run reports how
	}
	return err
}

// zlibStream is the framing of RFC 1950, between the receiver and an inflater.
type zlibStream struct {
	r        *receiver
	inflater inflater
	sum      hash.Hash32
	scratch  []byte // the decoder works in place
	packed   int64
}

func (s *zlibStream) run() error {
	const deflate, presetDictionary = 8, 0x20
	header, err := s.number(2)
	if err != nil {
		return err
	}
	if header>>8&0x0F != deflate || header&presetDictionary != 0 || header%31 != 0 {
		return corruptError("no zlib header")
	}
	if err := cmp.Or(s.inflater.run(), s.drain()); err != nil {
		return err
	}
	sum, err := s.number(4)
	if err == nil && sum != s.sum.Sum32() {
		err = corruptError("wrong checksum")
	}
	return cmp.Or(err, s.drain())
}

func (s *zlibStream) number(size int) (n uint32, err error) {
	for ; size > 0 && err == nil; size-- {
		var b byte
		b, err = s.next()
		n = n<<8 | uint32(b)
	}
	return n, err
}

// next shows all that is decoded before it waits for more.
func (s *zlibStream) next() (byte, error) {
	r := s.r
	if len(r.unread) == 0 {
		if err := s.drain(); err != nil {
			return 0, err
		}
		if !r.fill() {
			return 0, io.ErrUnexpectedEOF
		}
	}
	b := r.unread[0]
	r.unread = r.unread[1:]
	s.packed++
	return b, nil
}

func (s *zlibStream) drain() error {
	s.scratch = append(s.scratch[:0], s.inflater.take()...)
	_, _ = s.sum.Write(s.scratch) // a hash never fails
	s.r.packed.Add(s.packed)
	s.r.unpacked.Add(int64(len(s.scratch)))
	s.packed = 0
	for piece := range slices.Chunk(s.scratch, len(s.r.buf)) {
		if _, _, err := s.r.decode(piece, true); err != nil {
			return err
		}
	}
	return nil
}
