package client

import (
	"context"
	"crypto/tls"
	"errors"
	"io"
	"net"
	"net/netip"
	"net/url"

	"gotelnet/client/internal/proxy"
)

// Family limits the addresses that a Dialer tries.
type Family uint8

// The values of Family.
const (
	AnyFamily Family = iota
	IPv4
	IPv6
)

// Dialer says how to reach a host. The zero value dials TCP directly, with
// keepalive on. Set at most one of Unix, Proxy and ProxyCommand.
type Dialer struct {
	Family Family
	// Bind is the local address or host name to connect from.
	Bind string
	// TOS is the IP type of service or traffic class; 0 leaves it alone.
	TOS uint8

	// Unix is the path of a socket to use in place of the host and port.
	Unix string
	// Proxy is a socks5:// or http:// URL. The proxy resolves the host's name.
	Proxy *url.URL
	// ProxyCommand is a shell command whose stdin and stdout are the
	// connection, with %h for the host, %p for the port and %% for a percent
	// sign. It has no terminal; its stderr goes to CommandErrors.
	ProxyCommand  string
	CommandErrors io.Writer

	// TLS, if set, secures the connection from its first byte.
	TLS *tls.Config
	// Pin, if set, is the one certificate that TLS accepts, whoever signed it.
	Pin *Pin

	// Trying is told each address as its attempt begins. Failed is told of
	// each failure but the last, which Dial returns.
	Trying func(netip.Addr)
	Failed func(netip.Addr, error)
}

// Dial connects. ctx bounds the whole attempt, proxy and TLS included.
func (d *Dialer) Dial(ctx context.Context, host string, port uint16) (*Conn, error) {
	var transport net.Conn
	var err error
	direct := false
	if addr, ok := numericHost(host); ok {
		host = addr.String()
	}
	switch {
	case d.Unix != "":
		transport, err = new(net.Dialer).DialContext(ctx, "unix", d.Unix)
	case d.ProxyCommand != "":
		transport, err = proxy.Command(d.ProxyCommand, host, port, d.CommandErrors)
	case d.Proxy != nil:
		transport, err = d.dialProxy(ctx, host, port)
	default:
		direct = true
		transport, err = d.dialTCP(ctx, host, port)
	}
	if err != nil {
		return nil, err
	}
	conn := newConn(transport, direct)
	if d.TLS != nil {
		if err = d.secure(ctx, conn, host); err != nil {
			_ = transport.Close()
			return nil, err
		}
	}
	return conn, nil
}

// Permanent reports whether an error from Dial or Wait is one that waiting will not
// cure, such as an unknown name, a bad certificate or a wrong password.
func Permanent(err error) bool {
	var dns *net.DNSError
	unknownName := errors.As(err, &dns) && dns.IsNotFound
	marked := errors.As(err, new(permanentError)) || errors.As(err, new(proxy.PermanentError))
	return unknownName || marked || refusedCertificate(err)
}

type permanentError struct{ error }

func (e permanentError) Unwrap() error { return e.error }
