package share

import (
	"bytes"
	"encoding/base64"
	"slices"

	"gotelnet/negotiation"
)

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

// Narrator shows people a job in plain text, while the console's own data is hidden.
type Narrator interface {
	Hide(on bool)
	Tell(text []byte)
}

// A job narrates to the Hub by changes to this variable (RFC 1572): to hideData, to showData, or to text in base64.
const (
	narrationVariable  = "GOTELNET_JOB"
	hideData, showData = "<", ">"
)

// JobNarrator is the Narrator that a job uses to reach the Hub. The function sends a variable to the Hub.
type JobNarrator func(negotiation.Variable)

// Hide tells the Hub to keep the console's data from people, or to stop that.
func (send JobNarrator) Hide(on bool) {
	value := showData
	if on {
		value = hideData
	}
	send(negotiation.Variable{Name: narrationVariable, Value: value})
}

// Tell gives the Hub text for people.
func (send JobNarrator) Tell(text []byte) {
	for piece := range slices.Chunk(text, 2<<10) {
		send(negotiation.Variable{Name: narrationVariable, Value: base64.StdEncoding.EncodeToString(piece)})
	}
}

// narrationIn returns the value of the variable, if an event changes it.
func narrationIn(ev negotiation.Event) string {
	const info, userVariable, value = "\x02", "\x03", "\x01"
	text, found := bytes.CutPrefix(ev.Data, []byte(info+userVariable+narrationVariable+value))
	if !found || ev.Kind != negotiation.EventSub || ev.Option != negotiation.NewEnviron {
		return ""
	}
	return string(text)
}

// narrate acts on such a value, if it comes from the job that has the keys.
func (h *Hub) narrate(g *guest, value string) {
	h.mu.Lock()
	hasKeys := g == h.keyholders.job
	if hasKeys && (value == hideData || value == showData) {
		h.device.Narrator.Hide(value == hideData)
		g.hidesData = value == hideData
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
