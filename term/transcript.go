package term

import "gotelnet/term/internal/vt"

// Layout describes the screen that a server believes it is writing to.
type Layout struct {
	// Width is the column at which lines wrap. 0 means that they never do.
	Width int
	// CREndsLine makes a bare CR start a new line.
	CREndsLine bool
	// OutputOnly leaves out two things that shells draw: the mark that zsh and fish put after
	// output with no final newline, and the empty row after a command that exactly fills a row.
	OutputOnly bool
	// Rewrap follows a shell that wraps a command at another width. A terminal would lose some of its text.
	Rewrap bool
}

// Transcript turns output into the lines that it leaves on a screen of a known width. It follows
// wraps, cursor movement and erasure, and a wrapped line comes out as one line. Its memory is
// bounded as long as the caller takes the finished lines. The zero value is ready.
//
// The slices that its methods return are valid until the next call.
type Transcript struct{ text vt.Text }

// SetLayout takes effect at once.
func (t *Transcript) SetLayout(layout Layout) { t.text.SetLayout(vt.Layout(layout)) }

// Feed adds output, which may end anywhere.
func (t *Transcript) Feed(p []byte) { t.text.Feed(p) }

// Take returns the lines above the cursor that have not been taken yet. Each ends in LF, unless it
// was cut at 4,096 columns. If the cursor goes back and changes a line, that line is returned again.
func (t *Transcript) Take() []byte { return t.text.Take() }

// TakeSettled is like Take, but holds back full rows of a command that may still be edited.
func (t *Transcript) TakeSettled() []byte { return t.text.TakeSettled() }

// TakeAll returns all that has not been taken, finished or not, and clears the screen.
func (t *Transcript) TakeAll() []byte { return t.text.TakeAll() }

// Line returns the line that the cursor is in.
func (t *Transcript) Line() []byte { return t.text.Line() }

// BeforeCursor returns the part of that line which lies before the cursor.
func (t *Transcript) BeforeCursor() []byte { return t.text.BeforeCursor() }

// Below returns the nearest line under the cursor that is not blank, or "".
func (t *Transcript) Below() string { return t.text.Below() }

// Row returns how many rows of the cursor's line are above the cursor.
func (t *Transcript) Row() int { return t.text.Row() }

// Editing reports whether a shell is reading a command, and so may redraw finished lines.
func (t *Transcript) Editing() bool { return t.text.Editing() }

// OnAlternateScreen reports whether a full-screen program is running.
func (t *Transcript) OnAlternateScreen() bool { return t.text.OnAlternateScreen() }

// InSequence reports whether the output ends inside an escape sequence or a character.
func (t *Transcript) InSequence() bool { return t.text.InSequence() }
