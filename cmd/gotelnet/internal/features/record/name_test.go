package record

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestAPatternNamesTheHostAndTheDate(t *testing.T) {
	names, now := Names{Host: "ts1", Port: 2003}, time.Date(2027, 1, 2, 9, 5, 7, 0, time.UTC)
	for pattern, want := range map[string]string{
		"%h-%Y%m%d.log": "ts1-20270102.log", "%h_%p %F %H%M%S": "ts1_2003 2027-01-02 090507",
		"100%%h": "100%h", "50%.log": "50%.log", "%q%": "%q%", "%%%p": "%2003",
	} {
		got, _ := names.expand(pattern, now)
		rig.Equal(t, pattern, got, want)
	}
}

func TestAPatternMakesItsFolder(t *testing.T) {
	names := Names{Host: "ts1"}
	rig.Check(t, os.WriteFile(names.Of(filepath.Join(rig.Home(t), "logs", "%h.log")), nil, 0o600))
}

func TestAHostStaysOnePartOfAPath(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		names := Names{Host: rapid.StringOfN(rapid.RuneFrom([]rune(`./\a%h`)), 1, 6, -1).Draw(t, "host")}
		name, _ := names.expand("logs/%h/x", time.Now())
		if parts := strings.Split(filepath.ToSlash(filepath.Clean(name)), "/"); len(parts) != 3 ||
			len(parts[1]) != len(names.Host) {
			t.Fatalf("the name is %q", name)
		}
	})
}
