package client

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"gotelnet/client/internal/inflate"
	"gotelnet/negotiation"
)

// Compression returns how many bytes have arrived compressed (MCCP2), and how
// many they stood for.
func (s *Session) Compression() (packed, unpacked int64) {
	return s.recv.packed.Load(), s.recv.unpacked.Load()
}

// inflate decodes one zlib stream and leaves what follows it unread.
func (r *receiver) inflate() error {
	err := inflate.Zlib(r.compressedInput, r.decodeInflated)
	r.s.Negotiate((*negotiation.Engine).EndCompression)
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil // Servers hang up without finishing the stream. run reports how the connection ended.
	case errors.As(err, new(inflate.CorruptError)):
		return fmt.Errorf("the server's compressed stream (MCCP2) is corrupt: %w", err)
	}
	return err
}

// compressedInput returns the next byte. It calls beforeWait if it has to wait for the server.
func (r *receiver) compressedInput(beforeWait func() error) (byte, error) {
	if len(r.unread) == 0 {
		if err := beforeWait(); err != nil {
			return 0, err
		}
		if !r.fill() {
			return 0, io.ErrUnexpectedEOF
		}
	}
	b := r.unread[0]
	r.unread = r.unread[1:]
	return b, nil
}

func (r *receiver) decodeInflated(data []byte, compressedSize int) error {
	r.packed.Add(int64(compressedSize))
	r.unpacked.Add(int64(len(data)))
	for piece := range slices.Chunk(data, len(r.buf)) {
		if _, _, err := r.decode(piece, true); err != nil {
			return err
		}
	}
	return nil
}
