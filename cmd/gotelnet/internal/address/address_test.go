package address

import (
	"strings"
	"testing"
)

func TestSpellings(t *testing.T) {
	for args, want := range map[string]Target{
		"host":                         {Host: "host"},
		"host telnet":                  {Host: "host", Port: 23},
		"host -smtp":                   {Host: "host", Port: 25, Negotiate: true},
		"host:2003":                    {Host: "host", Port: 2003},
		"2001:db8::23":                 {Host: "2001:db8::23"},
		"[fe80::1%eth0]:23":            {Host: "fe80::1%eth0", Port: 23},
		"TELNET://ann@[::1]:2323/":     {Host: "::1", Port: 2323, User: "ann"},
		"ann@host 2003":                {Host: "host", Port: 2003, User: "ann"},
		"ann@::1":                      {Host: "::1", User: "ann"},
		"ann@corp@[::1]:23":            {Host: "::1", Port: 23, User: "ann@corp"},
		"telnets://host":               {Host: "host", TLS: true},
		"telnet://a%40b@host/ telnets": {Host: "host", Port: 992, User: "a@b"},
	} {
		host, port, _ := strings.Cut(args, " ")
		if got, err := Parse(host, port); got != want || err != nil {
			t.Errorf("%s: got %+v, %v", args, got, err)
		}
	}
}

func TestMistakesAreNamed(t *testing.T) {
	for args, want := range map[string]string{
		"@host":                  "no user",
		"ann@":                   "no host",
		"ann:secret@host":        "password",
		"host 0":                 "range",
		"host:1 2":               "two ports",
		"host:":                  "not a host",
		":23":                    "no host",
		"[::1":                   "not a host",
		"http://host":            "not a Telnet URL",
		"telnet://a:secret@host": "password",
		"telnet://host/path":     "ends after",
		"host -":                 "not a port",
	} {
		host, port, _ := strings.Cut(args, " ")
		if _, err := Parse(host, port); err == nil || !strings.Contains(err.Error(), want) ||
			strings.Contains(err.Error(), "secret") {
			t.Errorf("%s: got %v, want a mention of %q", args, err, want)
		}
	}
}

func FuzzAddress(f *testing.F) {
	f.Add("telnet://ann@[::1]:23/", "")
	f.Add("host", "-23")
	f.Fuzz(func(t *testing.T, host, port string) {
		got, err := Parse(host, port)
		if err == nil && (got.Host == "" || strings.ContainsAny(got.Host, " \r\n\x00\x1b") ||
			port != "" && got.Port == 0) {
			t.Errorf("%q %q gives %+v", host, port, got)
		}
	})
}
