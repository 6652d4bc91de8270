package e2e

import (
	"bytes"
	"crypto/rand"
	"crypto/rsa"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"fmt"
	"net"
	"strings"
	"sync"
	"testing"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// identity is a self-signed certificate for device.test, in the files cert.pem and key.pem of dir.
type identity struct {
	tls.Certificate
	dir, pin string
}

// sharedKey serves every test, because an RSA key is slow to make. netkit telnetd takes no other kind.
var sharedKey = sync.OnceValues(func() (*rsa.PrivateKey, error) { return rsa.GenerateKey(rand.Reader, 2048) })

func newIdentity(t *testing.T) identity {
	key, err := sharedKey()
	rig.Check(t, err)
	template := &x509.Certificate{
		Subject: pkix.Name{CommonName: "device\x1b[2J"}, DNSNames: []string{"device.test"},
		NotAfter: time.Now().Add(time.Hour), IsCA: true, BasicConstraintsValid: true,
	}
	cert, err := x509.CreateCertificate(rand.Reader, template, template, &key.PublicKey, key)
	rig.Check(t, err)
	private, err := x509.MarshalPKCS8PrivateKey(key)
	rig.Check(t, err)
	encode := func(kind string, der []byte) string {
		return string(pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}))
	}
	return identity{
		tls.Certificate{Certificate: [][]byte{cert}, PrivateKey: key},
		rig.Home(t, "cert.pem", encode("CERTIFICATE", cert), "key.pem", encode("PRIVATE KEY", private)),
		fmt.Sprintf("sha256:%x", sha256.Sum256(cert)),
	}
}

func (id identity) serve(conn net.Conn, auth tls.ClientAuthType) *tls.Conn {
	return tls.Server(conn, &tls.Config{Certificates: []tls.Certificate{id.Certificate}, ClientAuth: auth})
}

func TestTLSTrust(t *testing.T) {
	t.Parallel()
	id := newIdentity(t)
	for flags, status := range map[string]string{
		"--tls-ca cert.pem --tls-name device.test": "chain verified",
		"--tls-pin " + id.pin:                      "chain not verified",
		"--tls-insecure":                           "chain not verified",
		"--tls":                                    "",
		"--tls-ca cert.pem":                        "",
		"--tls-insecure --tls-pin sha256:" + strings.Repeat("00", 32): "",
	} {
		parallel(t, flags, func(t *testing.T) {
			listener := rig.Listen(t)
			p := start(t, rig.Program{Pty: true, Home: id.dir},
				append(strings.Fields(flags), listener.Host, listener.Port)...)
			server := rig.NewPeer(t, id.serve(listener.Conn(), tls.NoClientCert))
			if status == "" {
				p.Exit(1)
				rig.Contains(t, p.Out.Rest(), "certificate not accepted", "--tls-pin "+id.pin)
				return
			}
			awaitBanner(p)
			server.CharacterMode()
			p.Type("\xff\x1dsend synch\r")
			server.Next(telnet("IAC IAC, DM"))
			p.Command("status")
			rig.Contains(t, p.Out.Await("Escape character"), "TLS 1.3", `CN=device\x1b[2J`, status, id.pin)
			quit(p)
		})
	}
}

func TestTLSPresentsAClientCertificate(t *testing.T) {
	t.Parallel()
	id, listener := newIdentity(t), rig.Listen(t)
	start(t, rig.Program{Home: id.dir}, "--tls-pin", id.pin, "--tls-cert", "cert.pem",
		"--tls-key", "key.pem", "telnets://127.0.0.1:"+listener.Port)
	conn := id.serve(listener.Conn(), tls.RequireAnyClientCert)
	rig.Check(t, conn.Handshake())
	rig.Equal(t, "name", conn.ConnectionState().PeerCertificates[0].DNSNames[0], "device.test")
}

func TestTLSNeverFallsBackToClearText(t *testing.T) {
	t.Parallel()
	listener := rig.Listen(t)
	p := start(t, rig.Program{Stdin: inputFile(t, "password\n")}, "--reconnect", "telnets://127.0.0.1:"+listener.Port)
	server := listener.Peer()
	server.Send(telnet(`DO TERMINAL-TYPE, "login: "`))
	p.Exit(1)
	rig.Contains(t, p.Err.Rest(), "does not speak TLS")
	rig.Lacks(t, server.Rest(), "password")
}

func TestARefusalAfterTheHandshakeIsAFailureToConnect(t *testing.T) {
	t.Parallel()
	id := newIdentity(t)
	for _, flag := range []string{"--check", "--reconnect"} {
		listener := rig.Listen(t)
		p := start(t, onPipes, flag, "--tls-insecure", listener.Host, listener.Port)
		rig.NewPeer(t, id.serve(listener.Conn(), tls.RequireAnyClientCert))
		p.Exit(1)
		rig.Contains(t, p.Out.Rest()+p.Err.Rest(), "certificate required")
	}
}

func TestOldDevicesNeedTLSLegacyWhichStillVerifies(t *testing.T) {
	t.Parallel()
	id := newIdentity(t)
	for _, version := range []uint16{tls.VersionTLS10, tls.VersionTLS12} {
		for flags, want := range map[string]string{
			"--tls-pin " + id.pin:              "--tls-legacy",
			"--tls-legacy":                     "not accepted",
			"--tls-legacy --tls-pin " + id.pin: "connected in",
		} {
			listener := rig.Listen(t)
			p := start(t, onPipes, append(strings.Fields(flags), "--check", listener.Host, listener.Port)...)
			rig.NewPeer(t, tls.Server(listener.Conn(), &tls.Config{
				Certificates: []tls.Certificate{id.Certificate}, MinVersion: version, MaxVersion: version,
				CipherSuites: []uint16{tls.TLS_RSA_WITH_AES_128_GCM_SHA256, tls.TLS_RSA_WITH_AES_128_CBC_SHA},
			}))
			p.Out.Await(want)
		}
	}
}

func TestACertificateWithANegativeSerialCanBePinned(t *testing.T) {
	t.Parallel()
	id, listener := newIdentity(t), rig.Listen(t)
	der := id.Certificate.Certificate[0]
	const beforeSerial = "\xa0\x03\x02\x01\x02\x02" // the version, and INTEGER
	der[bytes.Index(der, []byte(beforeSerial))+len(beforeSerial)+1] = 0x80
	p := start(t, onPipes, "--check", "--tls-pin", fmt.Sprintf("%x", sha256.Sum256(der)), listener.Host, listener.Port)
	rig.NewPeer(t, id.serve(listener.Conn(), tls.NoClientCert))
	p.Exit(0)
}
