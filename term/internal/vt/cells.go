package vt

// cell is one column of a line. The zero value is a column that was erased or never written.
type cell struct {
	size uint8
	// continued is set for a further column of the wide character or tab before the cell.
	continued bool
	bytes     [10]byte
}

func cellOf(character []byte) (c cell) {
	c.size = uint8(copy(c.bytes[:], character))
	return c
}

var (
	erased = cell{}
	space  = cellOf([]byte{' '})
)

// cells is a line, with its rows laid end to end.
type cells []cell

// extend adds erased cells until there are n.
func (line cells) extend(n int) cells {
	for len(line) < n {
		line = append(line, erased)
	}
	return line
}

// erase blanks a range, and the rest of any wide character that it touches. It reports whether
// the range was inside the line.
func (line cells) erase(from, to int) bool {
	if from >= min(len(line), to) {
		return false
	}
	for from > 0 && line[from].continued {
		from--
	}
	for i := from; i < len(line) && (i < to || line[i].continued); i++ {
		line[i] = erased
	}
	return true
}

// trim drops erased cells from the end, and spaces too unless they are among the first keep.
func (line cells) trim(keep int) cells {
	end := len(line)
	for end > 0 && (line[end-1] == erased || end > keep && line[end-1] == space) {
		end--
	}
	return line[:end]
}

// isGap reports whether cell i is the last of a row, left empty because a wide character did not fit.
func (line cells) isGap(i, width int) bool {
	return line[i] == erased && (i+1)%width == 0 && i+2 < len(line) && line[i+2].continued
}

// appendText appends the characters of a line that wraps at width.
func (line cells) appendText(dst []byte, width int) []byte {
	for i := range line {
		if c := &line[i]; *c == erased && !line.isGap(i, width) {
			dst = append(dst, ' ')
		} else {
			dst = append(dst, c.bytes[:c.size]...)
		}
	}
	return dst
}
