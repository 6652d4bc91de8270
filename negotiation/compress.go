package negotiation

// Compressing reports whether the server's bytes are now a zlib stream (MCCP2).
// It turns true at the event that starts the stream; the caller inflates what
// follows, and calls EndCompression where the stream ends.
func (e *Engine) Compressing() bool { return e.compressing }

// EndCompression records that the server's bytes are plain again.
func (e *Engine) EndCompression() { e.compressing = false }

func init() {
	handlers[Compress] = handler{
		accept: accepts{Remote: func(e *Engine) bool { return e.profile.Compress }},
		sub:    subs{Remote: func(e *Engine, _ []byte) { e.compressing = true }},
		update: func(e *Engine, old *Profile) {
			if e.profile.Compress != old.Compress {
				e.Want(Remote, Compress, e.profile.Compress)
			}
		},
	}
}
