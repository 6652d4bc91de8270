package plan

import (
	"errors"
	"strings"

	"gotelnet/cmd/gotelnet/internal/commands"
	"gotelnet/cmd/gotelnet/internal/config"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
)

const refusalHint = "Not connecting, because that may be a protection. Mend it, or use -c to skip the config files."

// configure applies the config files' lines for the host as typed. It decides whether a
// mistake in them is a warning, or forbids connecting.
func (p *Plan) configure(files config.Files, port uint16) {
	p.Warnings = append(p.Warnings, files.Complaints...)
	if files.Unread != nil {
		p.refuse(report.Of(files.Unread).WithHint(refusalHint))
	}
	var refused string // the place of a line that later data may depend on
	for _, line := range files.Blocks.For(p.Target.Host, port) {
		if line.WhyIgnored != "" {
			p.stopIfProtection(line, errors.New("this line has no effect: "+line.WhyIgnored))
			continue
		}
		err := p.applyLine(line, refused)
		if err == nil || p.stopIfProtection(line, err) {
			continue
		}
		p.Warnings = append(p.Warnings, report.At(line.Place, err))
		if refused == "" && commands.AffectsLaterData(line.Text) {
			refused = line.Place
		}
	}
}

func (p *Plan) stopIfProtection(line config.Line, err error) bool {
	var also []*settings.Setting
	origin := settings.Location.Origin(p.Settings)
	if origin == settings.FromFile || origin == settings.FromEnvironment {
		also = append(also, settings.Location.Setting) // The one that it was to replace would be sent.
	}
	if !commands.Protects(line.Text, also...) {
		return false
	}
	e := report.At(line.Place, err)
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
		step.Place = line.Place
		p.Steps = append(p.Steps, step)
		return nil
	}
	defer p.Settings.At(line.Place)()
	notes, err := step.Edit(p.Settings)
	for _, text := range notes {
		p.note(text)
	}
	return err
}
