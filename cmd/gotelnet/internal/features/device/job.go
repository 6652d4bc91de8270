package device

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"gotelnet/cmd/gotelnet/internal/features/job"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/report"
)

var errNoShareCode = errors.New("this is a shared console, and it asks for its code; set $GOTELNET_SHARE_CODE")

// joinAsJob gives the code of a shared console, and waits until the keys are ours. What follows
// is the device's own output.
func (l *login) joinAsJob(reading) error {
	if l.device.ShareCode == "" {
		return errNoShareCode
	}
	code := keys{text: job.CodePrefix + l.device.ShareCode, enter: true, reason: "the code of the shared console"}
	code.secret = "SHARE-CODE"
	if err := l.press(code); err != nil {
		return err
	}
	l.device.link.sentAt = time.Time{} // The wait for a turn is no round trip.
	deadline := time.Now().Add(l.device.o.TurnTimeout)
	for unread := []byte{}; len(unread) <= text.MaxLine || bytes.IndexByte(unread[:text.MaxLine], '\n') >= 0; {
		line, rest, whole := bytes.Cut(unread, []byte{'\n'})
		switch text := strings.TrimSpace(string(line)); {
		case !whole:
		case text == job.Starts:
			l.device.isJob = true
			l.add(rest)
			return nil
		case text != "" && text != job.Waits:
			return fmt.Errorf("the shared console has refused the job: %s", l.device.withoutSecrets(text))
		default:
			unread = rest
			continue
		}
		output, err := l.device.link.take(min(time.Until(deadline), time.Hour))
		if errors.Is(err, io.EOF) {
			return errors.New("the shared console has closed before the job got its turn")
		}
		if err != nil && !errors.Is(err, errResumed) {
			return fmt.Errorf("the job has not got its turn at the shared console: %w", err)
		}
		unread = append(unread, output...)
		if !time.Now().Before(deadline) {
			return report.Errorf(report.TimedOut, "timed out: the shared console has not been free within %v",
				l.device.o.TurnTimeout)
		}
	}
	return errors.New("the server has asked for a code, but it is no shared console")
}
