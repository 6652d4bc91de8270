package xrelay

import (
	"cmp"
	"fmt"
	"math"
	"net"
	"net/netip"
	"runtime"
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
