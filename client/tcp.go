package client

import (
	"context"
	"encoding/binary"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"gotelnet/negotiation"

	"gotelnet/client/internal/sockopt"
)

// Resolve returns a host's addresses in the order that Dial tries them: the
// resolver's, with the two families taking turns.
func (d *Dialer) Resolve(ctx context.Context, host string) ([]netip.Addr, error) {
	var found []netip.Addr
	var err error
	if addr, ok := numericHost(host); ok {
		found = append(found, addr)
	} else if found, err = net.DefaultResolver.LookupNetIP(ctx, "ip", host); err != nil {
		return nil, err
	}
	found = inDialOrder(found, d.Family)
	if len(found) == 0 {
		family := [...]string{AnyFamily: "IP", IPv4: "IPv4", IPv6: "IPv6"}[d.Family]
		return nil, &net.DNSError{Err: "no " + family + " address", Name: host, IsNotFound: true}
	}
	return found, nil
}

// inDialOrder returns each address of a family once, with IPv4 and IPv6 in turn (RFC 8305 section 4).
func inDialOrder(found []netip.Addr, family Family) []netip.Addr {
	var first, other []netip.Addr
	for _, addr := range found {
		addr = addr.Unmap()
		switch {
		case family != AnyFamily && addr.Is4() != (family == IPv4):
		case slices.Contains(first, addr) || slices.Contains(other, addr):
		case len(first) == 0 || first[0].Is4() == addr.Is4():
			first = append(first, addr)
		default:
			other = append(other, addr)
		}
	}
	for i, addr := range other {
		first = slices.Insert(first, min(2*i+1, len(first)), addr)
	}
	return first
}

func (d *Dialer) dialTCP(ctx context.Context, host string, port uint16) (net.Conn, error) {
	addrs, err := d.Resolve(ctx, host)
	if err != nil {
		return nil, err
	}
	var local []netip.Addr
	if d.Bind != "" {
		if local, err = d.Resolve(ctx, d.Bind); err != nil {
			return nil, err
		}
	}
	if len(addrs) == 1 { // a race of one would only slow the start
		if d.Trying != nil {
			d.Trying(addrs[0])
		}
		return d.dialAddr(ctx, local, netip.AddrPortFrom(addrs[0], port))
	}
	return d.race(ctx, addrs, func(ctx context.Context, addr netip.Addr) (net.Conn, error) {
		return d.dialAddr(ctx, local, netip.AddrPortFrom(addr, port))
	})
}

// race starts the next attempt when the last has failed or used its head
// start, and returns the first connection made.
func (d *Dialer) race(ctx context.Context, addrs []netip.Addr,
	dial func(context.Context, netip.Addr) (net.Conn, error),
) (net.Conn, error) {
	type result struct {
		addr netip.Addr
		conn net.Conn
		err  error
	}
	ctx, cancel := context.WithCancel(ctx)
	results, running := make(chan result), 0
	defer func() {
		cancel()
		for range running {
			if late := <-results; late.err == nil {
				_ = late.conn.Close()
			}
		}
	}()
	for {
		var headStart <-chan time.Time
		if len(addrs) > 0 {
			addr := addrs[0]
			addrs = addrs[1:]
			running++
			headStart = time.After(attemptDelay)
			if d.Trying != nil {
				d.Trying(addr)
			}
			go func() {
				conn, err := dial(ctx, addr)
				results <- result{addr, conn, err}
			}()
		}
		select {
		case <-headStart:
		case r := <-results:
			running--
			if r.err == nil || ctx.Err() != nil || running+len(addrs) == 0 {
				return r.conn, r.err
			}
			if d.Failed != nil {
				d.Failed(r.addr, r.err)
			}
		}
	}
}

func (d *Dialer) dialAddr(ctx context.Context, local []netip.Addr, to netip.AddrPort) (net.Conn, error) {
	dialer := net.Dialer{Control: func(_, _ string, raw syscall.RawConn) error {
		// Without SO_OOBINLINE a Synch takes one byte out of the stream.
		err := negotiation.KeepUrgentInline(raw)
		switch {
		case err != nil || d.TOS == 0:
			return err
		case to.Addr().Is4():
			return sockopt.Set(raw, syscall.IPPROTO_IP, syscall.IP_TOS, int(d.TOS))
		}
		return sockopt.Set(raw, syscall.IPPROTO_IPV6, sockopt.IPv6TrafficClass, int(d.TOS))
	}}
	if local != nil {
		i := slices.IndexFunc(local, func(a netip.Addr) bool { return a.Is4() == to.Addr().Is4() })
		if i < 0 {
			return nil, permanentError{fmt.Errorf("local address %s is not of the same family as %v", d.Bind, to.Addr())}
		}
		dialer.LocalAddr = net.TCPAddrFromAddrPort(netip.AddrPortFrom(local[i], 0))
	}
	// A reset means that the server did accept, and closed before Go had looked. Its greeting is lost
	// with the socket, so this tries again.
	for tries := 1; ; tries++ {
		if conn, err := dialer.DialContext(ctx, "tcp", to.String()); !isReset(err) || tries == 3 {
			return conn, err
		}
	}
}

// numericHost reads an address, in IPv4 also as inet_aton does: up to four
// decimal, octal or hex numbers, of which the last fills the bytes that remain.
func numericHost(host string) (netip.Addr, bool) {
	if addr, err := netip.ParseAddr(host); err == nil {
		return addr, true
	}
	parts := strings.Split(strings.ToLower(host), ".")
	var value uint64
	for i, part := range parts {
		base, bits := 10, 8
		if digits, ok := strings.CutPrefix(part, "0x"); ok {
			base, part = 16, digits
		} else if strings.HasPrefix(part, "0") {
			base = 8
		}
		if i == len(parts)-1 {
			bits = 32 - 8*i
		}
		n, err := strconv.ParseUint(part, base, bits)
		if err != nil || len(parts) > 4 {
			return netip.Addr{}, false
		}
		value = value<<bits | n
	}
	return netip.AddrFrom4([4]byte(binary.BigEndian.AppendUint32(nil, uint32(value)))), true
}
