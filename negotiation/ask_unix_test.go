//go:build unix

package negotiation

import (
	"io"
	"net"
	"syscall"
	"testing"
)

func TestACallersEnterAndSynchLeavePlainData(t *testing.T) {
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(err)
	defer func() { _ = listener.Close() }()
	caller, err := net.Dial("tcp", listener.Addr().String())
	check(err)
	defer func() { _ = caller.Close() }()
	server, err := listener.Accept()
	check(err)
	defer func() { _ = server.Close() }()
	_, err = io.WriteString(caller, wont(TTYLoc)+wont(SendLocation)+wont(XDisplayLoc)+wont(NewEnviron)+"a\r\x00b\x00")
	check(err)
	_, conn, err := AskCaller(t.Context(), server)
	check(err)

	socket, err := caller.(*net.TCPConn).SyscallConn()
	check(err)
	check(socket.Control(func(fd uintptr) { check(syscall.Sendto(int(fd), []byte{byte(IAC)}, syscall.MSG_OOB, nil)) }))
	_, err = caller.Write([]byte{byte(DM), 'c'})
	check(err)
	check(caller.(*net.TCPConn).CloseWrite())
	if data, err := io.ReadAll(conn); string(data) != "a\rb\x00c" || err != nil {
		t.Errorf("read %q and %v", data, err)
	}
}
