package commands

import (
	"crypto/tls"
	"fmt"
	"slices"
	"strings"
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/location"
	"gotelnet/cmd/gotelnet/internal/session"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/negotiation"
)

// showStatus begins with what a person wants to know. Classic telnet's lines and the details follow.
func showStatus(common *Env) error {
	env := common.forStatus()
	lines := []string{"No connection."}
	if env.Waiting != "" {
		lines = append(lines, "Waiting for "+env.Waiting+".")
	}
	c := env.Sessions.Connection()
	if c != nil {
		lines = []string{"Connected to " + c.Target.Host + ".", linkStatus(c)}
	}
	lines = append(lines, env.featureStatus()...)
	if c != nil {
		lines = slices.Concat(lines, modeStatus(c), env.optionStatus(c), env.forRelay().status(c, env.Location()), streamStatus(c))
	}
	env.Print.Say("%s\nEscape character is '%v'.", strings.Join(lines, "\n"), env.EscapeKey())
	return nil
}

// linkStatus says where the connection leads, how, and since when.
func linkStatus(c *session.Connection) string {
	text := "Link: " + c.Way.Name
	if server := c.Server(); server.IsValid() && server.String() != c.Target.Host {
		text += " (" + server.String() + ")"
	}
	if _, secure := c.TLS(); secure {
		text += ", with TLS"
	}
	if c.Way.Via != "" {
		text += ", through " + c.Way.Via
	}
	return fmt.Sprintf("%s, connected for %v", text, time.Since(c.Began).Round(time.Second))
}

// featureStatus returns a line for each feature that is in use.
func (env statusEnv) featureStatus() (lines []string) {
	if path := env.Files.Log.Path(); path != "" {
		lines = append(lines, "Log: "+path)
	}
	if path := env.Files.Cast.Path(); path != "" {
		lines = append(lines, "Recording: "+path)
	}
	if settings.Reconnect.In(env.Settings) {
		lines = append(lines, "Reconnecting after a drop")
	}
	if hub := env.Sharing.Hub(); hub != nil {
		lines = append(lines, "Shared "+hub.String())
	}
	if n := len(env.forRules().listedRules()); n > 0 {
		lines = append(lines, fmt.Sprintf("Rules: %d; 'on' lists them", n))
	}
	return lines
}

// modeStatus is in classic telnet's words.
func modeStatus(c *session.Connection) (lines []string) {
	m := c.Mode()
	switch {
	case m.Linemode:
		lines = []string{
			"Operating with LINEMODE option",
			localOr("No", m.Line) + " line editing", localOr("No", m.Signals) + " catching of signals",
		}
		c.Negotiate(func(e *negotiation.Engine) { lines = append(lines, describeKeySource(e.KeySource())) })
	case m.Line:
		lines = []string{"Operating in obsolete linemode"}
	case m.Signals:
		lines = []string{"Operating in single character mode", "Catching signals locally"}
	default:
		lines = []string{"Operating in single character mode"}
	}
	return append(lines, localOr("Remote", m.Echo)+" character echo")
}

func describeState(s negotiation.State) string {
	return [...]string{
		negotiation.Off: "not asked for", negotiation.Pending: "offered, no answer yet",
		negotiation.Agreed: "agreed", negotiation.Refused: "refused by the server",
	}[s]
}

func (env statusEnv) optionStatus(c *session.Connection) (lines []string) {
	options := env.Location().Options
	c.Negotiate(func(e *negotiation.Engine) {
		if e.State(negotiation.Local, negotiation.FlowControl) == negotiation.Agreed {
			lines = append(lines, localOr("No", e.Flow().Local)+" flow control")
		}
		lines = append(lines, locationStatus(options, e, c.Raw)...)
		if serial := serialStatus(e); serial != "" {
			lines = append(lines, serial)
		}
	})
	return lines
}

// locationStatus gives each option with its sources, or just one line if the server has asked for none.
func locationStatus(options [3]location.Option, e *negotiation.Engine, raw bool) (lines []string) {
	if !slices.ContainsFunc(options[:], func(o location.Option) bool { return e.Asked(o.Number) }) {
		return []string{"Location: not sent; " + whyUnasked(options, e, raw)}
	}
	for _, o := range options {
		lines = append(lines, location.Wrap(o.Title+": ", locationState(o, e)))
		for _, note := range o.Notes() {
			lines = append(lines, location.Wrap("  ", note))
		}
	}
	return lines
}

func whyUnasked(options [3]location.Option, e *negotiation.Engine, raw bool) string {
	anyIs := func(state negotiation.State) bool {
		return slices.ContainsFunc(options[:], func(o location.Option) bool { return e.State(negotiation.Local, o.Number) == state })
	}
	switch {
	case raw:
		return "the connection is --raw"
	case !slices.ContainsFunc(options[:], func(o location.Option) bool { return o.Value != location.Off }):
		return "it is off, " + options[0].Reasons[0]
	case anyIs(negotiation.Pending) && e.Active():
		return "it is offered, but the server has not answered yet"
	case anyIs(negotiation.Pending):
		return "it is to be offered if the server negotiates"
	case anyIs(negotiation.Refused):
		return "the server has refused it"
	}
	return "the server has not asked for it"
}

func locationState(o location.Option, e *negotiation.Engine) string {
	state := e.State(negotiation.Local, o.Number)
	text := describeState(state)
	switch o.Value {
	case location.Off:
		text = "off"
	case location.Nothing:
		text = "off, nothing to send"
	}
	if told := e.Told(o.Number); told != "" {
		text += fmt.Sprintf("; sent %q", told)
	}
	return text
}

func streamStatus(c *session.Connection) (lines []string) {
	if state, ok := c.TLS(); ok {
		peer := state.PeerCertificates[0]
		trust := "chain verified"
		if len(state.VerifiedChains) == 0 {
			trust = "chain not verified"
		}
		lines = append(lines,
			fmt.Sprintf("%s, %s", tls.VersionName(state.Version), tls.CipherSuiteName(state.CipherSuite)),
			fmt.Sprintf("Peer: %q, %s, %v", peer.Subject, trust, client.PinOf(peer)))
	}
	if name := c.Encoding(); name != "" {
		lines = append(lines, "Encoding: "+name)
	}
	if packed, unpacked := c.Compression(); packed > 0 {
		lines = append(lines, fmt.Sprintf("Compression (MCCP2): ratio %.1f:1, %d bytes received as %d",
			float64(unpacked)/float64(packed), unpacked, packed))
	}
	if n := c.Queued(); n > 0 {
		lines = append(lines, fmt.Sprintf("Queued: %d bytes", n))
	}
	return lines
}

func localOr(other string, local bool) string {
	if local {
		return "Local"
	}
	return other
}
