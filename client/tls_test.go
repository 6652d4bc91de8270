package client

import (
	"context"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"io"
	"net"
	"os"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func newCertificate(t *testing.T) (tls.Certificate, *Pin) {
	public, private, err := ed25519.GenerateKey(rand.Reader)
	must(t, err)
	der, err := x509.CreateCertificate(rand.Reader, new(x509.Certificate), new(x509.Certificate), public, private)
	must(t, err)
	return tls.Certificate{Certificate: [][]byte{der}, PrivateKey: private}, new(PinOf(&x509.Certificate{Raw: der}))
}

// dialTLS connects to a server that does what serve says after its handshake.
func dialTLS(t *testing.T, d Dialer, server *tls.Config, serve func(*tls.Conn)) error {
	certificate, pin := newCertificate(t)
	server.Certificates = []tls.Certificate{certificate}
	if d.Pin == nil {
		d.Pin = pin
	}
	listener, port := listen(t)
	served := make(chan struct{})
	go func() {
		defer close(served)
		if conn, err := listener.Accept(); err == nil {
			secure := tls.Server(conn, server)
			if secure.Handshake() == nil {
				serve(secure)
			}
			_, _ = io.Copy(io.Discard, conn)
			_ = conn.Close()
		}
	}()
	conn, err := d.Dial(t.Context(), "127.0.0.1", port)
	t.Cleanup(func() {
		if conn != nil {
			_ = conn.Close()
		}
		<-served
	})
	return err
}

func TestARefusedHandshakeIsNotWorthTryingAgain(t *testing.T) {
	for want, c := range map[string]struct {
		dialer Dialer
		server *tls.Config
	}{
		"does not match the pin": {Dialer{TLS: new(tls.Config), Pin: new(Pin)}, new(tls.Config)},
		"protocol version": {
			Dialer{TLS: &tls.Config{MinVersion: tls.VersionTLS13}}, &tls.Config{MaxVersion: tls.VersionTLS12},
		},
	} {
		err := dialTLS(t, c.dialer, c.server, func(*tls.Conn) {})
		holds(t, err, want)
		same(t, Permanent(err), true)
	}
}

func TestAServerAcceptsOurCertificateByDataSilenceOrAClose(t *testing.T) {
	certificate, _ := newCertificate(t)
	own := &tls.Config{GetClientCertificate: func(*tls.CertificateRequestInfo) (*tls.Certificate, error) {
		return &certificate, nil
	}}
	for _, serve := range []func(*tls.Conn){
		func(conn *tls.Conn) { _, _ = io.WriteString(conn, "hello") },
		func(*tls.Conn) {},
		func(conn *tls.Conn) { _ = conn.CloseWrite() },
	} {
		err := dialTLS(t, Dialer{TLS: own}, &tls.Config{ClientAuth: tls.RequireAnyClientCert}, serve)
		must(t, err)
	}
}

func TestTLSWaitsNeitherForAGreetingNorForAServerThatDoesNotRead(t *testing.T) {
	certificate, pin := newCertificate(t)
	for _, server := range []*tls.Config{
		{},
		{MaxVersion: tls.VersionTLS12, ClientAuth: tls.RequestClientCert},
	} {
		synctest.Test(t, func(t *testing.T) {
			server.Certificates = []tls.Certificate{certificate}
			server.SessionTicketsDisabled = true
			ours, theirs := net.Pipe()
			go func() { _ = tls.Server(theirs, server).HandshakeContext(context.Background()) }()
			conn, start := newConn(ours, false), time.Now()
			must(t, (&Dialer{TLS: new(tls.Config), Pin: pin}).secure(t.Context(), conn, "far"))
			_ = conn.Close() // Its close_notify cannot be sent.
			same(t, time.Since(start), closeNotifyWait)
		})
	}
}

func TestAPinHasExactly64HexDigits(t *testing.T) {
	digits := strings.Repeat("ab", 32)
	for text, valid := range map[string]bool{digits: true, digits[2:]: false, digits + "x": false} {
		_, err := ParsePin(text)
		same(t, err == nil, valid)
	}
}

// timelessConn has no deadlines, as the pipes of a proxy command may not.
type timelessConn struct{ net.Conn }

func (timelessConn) SetReadDeadline(time.Time) error { return os.ErrNoDeadline }

func TestAcceptanceIsNotAwaitedWithoutADeadline(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pipe, _ := net.Pipe()
		_, err := awaitAcceptance(t.Context(), tls.Client(timelessConn{pipe}, new(tls.Config)), time.Second)
		must(t, err)
	})
}
