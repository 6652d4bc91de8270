package expect

// Watcher finds every match of a Pattern in a stream. The Pattern must not match empty text.
type Watcher struct {
	unused []byte
	search *search
}

// NewWatcher returns a Watcher that has seen nothing.
func NewWatcher(p Pattern) *Watcher { return &Watcher{search: newSearch(p)} }

// Write calls found for each match that p completes, with the output from the
// match before to the end of this one, and how many bytes of p follow it.
func (w *Watcher) Write(p []byte, found func(text []byte, after int)) {
	pattern := w.search.raw.pattern
	w.unused = append(w.search.trim(w.unused), p...)
	for end := w.search.end(w.unused); end > 0; end = w.search.end(w.unused) {
		found(w.unused[:end], len(w.unused)-end)
		w.unused, w.search = w.unused[end:], newSearch(pattern)
	}
}

// MatchesNothing reports whether the Pattern is found even where there is no text.
func (p Pattern) MatchesNothing() bool { return newSearch(p).end(nil) >= 0 }
