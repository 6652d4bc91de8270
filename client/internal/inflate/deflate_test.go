package inflate

import (
	"bytes"
	"compress/flate"
	"io"
	"math/rand/v2"
	"slices"
	"testing"
)

func inflateAll(packed []byte) (out []byte, err error) {
	z := &inflater{next: bytes.NewReader(packed).ReadByte}
	z.drain = func() error {
		out = append(out, z.take()...)
		return nil
	}
	err = z.run()
	return append(out, z.take()...), err
}

// FuzzInflate holds the inflater against the standard one, on good streams and on any bytes.
func FuzzInflate(f *testing.F) {
	noise := make([]byte, 40<<10)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	for level := range uint8(4) {
		f.Add([]byte("You are standing in an open field west of a white house. aaaaaaaaaaaa"), level*3)
		f.Add(slices.Concat(noise[:9000], bytes.Repeat(noise[:31000], 3), make([]byte, 70000)), level*3)
	}
	writers := map[uint8]*flate.Writer{}
	f.Fuzz(func(t *testing.T, data []byte, level uint8) {
		level %= 10
		if writers[level] == nil {
			writers[level], _ = flate.NewWriter(nil, int(level))
		}
		var packed bytes.Buffer
		w := writers[level]
		w.Reset(&packed)
		_, _ = w.Write(data)
		_ = w.Close()
		if got, err := inflateAll(packed.Bytes()); err != nil || !bytes.Equal(got, data) {
			t.Fatalf("%d bytes came back as %d: %v", len(data), len(got), err)
		}
		got, err := inflateAll(data)
		if want, bad := io.ReadAll(flate.NewReader(bytes.NewReader(data))); bad == nil &&
			(err != nil || !bytes.Equal(got, want)) {
			t.Fatalf("got %q, %v; want %q", got, err, want)
		}
	})
}
