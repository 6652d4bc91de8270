package vt

import (
	"bytes"
	"slices"
	"strings"
	"testing"
)

func plainText(pieces ...[]byte) []byte { return textOn(Layout{}, pieces...) }

func textOn(layout Layout, pieces ...[]byte) []byte {
	var text Text
	text.SetLayout(layout)
	for _, p := range pieces {
		text.Feed(p)
	}
	return text.TakeAll()
}

func TestWrappedLinesComeOutWhole(t *testing.T) {
	pad := strings.Repeat(" ", 9)
	for output, want := range map[string]string{
		"$ 12345678 \r9\r\n": "$ 123456789\n",
		"$ 123456789\r\x1b[A\x1b[2Cls\x1b[K\r\n\x1b[K\x1b[A": "$ ls",
		"$ 12345678 \r\x1b[A\x1b[9C\x1b[K8\r\nout\r\n":       "$ 12345678\nout\n",
		"1234567890\r\n1234567890123\r\r\n":                  "1234567890\n1234567890123\n",
		"12345678--More--\b\b\b\b\b\b\b\b\x1b[K9\r\n\x1b[K":  "123456789\n",
		"123456789中文\r\n":                                    "123456789中文\n",
		"123456789\x1b7abcdef\x1b8A\r\n\n":                   "123456789Abcdef\n",
		"ab%" + pad + "\r \r\x1b[J$ ":                        "ab%\n$ ",
		"%" + pad + "\r \r\x1b[J$ ":                          "$ ",
		"ab " + pad + "\r\x00\n":                             "ab " + pad + "\n",
		"$ l\r\nls ln\x1b[A\x1b[2Ds\r\n\x1b[Jout\r\n":        "$ ls\nout\n",
		"a\x1bktitle\x1b\\b\x1b]Rc\x1b]P1aabbccd\n":          "abcd\n",
	} {
		for _, size := range []int{1, 3, len(output)} {
			if got := textOn(Layout{Width: 10},
				slices.Collect(slices.Chunk([]byte(output), size))...); string(got) != want {
				t.Errorf("%q in pieces of %d: got %q, want %q", output, size, got, want)
			}
		}
	}
}

func TestALineThatWasTakenComesAgainOnlyIfItChanges(t *testing.T) {
	var text Text
	text.SetLayout(Layout{Width: 10})
	for _, step := range [][2]string{{"top\r\n$ ", "top\n"}, {"\r\x1b[Atop\r\n$ x", ""}, {"\r\x1b[Anew\r\n", "new\n"}} {
		text.Feed([]byte(step[0]))
		if got := text.Take(); string(got) != step[1] {
			t.Errorf("after %q: got %q, want %q", step[0], got, step[1])
		}
	}
}

func TestPlainTextIsWhatIsLeftOnTheScreen(t *testing.T) {
	back := strings.Repeat("\b", 10)
	for output, want := range map[string]string{
		"shwo\b \b\b \bow\r\n": "show\n",
		"10%\r100%\r\n":        "100%\n",
		"a \tb \r\r\n\x00c\a":  "a \tb \nc",
		" --More-- " + back + "          " + back + "end\r\n":                   "end\n",
		"--More--\r        \r\r\n":                                              "\n",
		"  ---- More ----\x1b[42D" + strings.Repeat(" ", 42) + "\x1b[42Dx \r\n": "x \n",
		"abcd\x1b[3D\x1b[P\x1b[@X\x1b[C\x1b[K\n":                                "aXc\n",
		"abc\x1b[2K\x1b[1Gd":                                                    "d",
		"a\x1b[3Cb\x1b[1;31mc":                                                  "a   bc",
		"中文\b\bx\n":                                                             "中x\n",
		"e\u0301a\bb":                                                           "e\u0301b",
		"sw1# \x1b[24;6H":                                                       "sw1# ",
		"one\x1b[5;1Htwo\x1b[6;3Hx":                                             "one\ntwo\n  x",
		strings.Repeat("x", 5000) + "\n":                                        strings.Repeat("x", 5000) + "\n",
	} {
		for _, size := range []int{1, 2, 3, len(output)} {
			if got := plainText(slices.Collect(slices.Chunk([]byte(output), size))...); string(got) != want {
				t.Errorf("%.60q in pieces of %d: got %.60q, want %.60q", output, size, got, want)
			}
		}
	}
}

