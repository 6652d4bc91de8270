package worker

import (
	"fmt"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestWhatIsTypedFitsSmallBuffers(t *testing.T) {
	w := New()
	rig.AtMost(t, "the loader fits OpenWrt's line", len(w.Loader()), 449)
	w.loading = false
	script, _ := w.Next()
	w.Begin(Command(strings.Repeat("'!", 5000), Empty))
	requests := ""
	for w.State() == Sending {
		more, _ := w.Next()
		requests += more
	}
	rig.AtMost(t, "the script fits a tty", len(script), 3999)
	rig.AtMost(t, "the requests fit a tty", len(requests), 3999)
	rig.Lacks(t, requests, "'", "!")
	for line := range strings.Lines(script + requests) {
		rig.Equal(t, line, line[0] == '#' && len(line) < 255, true)
	}
}

func TestOnlyWhatWasNotCarriedOutIsSentAgain(t *testing.T) {
	var w window
	var sent []int
	w.begin(Batch{count: 3, request: func(i int) (string, error) {
		sent = append(sent, i)
		return "", nil
	}})
	for id, done := range []int{1, 1, 1, 2, 3} { // The second is damaged, so the third is refused too.
		for w.state() == Sending {
			_, _ = w.next(md5sum)
		}
		rig.Equal(t, "a stale marker counts", w.acknowledge("#:0", done, 0), false)
		w.acknowledge(fmt.Sprint("#:", id+1), done, 0)
	}
	rig.Equal(t, "the requests", fmt.Sprint(sent), "[0 1 2 1 2]")
	rig.Equal(t, "the state", w.state(), Finished)
}

func TestAPieceThatNeverArrivesIsGivenUp(t *testing.T) {
	var w window
	w.begin(Command("true", Empty))
	var err error
	for err == nil && w.ids < 1000 {
		_, err = w.next(md5sum)
		w.acknowledge(fmt.Sprint("#:", w.ids), 0, 0)
	}
	rig.Contains(t, fmt.Sprint(err), "keeps damaging")
}

// The values are what md5sum and cksum print.
func TestChecksumsAreThoseOfTheTools(t *testing.T) {
	rig.Equal(t, "cksum", cksum.of("123456789"), "930766865")
	rig.Equal(t, "md5sum", md5sum.of("abc"), "900150983cd24fb0d6963f7d28e17f72")
}

func TestOnlyALeadingDashIsEscaped(t *testing.T) {
	rig.Equal(t, "the format", escape("-a-b")+escape("c"), `\055a-bc`)
}

func TestAMarkerWithAnImpossibleCountIsIgnored(t *testing.T) {
	var w window
	w.begin(Batch{count: 3, request: func(int) (string, error) { return "", nil }})
	_, _ = w.next(md5sum)
	_, _ = w.next(md5sum)
	rig.Equal(t, "more than was sent", w.acknowledge("#:1", 3, 0), false)
	rig.Equal(t, "the first", w.acknowledge("#:1", 1, 0), true)
	rig.Equal(t, "less than before", w.acknowledge("#:2", 0, 0), false)
}

func TestAPollThatIsStillOnItsWayHoldsNothingUp(t *testing.T) {
	var w window
	w.begin(Command("true", Empty))
	_, _ = w.next(md5sum)
	w.poll()
	w.acknowledge("#:1", 1, 0)
	rig.Equal(t, "the state", w.state(), Finished)
}

func TestNothingNewIsSentBehindARefusedRequestOrAfterAFailedOne(t *testing.T) {
	for status, want := range map[int]State{0: Waiting, 1: Finished} {
		var w window
		w.begin(Batch{count: 5, request: func(int) (string, error) { return "", nil }})
		_, _ = w.next(md5sum)
		_, _ = w.next(md5sum)
		if status == 0 {
			w.acknowledge("#:1", 0, 0)
		} else {
			w.acknowledge("#:2", 2, status)
		}
		rig.Equal(t, "the state", w.state(), want)
	}
}
