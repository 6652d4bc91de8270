package client

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/netip"
	"net/url"
	"strings"
	"syscall"
	"testing"
	"testing/synctest"
	"time"
)

func TestADeadAddressDoesNotHoldUpALiveOne(t *testing.T) {
	_, port := listen(t)
	silent, refusing, live := netip.IPv6Loopback(), netip.MustParseAddr("127.0.0.2"), netip.MustParseAddr("127.0.0.1")
	var log []string
	d := &Dialer{
		Trying: func(a netip.Addr) { log = append(log, "trying "+a.String()) },
		Failed: func(a netip.Addr, _ error) { log = append(log, "failed "+a.String()) },
	}
	conn, err := d.race(t.Context(), []netip.Addr{silent, refusing, live},
		func(ctx context.Context, a netip.Addr) (net.Conn, error) {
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
		"0":               "0.0.0.0",
		"127.1":           "127.0.0.1",
		"127.000.000.001": "127.0.0.1",
		"010.0x10.258":    "8.16.1.2",
		"2130706433":      "127.0.0.1",
		"1.2.3.4.5":       "",
		"256.1":           "",
		"08.1":            "",
		"1.":              "",
		"1_0":             "",
		"a":               "",
		"::1":             "::1",
	} {
		if got, ok := numericHost(host); ok != (want != "") || ok && got.String() != want {
			t.Errorf("%s: got %v", host, got)
		}
	}
}

func TestAddressesAreTriedOnceWithTheFamiliesInTurn(t *testing.T) {
	var found []netip.Addr
	for text := range strings.FieldsSeq("::1 ::2 ::1 127.0.0.1 ::ffff:127.0.0.1 127.0.0.2") {
		found = append(found, netip.MustParseAddr(text))
	}
	same(t, fmt.Sprint(inDialOrder(found, AnyFamily)), "[::1 127.0.0.1 ::2 127.0.0.2]")
	same(t, fmt.Sprint(inDialOrder(found, IPv4)), "[127.0.0.1 127.0.0.2]")
}

func TestAShortAddressNeedsNoResolver(t *testing.T) {
	found, err := new(Dialer).Resolve(t.Context(), "127.1")
	must(t, err)
	same(t, fmt.Sprint(found), "[127.0.0.1]")
}

func TestALocalAddressOfAnotherFamilyStopsTheConnection(t *testing.T) {
	_, port := listen(t)
	_, err := (&Dialer{Family: IPv4, Bind: "::1"}).Open(t.Context(), "127.0.0.1", port, Config{})
	holds(t, err, "no IPv4 address")
}

var twoAddresses = []netip.Addr{netip.IPv6Loopback(), netip.MustParseAddr("127.0.0.1")}

func TestTheLastFailureIsReturnedAndNotAlsoReported(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		reported := 0
		d := &Dialer{Failed: func(netip.Addr, error) { reported++ }}
		_, err := d.race(t.Context(), twoAddresses, func(_ context.Context, a netip.Addr) (net.Conn, error) {
			return nil, errors.New(a.String())
		})
		holds(t, err, "127.0.0.1")
		same(t, reported, 1)
	})
}

func TestNoFurtherAddressIsTriedOnceTheTimeIsUp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), attemptDelay/2)
		defer cancel()
		tried := 0
		d := &Dialer{Trying: func(netip.Addr) { tried++ }}
		_, err := d.race(ctx, twoAddresses, func(ctx context.Context, _ netip.Addr) (net.Conn, error) {
			<-ctx.Done()
			return nil, ctx.Err()
		})
		is(t, err, context.DeadlineExceeded)
		same(t, tried, 1)
	})
}

func TestAConnectionThatLosesTheRaceIsClosed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		late, server := net.Pipe()
		_, err := new(Dialer).race(t.Context(), twoAddresses,
			func(ctx context.Context, a netip.Addr) (net.Conn, error) {
				if a.Is6() {
					<-ctx.Done()
				}
				return late, nil
			})
		must(t, err)
		_, err = server.Read(make([]byte, 1))
		is(t, err, io.EOF)
	})
}

func TestAProxyThatRefusesIsHungUpOn(t *testing.T) {
	listener, _ := listen(t)
	hungUp := make(chan error, 1)
	go func() {
		conn, err := listener.Accept()
		if err == nil {
			_ = conn.SetDeadline(time.Now().Add(patience))
			_, _ = io.WriteString(conn, "HTTP/1.1 403 No\r\n\r\n")
			_, err = io.ReadAll(conn)
			_ = conn.Close()
		}
		hungUp <- err
	}()
	_, err := (&Dialer{Proxy: &url.URL{Scheme: "http", Host: listener.Addr().String()}}).Dial(t.Context(), "far", 23)
	holds(t, err, "403")
	must(t, <-hungUp)
}