func TestOnlyWhatIsOnIsUndone(t *testing.T) {
	for output, want := range map[string]string{
		"text\x1b[1;31mx\x1b[22;39m\x1b[?25l\x1b[?25h\x1b[5;9r\x1b[r\x1b(0\x1b(B\x0e\x0f\x1b[>1u\x1b[<u\x1b]11;?\a": "",
		"\x1b[?1049h\x1b[?1000;2004h\x1bc":                  "",
		"\x1b[38;5;0m":                                      "\x1b[m",
		"\x1b[1;48;2;0;0;0;4m\x1b[49;24m":                   "\x1b[m",
		"\x1b[?1049h\x1b[?25l\x1b[?1000h\x1b[?7l\x1b[5;10r": "\x1b7\x1b[r\x1b8\x1b[?1049l\x1b[?7h\x1b[?25h\x1b[?1000l",
		"\x1b[>1u\x1b[?1049h\x1b[>3u\x1b[>5u":               "\x1b[<2u\x1b[?1049l\x1b[<1u",
		"\x1b[>4;2m\x1b=\x1b[5 q\x1b)0\x0e\x1b[4h":          "\x1b[4l\x1b)B\x1b>\x1b[0 q\x1b[>4;0m\x0f",
		"\x1b[?1007h\x1b[22;0t\x1b[22t\x1b[23t":             "\x1b[23;0t",
		"\x1b]11;#000\x1b\\":                                "\x1b]111\x1b\\",
		"\x1b]0;cut sho":                                    "\x1b\\",
	} {
		var m Modes
		m.Observe([]byte(output))
		if got := string(m.Undo(ForExit)); got != want {
			t.Errorf("%q: got %q, want %q", output, got, want)
		}
	}
}

func TestLocalKeysAreKnownInEverySpelling(t *testing.T) {
	for keys, want := range map[string]string{
		"a\x1b[93;5ub":                           "a\x1db",
		"\x1b[27;5;93~":                          "\x1d",
		"\x1b[93;69:1u\x1b[93;5:3u":              "\x1d",
		"\x1b[1098::93;5u":                       "\x1d",
		"\x1b\x1b[53;5u":                         "\x1b\x1d",
		"\x1b[93;7u\x1b[99;5u\x1b[93u\x1b[A\x1b": "\x1b[93;7u\x1b[99;5u\x1b[93u\x1b[A\x1b",
		"\x1b]\x1b[93;5u":                        "\x1b]\x1d",
		"\x1b_x":                                 "\x1b_x",
		"\x1b[221;27;29;1;8;1_\x1b[221;27;29;0;8;1_": "\x1d",
	} {
		if got, unfinished := Respell([]byte(keys), func(b byte) bool { return b == 0x1D }); string(got) != want ||
			unfinished {
			t.Errorf("%q: got %q, want %q", keys, got, want)
		}
	}
}

// FuzzSequences checks that no split changes a result, and that undoing leaves nothing on.
func FuzzSequences(f *testing.F) {
	f.Add([]byte("a\x1b[?1049h\x1b[1;38;5;2m中\b\x1b[>1u\x1b[2;9r\x1b]8;;x\a\tb\x1b[5D\x1b[2@\r\n\x1b(0\x1b[93;5u"),
		uint8(1))
	f.Fuzz(func(t *testing.T, output []byte, size uint8) {
		pieces := slices.Collect(slices.Chunk(output, int(size)+1))
		if whole, split := plainText(output), plainText(pieces...); !bytes.Equal(whole, split) ||
			bytes.ContainsAny(whole, "\x00\x1b\r\b") {
			t.Fatalf("the text is %q whole and %q split", whole, split)
		}
		narrow := Layout{Width: 9, CREndsLine: size%2 == 0}
		if whole, split := textOn(narrow, output), textOn(narrow, pieces...); !bytes.Equal(whole, split) {
			t.Fatalf("wrapped, the text is %q whole and %q split", whole, split)
		}
		var whole, split Modes
		whole.Observe(output)
		for _, p := range pieces {
			split.Observe(p)
		}
		if len(whole.on) > 100 || !bytes.Equal(whole.Undo(ForShell), split.Undo(ForShell)) ||
			!bytes.Equal(whole.Redo(), split.Redo()) {
			t.Fatal("the modes depend on the split, or have no bound")
		}
		if keys, _ := Respell(output, func(byte) bool { return false }); !bytes.Equal(keys, output) {
			t.Fatalf("keys that are not local became %q", keys)
		}
	})
}

func TestAModeThatTheServerHasEndedIsNotSwitchedOnAgain(t *testing.T) {
	for output, want := range map[string]string{
		"\x1b[?1000s\x1b[?1000h\x1b[?1000r":            "",
		"\x1b[?1000h\x1b[?1002l":                       "",
		"\x1b[?1h\x1b=\x1b(0\x1b[!p":                   "",
		"\x1b[=1u\x1b[<u":                              "",
		"\x1b[?1000h\x1b[?1000s\x1b[?1000l\x1b[?1000r": "\x1b[?1000h",
		"\x1b[!p\x1b[?1h":                              "\x1b[?1h",
	} {
		var m Modes
		m.Observe([]byte(output))
		m.Undo(ForTyping)
		if got := string(m.Redo()); got != want {
			t.Errorf("%q: got %q, want %q", output, got, want)
		}
	}
}

func TestACharacterThatFollowsALoneESCStaysWhole(t *testing.T) {
	for _, begun := range []string{"\x1b", "\x1b[", "\x1b[1;", "\x1b("} {
		var text Text
		text.Feed([]byte("tmp.mount" + begun + "…Temporary\n"))
		if got, want := string(text.Take()), "tmp.mount…Temporary\n"; got != want {
			t.Errorf("after %q: got %q, want %q", begun, got, want)
		}
	}
}
