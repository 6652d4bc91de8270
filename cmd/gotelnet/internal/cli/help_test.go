package cli

import (
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestTheShortHelpFitsSeventyLinesAndPointsToTheRest(t *testing.T) {
	rig.AtMost(t, "lines", strings.Count(Help(false), "\n"), 70)
	rig.Contains(t, Help(false), "--location", "--run ", "--origin", "--help=all.\n")
	for _, f := range ListedFlags() {
		rig.Contains(t, Help(true), f.Synopsis())
	}
}
