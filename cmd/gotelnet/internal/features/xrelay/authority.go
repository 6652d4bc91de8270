package xrelay

import (
	"cmp"
	"encoding/binary"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strconv"
)

// The address families of an authority file (Xauth.h).
const (
	familyInternet  = 0
	familyInternet6 = 6
	familyLocal     = 256
	familyWild      = 65535
)

// realCookie returns the cookie that Xlib would give a display at peer, or nil.
func realCookie(number int, peer net.Addr) []byte {
	home, _ := os.UserHomeDir()
	// The display may want none.
	file, _ := os.ReadFile(cmp.Or(os.Getenv("XAUTHORITY"), filepath.Join(home, ".Xauthority")))
	host, _ := os.Hostname()
	addresses := map[int][]string{}
	tcp, overTCP := peer.(*net.TCPAddr)
	if !overTCP || tcp.IP.IsLoopback() {
		addresses[familyLocal] = []string{host, os.Getenv("XAUTHLOCALHOSTNAME")}
	}
	if overTCP { // xauth files a cookie for any loopback address but 127.0.0.1 under that address.
		addresses[familyInternet], addresses[familyInternet6] = []string{string(tcp.IP.To4())}, []string{string(tcp.IP)}
	}
	short := func() (n int) {
		if len(file) >= 2 {
			n = int(binary.BigEndian.Uint16(file))
		}
		file = file[min(2, len(file)):]
		return n
	}
	field := func() string {
		n := short()
		text := file[:min(n, len(file))]
		file = file[len(text):]
		return string(text)
	}
	for len(file) > 0 {
		kind, address, display, protocol, cookie := short(), field(), field(), field(), field()
		here := kind == familyWild || slices.Contains(addresses[kind], address)
		if here && (display == "" || display == strconv.Itoa(number)) && protocol == cookieProtocol {
			return []byte(cookie)
		}
	}
	return nil
}
