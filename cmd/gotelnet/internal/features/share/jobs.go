package share

import "slices"

// A job is a guest that runs commands. It waits for its turn, and then has the keys to itself. It is
// sent the device's output from then on, and no notices.

// These are the words that a job and a Hub exchange.
const (
	// CodeQuestion is the first thing that any caller is sent.
	CodeQuestion = "Code: "
	// JobPrefix comes before a job's code.
	JobPrefix = "job:"
	// JobWaits and then JobStarts answer a right code. Any other line is a refusal.
	JobWaits  = "[gotelnet: the job waits for its turn]"
	JobStarts = "[gotelnet: the job has the keys]"
)

// takesJobs reports whether a guest could type without the owner's help.
func (h *Hub) takesJobs() bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.config.Write || h.config.Turns
}

// offerKeys lets a guest type or not. While a job has the keys, the change takes effect when it ends.
// The caller holds the lock.
func (h *Hub) offerKeys(g *guest, on bool) {
	switch {
	case g.isJob:
	case h.job != nil:
		g.typesAfterJob = on
	default:
		g.allow(on)
	}
}

// startNextJob gives the keys to the job that has waited longest, or else back to those who had
// them. The caller holds the lock.
func (h *Hub) startNextJob() {
	if h.job != nil && h.job.leaveReason == "" {
		return
	}
	next := slices.IndexFunc(h.guests, func(g *guest) bool { return g.isJob && g.leaveReason == "" })
	wasRunning := h.job != nil
	h.job = nil
	if next >= 0 && h.linkDown == "" {
		h.job = h.guests[next]
	}
	for _, g := range h.guests {
		if !wasRunning {
			g.typesAfterJob = g.typing != nil
		}
		g.allow(g == h.job || h.job == nil && g.typesAfterJob)
	}
	if g := h.job; g != nil {
		g.sent = h.backlog.end
		g.notices = []notice{{kind: jobStart, at: g.sent}}
		g.wakeWriter()
	}
}

// stopJob drops the running job, which then fails. The caller holds the lock.
func (h *Hub) stopJob(why string) {
	if h.job != nil {
		h.job.disconnect("was stopped, because " + why)
		h.startNextJob()
	}
}
