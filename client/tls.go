package client

import (
	"cmp"
	"context"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"strings"
	"sync/atomic"
	"time"
)

// Pin is the SHA-256 digest of a whole certificate.
type Pin [sha256.Size]byte

// PinOf returns the pin that accepts cert.
func PinOf(cert *x509.Certificate) Pin { return sha256.Sum256(cert.Raw) }

// ParsePin reads 64 hex digits, with or without colons between them. They may
// follow "sha256:", or openssl's "sha256 Fingerprint=".
func ParsePin(s string) (Pin, error) {
	digits := strings.TrimPrefix(strings.TrimPrefix(strings.ToLower(s), "sha256:"), "sha256 fingerprint=")
	sum, err := hex.DecodeString(strings.ReplaceAll(digits, ":", ""))
	if err != nil || len(sum) != sha256.Size {
		return Pin{}, fmt.Errorf("%q is not sha256: followed by 64 hex digits", s)
	}
	return Pin(sum), nil
}

// String returns the form that ParsePin reads.
func (p Pin) String() string { return "sha256:" + hex.EncodeToString(p[:]) }

// CertificateError is a server certificate that was not accepted.
type CertificateError struct {
	Pin Pin // of the certificate that the server showed
	Err error
}

func (e *CertificateError) Error() string { return "certificate not accepted: " + e.Err.Error() }

func (e *CertificateError) Unwrap() error { return e.Err }

func (d *Dialer) secure(ctx context.Context, c *Conn, host string) error {
	cfg := d.TLS.Clone()
	if cfg.ServerName == "" {
		cfg.ServerName = host
	}
	if d.Pin != nil {
		cfg.InsecureSkipVerify = true // the pin takes the place of the chain
		cfg.VerifyConnection = func(state tls.ConnectionState) error {
			if got := PinOf(state.PeerCertificates[0]); got != *d.Pin {
				return &CertificateError{got, errors.New("it does not match the pin")}
			}
			return nil
		}
	}
	asked := noteCertificateRequest(cfg)
	conn, start := tls.Client(counted{c.transport, &c.sent}, cfg), time.Now()
	err := conn.HandshakeContext(ctx)
	if err == nil && *asked && conn.ConnectionState().Version >= tls.VersionTLS13 {
		var early []byte
		early, err = awaitAcceptance(ctx, conn, acceptanceTimeout+2*time.Since(start))
		c.early = string(early)
	}
	if err == nil {
		c.Conn = conn
		return nil
	}
	var unverified *tls.CertificateVerificationError
	switch {
	case errors.As(err, &unverified):
		err = permanentError{&CertificateError{PinOf(unverified.UnverifiedCertificates[0]), unverified.Err}}
	case errors.As(err, new(tls.RecordHeaderError)):
		err = permanentError{errors.New("the server does not speak TLS on this port")}
	case errors.As(err, new(*CertificateError)), isAlert(err),
		strings.Contains(err.Error(), "unsupported protocol version"):
		err = permanentError{err}
	}
	return fmt.Errorf("TLS handshake: %w", err)
}

func isAlert(err error) bool {
	var alert *net.OpError
	return errors.As(err, &alert) && alert.Op == "remote error"
}

// refusedCertificate reports whether the server rejected our certificate after awaitAcceptance
// had returned.
func refusedCertificate(err error) bool {
	return isAlert(err) && strings.Contains(err.Error(), "certificate")
}

// noteCertificateRequest returns a flag that the handshake sets if the server asks who we are.
func noteCertificateRequest(cfg *tls.Config) *bool {
	asked, own := new(bool), cfg.GetClientCertificate
	cfg.GetClientCertificate = func(request *tls.CertificateRequestInfo) (*tls.Certificate, error) {
		*asked = true
		if own != nil {
			return own(request)
		}
		for i := range cfg.Certificates {
			if request.SupportsCertificate(&cfg.Certificates[i]) == nil {
				return &cfg.Certificates[i], nil
			}
		}
		return new(tls.Certificate), nil
	}
	return asked
}

// awaitAcceptance reads on, because in TLS 1.3 a server refuses a client only after
// the client's handshake is done. Data, or silence, is acceptance.
func awaitAcceptance(ctx context.Context, conn *tls.Conn, limit time.Duration) ([]byte, error) {
	defer context.AfterFunc(ctx, func() { _ = conn.Close() })()
	if conn.SetReadDeadline(time.Now().Add(limit)) != nil {
		return nil, nil // the Session will meet the refusal
	}
	first := make([]byte, 1)
	n, err := conn.Read(first)
	if errors.Is(err, os.ErrDeadlineExceeded) || errors.Is(err, io.EOF) {
		err = nil
	}
	_ = conn.SetReadDeadline(time.Time{}) // it has just worked
	return first[:n], cmp.Or(ctx.Err(), err)
}

// counted counts the bytes that TLS writes.
type counted struct {
	net.Conn
	sent *atomic.Int64
}

func (c counted) Write(p []byte) (int, error) {
	c.sent.Add(int64(len(p)))
	return c.Conn.Write(p)
}
