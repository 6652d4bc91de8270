package inflate

import (
	"bytes"
	"slices"
	"sync"
)

// inflater decodes a DEFLATE stream (RFC 1951). It reads no bit that it does not need, so it
// can deliver its output whenever the input pauses. The standard library holds output back
// until a sync flush, and klauspost/compress reads ten bits ahead. After zlib's partial flush,
// either would leave a prompt unseen.
type inflater struct {
	// next returns the next byte of input. It may call take.
	next func() (byte, error)
	// drain must call take; it runs when much output is waiting.
	drain func() error

	bits  uint32
	count int
	err   error

	window []byte // recent output
	taken  int    // how much of it take has returned
}

const (
	windowSize  = 32 << 10
	maxCodeBits = 15
	endOfBlock  = 256
)

// huffman is a canonical code: how many codes each length has, and their symbols in order.
type huffman struct {
	counts  [maxCodeBits + 1]int
	symbols []int
}

func newHuffman(lengths []byte) *huffman {
	h := &huffman{}
	for n := 1; n <= maxCodeBits; n++ {
		for symbol, length := range lengths {
			if int(length) == n {
				h.counts[n]++
				h.symbols = append(h.symbols, symbol)
			}
		}
	}
	return h
}

// fixedCodes are those of section 3.2.6.
var fixedCodes = sync.OnceValues(func() (literals, distances *huffman) {
	run := func(length byte, n int) []byte { return bytes.Repeat([]byte{length}, n) }
	return newHuffman(slices.Concat(run(8, 144), run(9, 112), run(7, 24), run(8, 8))), newHuffman(run(5, 30))
})

// take returns the output that is new, which the caller must not change.
func (z *inflater) take() []byte {
	fresh := z.window[z.taken:]
	z.taken = len(z.window)
	return fresh
}

func (z *inflater) fail(why string) {
	if z.err == nil {
		z.err = CorruptError(why)
	}
}

// read returns the next n bits, or 0 after a failure.
func (z *inflater) read(n int) int {
	for z.count < n && z.err == nil {
		var b byte
		b, z.err = z.next()
		z.bits |= uint32(b) << z.count
		z.count += 8
	}
	if z.err != nil {
		return 0
	}
	value := int(z.bits & (1<<n - 1))
	z.bits >>= n
	z.count -= n
	return value
}

func (z *inflater) symbol(h *huffman) int {
	offset, index := 0, 0 // of the code among those of its length; of the first of them
	for _, n := range h.counts[1:] {
		offset = offset<<1 | z.read(1)
		if offset < n {
			return h.symbols[index+offset]
		}
		offset -= n
		index += n
	}
	z.fail("an unknown code")
	return 0
}

// run decodes up to the end of the last block.
func (z *inflater) run() error {
	for last := false; !last && z.err == nil; {
		last = z.read(1) == 1
		switch z.read(2) {
		case 0:
			z.storedBlock()
		case 1:
			z.codedBlock(fixedCodes())
		case 2:
			z.codedBlock(z.dynamicCodes())
		default:
			z.fail("an unknown kind of block")
		}
	}
	return z.err
}

// makeRoom keeps the window bounded, and reports whether to go on.
func (z *inflater) makeRoom() bool {
	if len(z.window) >= 2*windowSize && z.err == nil {
		z.err = z.drain()
		z.window = z.window[:copy(z.window, z.window[len(z.window)-windowSize:])]
		z.taken = len(z.window)
	}
	return z.err == nil
}

func (z *inflater) storedBlock() {
	z.bits, z.count = 0, 0
	n := z.read(16)
	if z.read(16) != n^0xFFFF {
		z.fail("a wrong length")
	}
	for ; n > 0 && z.makeRoom(); n-- {
		if b := z.read(8); z.err == nil {
			z.window = append(z.window, byte(b))
		}
	}
}

// dynamicCodes reads the header of section 3.2.7.
func (z *inflater) dynamicCodes() (literals, distances *huffman) {
	nLiterals, nDistances, nLengths := z.read(5)+257, z.read(5)+1, z.read(4)+4
	var ofLengths [19]byte
	for _, i := range []byte{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}[:nLengths] {
		ofLengths[i] = byte(z.read(3))
	}
	code := newHuffman(ofLengths[:])
	var lengths []byte
	for len(lengths) < nLiterals+nDistances && z.err == nil {
		switch symbol := z.symbol(code); {
		case symbol < 16:
			lengths = append(lengths, byte(symbol))
		case symbol == 17:
			lengths = append(lengths, make([]byte, 3+z.read(3))...)
		case symbol == 18:
			lengths = append(lengths, make([]byte, 11+z.read(7))...)
		case len(lengths) > 0:
			lengths = append(lengths, bytes.Repeat(lengths[len(lengths)-1:], 3+z.read(2))...)
		default:
			z.fail("a repeat of nothing")
		}
	}
	if len(lengths) != nLiterals+nDistances {
		z.fail("a wrong number of codes")
		return nil, nil
	}
	return newHuffman(lengths[:nLiterals]), newHuffman(lengths[nLiterals:])
}

func (z *inflater) codedBlock(literals, distances *huffman) {
	for z.makeRoom() {
		switch symbol := z.symbol(literals); {
		case z.err != nil, symbol == endOfBlock:
			return
		case symbol < endOfBlock:
			z.window = append(z.window, byte(symbol))
		default:
			z.repeat(symbol-endOfBlock-1, distances)
		}
	}
}

// repeat copies earlier output, by the tables of section 3.2.5.
func (z *inflater) repeat(code int, distances *huffman) {
	const longestCode, longest = 28, 258
	length := longest
	if code < longestCode {
		length = 3 + z.stepped(code, 4)
	}
	distance := 1 + z.stepped(z.symbol(distances), 2)
	if code > longestCode || distance > min(len(z.window), windowSize) {
		z.fail("a reference to nothing")
	}
	for from := len(z.window) - distance; length > 0 && z.err == nil; {
		n := min(length, len(z.window)-from)
		z.window = append(z.window, z.window[from:from+n]...)
		length -= n
	}
}

// stepped returns the value of a length or distance code. In both tables, each group of codes
// has one more extra bit than the group before.
func (z *inflater) stepped(code, group int) int {
	if code < 2*group {
		return code
	}
	extra := code/group - 1
	return (group+code%group)<<extra + z.read(extra)
}
