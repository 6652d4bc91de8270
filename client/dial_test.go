package client

import (
	"context"
	"net"
	"net/netip"
	"strings"
	"syscall"
	"testing"
)

func TestADeadAddressDoesNotHoldUpALiveOne(t *testing.T) {
	_, port := listen(t)
	silent, refusing, live := netip.IPv6Loopback(), netip.MustParseAddr("127.0.0.2"), netip.MustParseAddr("127.0.0.1")
	var log []string
	d := &Dialer{
		Trying: func(a netip.Addr) { log = append(log, "trying "+a.String()) },
		Failed: func(a netip.Addr, _ error) { log = append(log, "failed "+a.String()) },
	}
	conn, err := d.race(t.Context(), []netip.Addr{silent, refusing, live}, func(ctx context.Context, a netip.Addr) (net.Conn, error) {
		switch a {
		case silent:
			<-ctx.Done()
			return nil, ctx.Err()
		case refusing:
			return nil, syscall.ECONNREFUSED
		}
		return d.dialAddr(ctx, nil, netip.AddrPortFrom(a, port))
	})
	must(t, err)
	must(t, conn.Close())
	if got := strings.Join(log, ", "); got != "trying ::1, trying 127.0.0.2, failed 127.0.0.2, trying 127.0.0.1" {
		t.Error(got)
	}
}

func TestNumbersAreReadAsInetAtonReadsThem(t *testing.T) {
	for host, want := range map[string]string{
		"0": "0.0.0.0", "127.1": "127.0.0.1", "127.000.000.001": "127.0.0.1", "010.0x10.258": "8.16.1.2", "2130706433": "127.0.0.1",
		"1.2.3.4.5": "", "256.1": "", "08.1": "", "1.": "", "1_0": "", "a": "",
	} {
		if got, ok := numericHost(host); ok != (want != "") || ok && got.String() != want {
			t.Errorf("%s: got %v", host, got)
		}
	}
}
