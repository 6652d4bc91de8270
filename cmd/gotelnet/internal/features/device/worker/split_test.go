package worker

import (
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestHowManyLinesTheFirstCommandTakes(t *testing.T) {
	const unknown = 0
	for text, want := range map[string]int{
		"# it's \\|next":      1,
		"# a comment|next":    1,
		"# a|# b|next":        1,
		"echo ${(U)x} )|next": 1,
		"if x|then y|fi|next": 3,
		"if x":                unknown,
		"if x|then )|fi":      unknown,
		"cat <<E|a":           unknown,
	} {
		count, err := firstCommand(strings.Split(text, "|"))
		if err != nil {
			count = unknown
		}
		rig.Equal(t, text, count, want)
	}
}

func FuzzSplittingARunFile(f *testing.F) {
	f.Add("for i in 1\ndo cat <<-'E' \\\n| x\n\tE\ndone\ncase a in b) ;; esac\n$((1+`x`)) ${a[1]} [[ a ]]")
	f.Fuzz(func(t *testing.T, text string) {
		lines := strings.Split(text, "\n")
		if count, err := firstCommand(lines); err == nil && (count < 1 || count > len(lines)) {
			t.Errorf("the first command takes %d of %d lines", count, len(lines))
		}
	})
}

func TestALineThatTheParserCannotReadIsNeverFollowedByItsBody(t *testing.T) {
	rig.Equal(t, "a here-document", SplitCommands([]string{"cat >f <<EOF$$", "rm f", "EOF$$"})[0].Lines, 3)
	rig.Equal(t, "an if", SplitCommands([]string{"if [ -f /none ]; then;", "rm f", "fi"})[0].Unparsed, true)
}
