package worker

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"io/fs"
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
func (c Remote) do(b Batch) (output []byte, err error) {
	var out limitedBuffer
	if err := c.Exchange(b, &out); err != nil {
		return nil, err
	}
	if c.Status != 0 || c.Gone {
		return nil, errors.New(cmp.Or(string(bytes.TrimSpace(out)), fmt.Sprint("exit status ", c.Status)))
	}
	return out, nil
}

// ask runs code that changes nothing, until its output comes whole.
func (c Remote) ask(code func() string) ([]byte, error) {
	for range maxTries {
		if output, err := c.do(Command(code(), false)); err != nil || !c.Damaged() {
			return output, err
		}
	}
	return nil, ErrDamaged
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

// The file grows beside its target. The trap removes it if the worker ends first.
const (
	startPut = `_gtf=%s; [ ! -d "$_gtf" ] || _gtf=$_gtf/%s; [ ! -h "$_gtf" ] || _gtf=$(readlink -f "$_gtf") || exit
_gto=$_gtf.%s; _gtput() { %s >>"$_gto"; }
if [ -e "$_gtf" ] && [ ! -f "$_gtf" ]; then echo not a regular file; false
else trap 'rm -f "$_gto"' 0; trap exit HUP INT; (umask 77; true >"$_gto"); fi`
	endPut = `case $("$_gtk" <"$_gto") in
'%s'[!0-9a-f]*) chmod $(stat -c %%a "$_gtf" 2>/dev/null || echo '%s') "$_gto" && chmod %s "$_gto" &&
mv -f "$_gto" "$_gtf" && trap - 0 HUP INT;;
*) echo the checksum of the copy is wrong; false;; esac`
)

// Put copies a local file to a path, or into it if that is a folder.
func (c Remote) Put(file io.ReaderAt, info fs.FileInfo, path string) error {
	decode := `printf "$1"`
	encode := func(p []byte) string { return escape(string(p)) }
	piece := int64(pieceLength / len(`\000`))
	if c.frames.encoding == inBase64 {
		decode = `printf %s "$1" | base64 -d`
		encode = base64.StdEncoding.EncodeToString
		piece = pieceLength / 4 * 3
	}
	if err := c.checkTools(); err != nil {
		return err
	}
	size, sum := info.Size(), c.frames.sum.start()
	if _, err := io.Copy(sum, io.NewSectionReader(file, 0, size)); err != nil {
		return err
	}
	start := fmt.Sprintf(startPut, quote(path), quote(info.Name()), c.mark[1:], decode)
	if _, err := c.do(Command(start, false)); err != nil {
		return err
	}
	_, err := c.do(Batch{int((size + piece - 1) / piece), func(i int) (string, error) {
		at := int64(i) * piece
		c.Progress(at, size)
		data := make([]byte, min(piece, size-at))
		_, err := file.ReadAt(data, at)
		return takeData + encode(data), err
	}})
	newMode, execute := "=rw", "a-x"
	if info.Mode()&0o044 == 0 {
		newMode = "600"
	}
	if info.Mode()&0o100 != 0 {
		execute = "+x"
	}
	if err == nil {
		c.Progress(size, size)
		_, err = c.do(Command(fmt.Sprintf(endPut, sum, newMode, execute), false))
	}
	if err != nil && c.State() == Finished && !c.Gone {
		_, _ = c.do(Command(`rm -f "$_gto"`, false)) // The first failure is the one to report.
	}
	return err
}

// A piece of a file that is fetched has a size between these. It shrinks when the line is noisy.
const smallestPiece, largestPiece = 1 << 8, 1 << 14

const describeFile = `_gtf=%s; if [ -f "$_gtf" ]; then [ -x "$_gtf" ] && echo true || echo false
{ wc -c <"$_gtf" || echo 0; } 2>/dev/null; "$_gtk" <"$_gtf"
elif [ -e "$_gtf" ]; then echo not a regular file; false; fi`

// Get copies a far file to what create returns.
func (c Remote) Get(path string, create func(executable bool) (io.Writer, error)) error {
	about, err := c.ask(func() string { return fmt.Sprintf(describeFile, quote(path)) })
	if err := cmp.Or(c.checkTools(), err); err != nil {
		return err
	}
	var executable bool
	var size int64
	var want string
	if _, err := fmt.Sscan(string(about), &executable, &size, &want); err != nil {
		return ErrNoFile
	}
	to, err := create(executable)
	if err != nil {
		return err
	}
	sum := c.frames.sum.start()
	for piece, atEnd := int64(largestPiece/4), false; !atEnd; {
		data, err := c.ask(func() string {
			if c.Damaged() {
				piece = max(piece/2, smallestPiece)
			} else if piece < largestPiece && sum.length%(2*piece) == 0 {
				piece *= 2
			}
			return fmt.Sprintf(`dd bs=%d skip=%d count=1 <"$_gtf" 2>/dev/null`, piece, sum.length/piece)
		})
		if err == nil {
			_, err = io.MultiWriter(sum, to).Write(data)
		}
		c.Progress(sum.length, size)
		if err != nil {
			return err
		}
		hasGrown := size > 0 && sum.length > size
		atEnd = int64(len(data)) != piece || hasGrown
	}
	if sum.String() != want {
		return errors.New("the checksum of the copy is wrong; the file may have changed meanwhile")
	}
	return nil
}
