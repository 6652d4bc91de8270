package worker

import (
	"encoding/base64"
	"fmt"
	"slices"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func loaded() *Worker {
	w := New()
	w.loading = false
	return w
}

// framed returns what worker.sh sends for one read.
func framed(w *Worker, number int, output string) (wire string) {
	text := base64.StdEncoding.EncodeToString([]byte(output))
	rows := slices.Collect(slices.Chunk([]byte(text), frameText))
	rows = append(rows, fmt.Appendf(nil, "#%d %d b m %s", number, len(rows), md5sum.of(fmt.Sprint(number)+text)))
	for _, row := range rows {
		wire += fmt.Sprintf("%s%-76s}\r\n", w.frames.tag, row)
	}
	return wire
}

var sample = strings.Repeat("[  1.000000] no message\x00\xff\r\n", 4)

func TestALineOfNoiseIsSeparatedAtAnyPlace(t *testing.T) {
	for _, noise := range []string{"[  12.345678] eth0: link up\r\n", "plain words\r\n", "\r\nPanic\r\n at 0\r\n"} {
		w := loaded()
		wire := framed(w, 1, sample)
		for at := range wire {
			w.frames.checks = 0
			got := w.Read([]byte(wire[:at] + noise + wire[at:]))
			what := fmt.Sprintf("%q at %d", noise, at)
			rig.Equal(t, what, string(got.Output), sample)
			rig.Equal(t, what, strings.Join(append(got.Noise, w.Flush()...), "\r\n"), strings.TrimSpace(noise))
		}
	}
}

func TestTwoKernelMessagesInOneFrameAreSeparated(t *testing.T) {
	w := loaded()
	wire := framed(w, 1, sample)
	got := w.Read([]byte(wire[:9] + "[ 1.0] a\r\n" + wire[9:40] + "[ 1.1] b\r\n" + wire[40:]))
	rig.Equal(t, "the output", string(got.Output), sample)
	rig.Equal(t, "the noise", strings.Join(got.Noise, "|"), "[ 1.0] a|[ 1.1] b")
}

func TestNoChangedOrLostByteReachesTheOutput(t *testing.T) {
	for at := range len(framed(loaded(), 1, sample)) {
		for _, instead := range []string{"", "Z"} {
			w := loaded()
			wire := framed(w, 1, sample)
			got := w.Read([]byte(wire[:at] + instead + wire[at+1:] + framed(w, 2, "more") + framed(w, 3, "!")))
			if whole := sample + "more!"; w.Damaged() == (string(got.Output) == whole) ||
				!strings.HasPrefix(whole, string(got.Output)) {
				t.Errorf("%q at %d: the output is %q, and damaged is %v", instead, at, got.Output, w.Damaged())
			}
		}
	}
}

func TestAMarkerIsFoundHoweverItIsSplit(t *testing.T) {
	for at := 1; at < len("a@@0123456789 gone 0 7 0"); at++ {
		w := loaded()
		text := "a@" + w.mark + " gone 0 7 0\n"
		got := w.Read([]byte(framed(w, 1, text[:at]) + framed(w, 2, text[at:])))
		rig.Equal(t, fmt.Sprint("split at ", at),
			fmt.Sprint(string(got.Output), w.Gone, w.Status), fmt.Sprint("a@", true, 7))
	}
}

func TestNoiseWithNoEndIsNotKept(t *testing.T) {
	w := loaded()
	for range 100 {
		w.Read([]byte(strings.Repeat("{x\n", 100) + strings.Repeat("y", 5000)))
	}
	rig.Equal(t, "it is bounded", len(w.frames.broken) <= maxBroken && len(w.Unfinished()) < maxNoise, true)
}

func TestTheLoadersAnswerIsSeenAfterALineThatLooksLikeAFrame(t *testing.T) {
	w := New()
	w.Read([]byte("{_gtl#?}\r\n" + w.mark + ".\r\n"))
	rig.Equal(t, "the state", w.State(), Sending)
}

func TestOnlyOurOwnLinesAreTakenForAnEcho(t *testing.T) {
	w := loaded()
	script, _ := w.Next()
	w.Begin(Command("true", Empty))
	request, _ := w.Next()
	got := w.Read([]byte(script + "# some words\r\n" + request + "#1 SMP\r\n"))
	rig.Equal(t, "the noise", strings.Join(got.Noise, "|"), "# some words|#1 SMP")
}

func TestOutputThatOnlyBeginsLikeAMarkerIsNotHeldBack(t *testing.T) {
	w := loaded()
	rig.Equal(t, "the output", string(w.Read([]byte(framed(w, 1, "ann@box"))).Output), "ann@box")
}

func TestAMarkerThatCannotBeReadIsDamage(t *testing.T) {
	for _, rest := range []string{" gone x\n", strings.Repeat("x", 200)} {
		w := loaded()
		w.Read([]byte(framed(w, 1, w.mark+rest)))
		rig.Equal(t, "it is damaged", w.Damaged(), true)
	}
}

func TestAFrameThatHasLostItsEndHidesNeitherNoiseNorTheNextFrame(t *testing.T) {
	w := loaded()
	wire := framed(w, 1, sample)
	got := w.Read([]byte(wire[:20] + "[ 1.0] a\r\nwords}\r\n" + strings.Repeat("long ", 20) +
		"}\r\n" + wire[:9] + "plain words\r\n" + wire[9:]))
	rig.Equal(t, "the output", string(got.Output), sample)
	rig.Contains(t, strings.Join(got.Noise, "|"), "[ 1.0] a|words}|long ")
	rig.Lacks(t, strings.Join(got.Noise, "|"), w.frames.tag)
}

func TestAWorkerThatQuitsAfterACommandKeepsThatCommandsStatus(t *testing.T) {
	w := loaded()
	w.script = ""
	w.Begin(Command("(exit 3)", Empty))
	_, _ = w.Next()
	w.Read([]byte(framed(w, 1, w.mark+" #:1 1 3 99\n"+w.mark+" quit 0 0 0\n"+w.mark+" gone 0 0 0\n")))
	rig.Equal(t, "gone, abandoned and the status", fmt.Sprint(w.Gone, w.Abandoned(), w.Status), "true false 3")
}

// The first input is what the console prints, and the second is put into a good frame.
func FuzzFrames(f *testing.F) {
	f.Add("TAGaGk="+strings.Repeat(" ", 72)+"}\r\nTAG#1 -1 b m 0"+strings.Repeat(" ", 65)+"}\n[ 1.0] x",
		"MARK #:1 1 0 7\nMARK gone 0 1 0\n")
	f.Fuzz(func(t *testing.T, console, output string) {
		w := loaded()
		tags := strings.NewReplacer("TAG", w.frames.tag, "MARK", w.mark)
		wire := tags.Replace(console) + "\r\n" + framed(w, 1, tags.Replace(output))
		if got := w.Read([]byte(wire)); len(got.Output) > len(wire) {
			t.Errorf("%d bytes give %d of output", len(wire), len(got.Output))
		}
		w.Flush()
	})
}
