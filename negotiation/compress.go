package negotiation

// Compressing reports whether the server's bytes are now a zlib stream (MCCP2).
// It turns true at the event that starts the stream; the caller inflates what
// follows, and calls EndCompression where the stream ends.
func (e *Engine) Compressing() bool { return handlerOf[compress](e, Compress).running }

// EndCompression records that the server's bytes are plain again.
func (e *Engine) EndCompression() { handlerOf[compress](e, Compress).running = false }

type compress struct{ running bool }

func (*compress) accepts(e *Engine, side Side) bool { return side == Remote && e.profile.Compress }

func (c *compress) receiveRemote(*Engine, []byte) { c.running = true }

func (*compress) update(e *Engine, old *Profile) {
	if e.profile.Compress != old.Compress {
		e.Want(Remote, Compress, e.profile.Compress)
	}
}
