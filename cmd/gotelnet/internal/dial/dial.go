// Package dial turns the settings into a way to reach the server, and explains why that failed.
package dial

import (
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"os"
	"slices"
	"strings"
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/address"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
)

// Dialer is a client.Dialer with the user's time limit.
type Dialer struct {
	client.Dialer
	timeout time.Duration
}

// New returns the Dialer that the settings describe. route is whichever of the settings unix,
// proxy and proxy-command applies, or nil for a direct connection.
func New(s *settings.Store, route *settings.Setting, printer *report.Printer) (d *Dialer, err error) {
	d = &Dialer{timeout: settings.ConnectTimeout.In(s)}
	d.Bind, d.TOS, d.CommandErrors = settings.Bind.In(s), settings.TOS.In(s), printer.ChildStderr()
	if settings.IPv4.In(s) {
		d.Family = client.IPv4
	} else if settings.IPv6.In(s) {
		d.Family = client.IPv6
	}
	switch route {
	case settings.Unix.Setting:
		d.Unix = settings.Unix.In(s)
	case settings.ProxyCommand.Setting:
		d.ProxyCommand = settings.ProxyCommand.In(s)
	case settings.Proxy.Setting:
		d.Proxy, err = client.ParseProxy(settings.Proxy.In(s))
	}
	if err == nil && settings.TLS.In(s) {
		err = d.secure(s)
	}
	return d, err
}

func (d *Dialer) secure(s *settings.Store) error {
	d.TLS = &tls.Config{ServerName: settings.TLSName.In(s), InsecureSkipVerify: settings.TLSInsecure.In(s)}
	if settings.TLSLegacy.In(s) {
		d.TLS.MinVersion = tls.VersionTLS10
		for _, suite := range append(tls.CipherSuites(), tls.InsecureCipherSuites()...) {
			if !strings.Contains(suite.Name, "RC4") {
				d.TLS.CipherSuites = append(d.TLS.CipherSuites, suite.ID)
			}
		}
	}
	if pin, err := client.ParsePin(settings.TLSPin.In(s)); err == nil {
		d.Pin = &pin
	}
	if settings.TLSCA.In(s) != "" {
		pem, err := os.ReadFile(settings.TLSCA.In(s))
		if err != nil {
			return report.FileError(report.Usage, "read --tls-ca", settings.TLSCA.In(s), err)
		}
		d.TLS.RootCAs = x509.NewCertPool()
		if !d.TLS.RootCAs.AppendCertsFromPEM(pem) {
			return report.Errorf(report.Usage, "--tls-ca: %s holds no PEM certificate", settings.TLSCA.In(s))
		}
	}
	switch {
	case settings.TLSCert.In(s) != "":
		cert, err := tls.LoadX509KeyPair(settings.TLSCert.In(s), cmp.Or(settings.TLSKey.In(s), settings.TLSCert.In(s)))
		if err != nil {
			return report.Errorf(report.Usage, "cannot load --tls-cert and --tls-key: %v", err)
		}
		d.TLS.Certificates = []tls.Certificate{cert}
	case settings.TLSKey.In(s) != "":
		return report.Errorf(report.Usage, "--tls-key needs --tls-cert")
	}
	return nil
}

// Direct reports whether the connection goes by TCP straight to the server.
func (d *Dialer) Direct() bool { return d.Unix == "" && d.Proxy == nil && d.ProxyCommand == "" }

// Via names the proxy for the user, or is "".
func (d *Dialer) Via() string {
	switch {
	case d.Proxy != nil:
		return "the proxy " + d.Proxy.Redacted()
	case d.ProxyCommand != "":
		return fmt.Sprintf("the command %q", d.ProxyCommand)
	}
	return ""
}

// Announce makes the Dialer print classic telnet's lines as it goes.
func (d *Dialer) Announce(printer *report.Printer) {
	d.Trying = func(addr netip.Addr) { printer.Banner("Trying %v...", addr) }
	d.Failed = func(addr netip.Addr, err error) {
		printer.BannerOnStderr("telnet: connect to address %v: %s", addr, report.Cause(err))
	}
}

// Connect makes one attempt.
func (d *Dialer) Connect(ctx context.Context, target address.Target) (*client.Conn, error) {
	if d.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, d.timeout)
		defer cancel()
	}
	return d.Dial(ctx, target.Host, target.Port)
}

func timedOut(err error) bool {
	return errors.Is(err, context.DeadlineExceeded) || errors.Is(err, os.ErrDeadlineExceeded)
}

// Cause says in a few words why Connect failed.
func (d *Dialer) Cause(err error) string {
	var dns *net.DNSError
	var cert *client.CertificateError
	switch {
	case errors.As(err, &dns) && dns.IsNotFound:
		return dns.Name + ": " + dns.Err
	case dns != nil: // The resolver's own "connection refused" would pass for the host's.
		return dns.Name + ": Temporary failure in name resolution"
	case errors.As(err, &cert):
		return report.OneLine("TLS handshake: " + cert.Error()) // it may quote the certificate
	case timedOut(err):
		return "Connection timed out"
	case d.Proxy != nil && errors.As(err, new(*os.SyscallError)):
		return "proxy " + d.Proxy.Host + ": " + report.Cause(err)
	case d.Unix != "":
		return d.Unix + ": " + report.Cause(err)
	}
	return report.OneLine(report.Cause(err)) // it may quote a certificate
}

// Explain returns the message for an error from Connect.
func (d *Dialer) Explain(err error) *report.Error {
	cause := d.Cause(err)
	if errors.As(err, new(*net.DNSError)) {
		return report.Classic("Server lookup failure: " + cause)
	}
	e := &report.Error{Text: "telnet: Unable to connect to remote host: " + cause, Style: report.ClassicStderr, Status: report.Failed}
	var cert *client.CertificateError
	switch {
	case errors.As(err, &cert):
		e.Hint = "If you trust the certificate that it showed, use --tls-pin " + cert.Pin.String()
	case strings.Contains(cause, "certificate required"):
		e.Hint = "The server wants a certificate from you; see --tls-cert."
	case d.TLS != nil && d.TLS.MinVersion == 0 && suggestsLegacyTLS(cause):
		e.Hint = "If it is an old device, --tls-legacy allows TLS 1.0 and RSA key exchange, and still verifies."
	case timedOut(err):
		e.Hint = fmt.Sprintf("There was no answer within %v; --connect-timeout changes that.", d.timeout)
	}
	return e
}

// suggestsLegacyTLS reports whether the server may have rejected every TLS version or cipher
// that was offered. Some servers just hang up.
func suggestsLegacyTLS(cause string) bool {
	signs := []string{"handshake failure", "protocol version", "insufficient security", "handshake: EOF"}
	return slices.ContainsFunc(signs, func(sign string) bool { return strings.Contains(cause, sign) })
}

// Name returns the host and port for messages.
func (d *Dialer) Name(target address.Target) string {
	return cmp.Or(d.Unix, fmt.Sprintf("%s port %d", target.Host, target.Port))
}
