package client

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/url"
	"strconv"

	"gotelnet/client/internal/proxy"
)

// ErrProxyCommand is in the error of a Session whose Dialer.ProxyCommand has failed.
var ErrProxyCommand = proxy.ErrCommand

// ParseProxy reads a URL for Dialer.Proxy. Its errors never repeat the password.
func ParseProxy(s string) (*url.URL, error) {
	u, err := url.Parse(s)
	if err != nil {
		return nil, errors.New("not a valid URL (in a password, write @ / # and % as %40 %2F %23 and %25)")
	}
	_, err = proxy.Port(u)
	return u, err
}

func (d *Dialer) dialProxy(ctx context.Context, host string, port uint16) (net.Conn, error) {
	via, err := proxy.Port(d.Proxy)
	if err = cmp.Or(err, proxy.CheckHostName(host)); err != nil {
		return nil, permanentError{err}
	}
	conn, err := d.dialTCP(ctx, d.Proxy.Hostname(), via)
	if err == nil {
		defer context.AfterFunc(ctx, func() { _ = conn.Close() })()
		if err = proxy.Tunnel(conn, d.Proxy, net.JoinHostPort(host, strconv.Itoa(int(port)))); err != nil {
			_ = conn.Close()
		}
	}
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return nil, fmt.Errorf("proxy %s: %w", d.Proxy.Host, err)
	}
	return conn, nil
}
