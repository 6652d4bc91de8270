package e2e

import (
	"cmp"
	"strconv"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// programFor reads the keys that say how to start the client.
func programFor(t *testing.T, c rig.Transcript) (how rig.Program) {
	if columns, err := strconv.ParseUint(c.Value("terminal"), 10, 16); err == nil {
		how.Pty, how.Columns = true, uint16(columns)
	}
	for _, variable := range c.Values("env") {
		name, value, _ := strings.Cut(variable, "=")
		how.Env = append(how.Env, name+"="+telnet(value))
	}
	var files []string
	for _, file := range c.Values("file") {
		name, content, _ := strings.Cut(file, " ")
		files = append(files, name, telnet(content))
	}
	how.Home = rig.Home(t, files...)
	return how
}

func statusOf(t *testing.T, c rig.Transcript) int {
	status, err := strconv.Atoi(cmp.Or(c.Value("status"), "0"))
	rig.Check(t, err)
	return status
}

func skipIfLacking(t *testing.T, c rig.Transcript) {
	switch needs := c.Value("needs"); needs {
	case "":
	case "Linux":
		rig.NeedLinux(t)
	case "UDP":
		rig.NeedAllSockets(t)
	default:
		t.Fatalf("needs: %q is neither Linux nor UDP", needs)
	}
}
