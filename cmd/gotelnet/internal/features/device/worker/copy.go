package worker

import (
	"cmp"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strconv"
	"strings"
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
	if parts := strings.Split(output, c.fence); len(parts) == 3 { // A background job may have printed around it.
		output = parts[1]
	}
	if c.Status != 0 || c.Gone {
		return "", errors.New(cmp.Or(strings.TrimSpace(output), fmt.Sprint("exit status ", c.Status)))
	}
	return output, nil
}

// ownCode returns the Batch for code of ours. Its output comes in one write, between two tags.
func (c Remote) ownCode(code string) Batch {
	return withText(runOwnCode, fmt.Sprintf(`unset -f cat chmod dd ls mv rm wc;o=$({ %s
} 2>&1);s=$?;printf %[2]s%%s%[2]s "$o";exit $s`, code, c.fence))
}

// ask runs code that can be repeated, until its output comes whole.
func (c Remote) ask(code string) (string, error) {
	for range maxTries {
		if output, err := c.do(c.ownCode(code)); err != nil || !c.Damaged() {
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

func (c Remote) isIdle() bool { return c.State() == Finished && !c.Gone }

// withPart has a file removed once work is over, or the worker ends.
func (c Remote) withPart(part string, work func() error) error {
	if _, err := c.do(withText(namePart, part)); err != nil {
		return err
	}
	err := work()
	if c.isIdle() {
		_, _ = c.do(withText(namePart, "")) // The first failure is the one to report.
	}
	return err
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

// moveIntoPlace returns the code that makes the part $p into the target $f. part and target are their modes
// and owners as ls lists them. A target keeps both, and becomes executable if the local file is.
func moveIntoPlace(part, target string, local fs.FileMode) string {
	listed, owner, _ := strings.Cut(target, " ")
	mode, execute := "'=rw'", ":"
	switch {
	case len(listed) >= len("-rwxrwxrwx"):
		mode = strconv.FormatUint(uint64(modeFromListing(listed)), 8)
	case local&0o044 == 0:
		mode = "600"
	}
	if local&0o100 != 0 && !strings.ContainsAny(listed, "xst") {
		execute = `chmod +x "$p"`
	}
	if listed == "?" { // There is no ls.
		return `cat "$p" >"$f"`
	}
	move := fmt.Sprintf(`chmod %s "$p"&&%s&&mv -f "$p" "$f"`, mode, execute)
	if listed == "-" || strings.HasSuffix(part, " "+owner) {
		return move
	}
	// Only root can give a file away. Anyone else has to write into the old one.
	return fmt.Sprintf(`if chown %s "$p" 2>/dev/null;then %s;else cat "$p" >"$f";fi`, quote(owner), move)
}

// modeFromListing reads a mode such as -rwsr-x---.
func modeFromListing(listed string) (mode uint32) {
	for i, letter := range []byte(listed[1:10]) {
		if letter >= 'a' {
			mode |= 0o400 >> i
		}
		if strings.IndexByte("sStT", letter) >= 0 {
			mode |= 0o4000 >> (i / 3)
		}
	}
	return mode
}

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
