package client

import (
	"bytes"
	"cmp"
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"net"
	"net/url"
	"strconv"
	"strings"

	"golang.org/x/net/proxy"
)

// maxProxyHeader bounds an HTTP proxy's answer.
const maxProxyHeader = 16 << 10

// ParseProxy reads a URL for Dialer.Proxy. Its errors never repeat the password.
func ParseProxy(s string) (*url.URL, error) {
	u, err := url.Parse(s)
	if err != nil {
		return nil, errors.New("not a valid URL (in a password, write @ / # and % as %40 %2F %23 and %25)")
	}
	_, err = proxyPort(u)
	return u, err
}

func proxyPort(u *url.URL) (uint16, error) {
	usual := map[string]string{"socks5": "1080", "socks5h": "1080", "http": "80"}[u.Scheme]
	port, err := strconv.ParseUint(cmp.Or(u.Port(), usual), 10, 16)
	if usual == "" || u.Hostname() == "" || err != nil {
		return 0, errors.New("not of the form socks5://[user:password@]host[:port] or http://[user:password@]host[:port]")
	}
	return uint16(port), nil
}

// checkHostName admits only text that is inert in a shell command and in an
// HTTP header, and that no program takes for an option.
func checkHostName(host string) error {
	const inert = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.-_:"
	if host == "" || host[0] == '-' || strings.Trim(host, inert) != "" {
		return permanentError{fmt.Errorf("%q is not a host name that can be passed to a proxy", host)}
	}
	return nil
}

func (d *Dialer) dialProxy(ctx context.Context, host string, port uint16) (net.Conn, error) {
	via, err := proxyPort(d.Proxy)
	if err = cmp.Or(err, checkHostName(host)); err != nil {
		return nil, permanentError{err}
	}
	conn, err := d.dialTCP(ctx, d.Proxy.Hostname(), via)
	if err == nil {
		defer context.AfterFunc(ctx, func() { _ = conn.Close() })()
		tunnel := socksConnect
		if d.Proxy.Scheme == "http" {
			tunnel = httpConnect
		}
		if err = tunnel(conn, d.Proxy.User, net.JoinHostPort(host, strconv.Itoa(int(port)))); err != nil {
			_ = conn.Close()
		}
	}
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return nil, fmt.Errorf("proxy %s: %w", d.Proxy.Host, err)
	}
	return conn, nil
}

// dialled hands package proxy a connection that is already made.
type dialled struct{ conn net.Conn }

func (d dialled) Dial(_, _ string) (net.Conn, error) { return d.conn, nil }

func socksConnect(conn net.Conn, user *url.Userinfo, target string) error {
	var auth *proxy.Auth
	if user != nil {
		auth = &proxy.Auth{User: user.Username()}
		auth.Password, _ = user.Password()
	}
	socks, err := proxy.SOCKS5("tcp", conn.RemoteAddr().String(), auth, dialled{conn})
	if err != nil {
		return err
	}
	_, err = socks.Dial("tcp", target)
	var op *net.OpError
	if !errors.As(err, &op) {
		return err
	}
	// The package has no typed errors.
	err = errors.New(strings.TrimPrefix(op.Err.Error(), "unknown error "))
	for _, final := range []string{"authentication", "not allowed", "not supported", "protocol version"} {
		if strings.Contains(err.Error(), final) {
			return permanentError{err}
		}
	}
	return err
}

// httpConnect does without net/http, which would slow every start-up.
func httpConnect(conn net.Conn, user *url.Userinfo, target string) error {
	request := "CONNECT " + target + " HTTP/1.1\r\nHost: " + target + "\r\n"
	if user != nil {
		password, _ := user.Password()
		request += "Proxy-Authorization: Basic " +
			base64.StdEncoding.EncodeToString([]byte(user.Username()+":"+password)) + "\r\n"
	}
	if _, err := io.WriteString(conn, request+"\r\n"); err != nil {
		return err
	}
	// Each interim answer (1xx) is followed by another.
	header := &io.LimitedReader{R: conn, N: maxProxyHeader}
	for {
		line, err := readAnswer(header)
		if err != nil {
			return err
		}
		var status int
		_, malformed := fmt.Sscanf(line, "HTTP/%s %d", new(string), &status)
		err = fmt.Errorf("CONNECT was answered with %.100q", line)
		switch {
		case malformed != nil:
			return permanentError{err}
		case status/100 == 1:
		case status/100 == 2:
			return nil
		case status == 408, status == 429, status/100 == 5 && status != 501 && status != 505:
			return err // it may go better later
		default:
			return permanentError{err}
		}
	}
}

// readAnswer returns a header's first line. It reads a byte at a time, because
// what follows the header is the server's.
func readAnswer(r *io.LimitedReader) (string, error) {
	var header []byte
	for b := make([]byte, 1); !bytes.HasSuffix(header, []byte("\n\r\n")) && !bytes.HasSuffix(header, []byte("\n\n")); {
		if r.N == 0 {
			return "", permanentError{errors.New("the answer to CONNECT is longer than 16 KiB")}
		}
		if _, err := io.ReadFull(r, b); err != nil {
			return "", fmt.Errorf("no answer to CONNECT: %w", err)
		}
		header = append(header, b[0])
	}
	line, _, _ := strings.Cut(string(header), "\n")
	return strings.TrimSpace(line), nil
}
