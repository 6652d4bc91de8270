package proxy

import (
	"errors"
	"io"
	"net"
	"net/url"
	"strings"
	"testing"
)

func TestAnHTTPProxysAnswerSaysWhetherToTryAgain(t *testing.T) {
	for answer, want := range map[string]string{
		"HTTP/1.1 100 Continue\r\n\r\nHTTP/1.0 200 OK\n\n": "connected",
		"HTTP/1.1 503 Busy\r\n\r\n":                        "try again",
		"HTTP/1.1 407 Who?\r\n\r\n":                        "give up",
		"SSH-2.0\r\n\r\n":                                  "give up",
		strings.Repeat("x", maxProxyHeader):                "give up",
	} {
		near, far := net.Pipe()
		go func() {
			_, _ = far.Read(make([]byte, 200))
			_, _ = io.WriteString(far, answer)
		}()
		got := "connected"
		if err := Tunnel(near, &url.URL{Scheme: "http"}, "host:23"); errors.As(err, new(PermanentError)) {
			got = "give up"
		} else if err != nil {
			got = "try again"
		}
		if got != want {
			t.Errorf("%.40q: got %s, want %s", answer, got, want)
		}
	}
}

func TestOnlyInertHostNamesReachAProxy(t *testing.T) {
	for host, want := range map[string]bool{
		"core-1.lab": true,
		"::1":        true,
		"-oX":        false,
		"a;b":        false,
		"a\r\nb":     false,
		"":           false,
	} {
		if got := CheckHostName(host) == nil; got != want {
			t.Errorf("%q: accepted is %v", host, got)
		}
	}
}

func FuzzAProxysAnswer(f *testing.F) {
	f.Add("HTTP/1.1 100 Continue\r\nA: b\r\n\r\nHTTP/1.0 200 OK\n\n")
	f.Fuzz(func(t *testing.T, answer string) {
		near, far := net.Pipe()
		defer func() { _ = near.Close() }()
		go func() {
			_, _ = far.Read(make([]byte, 200))
			_, _ = io.WriteString(far, answer)
			_ = far.Close()
		}()
		if err := Tunnel(near, &url.URL{Scheme: "http"}, "host:23"); err == nil && !strings.Contains(answer, " 2") {
			t.Errorf("%q counts as a success", answer)
		}
	})
}
