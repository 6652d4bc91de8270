// Package inflate decompresses a zlib stream that arrives slowly, as MCCP2's does.
// It delivers all the output that it can before it waits for more input.
package inflate

import (
	"cmp"
	"hash"
	"hash/adler32"
)

// CorruptError says what is wrong with a stream.
type CorruptError string

func (e CorruptError) Error() string { return string(e) }

// Source returns the next compressed byte. It must call beforeWait before it blocks.
type Source func(beforeWait func() error) (byte, error)

// Sink takes output, which it may change, and the number of bytes read since its last call.
type Sink func(data []byte, compressedSize int) error

// Zlib decompresses one stream (RFC 1950). It reads no byte past the stream's end.
func Zlib(source Source, sink Sink) error {
	const deflate, presetDictionary = 8, 0x20
	s := &zlibStream{source: source, sink: sink, sum: adler32.New()}
	s.inflater = inflater{next: s.next, drain: s.drain}

	header, err := s.number(2)
	if err != nil {
		return err
	}
	if header>>8&0x0F != deflate || header&presetDictionary != 0 || header%31 != 0 {
		return CorruptError("no zlib header")
	}
	if err := cmp.Or(s.inflater.run(), s.drain()); err != nil {
		return err
	}
	sum, err := s.number(4)
	if err == nil && sum != s.sum.Sum32() {
		err = CorruptError("wrong checksum")
	}
	return cmp.Or(err, s.drain())
}

type zlibStream struct {
	source   Source
	sink     Sink
	inflater inflater
	sum      hash.Hash32
	output   []byte // a copy for the sink, because the inflater refers back to its own
	read     int
}

// number reads a big-endian number of size bytes.
func (s *zlibStream) number(size int) (n uint32, err error) {
	for ; size > 0 && err == nil; size-- {
		var b byte
		b, err = s.next()
		n = n<<8 | uint32(b)
	}
	return n, err
}

func (s *zlibStream) next() (byte, error) {
	b, err := s.source(s.inflater.drain)
	if err == nil {
		s.read++
	}
	return b, err
}

func (s *zlibStream) drain() error {
	s.output = append(s.output[:0], s.inflater.take()...)
	_, _ = s.sum.Write(s.output) // A hash never fails.
	read := s.read
	s.read = 0
	return s.sink(s.output, read)
}
