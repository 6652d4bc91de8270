// Package charset converts between UTF-8 and the character sets of Telnet servers.
package charset

import (
	"slices"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

// Set is a set that can be converted to and from UTF-8.
type Set struct {
	names string            // the usual name first, then other spellings
	codec encoding.Encoding // nil for UTF-8 itself
}

// characterSets is used in place of x/text's indexes, which build large maps at
// start-up and hold sets, such as UTF-16, that a Telnet stream cannot carry.
var characterSets = []Set{
	{"utf-8", nil},
	{"us-ascii ascii ansi_x3.4-1968", asciiOnly{encoding.Nop}},
	{"cp437", charmap.CodePage437},
	{"cp850", charmap.CodePage850},
	{"cp852", charmap.CodePage852},
	{"cp855", charmap.CodePage855},
	{"cp858 ibm00858", charmap.CodePage858},
	{"cp860", charmap.CodePage860},
	{"cp862", charmap.CodePage862},
	{"cp863", charmap.CodePage863},
	{"cp865", charmap.CodePage865},
	{"cp866", charmap.CodePage866},
	{"latin1 iso-8859-1 l1 cp819", charmap.ISO8859_1},
	{"latin2 iso-8859-2 l2", charmap.ISO8859_2},
	{"latin3 iso-8859-3", charmap.ISO8859_3},
	{"latin4 iso-8859-4", charmap.ISO8859_4},
	{"iso-8859-5 cyrillic", charmap.ISO8859_5},
	{"iso-8859-6 arabic", charmap.ISO8859_6},
	{"iso-8859-7 greek", charmap.ISO8859_7},
	{"iso-8859-8 hebrew", charmap.ISO8859_8},
	{"iso-8859-9 latin5", charmap.ISO8859_9},
	{"iso-8859-10 latin6", charmap.ISO8859_10},
	{"iso-8859-13 latin7", charmap.ISO8859_13},
	{"iso-8859-14 latin8", charmap.ISO8859_14},
	{"iso-8859-15 latin9", charmap.ISO8859_15},
	{"iso-8859-16 latin10", charmap.ISO8859_16},
	{"koi8-r koi8", charmap.KOI8R},
	{"koi8-u", charmap.KOI8U},
	{"macintosh macroman mac", charmap.Macintosh},
	{"mac-cyrillic x-mac-cyrillic", charmap.MacintoshCyrillic},
	{"windows-874 tis-620", charmap.Windows874},
	{"windows-1250", charmap.Windows1250},
	{"windows-1251", charmap.Windows1251},
	{"windows-1252", charmap.Windows1252},
	{"windows-1253", charmap.Windows1253},
	{"windows-1254", charmap.Windows1254},
	{"windows-1255", charmap.Windows1255},
	{"windows-1256", charmap.Windows1256},
	{"windows-1257", charmap.Windows1257},
	{"windows-1258", charmap.Windows1258},
	{"gbk gb2312 euc-cn cp936", simplifiedchinese.GBK},
	{"gb18030", simplifiedchinese.GB18030},
	{"big5 big5-hkscs cp950", traditionalchinese.Big5},
	{"shift_jis sjis ms_kanji windows-31j cp932", japanese.ShiftJIS},
	{"euc-jp", japanese.EUCJP},
	{"euc-kr ks_c_5601-1987 uhc cp949", korean.EUCKR},
}

// Names returns the usual name of each Set.
func Names() []string {
	names := make([]string, len(characterSets))
	for i := range characterSets {
		names[i] = characterSets[i].Name()
	}
	return names
}

// Name returns the usual name.
func (c *Set) Name() string {
	name, _, _ := strings.Cut(c.names, " ")
	return name
}

// Find returns the Set for any spelling of its name, or nil.
func Find(name string) *Set {
	if name == "" {
		return nil
	}
	name = foldCharsetName(name)
	for i := range characterSets {
		for known := range strings.FieldsSeq(characterSets[i].names) {
			if foldCharsetName(known) == name {
				return &characterSets[i]
			}
		}
	}
	return nil
}

// foldCharsetName makes "IBM437", "cp-437" and "437" alike.
func foldCharsetName(name string) string {
	name = strings.Map(func(r rune) rune {
		if strings.ContainsRune("-_ ", r) {
			return -1
		}
		return r
	}, strings.ToLower(name))
	for _, prefix := range []string{"windows", "win", "ibm", "cp"} {
		name = strings.TrimPrefix(name, prefix)
	}
	return name
}

// maxOffered bounds the work that one CHARSET request can cause.
const maxOffered = 64

// Pick chooses among the sets that a server offers (RFC 2066): the user's, else UTF-8, else
// the first that can be converted.
func Pick(offered []string, users string) string {
	sets := make([]*Set, min(len(offered), maxOffered))
	for i := range sets {
		sets[i] = Find(offered[i])
	}
	for _, set := range append([]*Set{Find(users), Find("utf-8")}, sets...) {
		if i := slices.Index(sets, set); set != nil && i >= 0 {
			return offered[i]
		}
	}
	return ""
}
