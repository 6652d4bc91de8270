package worker

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"
)

// ErrNoFile is the failure to get a file that does not exist.
var ErrNoFile = errors.New("no such file")

// Remote works on the far end's files through a Worker.
type Remote struct {
	*Worker
	// Exchange carries a Batch out, and writes its output.
	Exchange func(Batch, io.Writer) error
	// Progress is told how many bytes have been copied.
	Progress func(done, total int64)
	// Now tells the time, by which a copy learns the speed of the link.
	Now func() time.Time
}

// quote makes a shell word of a path, which no command can take for an option.
func quote(path string) string {
	if strings.HasPrefix(path, "-") {
		path = "./" + path
	}
	return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
}

// do carries a Batch out. If that fails, the error has the far end's words.
func (c Remote) do(b Batch) (output string, err error) {
	var out limitedBuffer
	if err := c.Exchange(b, &out); err != nil {
		return "", err
	}
	output = string(out)
	// A background job may have printed around the tags. Between them, the name of a part holds one too.
	if _, rest, found := strings.Cut(output, c.fence); found && strings.Contains(rest, c.fence) {
		output = rest[:strings.LastIndex(rest, c.fence)]
	}
	if c.Status != 0 || c.Gone {
		output = strings.ReplaceAll(output, "."+c.fence, "") // The user knows the target's name, not the part's.
		return "", errors.New(cmp.Or(strings.TrimSpace(output), fmt.Sprint("exit status ", c.Status)))
	}
	return output, nil
}

// ownCode returns the Batch for code of ours. Its output comes in one write, between two tags. Its variables
// have names such as _1, which the user is unlikely to have given attributes.
func (c Remote) ownCode(code string) Batch {
	return withText(runOwnCode, fmt.Sprintf(`_1=$({ %s
} 2>&1);_2=$?;printf %[2]s%%s%[2]s "$_1";exit $_2`, code, c.fence))
}

// ask runs code that can be repeated, until its output comes whole.
func (c Remote) ask(code string) (string, error) { return c.repeat(c.ownCode(code)) }

// askForPart is ask for code that makes a part. The worker learns its name first, and so removes it whenever
// the copy is stopped.
func (c Remote) askForPart(part, code string) (string, error) {
	return c.repeat(withText(namePart, part).then(c.ownCode(code)))
}

func (c Remote) repeat(b Batch) (string, error) {
	for range maxTries {
		if output, err := c.do(b); err != nil || !c.Damaged() {
			return output, err
		}
	}
	return "", ErrDamaged
}

// limitedBuffer drops what no request of ours can have printed.
type limitedBuffer []byte

func (b *limitedBuffer) Write(p []byte) (int, error) {
	*b = append(*b, p[:min(len(p), 2*largestPiece-len(*b))]...)
	return len(p), nil
}

func (c Remote) checkTools() error {
	if c.frames.sum == lengthOnly {
		return errors.New("the far end has neither md5sum nor cksum, so the copy could not be checked")
	}
	return nil
}

func (c Remote) isIdle() bool { return c.State() == Finished && !c.Gone }

// removePart removes the file that namePart has named, if the worker can still do that. It also does so as it ends.
func (c Remote) removePart() {
	if c.isIdle() {
		_, _ = c.do(withText(namePart, "")) // The first failure is the one to report.
	}
}
