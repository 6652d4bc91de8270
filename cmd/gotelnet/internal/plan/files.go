package plan

import (
	"errors"
	"net/netip"
	"strings"

	"gotelnet/cmd/gotelnet/internal/commands"
	"gotelnet/cmd/gotelnet/internal/config"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
)

const refusalHint = "Not connecting, because that may be a protection. Mend it, or use -c to skip the config files."

// configure applies the config files' lines for the destination. It decides whether a
// mistake in them is a warning, or forbids connecting.
func (p *Plan) configure() {
	files := p.files()
	match := files.Blocks.For(p.destination)
	p.Warnings = append(p.Warnings, files.Complaints...)
	if files.Unread != nil {
		p.refuse(report.Of(files.Unread).WithHint(refusalHint))
	}
	var refused string // the position of a line that later data may depend on
	for _, line := range match.Lines {
		if line.WhyIgnored != "" {
			p.stopIfProtection(line, errors.New("this line has no effect: "+line.WhyIgnored))
			continue
		}
		err := p.applyLine(line, refused)
		if err == nil || p.stopIfProtection(line, err) {
			continue
		}
		p.Warnings = append(p.Warnings, report.At(line.Position, err))
		if refused == "" && commands.AffectsLaterData(line.Text) {
			refused = line.Position
		}
	}
	p.withhold(match.Behind)
	for _, block := range match.Unsure {
		p.withhold(block.Lines)
		p.weighProtections(block)
	}
}

// withhold applies lines as far as they keep something from the server.
func (p *Plan) withhold(lines []config.Line) {
	if len(lines) == 0 {
		return
	}
	trial := &Plan{Settings: settings.NewStore()}
	for _, line := range lines {
		if err := trial.applyLine(line, ""); err != nil {
			p.stopIfProtection(line, err)
		}
	}
	p.Settings.Withhold(trial.Settings)
}

// weighProtections deals with the lines, such as "set tls", that have to count before the address is known.
// A block that names the host keeps them. Those of another are noted in unapplied.
func (p *Plan) weighProtections(block config.UnsureBlock) {
	for _, line := range block.Lines {
		switch step, err := commands.Parse(line.Text, commands.ConfigFile); {
		case err != nil || !step.ProtectsNextConnection():
		case block.Named:
			p.refuse(p.applyLine(line, ""))
		default:
			p.unapplied = append(p.unapplied, line.Position)
		}
	}
}

// Dialled returns the Plan for the address that has been dialled, which blocks for networks depend on. current
// holds the settings as they are now. It returns nil if nothing can depend on the address.
func (p *Plan) Dialled(current *settings.Store, address netip.Addr) *Plan {
	if p.files == nil || !p.files().Blocks.DependOnAddress() {
		return nil
	}
	next := &Plan{Target: p.Target, Settings: current.Clone(), files: p.files, destination: p.destination}
	next.destination.Address = address.Unmap().WithZone("")
	next.Settings.Forget(settings.FromFile)
	next.configure()
	for _, s := range settings.All() {
		isNew := s.Changed(next.Settings) && s.Show(next.Settings) != s.Show(current)
		if !s.NextConnection || !isNew || s == settings.Port.Setting && p.portGiven {
			continue
		}
		late := report.Errorf(report.Usage, "%s turns out to be %v, too late for %s from %s",
			p.destination.Real, next.destination.Address, s.Name, s.Source(next.Settings))
		if s.Protects {
			next.refuse(late.WithHint("Nothing was sent. Give the host by its address, or add its name to that block."))
		} else {
			next.Warnings = append(next.Warnings, late)
		}
	}
	return next
}

func (p *Plan) stopIfProtection(line config.Line, err error) bool {
	var also []*settings.Setting
	layer := settings.Location.Layer(p.Settings)
	if layer == settings.FromFile || layer == settings.FromEnvironment {
		also = append(also, settings.Location.Setting) // The one that it was to replace would be sent.
	}
	if !commands.Protects(line.Text, also...) {
		return false
	}
	e := report.At(line.Position, err)
	e.Status, e.Hint = report.Usage, strings.TrimSpace(e.Hint+"\n"+refusalHint)
	p.refuse(e)
	return true
}

func (p *Plan) applyLine(line config.Line, refused string) error {
	step, err := commands.Parse(line.Text, commands.ConfigFile)
	switch {
	case err != nil:
		return err
	case step.SendsData() && refused != "":
		return errors.New("skipped, because it may depend on " + refused)
	case !step.OnlySettings():
		step.Position = line.Position
		p.Steps = append(p.Steps, step)
		return nil
	}
	defer p.Settings.At(line.Position, line.Scope)()
	notes, err := step.Edit(p.Settings)
	for _, text := range notes {
		p.note(text)
	}
	return err
}
