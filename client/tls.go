package client

import (
	"context"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"encoding/hex"
	"errors"
	"fmt"
	"net"
	"strings"
)

// Pin is the SHA-256 digest of a whole certificate.
type Pin [sha256.Size]byte

// PinOf returns the pin that accepts cert.
func PinOf(cert *x509.Certificate) Pin { return sha256.Sum256(cert.Raw) }

// ParsePin reads "sha256:" and 64 hex digits, with or without colons between them.
func ParsePin(s string) (Pin, error) {
	digits, ok := strings.CutPrefix(strings.ToLower(s), "sha256:")
	sum, err := hex.DecodeString(strings.ReplaceAll(digits, ":", ""))
	if !ok || err != nil || len(sum) != sha256.Size {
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

func (d *Dialer) handshake(ctx context.Context, transport net.Conn, host string) (net.Conn, error) {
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
	conn := tls.Client(transport, cfg)
	err := conn.HandshakeContext(ctx)
	if err == nil {
		return conn, nil
	}
	var unverified *tls.CertificateVerificationError
	var alert *net.OpError
	switch {
	case errors.As(err, &unverified):
		err = permanentError{&CertificateError{PinOf(unverified.UnverifiedCertificates[0]), unverified.Err}}
	case errors.As(err, new(tls.RecordHeaderError)):
		err = permanentError{errors.New("the server does not speak TLS on this port")}
	case errors.As(err, new(*CertificateError)), errors.As(err, &alert) && alert.Op == "remote error":
		err = permanentError{err}
	}
	return nil, fmt.Errorf("TLS handshake: %w", err)
}
