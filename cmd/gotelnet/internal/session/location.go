package session

import (
	"context"
	"strings"

	"gotelnet/cmd/gotelnet/internal/origin"
	"gotelnet/cmd/gotelnet/internal/privacy"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/negotiation"
)

// remarkOnRefusal returns the hook that tells a person, once for each target, that the server has
// refused the location that they gave.
func (m *Manager) remarkOnRefusal(c *Connection) func(negotiation.Option) {
	given, ok := privacy.GivenByUser(m.config.Settings)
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
	Value string // as in its Account
	told  string // what the server had been sent and not had withdrawn, or ""
}

// Holds returns how each option stands.
func (c *Connection) Holds(accounts []privacy.Account) (all []Held) {
	c.Negotiate(func(e *negotiation.Engine) {
		for _, a := range accounts {
			held := Held{Value: a.Value}
			if e.State(negotiation.Local, a.Option) == negotiation.Agreed && a.Sends() {
				held.told = e.Told(a.Option)
			}
			all = append(all, held)
		}
	})
	return all
}

// Delivery waits a moment for the server's answer, and says what has become of an option's value.
func (c *Connection) Delivery(a privacy.Account, before Held) (text string) {
	ctx, cancel := context.WithTimeout(context.Background(), answerWait)
	defer cancel()
	_ = c.Await(ctx, func(e *negotiation.Engine) bool { // If no answer comes, the text says so.
		text = describeDelivery(a, before, e, c.Raw)
		return !a.Sends() || !e.Active() || e.State(negotiation.Local, a.Option) != negotiation.Pending
	})
	return text
}

func describeDelivery(a privacy.Account, before Held, e *negotiation.Engine, raw bool) string {
	switch state := e.State(negotiation.Local, a.Option); {
	case raw:
		return "Not sent: the connection is --raw."
	case !a.Sends() && before.told != "":
		return "It is withdrawn, but the server may keep what it was told."
	case a.Value == privacy.Off:
		return "Not sent: " + a.Title + " is off, " + a.Reasons[0] + "."
	case a.Value == privacy.Nothing:
		return "Not sent: " + a.Reasons[0] + "."
	case state == negotiation.Refused:
		return "Not sent: the server refuses " + a.Title + "."
	case !e.Active():
		return "Not sent: the server has not negotiated."
	case state == negotiation.Pending:
		return "Offered, but the server has not answered yet."
	case state == negotiation.Off:
		return "Not sent: the server has not asked for it."
	case a.Value == before.Value && before.told != "" && a.Option != negotiation.XDisplayLoc:
		return "The server has it already."
	case a.Option == negotiation.XDisplayLoc:
		return "It is sent when the server next asks."
	}
	return "Sent."
}

// notePlace keeps what Moved needs, because the settings belong to another goroutine.
func (m *Manager) notePlace(facts privacy.Facts) {
	m.placing.Lock()
	defer m.placing.Unlock()
	m.placeFor = nil
	if settings.FollowOrigin.In(m.config.Settings) {
		store := m.config.Settings.Clone()
		m.placeFor = func(person origin.Origin) privacy.Place {
			moved := facts
			moved.Origin = person
			return privacy.PlaceOf(store, moved)
		}
	}
}

// Moved tells the server where the person is now, if that has changed.
func (m *Manager) Moved(person origin.Origin) {
	m.placing.Lock()
	defer m.placing.Unlock()
	c := m.Connection()
	if c == nil || m.placeFor == nil {
		return
	}
	place := m.placeFor(person)
	c.Negotiate(func(e *negotiation.Engine) {
		p := e.Profile()
		p.TTYLoc = place.TTYLoc
		p.Location = place.Location
		e.SetProfile(p)
	})
}
