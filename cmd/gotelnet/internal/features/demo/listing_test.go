package demo

import (
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestTheDemoShowsWhatItIsToldAsText(t *testing.T) {
	server, err := Start("127.0.0.1")
	rig.Check(t, err)
	defer func() { _ = server.Close() }()
	visitor := rig.Call(t, "127.0.0.1", server.Addr().String())
	visitor.Send(rig.Telnet(`WONT TTYLOC, WONT XDISPLOC, WILL SEND-LOCATION, SB SEND-LOCATION "Lab\x1b" SE`))
	visitor.Match(`Terminal: +\(not given\).*\r\nLocation: +Lab\\x1b`)
	visitor.Send("quit\r\n")
	visitor.Rest()
}
