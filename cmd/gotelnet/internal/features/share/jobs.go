package share

import (
	"encoding/base64"

	"gotelnet/cmd/gotelnet/internal/features/job"
)

// A job is a guest that runs commands. It waits for its turn, and then has the keys to itself. It is
// sent the device's output from then on, and no notices.

// narrate acts on such a value, if it comes from the job that has the keys.
func (h *Hub) narrate(g *guest, value string) {
	h.mu.Lock()
	hasKeys := g == h.keyholders.job
	if hasKeys && (value == job.HideData || value == job.ShowData) {
		h.device.Narrator.Hide(value == job.HideData)
		g.hidesData = value == job.HideData
	}
	h.mu.Unlock()
	if text, err := base64.StdEncoding.DecodeString(value); hasKeys && err == nil {
		h.device.Narrator.Tell(text)
	}
}

// WriteToJob takes the server's data, whether or not it is hidden from people.
func (h *Hub) WriteToJob(p []byte) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.keyholders.job != nil {
		h.forJobs.add(p)
		h.keyholders.job.wakeWriter()
		if !h.forJobs.holds(h.keyholders.job.sent) {
			h.wakeGuests() // That drops it.
		}
	}
}

func (h *Hub) backlogOf(g *guest) *backlog {
	if g.isJob {
		return &h.forJobs
	}
	return &h.backlog
}

// takesJobs reports whether a guest could type without the owner's help.
func (h *Hub) takesJobs() bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.keyholders.takesJobs()
}
