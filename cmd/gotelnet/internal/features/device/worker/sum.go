package worker

import (
	"crypto/md5"
	"encoding/hex"
	"hash"
	"io"
	"strconv"
)

// sumKind is the tool with which the far end makes checksums. They guard against noise, not attack.
type sumKind string

const (
	md5sum     sumKind = "m"
	cksum      sumKind = "c"
	lengthOnly sumKind = "l"
)

func (k sumKind) tool() string {
	if k == cksum {
		return "cksum"
	}
	return "md5sum"
}

// checksum adds up bytes. String returns the first word that the tool would print for them.
type checksum struct {
	kind   sumKind
	md5    hash.Hash
	crc    uint32
	length int64
}

func (k sumKind) start() *checksum { return &checksum{kind: k, md5: md5.New()} }

func (k sumKind) of(text string) string {
	s := k.start()
	_, _ = io.WriteString(s, text) // It cannot fail.
	return s.String()
}

func (s *checksum) Write(p []byte) (int, error) {
	s.length += int64(len(p))
	if s.kind != cksum {
		return s.md5.Write(p)
	}
	for _, b := range p {
		s.crc = addToCRC(s.crc, b)
	}
	return len(p), nil
}

// addToCRC is the CRC that POSIX gives for cksum. hash/crc32 has the other bit order.
func addToCRC(crc uint32, b byte) uint32 {
	const polynomial = 0x04C11DB7
	crc ^= uint32(b) << 24
	for range 8 {
		crc = crc<<1 ^ polynomial*(crc>>31)
	}
	return crc
}

func (s *checksum) String() string {
	switch s.kind {
	case md5sum:
		return hex.EncodeToString(s.md5.Sum(nil))
	case lengthOnly:
		return strconv.FormatInt(s.length, 10)
	}
	crc := s.crc
	for n := s.length; n > 0; n >>= 8 {
		crc = addToCRC(crc, byte(n))
	}
	return strconv.FormatUint(uint64(^crc), 10)
}
