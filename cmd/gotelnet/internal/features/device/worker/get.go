package worker

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"
)

// A piece of a file that is fetched has a size between these. It shrinks when the line is noisy.
const smallestPiece, largestPiece = 1 << 8, 1 << 14

// The kernel's own files have no true size, and may change with each read. They are fetched from a snapshot.
const (
	findFile = `f=%s;if [ -f "$f" ];then [ -x "$f" ]&&echo true||echo false
case $(readlink -f "$f" 2>/dev/null) in /sys/*)false;; *)[ -s "$f" ];;esac||echo "${TMPDIR:-/tmp}/%s"
elif [ -e "$f" ];then echo not a regular file;false;fi`
	takeSnapshot = `umask 77;cat %s >%s`
	describeFile = `f=%s;{ wc -c <"$f"||echo 0; } 2>/dev/null;%s <"$f"`
)

// Get copies a far file to what create returns.
func (c Remote) Get(path string, create func(executable bool) (io.Writer, error)) error {
	found, err := c.ask(fmt.Sprintf(findFile, quote(path), c.fence[:4]+".part"))
	if err := cmp.Or(c.checkTools(), err); err != nil {
		return err
	}
	executable, snapshot, _ := strings.Cut(found, "\n")
	if executable == "" {
		return ErrNoFile
	}
	to, err := create(executable == "true")
	if err != nil {
		return err
	}
	if snapshot == "" {
		return c.fetch(path, to)
	}
	return c.withPart(snapshot, func() error {
		if _, err := c.ask(fmt.Sprintf(takeSnapshot, quote(path), quote(snapshot))); err == nil {
			path = snapshot // Otherwise there is no room for one, and the checksum decides.
		}
		return c.fetch(path, to)
	})
}

func (c Remote) fetch(path string, to io.Writer) error {
	about, err := c.ask(fmt.Sprintf(describeFile, quote(path), c.frames.sum.tool()))
	if err != nil {
		return err
	}
	var size int64
	var want string
	if _, err := fmt.Sscan(about, &size, &want); err != nil {
		return fmt.Errorf("the far end has answered %.80q", about)
	}
	sum := c.frames.sum.start()
	for piece, tries, atEnd := int64(largestPiece/4), 0, false; !atEnd; {
		data, err := c.do(withText(runOwnCode, fmt.Sprintf(`unset -f dd;printf %s;dd bs=%d skip=%d count=1 <%s 2>/dev/null&&printf %[1]s`,
			c.fence, piece, sum.length/piece, quote(path))))
		isMixed := size > 0 && int64(len(data)) > min(piece, size-sum.length) && tries < maxTries/4 // with a job's output
		switch {
		case err != nil:
			return err
		case tries == maxTries:
			return ErrDamaged
		case c.Damaged() || isMixed:
			piece, tries = max(piece/2, smallestPiece), tries+1
			continue
		}
		if _, err := io.WriteString(io.MultiWriter(sum, to), data); err != nil {
			return err
		}
		c.Progress(sum.length, size)
		hasGrown := size > 0 && sum.length > size
		atEnd, tries = int64(len(data)) != piece || hasGrown, 0
		if piece < largestPiece && sum.length%(2*piece) == 0 {
			piece *= 2
		}
	}
	if sum.String() != want {
		return errors.New("the checksum of the copy is wrong; the file may have changed meanwhile")
	}
	return nil
}
