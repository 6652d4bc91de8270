package charset

import (
	"cmp"
	"os/exec"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

func iconv(t *testing.T, from, to string, items []string) []string {
	cmd := exec.Command("iconv", "-c", "-f", from, "-t", to)
	// The tabs keep a broken character from swallowing the line's end.
	cmd.Stdin = strings.NewReader(strings.Join(items, "\t\t\t\n"))
	out, _ := cmd.Output() // it fails whenever it has skipped something
	converted := strings.Split(strings.ReplaceAll(string(out), "\t", ""), "\n")
	if len(converted) != len(items) {
		t.Skipf("iconv cannot convert from %s to %s", from, to)
	}
	return converted
}

// The differences that stay are in docs/reference.md.
func TestEveryCharacterSetAgreesWithIconv(t *testing.T) {
	shownOtherwise := map[string]string{
		"shift_jis": "¥‾〜‖−¢£¬", "euc-jp": "〜‖−¢£¬", "macintosh": "Δ",
	}
	lacking := map[string]string{
		"mac-cyrillic": "¤", "euc-kr": "㉾", "gb18030": "︐︒︑︓︔︕︖︗︘︙ḿ𠂇𠂉𠃌龴龵龶龷𡗗龸𢦏龹龺𤇾龻",
	}
	for _, name := range Names()[2:] {
		set, theirs := Find(name), cmp.Or(map[string]string{"windows-874": "CP874"}[name], name)
		_, oneByte := set.codec.(*charmap.Charmap)
		var codes []string
		for first := 0x20; first <= 0xFF; first++ {
			codes = append(codes, string([]byte{byte(first)}))
			for second := 0x40; !oneByte && first > 0x80 && second < 0xFF; second++ {
				codes = append(codes, string([]byte{byte(first), byte(second)}))
			}
		}
		characters := iconv(t, theirs, "UTF-8", codes)
		for i, sent := range iconv(t, "UTF-8", theirs, characters) {
			text := characters[i]
			r, size := utf8.DecodeRuneInString(text)
			if len(sent) != len(codes[i]) || size != len(text) || unicode.In(r, unicode.Cc, unicode.Co) ||
				strings.Contains(lacking[name], text) {
				continue
			}
			if got := string(new(Converter).Encode(set, []byte(text))); got != sent {
				t.Errorf("%s: %s is sent as %X, not %X", name, text, got, sent)
			}
			if got := string(new(Converter).Decode(set, []byte(codes[i]))); got != text &&
				!strings.Contains(shownOtherwise[name], text) {
				t.Errorf("%s: %X is shown as %s, not %s", name, codes[i], got, text)
			}
		}
	}
}
