package rig

import (
	"encoding/binary"
	"math"
	"net"
	"os"
	"strconv"
	"testing"

	"golang.org/x/sys/unix"
)

func control(conn net.Conn, f func(fd int)) {
	if tcp, ok := conn.(*net.TCPConn); ok {
		raw, _ := tcp.SyscallConn()
		_ = raw.Control(func(fd uintptr) { f(int(fd)) })
	}
}

func keepUrgentInline(conn net.Conn) {
	control(conn, func(fd int) { _ = unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_OOBINLINE, 1) })
}

// SendAlone writes data and waits until the client has read it, so that it
// shares a read with nothing that follows.
func (p *Peer) SendAlone(data string) {
	p.t.Helper()
	p.Send(data)
	Eventually(p.t, func() string { return "the client to read" }, func() bool {
		return clientQueues(p.t, p.Conn).Unread == 0
	})
}

// AwaitFull waits until a connection that nothing reads has stopped taking the client's data.
func AwaitFull(t testing.TB, conn net.Conn) {
	const zeroWindowProbe = 4
	Eventually(t, func() string { return "the socket to fill" }, func() bool {
		return clientQueues(t, conn).Timer == zeroWindowProbe
	})
}

// queues is the state of a socket.
type queues struct {
	Timer  uint8
	Unread uint32
}

// clientQueues asks the kernel about the client's IPv4 socket, as sock_diag(7) describes. Reading
// /proc/net/tcp would take milliseconds. The answer is zero if the socket has gone, or the kernel cannot tell.
func clientQueues(t testing.TB, conn net.Conn) queues {
	client, server := conn.RemoteAddr().(*net.TCPAddr), conn.LocalAddr().(*net.TCPAddr)
	type socketID struct {
		SourcePort, DestinationPort [2]byte
		Source, Destination         [16]byte
		Interface                   uint32
		Cookie                      uint64
	}
	id := socketID{Cookie: math.MaxUint64} // That stands for any socket.
	binary.BigEndian.PutUint16(id.SourcePort[:], uint16(client.Port))
	binary.BigEndian.PutUint16(id.DestinationPort[:], uint16(server.Port))
	copy(id.Source[:], client.IP.To4())
	copy(id.Destination[:], server.IP.To4())
	request := struct {
		Header                 unix.NlMsghdr
		Family, Protocol, _, _ uint8
		States                 uint32
		ID                     socketID
	}{Family: unix.AF_INET, Protocol: unix.IPPROTO_TCP, States: math.MaxUint32, ID: id}
	request.Header = unix.NlMsghdr{Len: uint32(binary.Size(request)), Type: unix.SOCK_DIAG_BY_FAMILY, Flags: unix.NLM_F_REQUEST}
	var answer struct {
		Header          unix.NlMsghdr
		_, _, Timer, _  uint8
		ID              socketID
		Expires, Unread uint32
	}

	fd, err := unix.Socket(unix.AF_NETLINK, unix.SOCK_RAW|unix.SOCK_CLOEXEC, unix.NETLINK_SOCK_DIAG)
	if err != nil {
		return queues{}
	}
	kernel := os.NewFile(uintptr(fd), "sock_diag")
	defer func() { _ = kernel.Close() }()
	Check(t, binary.Write(kernel, binary.NativeEndian, request))
	message := make([]byte, binary.Size(answer))
	_, err = kernel.Read(message)
	Check(t, err)
	_, err = binary.Decode(message, binary.NativeEndian, &answer)
	Check(t, err)
	if answer.Header.Type != unix.SOCK_DIAG_BY_FAMILY {
		return queues{}
	}
	return queues{answer.Timer, answer.Unread}
}

// SendUrgent writes data whose last byte is urgent.
func (p *Peer) SendUrgent(data string) {
	control(p.Conn, func(fd int) { Check(p.t, unix.Send(fd, []byte(data), unix.MSG_OOB)) })
}

// ReceiveUrgent waits for urgent data on a connection that nothing reads, and returns its byte.
func ReceiveUrgent(t testing.TB, conn net.Conn) byte {
	b := make([]byte, 1)
	control(conn, func(fd int) {
		Eventually(t, func() string { return "urgent data" }, func() bool {
			n, _, _ := unix.Recvfrom(fd, b, unix.MSG_OOB)
			return n == 1
		})
	})
	return b[0]
}

// Port is a port of 127.0.0.1 that is reserved for one test, and refuses
// connections until Listen.
type Port struct {
	Number string
	t      testing.TB
	socket *os.File
}

// ReservePort returns a Port. Another program can bind it, with SO_REUSEADDR.
func ReservePort(t testing.TB) *Port {
	fd, err := unix.Socket(unix.AF_INET, unix.SOCK_STREAM|unix.SOCK_CLOEXEC, 0)
	Check(t, err)
	p := &Port{t: t, socket: os.NewFile(uintptr(fd), "port")}
	t.Cleanup(func() { _ = p.socket.Close() })
	Check(t, unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_REUSEADDR, 1))
	Check(t, unix.Bind(fd, &unix.SockaddrInet4{Addr: [4]byte{127, 0, 0, 1}}))
	name, err := unix.Getsockname(fd)
	Check(t, err)
	p.Number = strconv.Itoa(name.(*unix.SockaddrInet4).Port)
	return p
}

// Stall makes the port ignore attempts to connect, by filling its backlog.
func (p *Port) Stall() {
	Check(p.t, unix.Listen(int(p.socket.Fd()), 0))
	filler, err := net.Dial("tcp", "127.0.0.1:"+p.Number)
	Check(p.t, err)
	p.t.Cleanup(func() { _ = filler.Close() })
}

// AwaitListener waits for another program to listen on the port, without connecting.
func (p *Port) AwaitListener() {
	Eventually(p.t, func() string { return "a listener on port " + p.Number }, func() bool {
		table, _ := os.ReadFile("/proc/net/tcp")
		return Listening(string(table), p.Number)
	})
}
