package settings

import (
	"errors"
	"fmt"
	"net/netip"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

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
	if strings.Trim(s, ", ") == "" {
		return "", errors.New("the list names no terminal type")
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
	if !slices.ContainsFunc(strings.Split(shown, ","), func(name string) bool { return len(name) > 40 }) {
		return ""
	}
	return "a terminal type is cut to 40 characters (RFC 1091)"
}

func parseSize(s string) ([2]int, error) {
	if s == "" {
		return [2]int{}, nil
	}
	left, right, _ := strings.Cut(strings.ToLower(s), "x")
	columns, err := strconv.ParseUint(left, 10, 16)
	rows, badRows := strconv.ParseUint(right, 10, 16)
	if err != nil || badRows != nil || columns == 0 {
		return [2]int{}, fmt.Errorf("%q is not a size such as 132x50, with up to 65535 each way", s)
	}
	return [2]int{int(columns), int(rows)}, nil
}

func showSize(size [2]int) string {
	if size == [2]int{} {
		return ""
	}
	return fmt.Sprintf("%dx%d", size[0], size[1])
}

func parseShare(s string) (netip.AddrPort, error) {
	if s == "" || strings.EqualFold(s, "off") {
		return netip.AddrPort{}, nil
	}
	full := strings.TrimPrefix(strings.TrimPrefix(s, "localhost"), ":")
	if !strings.Contains(full, ":") {
		full = "127.0.0.1:" + full
	}
	where, err := netip.ParseAddrPort(full)
	if err != nil {
		return where, fmt.Errorf("%q is not a port, or an address and a port such as 192.0.2.7:2323 or [::]:2323", s)
	}
	return where, nil
}

func showShare(where netip.AddrPort) string {
	if !where.IsValid() {
		return ""
	}
	return where.String()
}

func cleanCode(s string) (string, error) {
	const longest = 64
	if len(s) > longest || strings.ContainsFunc(s, unicode.IsControl) {
		return "", fmt.Errorf("a code is up to %d bytes, with no control characters", longest)
	}
	return s, nil
}

func shortCodeNotice(_, shown string) string {
	if shown == "" || len(shown) >= 6 {
		return ""
	}
	return "a share-code of under 6 characters can be guessed in time"
}

func parsePattern(s string) (*regexp.Regexp, error) {
	if s == "" {
		return nil, nil
	}
	return regexp.Compile(s)
}

func showPattern(re *regexp.Regexp) string {
	if re == nil {
		return ""
	}
	return re.String()
}

func eitherPattern(a, b string) string   { return "(?:" + a + ")|(?:" + b + ")" }
func onSeparateLines(a, b string) string { return a + "\n" + b }

// parseAnswers reads one TEXT=REPLY from each line.
func parseAnswers(s string) (answers []string, err error) {
	for line := range strings.Lines(s) {
		line = strings.TrimSuffix(line, "\n")
		i := strings.LastIndexByte(line, '=')
		if i < 0 || strings.TrimSpace(line[:i]) == "" {
			return nil, errors.New("write TEXT=REPLY, such as 'Proceed?=y'; TEXT= alone presses Enter")
		}
		answers = append(answers, line)
	}
	return answers, nil
}

func showAnswers(answers []string) string { return strings.Join(answers, "\n") }

// expandEscapes reads C escapes, such as \r and \x0c.
func expandEscapes(s string) (string, error) { return words.Expand(s, words.CEscapes, words.AsIs) }

func parseLinkTimeout(text string) (time.Duration, error) {
	limit, err := ParseDuration(text)
	if err == nil && limit < time.Second {
		err = errors.New("it must be at least 1s")
	}
	return limit, err
}
