package charset

// correction is where a character set departs from x/text's table, which is the
// web's, to agree with iconv and so with the hosts that use the set.
type correction struct {
	sends map[rune]string // the bytes for a character
	shows map[rune]string // what to show in place of x/text's character
}

func corrections(set *Set) correction {
	switch set.Name() {
	case "cp437": // a PC shows pictures for the codes that terminals ignore
		return correction{shows: map[rune]string{
			0x01: "☺", 0x02: "☻", 0x03: "♥", 0x04: "♦", 0x06: "♠", 0x10: "►", 0x11: "◄", 0x12: "↕", 0x13: "‼", 0x14: "¶",
			0x15: "§", 0x16: "▬", 0x17: "↨", 0x18: "↑", 0x19: "↓", 0x1C: "∟", 0x1D: "↔", 0x1E: "▲", 0x1F: "▼",
		}}
	case "koi8-u": // the web's is KOI8-RU
		return correction{map[rune]string{
			'╝': "\xAE", '╬': "\xBE",
		}, map[rune]string{'ў': "╝", 'Ў': "╬"}}
	case "macintosh":
		return correction{sends: map[rune]string{
			'Δ': "\xC6",
		}}
	case "big5": // the web's sends the Hong Kong supplement's copies of these
		return correction{map[rune]string{
			'〃': "\xA1\xB2", '瓩': "\xA2\x60", '╭': "\xA2\x7E", '╮': "\xA2\xA1", '╰': "\xA2\xA2",
			'╯': "\xA2\xA3", '═': "\xA2\xA4", '╞': "\xA2\xA5", '╪': "\xA2\xA6", '╡': "\xA2\xA7",
			'卄': "\xA2\xCD", '包': "\xA5\x5D", '杞': "\xA7\xFB", '倩': "\xAD\xC5", '卿': "\xAD\xEB",
			'偽': "\xB0\xB0", '婷': "\xB4\x40", '晴': "\xB4\xB8", '港': "\xB4\xE4", '渝': "\xB4\xFC",
			'煮': "\xB5\x4E", '瑜': "\xB7\xEC", '撐': "\xBC\xB5", '幵': "\xC9\xDB", '沜': "\xCB\x58",
			'砉': "\xCF\xF1", '彘': "\xD8\xF4", '▓': "\xF9\xFE",
		}, map[rune]string{'￭': "▓"}}
	case "shift_jis": // the web's has only Microsoft's forms of these
		return correction{sends: map[rune]string{
			'¥': "\x5C", '‾': "\x7E", '〜': "\x81\x60", '‖': "\x81\x61", '−': "\x81\x7C",
			'¢': "\x81\x91", '£': "\x81\x92", '¬': "\x81\xCA",
		}}
	case "euc-jp":
		return correction{sends: map[rune]string{
			'¥': "\x5C", '‾': "\x7E", '〜': "\xA1\xC1", '‖': "\xA1\xC2", '−': "\xA1\xDD",
			'¢': "\xA1\xF1", '£': "\xA1\xF2", '¬': "\xA2\xCC",
		}}
	}
	return correction{}
}
