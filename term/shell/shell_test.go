package shell

import (
	"context"
	"strings"
	"testing"
)

func TestALineRunsInTheSystemsShell(t *testing.T) {
	out, err := Attached(t.Context(), "echo one&& echo two").Output()
	if got := strings.Join(strings.Fields(string(out)), " "); got != "one two" || err != nil {
		t.Errorf("got %q and %v", got, err)
	}
}

func TestTheStatusOfALineIsKept(t *testing.T) {
	cmd := Attached(t.Context(), "exit 3")
	if err := cmd.Run(); cmd.ProcessState.ExitCode() != 3 {
		t.Errorf("got %v, want exit status 3", err)
	}
}

func TestNothingStartsOnceTheContextHasEnded(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if out, err := Attached(ctx, "echo ran").Output(); err == nil {
		t.Errorf("it printed %q", out)
	}
}
