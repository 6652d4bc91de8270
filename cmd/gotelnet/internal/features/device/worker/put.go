package worker

import (
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
)

// The file grows beside its target, as a part. startPut lists the part and any target, and then names the target.
const (
	startPut = `f=%s;[ ! -d "$f" ]||f=$f/%s;[ ! -h "$f" ]||f=$(readlink -f "$f")||exit
if [ -e "$f" ]&&[ ! -f "$f" ];then echo not a regular file;exit 1;fi
(umask 77;true >"$f.%[3]s")||exit;for o in "$f.%[3]s" "$f";do
{ [ -e "$o" ]||echo -;ls -lnd "$o"||echo \?; } 2>/dev/null|{ read -r m l u g o;echo "$m $u:$g"; };done;printf %%s/ "$f"`
	endPut = `f=%s;p=%s;case $(%s <"$p") in '%s'[!0-9a-f]*)%s;; *)echo the checksum of the copy is wrong;false;;esac`
)

// Put copies content to a path, or into it if that is a folder. info is about the local file.
func (c Remote) Put(content *io.SectionReader, info fs.FileInfo, path string) error {
	if err := c.checkTools(); err != nil {
		return err
	}
	sum := c.frames.sum.start()
	if _, err := io.Copy(sum, content); err != nil {
		return err
	}
	// A put that could have been damaged is made again, with a checksum on each piece.
	err := c.put(content, info, path, sum, c.frames.encoding == inBase64)
	if errors.Is(err, errMayBeDamaged) {
		err = c.put(content, info, path, sum, false)
	}
	return err
}

var errMayBeDamaged = errors.New("the copy may have been damaged on its way")

func (c Remote) put(content *io.SectionReader, info fs.FileInfo, path string, sum *checksum, unchecked bool) error {
	listing, err := c.ask(fmt.Sprintf(startPut, quote(path), quote(info.Name()), c.fence))
	if err != nil {
		return err
	}
	lines := strings.SplitN(listing, "\n", 3)
	if len(lines) < 3 {
		return fmt.Errorf("the far end has answered %.80q", listing)
	}
	target := strings.TrimSuffix(lines[2], "/")
	part := target + "." + c.fence
	return c.withPart(part, func() error {
		data := c.dataOf(content)
		data.unchecked = unchecked
		_, err := c.do(data)
		isArriving := err != nil
		if err == nil {
			c.Progress(content.Size(), content.Size())
			move := moveIntoPlace(lines[0], lines[1], info.Mode())
			_, err = c.do(c.ownCode(fmt.Sprintf(endPut, quote(target), quote(part), sum.kind.tool(), sum, move)))
		}
		// Noise may also have destroyed the words that blame the checksum.
		mayBeWrongSum := err != nil && (c.Damaged() || strings.Contains(err.Error(), "checksum"))
		if unchecked && c.isIdle() && (isArriving || mayBeWrongSum) {
			return errMayBeDamaged
		}
		return err
	})
}

// dataOf returns the Batch that adds content to the part.
func (c Remote) dataOf(content *io.SectionReader) Batch {
	kind, piece := takeEscapes, int64(pieceLength/len(`\000`))
	encode := func(p []byte) string { return escape(string(p)) }
	if c.frames.encoding == inBase64 {
		kind, piece, encode = takeBase64, pieceLength/4*3, base64.StdEncoding.EncodeToString
	}
	size := content.Size()
	return Batch{count: int((size + piece - 1) / piece), request: func(i int) (string, error) {
		at := int64(i) * piece
		c.Progress(at, size)
		data := make([]byte, min(piece, size-at))
		_, err := content.ReadAt(data, at)
		return kind + encode(data), err
	}}
}
