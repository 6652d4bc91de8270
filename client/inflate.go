package client

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/adler32"
	"io"

	"github.com/klauspost/compress/flate"

	"gotelnet/negotiation"
)

// Compression returns how many bytes have arrived compressed (MCCP2), and how
// many they stood for.
func (s *Session) Compression() (packed, unpacked int64) {
	return s.recv.packed.Load(), s.recv.unpacked.Load()
}

// inflate decodes one zlib stream (RFC 1950) and leaves what follows it unread.
// compress/zlib would hold output back after a partial flush, so the framing
// is done here around a flate reader that does not.
func (r *receiver) inflate() error {
	src := &packedSource{r: r}
	err := r.inflateStream(src)
	src.account()
	r.s.Negotiate((*negotiation.Engine).EndCompression)
	if src.dry {
		return nil // servers hang up without finishing; run reports how
	}
	return err
}

func (r *receiver) inflateStream(src *packedSource) error {
	corrupt := func(cause error) error {
		return fmt.Errorf("the server's compressed stream (MCCP2) is corrupt: %w", cause)
	}
	var word [4]byte
	_, err := io.ReadFull(src, word[:2])
	const deflate, presetDictionary = 8, 0x20
	if err != nil || word[0]&0x0F != deflate || word[1]&presetDictionary != 0 ||
		binary.BigEndian.Uint16(word[:])%31 != 0 {
		return corrupt(errors.New("no zlib header"))
	}
	stream := flate.NewReaderOpts(src, flate.WithPartialBlock())
	sum, buf := adler32.New(), make([]byte, min(len(r.buf), 32<<10))
	for err == nil {
		var n int
		n, err = stream.Read(buf)
		src.account()
		r.unpacked.Add(int64(n))
		_, _ = sum.Write(buf[:n]) // a hash never fails
		if _, _, err := r.decode(buf[:n], true); err != nil {
			return err
		}
	}
	if !errors.Is(err, io.EOF) {
		return corrupt(err)
	}
	if _, err = io.ReadFull(src, word[:]); err != nil || binary.BigEndian.Uint32(word[:]) != sum.Sum32() {
		return corrupt(errors.New("wrong checksum"))
	}
	return nil
}

// packedSource gives the inflater the receiver's unread bytes. Being an
// io.ByteReader keeps the inflater from reading past the stream's end.
type packedSource struct {
	r     *receiver
	taken int64
	dry   bool // the connection ended
}

func (s *packedSource) Read(p []byte) (int, error) {
	if len(s.r.unread) == 0 && !s.r.fill() {
		s.dry = true
		return 0, io.ErrUnexpectedEOF
	}
	n := copy(p, s.r.unread)
	s.r.unread = s.r.unread[n:]
	s.taken += int64(n)
	return n, nil
}

func (s *packedSource) ReadByte() (byte, error) {
	var b [1]byte
	_, err := s.Read(b[:])
	return b[0], err
}

func (s *packedSource) account() {
	s.r.packed.Add(s.taken)
	s.taken = 0
}
