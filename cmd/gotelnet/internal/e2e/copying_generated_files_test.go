package e2e

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// protocolBytes are what the frames, the markers, a tty, printf or Telnet give a meaning to.
var protocolBytes = []string{"@", "@", "a@", "#", "#:", "{", "}", "\n", "\r\n", "\x00", "\xff", "\x03", "\x04", `\`, "%", "'", "=", "-", "\x1f\x8b"}

// protocolText returns size bytes of those, and ends in the start of a marker.
func protocolText(random *rand.Rand, size int) string {
	var text strings.Builder
	for text.Len() < size {
		text.WriteString(protocolBytes[random.IntN(len(protocolBytes))])
	}
	return (text.String() + "@")[text.Len()+1-size:]
}

func TestAFileThatHoldsTheProtocolsOwnBytesIsFetched(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 0))
	for i, content := range []string{"a@", strings.Repeat("@", 4097), protocolText(random, 40_000)} {
		parallel(t, fmt.Sprint(i), func(t *testing.T) { copyBothWays(t, "dash", "", rig.Link{}, content) })
	}
}
