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

func encodingKind() Kind {
	k := text("NAME", func(v *Values) *string { return &v.Encoding }, cleanEncoding)
	k.Choices = client.Encodings
	return k
}

// proxyKind never shows the password.
func proxyKind() Kind {
	k := text("URL", func(v *Values) *string { return &v.Proxy }, checkedBy(client.ParseProxy))
	k.show = func(v *Values) string {
		u, _ := url.Parse(v.Proxy) // it has been validated
		return u.Redacted()
	}
	return k
}
