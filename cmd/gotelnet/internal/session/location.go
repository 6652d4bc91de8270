package session

import (
	"context"
	"strings"

	"gotelnet/cmd/gotelnet/internal/location"
	"gotelnet/cmd/gotelnet/internal/origin"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/negotiation"
)

// remarkOnRefusal returns the hook that tells a person, once for each target, that the server has
// refused the location that they gave.
func (m *Manager) remarkOnRefusal(c *Connection, told *location.Result) func(negotiation.Option) {
	given, ok := told.GivenByUser()
	return func(refused negotiation.Option) {
		if !ok || refused != given || c.changing.Load() || !m.config.Failures.Attended() {
			return
		}
		if known := m.refusalKnown.Swap(&c.Target); known == nil || *known != c.Target {
			name := strings.ReplaceAll(refused.String(), " ", "-")
			m.config.Print.Remark("the server refuses " + name + ", so your location was not sent")
		}
	}
}

// ChangingLocation stops a refusal from being remarked on, until done is called. It is for a
// caller that reports the Delivery itself.
func (c *Connection) ChangingLocation() (done func()) {
	c.changing.Store(true)
	return func() { c.changing.Store(false) }
}

// Held is how an option stood before a change.
type Held struct {
	Value string // as in its location.Option
	told  string // what the server had been sent and not had withdrawn, or ""
}

// Holds returns how each option stands.
func (c *Connection) Holds(options [3]location.Option) (all []Held) {
	c.Negotiate(func(e *negotiation.Engine) {
		for _, o := range options {
			held := Held{Value: o.Value}
			if e.State(negotiation.Local, o.Number) == negotiation.Agreed && o.Sends() {
				held.told = e.Told(o.Number)
			}
			all = append(all, held)
		}
	})
	return all
}

// Delivery waits a moment for the server's answer, and says what has become of an option's value.
func (c *Connection) Delivery(o location.Option, before Held) (text string) {
	ctx, cancel := context.WithTimeout(context.Background(), answerWait)
	defer cancel()
	_ = c.Await(ctx, func(e *negotiation.Engine) bool { // If no answer comes, the text says so.
		text = describeDelivery(o, before, e, c.Raw)
		return !o.Sends() || !e.Active() || e.State(negotiation.Local, o.Number) != negotiation.Pending
	})
	return text
}

func describeDelivery(o location.Option, before Held, e *negotiation.Engine, raw bool) string {
	switch state := e.State(negotiation.Local, o.Number); {
	case raw:
		return "Not sent: the connection is --raw."
	case !o.Sends() && before.told != "":
		return "It is withdrawn, but the server may keep what it was told."
	case !o.Sends():
		return "Not sent: " + o.WhyNot()
	case state == negotiation.Refused:
		return "Not sent: the server refuses " + o.Title + "."
	case !e.Active():
		return "Not sent: the server has not negotiated."
	case state == negotiation.Pending:
		return "Offered, but the server has not answered yet."
	case state == negotiation.Off:
		return "Not sent: the server has not asked for it."
	case o.Value == before.Value && before.told != "" && o.Number != negotiation.XDisplayLoc:
		return "The server has it already."
	case o.Number == negotiation.XDisplayLoc:
		return "It is sent when the server next asks."
	}
	return "Sent."
}

// noteFacts keeps what Moved needs, because the settings belong to another goroutine.
func (m *Manager) noteFacts(facts location.Facts) {
	m.locating.Lock()
	defer m.locating.Unlock()
	m.resolveFor = nil
	if settings.FollowOrigin.In(m.config.Settings) {
		store := m.config.Settings.Clone()
		m.resolveFor = func(person origin.Origin) *location.Result {
			moved := facts
			moved.Origin = person
			return location.Resolve(store, moved)
		}
	}
}

// Moved tells the server where the person is now, if that has changed.
func (m *Manager) Moved(person origin.Origin) {
	m.locating.Lock()
	defer m.locating.Unlock()
	c := m.Connection()
	if c == nil || m.resolveFor == nil {
		return
	}
	told := m.resolveFor(person)
	c.Negotiate(func(e *negotiation.Engine) {
		p := e.Profile()
		p.TTYLoc = told.TTYLoc
		p.Location = told.Text
		e.SetProfile(p)
	})
}
