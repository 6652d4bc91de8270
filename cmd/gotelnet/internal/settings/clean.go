package settings

import (
	"errors"
	"fmt"
	"net/url"
	"strings"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/address"
	"gotelnet/cmd/gotelnet/internal/words"
)

// The validations that are more than a call to another package's parser.

func cleanEncoding(s string) (string, error) {
	if name, ok := client.LookupEncoding(s); ok {
		return name, nil
	}
	near := words.Nearest(s, client.Encodings())
	if len(near) == 0 {
		near = []string{"cp437", "latin1", "koi8-r", "gbk", "big5", "shift_jis", "euc-kr"}
	}
	return "", fmt.Errorf("%q is not a known character set; try %s", s, words.Or(near))
}

func cleanTerm(s string) (string, error) {
	if strings.ContainsFunc(s, func(r rune) bool { return r < ' ' || r > '~' }) {
		return "", errors.New("a terminal type is printable ASCII")
	}
	return s, nil
}

func cleanHost(s string) (string, error) {
	_, err := address.Parse(s, "")
	return s, err
}

func cleanPort(s string) (string, error) {
	_, _, err := address.ParsePort(s)
	return s, err
}

func encodingKind() kind[string] {
	k := text("NAME", cleanEncoding)
	k.choices = client.Encodings
	return k
}

func foldingNotice(given, shown string) string {
	if shown == given {
		return ""
	}
	return fmt.Sprintf("the location will be sent as %q, because it has to be ASCII", shown)
}

// proxyKind never shows the password.
func proxyKind() kind[string] {
	k := text("URL", checkedBy(client.ParseProxy))
	k.show = func(proxy string) string {
		u, _ := url.Parse(proxy) // it has been validated
		return u.Redacted()
	}
	return k
}

func longTermNotice(_, shown string) string {
	if len(shown) <= 40 {
		return ""
	}
	return "a terminal type is cut to 40 characters (RFC 1091)"
}
