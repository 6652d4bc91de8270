package expect

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"unicode/utf8"

	"gotelnet/term"
)

// Watcher finds every match of several Patterns in a stream. One automaton reads the stream for
// all of them. Only the Patterns that it points to are then searched for exactly.
type Watcher struct {
	patterns   []Pattern
	all        *automaton
	raw, shown reading
	screen     term.Transcript
	layout     term.Layout
	recent     []byte // the end of the stream
	unused     []int  // For each Pattern, the offset in recent at which its last match ended.
	candidates []int
}

// reading is the automaton's progress through one form of the stream.
type reading struct {
	state   *state
	partial []byte // the start of a character
}

// Match is one appearance of a Pattern.
type Match struct {
	Pattern int    // its index among those that were added
	Text    []byte // the output since that Pattern's last match, or the end of it
	end     int
}

// Add starts to watch for more Patterns. They must not match empty text.
func (w *Watcher) Add(patterns ...Pattern) {
	w.patterns = append(w.patterns, patterns...)
	for range patterns {
		w.unused = append(w.unused, len(w.recent))
	}
	w.all = nil
}

// Remove stops watching for a Pattern. The indexes of later ones go down by one.
func (w *Watcher) Remove(index int) {
	w.patterns = slices.Delete(w.patterns, index, index+1)
	w.unused = slices.Delete(w.unused, index, index+1)
	w.all = nil
}

// rebuild makes the automaton, and lets it catch up with the last line.
func (w *Watcher) rebuild() {
	exprs := make([]string, len(w.patterns))
	for i, p := range w.patterns {
		switch {
		case p.re != nil:
			exprs[i] = p.re.String()
		case utf8.Valid(p.text): // Other bytes get the empty expression, which always matches.
			exprs[i] = regexp.QuoteMeta(string(p.text))
		}
	}
	w.all = newAutomaton(exprs...)
	w.raw, w.shown = reading{state: w.all.start()}, reading{state: w.all.start()}
	w.read(&w.raw, w.recent[lineStart(w.recent, len(w.recent)):])
}

// Write returns the matches that p completes, in order. They are valid until the next call.
func (w *Watcher) Write(p []byte, layout term.Layout) (matches []Match) {
	if w.all == nil {
		w.rebuild()
	}
	w.trim()
	w.recent, w.layout = append(w.recent, p...), layout
	w.screen.SetLayout(layout)
	w.screen.Feed(p)
	w.candidates = w.candidates[:0]
	w.read(&w.raw, p)
	w.read(&w.shown, w.screen.Take())
	unfinished := reading{state: w.shown.state} // The last line may yet change.
	w.read(&unfinished, w.screen.Line())
	w.note(w.raw.state.atEnd)
	w.note(unfinished.state.atEnd)

	slices.Sort(w.candidates)
	for _, i := range w.candidates {
		matches = w.appendMatches(matches, i, len(w.recent)-len(p))
	}
	slices.SortStableFunc(matches, func(a, b Match) int { return cmp.Compare(a.end, b.end) })
	return matches
}

func (w *Watcher) read(r *reading, text []byte) {
	if len(r.partial) > 0 {
		text, r.partial = append(r.partial, text...), nil
	}
	for len(text) > 0 {
		var n int
		r.state, n = w.all.run(r.state, text)
		if n == 0 {
			r.partial = bytes.Clone(text)
			return
		}
		w.note(r.state.found)
		text = text[n:]
	}
}

func (w *Watcher) note(found []int) {
	for _, i := range found {
		if !slices.Contains(w.candidates, i) {
			w.candidates = append(w.candidates, i)
		}
	}
}

// appendMatches searches for one Pattern. The new output begins at offset fresh.
func (w *Watcher) appendMatches(matches []Match, i, fresh int) []Match {
	pattern := w.patterns[i]
	if pattern.re != nil && pattern.automaton.size > 64 { // Thousands of large ones would not fit in memory.
		*pattern.automaton = *newAutomaton(pattern.re.String())
	}
	for from := max(w.unused[i], lineStart(w.recent, fresh-pattern.span())); ; from = w.unused[i] {
		n := newSearch(pattern, w.layout).end(w.recent[from:])
		if n <= 0 {
			return matches
		}
		w.unused[i] = from + n
		matches = append(matches, Match{i, w.recent[from : from+n], from + n})
	}
}

// trim drops output that is too old to be part of a match.
func (w *Watcher) trim() {
	before := len(w.recent)
	if before < 8*regexpSpan {
		return
	}
	w.recent = keepLast(w.recent, regexpSpan)
	for i := range w.unused {
		w.unused[i] = max(w.unused[i]-(before-len(w.recent)), 0)
	}
}

// MatchesNothing reports whether the Pattern is found even where there is no text.
func (p Pattern) MatchesNothing() bool { return newSearch(p, term.Layout{}).end(nil) >= 0 }
