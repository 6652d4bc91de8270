package rig

import (
	"net"
	"testing"
)

func TestWhatTheClientHasNotReadIsCounted(t *testing.T) {
	server := Listen(t)
	client, err := net.Dial("tcp", server.Host+":"+server.Port)
	Check(t, err)
	defer func() { _ = client.Close() }()
	peer := server.Peer()
	peer.Send("abc")
	_, err = client.Read(make([]byte, 1))
	Check(t, err)
	unread := clientQueues(t, peer.Conn).Unread
	if unread == 0 {
		t.Skip("the kernel has no sock_diag")
	}
	Equal(t, "unread bytes", unread, 2)
}
