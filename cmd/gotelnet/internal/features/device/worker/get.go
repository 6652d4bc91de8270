package worker

import (
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"
)

// The kernel's own files have no true size, and may change with each read. They are fetched from a snapshot.
const (
	findFile = `_1=%s;if [ -f "$_1" ];then [ -x "$_1" ]&&echo true||echo false
case $(readlink -f "$_1" 2>/dev/null) in /sys/*)false;; *)[ -s "$_1" ];;esac||echo "${TMPDIR:-/tmp}/%s"
elif [ -e "$_1" ];then echo not a regular file;false;fi`
	takeSnapshot = `umask 77;cat %s >%s`
	describeFile = `_1=%s;{ wc -c <"$_1"||echo 0; } 2>/dev/null;%s <"$_1"`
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
	defer c.removePart()
	if _, err := c.askForPart(snapshot, fmt.Sprintf(takeSnapshot, quote(path), quote(snapshot))); err == nil {
		path = snapshot // Otherwise there is no room for one, and the checksum decides.
	} else if !c.isIdle() {
		return err
	}
	return c.fetch(path, to)
}

// describe returns the size and the checksum of a far file.
func (c Remote) describe(path string) (size int64, sum string, err error) {
	about, err := c.ask(fmt.Sprintf(describeFile, quote(path), c.frames.sum.tool()))
	if err != nil {
		return 0, "", err
	}
	if _, err := fmt.Sscan(about, &size, &sum); err != nil {
		return 0, "", fmt.Errorf("the far end has answered %.80q", about)
	}
	return size, sum, nil
}

// readBlocks returns count blocks of a far file from an offset, as a gzip file if packed is set.
func (c Remote) readBlocks(path string, offset, blockSize, count int64, packed bool) (string, error) {
	read := fmt.Sprintf(`dd bs=%d skip=%d count=%d <%s 2>/dev/null`, blockSize, offset/blockSize, count, quote(path))
	if packed {
		read += "|gzip"
	}
	return c.do(withText(runOwnCode, fmt.Sprintf(`printf %s;%s&&printf %[1]s`, c.fence, read)))
}

// fetch copies a far file piece by piece, and asks again for a piece that arrives damaged.
func (c Remote) fetch(path string, to io.Writer) error {
	size, want, err := c.describe(path)
	if err != nil {
		return err
	}
	sum, pace := c.frames.sum.start(), newPace()
	if size < worthPacking {
		pace.stopPacking()
	}
	for tries, atEnd := 0, false; !atEnd; {
		blockSize, count := pace.next(sum.length)
		asked, began := blockSize*count, c.Now()
		payload, err := c.readBlocks(path, sum.length, blockSize, count, pace.packs())
		data, isSound := payload, !c.Damaged()
		if pace.packs() && c.isIdle() && isSound {
			// Where gzip is missing or keeps failing, the file goes as it is.
			if data, isSound = unpack(payload, asked); err != nil || !isSound && tries >= maxTries/8 {
				pace.stopPacking()
				continue
			}
		}
		// More than was asked for means that a background job has printed into it.
		isMixed := size > 0 && int64(len(data)) > min(asked, size-sum.length) && tries < maxTries/4
		switch {
		case err != nil && (isSound || !c.isIdle()):
			return err
		case tries == maxTries:
			return ErrDamaged
		case !isSound || isMixed:
			pace.damaged()
			tries++
			continue
		}
		if _, err := io.WriteString(io.MultiWriter(sum, to), data); err != nil {
			return err
		}
		c.Progress(sum.length, size)
		pace.arrived(len(data), len(payload), c.Now().Sub(began))
		hasGrown := size > 0 && sum.length > size
		atEnd, tries = int64(len(data)) != asked || hasGrown, 0
	}
	if sum.String() != want {
		return errors.New("the checksum of the copy is wrong; the file may have changed meanwhile")
	}
	return nil
}

// unpack returns the content of a gzip file, unless that is damaged or has more than most bytes.
func unpack(payload string, most int64) (_ string, ok bool) {
	reader, err := gzip.NewReader(strings.NewReader(payload))
	if err != nil {
		return "", false
	}
	data, err := io.ReadAll(io.LimitReader(reader, most+1))
	return string(data), err == nil && int64(len(data)) <= most
}
