package charset

import (
	"bytes"
	"strings"
	"testing"
)

func TestEveryCharacterSetSurvivesAnySplit(t *testing.T) {
	const text = "plain \x1b[1m é ж 中 あ 한 😀 \xff end\r\n"
	for _, name := range Names() {
		set := Find(name)
		wire := bytes.Clone(new(Converter).Encode(set, []byte(text)))
		shown := string(new(Converter).Decode(set, wire))
		var in, out Converter
		var splitWire, splitShown []byte
		for _, b := range []byte(text) {
			splitWire = append(splitWire, in.Encode(set, []byte{b})...)
		}
		for _, b := range wire {
			splitShown = append(splitShown, out.Decode(set, []byte{b})...)
		}
		if !bytes.Equal(splitWire, wire) || string(splitShown) != shown ||
			!strings.HasPrefix(shown, "plain \x1b[1m ") || !strings.HasSuffix(shown, " end\r\n") {
			t.Errorf("%s: % X shows as %q; split, % X as %q", name, wire, shown, splitWire, splitShown)
		}
	}
}

func TestUsualSpellingsOfCharacterSets(t *testing.T) {
	for spelling, want := range map[string]string{
		"IBM437": "cp437", "437": "cp437", "ISO_8859-1": "latin1", "KOI8R": "koi8-r", "Shift-JIS": "shift_jis",
		"cp1251": "windows-1251", "UTF8": "utf-8", "GB2312": "gbk", "utf-16": "", "": "",
	} {
		got := ""
		if set := Find(spelling); set != nil {
			got = set.Name()
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", spelling, got, want)
		}
	}
}
