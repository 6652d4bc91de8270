// Package proxy reaches a host through a SOCKS5 proxy, an HTTP proxy or a command.
package proxy

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"net"
	"net/url"
	"strconv"
	"strings"

	socks "golang.org/x/net/proxy"
)

// maxProxyHeader bounds an HTTP proxy's answer.
const maxProxyHeader = 16 << 10

// Port returns the port of a proxy's URL, or an error if the URL names no proxy.
func Port(u *url.URL) (uint16, error) {
	usual := map[string]string{"socks5": "1080", "socks5h": "1080", "http": "80"}[u.Scheme]
	port, err := strconv.ParseUint(cmp.Or(u.Port(), usual), 10, 16)
	if usual == "" || u.Hostname() == "" || err != nil {
		return 0, errors.New("not of the form socks5://[user:password@]host[:port] or http://[user:password@]host[:port]")
	}
	return uint16(port), nil
}

// CheckHostName refuses a host name that a shell, an HTTP header or a program's options would
// treat specially.
func CheckHostName(host string) error {
	const inert = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.-_:"
	if host == "" || host[0] == '-' || strings.Trim(host, inert) != "" {
		return PermanentError{fmt.Errorf("%q is not a host name that can be passed to a proxy", host)}
	}
	return nil
}

// dialled gives the SOCKS library a connection that is already made.
type dialled struct{ conn net.Conn }

func (d dialled) Dial(_, _ string) (net.Conn, error) { return d.conn, nil }

func socksConnect(conn net.Conn, user *url.Userinfo, target string) error {
	var auth *socks.Auth
	if user != nil {
		auth = &socks.Auth{User: user.Username()}
		auth.Password, _ = user.Password()
	}
	dialer, err := socks.SOCKS5("tcp", conn.RemoteAddr().String(), auth, dialled{conn})
	if err != nil {
		return err
	}
	_, err = dialer.Dial("tcp", target)
	var op *net.OpError
	if !errors.As(err, &op) {
		return err
	}
	// The package has no typed errors.
	err = errors.New(strings.TrimPrefix(op.Err.Error(), "unknown error "))
	for _, final := range []string{"authentication", "not allowed", "not supported", "protocol version"} {
		if strings.Contains(err.Error(), final) {
			return PermanentError{err}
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
			return PermanentError{err}
		case status/100 == 1:
		case status/100 == 2:
			return nil
		case status == 408, status == 429, status/100 == 5 && status != 501 && status != 505:
			return err // it may go better later
		default:
			return PermanentError{err}
		}
	}
}

// readAnswer returns a header's first line. It reads a byte at a time, because
// what follows the header is the server's.
func readAnswer(r *io.LimitedReader) (string, error) {
	var header []byte
	for b := make([]byte, 1); !bytes.HasSuffix(header, []byte("\n\r\n")) && !bytes.HasSuffix(header, []byte("\n\n")); {
		if r.N == 0 {
			return "", PermanentError{errors.New("the answer to CONNECT is longer than 16 KiB")}
		}
		if _, err := io.ReadFull(r, b); err != nil {
			return "", fmt.Errorf("no answer to CONNECT: %w", err)
		}
		header = append(header, b[0])
	}
	line, _, _ := strings.Cut(string(header), "\n")
	return strings.TrimSpace(line), nil
}

// PermanentError is a failure that trying again will not cure.
type PermanentError struct{ error }

func (e PermanentError) Unwrap() error { return e.error }

// Tunnel asks the proxy at the other end of conn to connect to target, which is host:port.
func Tunnel(conn net.Conn, via *url.URL, target string) error {
	if via.Scheme == "http" {
		return httpConnect(conn, via.User, target)
	}
	return socksConnect(conn, via.User, target)
}
