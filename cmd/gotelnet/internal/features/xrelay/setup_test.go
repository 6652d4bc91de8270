package xrelay

import (
	"bytes"
	"net"
	"os"
	"path/filepath"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func FuzzSetup(f *testing.F) {
	f.Add([]byte("l\x00\x0b\x00\x00\x00\x12\x00\x03\x00\x00\x00" + cookieProtocol + "\x00\x00abc\x00rest"))
	f.Add([]byte("B\x00\x00\x0b\x00\x00\x00\x00\x00\x00\x00\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		r := bytes.NewReader(data)
		s, err := readSetup(r)
		if err != nil {
			return
		}
		if used := len(data) - r.Len(); used != 12+padded(len(s.protocol))+padded(len(s.cookie)) ||
			used > 12+2*maxField {
			t.Fatalf("read %d bytes for %+v", used, s)
		}
		swapped := bytes.NewReader(s.with([]byte("real!")))
		again, err := readSetup(swapped)
		if err != nil || swapped.Len() > 0 || again.protocol != cookieProtocol ||
			string(again.cookie) != "real!" || again.order != s.order {
			t.Fatalf("the swap gives %+v, %v", again, err)
		}
		if reply := s.refusal("no!"); len(reply) != 8+4*int(s.order.Uint16(reply[6:])) {
			t.Fatalf("the refusal is % x", reply)
		}
	})
}

func TestACookieIsFoundForAnyLoopbackAddress(t *testing.T) {
	path := filepath.Join(rig.Home(t), "auth")
	t.Setenv("XAUTHORITY", path)
	if err := os.WriteFile(path, []byte("\x00\x00\x00\x04\x7f\x00\x01\x01\x00\x017\x00\x12"+
		cookieProtocol+"\x00\x02ok"), 0o600); err != nil {
		t.Fatal(err)
	}
	if got := realCookie(7, &net.TCPAddr{IP: net.IPv4(127, 0, 1, 1)}); string(got) != "ok" {
		t.Errorf("got %q", got)
	}
}

func FuzzAuthorityFile(f *testing.F) {
	f.Add([]byte("\xff\xff\x00\x00\x00\x010\x00\x12" + cookieProtocol + "\x00\x02ab"))
	path := filepath.Join(rig.Home(f), "authority")
	f.Setenv("XAUTHORITY", path)
	f.Fuzz(func(t *testing.T, file []byte) {
		if err := os.WriteFile(path, file, 0o600); err != nil {
			t.Fatal(err)
		}
		if cookie := realCookie(0, nil); !bytes.Contains(file, cookie) {
			t.Errorf("the cookie %q is not in the file", cookie)
		}
	})
}
