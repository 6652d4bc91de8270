package commands

import (
	"strings"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/features/record"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
)

// CommitOutput puts the output of commands in its file, unless a good backup would give way to nothing or a notice.
func CommitOutput(file *record.Replacement, s *settings.Store) error {
	var got []string
	isOnlyNotice := func(start []byte) bool {
		got = append(got, strings.TrimSpace(string(start)))
		return text.IsOnlyNotice(start, settings.Allow.In(s))
	}
	if !file.WouldSpoil(text.MaxNotice+1, isOnlyNotice) {
		return file.Commit()
	}
	if got[0] == "" {
		return report.Errorf(report.Failed, "%s is left as it was, because the output is empty", file.Path()).
			WithHint("If that is right, remove the file first.")
	}
	return report.Errorf(report.Failed, "%s is left as it was, because the output is only a notice: %q", file.Path(), got[0]).
		WithHint("If that is right, remove the file first, or give --allow with a pattern for the line.")
}
