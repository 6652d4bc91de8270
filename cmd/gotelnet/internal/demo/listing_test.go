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
	visitor.Send(rig.Hex("FF FC 1C FF FC 23 FF FB 17 FF FA 17") + "Lab\x1b" + rig.Hex("FF F0"))
	visitor.Match(`Terminal: +\(not given\).*\r\nLocation: +Lab\\x1b`)
	visitor.Send("quit\r\n")
	visitor.Rest()
}
