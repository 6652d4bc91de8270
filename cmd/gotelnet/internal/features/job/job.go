// Package job is what a job and a shared console say to each other. A job is a gotelnet that runs commands
// through another's shared console. Package device speaks for the job, and package share for the console.
package job

import (
	"bytes"
	"encoding/base64"
	"slices"

	"gotelnet/negotiation"
)

// These are the words that a job and a shared console exchange.
const (
	// CodeQuestion is the first thing that any caller is sent.
	CodeQuestion = "Code: "
	// CodePrefix comes before a job's code.
	CodePrefix = "job:"
	// Waits and then Starts answer a right code. Any other line is a refusal.
	Waits  = "[gotelnet: the job waits for its turn]"
	Starts = "[gotelnet: the job has the keys]"
)

// Narrator shows people a job in plain text, while the console's own data is hidden.
type Narrator interface {
	Hide(on bool)
	Tell(text []byte)
}

// A job narrates to the console by changes to this variable (RFC 1572): to HideData, to ShowData, or to text in base64.
const narrationVariable = "GOTELNET_JOB"

// These two values hide the console's data from people, and show it again.
const (
	HideData = "<"
	ShowData = ">"
)

// RemoteNarrator is the Narrator that a job uses to reach the console. The function sends a variable to the console.
type RemoteNarrator func(negotiation.Variable)

// Hide tells the console to keep the console's data from people, or to stop that.
func (send RemoteNarrator) Hide(on bool) {
	value := ShowData
	if on {
		value = HideData
	}
	send(negotiation.Variable{Name: narrationVariable, Value: value})
}

// Tell gives the console text for people.
func (send RemoteNarrator) Tell(text []byte) {
	for piece := range slices.Chunk(text, 2<<10) {
		send(negotiation.Variable{Name: narrationVariable, Value: base64.StdEncoding.EncodeToString(piece)})
	}
}

// NarrationIn returns the value of the variable, if an event changes it.
func NarrationIn(ev negotiation.Event) string {
	const info, userVariable, value = "\x02", "\x03", "\x01"
	text, found := bytes.CutPrefix(ev.Data, []byte(info+userVariable+narrationVariable+value))
	if !found || ev.Kind != negotiation.EventSub || ev.Option != negotiation.NewEnviron {
		return ""
	}
	return string(text)
}
