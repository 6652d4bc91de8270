package dial

import (
	"context"
	"errors"
	"fmt"
	"net"
	"testing"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
)

func dialerWith(t *testing.T, setting *settings.Setting, value string) (*Dialer, error) {
	store := settings.NewStore()
	_, err := store.Set(setting, value, settings.FromFlag)
	rig.Check(t, err)
	return New(store, setting, new(report.Printer))
}

func TestTLSThatCannotBeSetUpIsAnError(t *testing.T) {
	for setting, want := range map[*settings.Setting]string{
		settings.TLSCA.Setting:   "read --tls-ca",
		settings.TLSCert.Setting: "cannot load",
		settings.TLSKey.Setting:  "needs --tls-cert",
	} {
		_, err := dialerWith(t, setting, "missing.pem")
		rig.Contains(t, fmt.Sprint(err), want)
	}
}

func TestAFailureGetsTheHintThatFits(t *testing.T) {
	dialer, err := dialerWith(t, settings.TLS.Setting, "on")
	rig.Check(t, err)
	for failure, want := range map[error]string{
		context.DeadlineExceeded:                      "--connect-timeout",
		errors.New("tls: handshake failure"):          "--tls-legacy",
		&client.CertificateError{Err: errors.New("")}: "--tls-pin",
	} {
		rig.Contains(t, dialer.Explain(failure).Hint, want)
	}
}

func TestAResolverThatIsDownIsNotTheHostsFault(t *testing.T) {
	for _, cause := range []string{"read udp 127.0.0.1:53: connection refused", "i/o timeout"} {
		err := new(Dialer).Explain(&net.DNSError{Name: "r1", Err: cause})
		rig.Equal(t, cause, err.Text, "Server lookup failure: r1: Temporary failure in name resolution")
	}
}
