package worker

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

var errLinkDown = errors.New("the link is down")

// scripted returns a Remote that answers each Batch with the next reply, until there are no more.
func scripted(replies ...string) (r Remote, requests *strings.Builder) {
	requests = new(strings.Builder)
	r = Remote{Worker: loaded(), Progress: func(_, _ int64) {}, Now: time.Now}
	r.script = ""
	r.frames.sum = md5sum
	r.Exchange = func(b Batch, out io.Writer) error {
		for i := range b.count { // No test here has more than one piece.
			request, _ := b.request(i)
			requests.WriteString(request)
		}
		if len(replies) == 0 {
			r.Gone = true
			return errLinkDown
		}
		_, err := io.WriteString(out, replies[0])
		replies = replies[1:]
		return err
	}
	return r, requests
}

func put(r Remote, mode os.FileMode, path string) error {
	return r.Put(Source{Content: io.NewSectionReader(strings.NewReader("text"), 0, 4), Name: "f", Mode: mode}, path)
}

func get(r Remote) error {
	return r.Get("f", func(bool) (io.Writer, error) { return new(bytes.Buffer), nil })
}

func TestAPrivateFileStaysPrivateAndANameIsNoOption(t *testing.T) {
	r, requests := scripted(goodPut...)
	rig.Check(t, put(r, 0o600, "-f"))
	rig.Contains(t, requests.String(), "chmod 600", escape("'./-f'"))
}

// These are the far end's answers to a put whose target does not exist.
const (
	foundTarget = "f/"
	madePart    = "-rw------- 0:0\n- :"
	tookData    = ""
	movedPart   = ""
)

const (
	// foundPlainFile is the first answer to a get, for a file that is not executable.
	foundPlainFile = "false"
	emptyReply     = ""
)

var goodPut = []string{foundTarget, madePart, tookData, movedPart}

func TestThePartIsNamedBeforeItIsMade(t *testing.T) {
	r, requests := scripted(foundTarget)
	rig.Equal(t, "the error", put(r, 0o644, "f"), errLinkDown)
	before, _, _ := strings.Cut(requests.String(), "umask")
	rig.Contains(t, before, namePart+"f."+r.fence)
}

func TestATargetKeepsItsModeAndOwner(t *testing.T) {
	for target, want := range map[string]string{
		"-rw-r----- 0:0":  `chmod 640 "$_2"&&:&&mv`,
		"-rwsr-S--T. 0:0": `chmod 7740 `,
		"-rwxr-xr-x 5:6":  `if chown '5:6' "$_2" 2>/dev/null;then chmod 755 `,
		"? :":             `cat "$_2" >"$_1"`,
	} {
		rig.Contains(t, moveIntoPlace("-rw------- 0:0", target, 0o644), want)
	}
}

func TestNothingIsCopiedThatCannotBeChecked(t *testing.T) {
	r, _ := scripted(foundPlainFile, "4 4\n", "text")
	r.frames.sum = lengthOnly
	rig.Contains(t, fmt.Sprint(put(r, 0o644, "f")), "could not be checked")
	rig.Contains(t, fmt.Sprint(get(r)), "could not be checked")
}

func TestACopyFailsWithItsCause(t *testing.T) {
	about := "4 " + md5sum.of("text") + "\n"
	for want, replies := range map[string][]string{
		"<nil>": {about, "text"}, "checksum of the copy is wrong": {about, "test"}, errLinkDown.Error(): {about},
	} {
		r, _ := scripted(append([]string{foundPlainFile}, replies...)...)
		rig.Contains(t, fmt.Sprint(get(r)), want)
	}

	r, _ := scripted(foundPlainFile)
	rig.Equal(t, "no room", r.Get("f", func(bool) (io.Writer, error) { return nil, os.ErrPermission }),
		os.ErrPermission)

	r, _ = scripted(foundTarget, madePart)
	rig.Equal(t, "a put", put(r, 0o644, "f"), errLinkDown)

	r, _ = scripted(emptyReply, emptyReply, emptyReply)
	r.Gone = true
	rig.Contains(t, fmt.Sprint(put(r, 0o644, "f")), "exit status 0")
}

func TestTheShellChangesItsFolderOnlyIfTheWorkerHas(t *testing.T) {
	r, _ := scripted(emptyReply, "/a b")
	for _, want := range []string{"", "/a b"} {
		path, err := r.Folder()
		rig.Check(t, err)
		rig.Equal(t, "the path", path, want)
	}
	line, err := ChangeFolder("/a b'")
	rig.Check(t, err)
	rig.Equal(t, "the line", line, ` cd "$(printf '/a b\047')" || echo cd failed`)
}

func TestAPutUsesBase64WhereThereIsOne(t *testing.T) {
	r, requests := scripted(goodPut...)
	r.frames.encoding = inBase64
	rig.Check(t, put(r, 0o644, "f"))
	rig.Contains(t, requests.String(), takeBase64+"dGV4dA==")
}

func TestAPutIsMadeAgainIfNoiseHidesWhyItsLastStepFailed(t *testing.T) {
	r, requests := scripted(append(goodPut, madePart, tookData, movedPart)...)
	r.frames.encoding = inBase64
	exchange, count := r.Exchange, 0
	r.Exchange = func(b Batch, out io.Writer) error {
		count++
		r.Status, r.damaged = 0, count == 4 // The fourth Batch compares the checksums.
		if r.damaged {
			r.Status = 1
		}
		return exchange(b, out)
	}
	rig.Check(t, put(r, 0o644, "f"))
	rig.Equal(t, "how often the data was sent", strings.Count(requests.String(), "dGV4dA=="), 2)
}
