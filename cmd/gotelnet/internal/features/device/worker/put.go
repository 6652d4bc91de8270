package worker

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
)

// The file grows beside its target, as a part. Its name is the target's, with a dot and a tag.
const (
	findTarget = `_1=%s;[ ! -d "$_1" ]||_1=$_1/%s;[ ! -h "$_1" ]||_1=$(readlink -f "$_1")||exit
if [ -e "$_1" ]&&[ ! -f "$_1" ];then echo not a regular file;exit 1;fi;printf %%s/ "$_1"`
	// makePart lists the part, and then any target.
	makePart = `umask 77;true >"$_part"||exit;exec 2>/dev/null;for _1 in "$_part" "${_part%.*}";do
{ [ -e "$_1" ]||echo -;ls -lnd "$_1"||echo \?; }|{ read -r _2 _3 _4 _5 _3;echo "$_2 $_4:$_5"; };done`
	endPut = `_1=${_part%%.*};_2=$_part;case $(%s <"$_2") in %s[!0-9a-f]*)%s;; *)echo the checksum of the copy is wrong, so the disk may be full;false;;esac`

	// Each of these prints its letter if the tools work. An echo of a stream would flood the link.
	tryGzip   = `;echo H4sIAAAAAAAAA6sCAK930mIBAAAA|base64 -d|gzip -d`
	tryStream = `;eval stty -echo $_console&&echo .s|sed s/.//`
)

// Source is a local file.
type Source struct {
	Content *io.SectionReader
	Name    string
	Mode    fs.FileMode
}

// Put copies a file to a path, or into it if that is a folder.
func (c Remote) Put(file Source, path string) error {
	if err := c.checkTools(); err != nil {
		return err
	}
	sum := c.frames.sum.start()
	if _, err := io.Copy(sum, file.Content); err != nil {
		return err
	}
	target, err := c.ask(fmt.Sprintf(findTarget, quote(path), quote(file.Name)))
	if err != nil {
		return err
	}
	part := strings.TrimSuffix(target, "/") + "." + c.fence
	// A put that could have been damaged is made again, with a checksum on each piece.
	err = c.put(file, part, sum, c.frames.encoding == inBase64)
	if errors.Is(err, errMayBeDamaged) {
		err = c.put(file, part, sum, false)
	}
	if err != nil {
		c.removePart()
	}
	return err
}

var errMayBeDamaged = errors.New("the copy may have been damaged on its way")

func (c Remote) put(file Source, part string, sum *checksum, unchecked bool) error {
	size, to := file.Content.Size(), receiver{base64: c.frames.encoding == inBase64}
	start := makePart
	if to.base64 && mayShrink(file.Content) {
		start += tryGzip
	}
	if unchecked && size > firstChunk {
		start += tryStream
	}
	listing, err := c.askForPart(part, inWorker(start)+";:")
	if err != nil {
		return err
	}
	partListing, rest, isListed := strings.Cut(listing, "\n")
	if !isListed {
		return fmt.Errorf("the far end has answered %.80q", listing)
	}
	targetListing, tools, _ := strings.Cut(rest, "\n")
	to.gzip, to.streams = strings.HasPrefix(tools, "z"), strings.HasSuffix(tools, "s")

	data := (&sender{content: file.Content, to: to, progress: c.Progress, now: c.Now}).batch()
	data.unchecked = unchecked
	_, err = c.do(data)
	isArriving := err != nil
	if err == nil {
		c.Progress(size, size)
		move := moveIntoPlace(partListing, targetListing, file.Mode)
		_, err = c.do(c.ownCode(fmt.Sprintf(inWorker(endPut), sum.kind.tool(), sum, move)))
	}
	// Noise may also have destroyed the words that blame the checksum.
	mayBeWrongSum := err != nil && (c.Damaged() || strings.Contains(err.Error(), "checksum"))
	if unchecked && c.isIdle() && (isArriving || mayBeWrongSum) {
		return errMayBeDamaged
	}
	return err
}
