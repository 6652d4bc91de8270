package link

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

// Dialer returns the way to the server that the settings describe.
func (l *Link) Dialer() (*Dialer, error) {
	v := &l.Settings.Values
	d := &Dialer{client.Dialer{Bind: v.Bind, TOS: v.TOS, CommandErrors: l.Print.Foreign()}, v.ConnectTimeout}
	if v.IPv4 {
		d.Family = client.IPv4
	} else if v.IPv6 {
		d.Family = client.IPv6
	}
	route, err := l.route()
	switch route {
	case "unix":
		d.Unix = v.Unix
	case "proxy-command":
		d.ProxyCommand = v.ProxyCommand
	case "proxy":
		d.Proxy, err = client.ParseProxy(v.Proxy)
	}
	if err == nil && v.TLS {
		err = d.secure(v)
	}
	return d, err
}

// route picks among the three ways round TCP: a flag beats a config file.
func (l *Link) route() (chosen string, err error) {
	s := l.Settings
	for _, name := range []string{"unix", "proxy", "proxy-command"} {
		switch {
		case s.Show(settings.Named(name)) == "":
		case chosen == "" || s.Origin(name) > s.Origin(chosen):
			chosen = name
		case s.Origin(name) == s.Origin(chosen):
			return "", report.Errorf(report.Usage, "--%s cannot be used with --%s", chosen, name)
		}
	}
	return chosen, nil
}

func (d *Dialer) secure(v *settings.Values) error {
	d.TLS = &tls.Config{ServerName: v.TLSName, InsecureSkipVerify: v.TLSInsecure}
	if pin, err := client.ParsePin(v.TLSPin); err == nil {
		d.Pin = &pin
	}
	if v.TLSCA != "" {
		pem, err := os.ReadFile(v.TLSCA)
		if err != nil {
			return report.FileError(report.Usage, "read --tls-ca", v.TLSCA, err)
		}
		if d.TLS.RootCAs = x509.NewCertPool(); !d.TLS.RootCAs.AppendCertsFromPEM(pem) {
			return report.Errorf(report.Usage, "--tls-ca: %s holds no PEM certificate", v.TLSCA)
		}
	}
	switch {
	case v.TLSCert != "":
		cert, err := tls.LoadX509KeyPair(v.TLSCert, cmp.Or(v.TLSKey, v.TLSCert))
		if err != nil {
			return report.Errorf(report.Usage, "cannot load --tls-cert and --tls-key: %v", err)
		}
		d.TLS.Certificates = []tls.Certificate{cert}
	case v.TLSKey != "":
		return report.Errorf(report.Usage, "--tls-key needs --tls-cert")
	}
	return nil
}

// Direct reports whether the connection goes by TCP straight to the server.
func (d *Dialer) Direct() bool { return d.Unix == "" && d.Proxy == nil && d.ProxyCommand == "" }

// Announce makes the Dialer print classic telnet's lines as it goes.
func (d *Dialer) Announce(printer *report.Printer) {
	d.Trying = func(addr netip.Addr) { printer.Banner("Trying %v...", addr) }
	d.Failed = func(addr netip.Addr, err error) {
		printer.Aside("telnet: connect to address %v: %s", addr, report.Cause(err))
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
	switch {
	case errors.As(err, &dns):
		return dns.Name + ": " + dns.Err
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
	case timedOut(err):
		e.Hint = fmt.Sprintf("There was no answer within %v; --connect-timeout changes that.", d.timeout)
	}
	return e
}

// Name returns the host and port for messages.
func (d *Dialer) Name(target address.Target) string {
	return cmp.Or(d.Unix, fmt.Sprintf("%s port %d", target.Host, target.Port))
}
