package xrelay

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"net"
	"net/netip"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"
)

const basePort = 6000

// name is a display name that locate.ParseDisplay accepts, taken apart.
type name struct {
	host   string // with any protocol
	number int
	screen string // with its dot
}

func parseName(display string) name {
	colon := strings.LastIndexByte(display, ':')
	digits, _, _ := strings.Cut(display[colon+1:], ".")
	number, _ := strconv.Atoi(digits)
	return name{display[:colon], number, display[colon+1+len(digits):]}
}

func socketPath(number int) string { return "/tmp/.X11-unix/X" + strconv.Itoa(number) }

func tcpAddress(host string, number int) string {
	return net.JoinHostPort(host, strconv.Itoa(basePort+number))
}

func listen(local netip.Addr, number int) (net.Listener, error) {
	return net.Listen("tcp", tcpAddress(local.String(), number))
}

// dial tries the ways that Xlib would. The error is that of the first.
func (n name) dial() (net.Conn, error) {
	type way struct{ network, address string }
	sockets := []way{{"unix", socketPath(n.number)}, {"unix", "@" + socketPath(n.number)}}
	var ways []way
	switch protocol, _, _ := strings.Cut(n.host, "/"); {
	case strings.HasPrefix(n.host, "/"): // XQuartz's socket has the number in its name
		ways = []way{{"unix", fmt.Sprintf("%s:%d", n.host, n.number)}, {"unix", n.host}}
	case n.host == "":
		ways = append(sockets, way{"tcp", tcpAddress("127.0.0.1", n.number)})
	case protocol == "unix", protocol == "local", strings.HasSuffix(n.host, "/unix"):
		ways = sockets
	default:
		ways = []way{{"tcp", tcpAddress(strings.Trim(n.host[strings.IndexByte(n.host, '/')+1:], "[]"), n.number)}}
	}
	var first error
	for _, w := range ways {
		conn, err := net.DialTimeout(w.network, w.address, setupWait)
		if err == nil {
			return conn, nil
		}
		first = cmp.Or(first, err)
	}
	return nil, first
}

// HasPort reports whether a display of this machine takes TCP calls at local.
func HasPort(display string, local netip.Addr) bool {
	number := parseName(display).number
	if number > math.MaxUint16-basePort {
		return false
	}
	// Only on Linux does a free port show that nothing listens, with no call made.
	if runtime.GOOS == "linux" {
		listener, err := listen(local, number)
		return err != nil || listener.Close() != nil
	}
	conn, err := net.DialTimeout("tcp", tcpAddress(local.String(), number), 200*time.Millisecond)
	return err == nil && conn.Close() == nil
}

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
