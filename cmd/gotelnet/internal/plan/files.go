package plan

import (
	"gotelnet/cmd/gotelnet/internal/commands"
	"gotelnet/cmd/gotelnet/internal/config"
	"gotelnet/cmd/gotelnet/internal/report"
)

// configure takes in what the config files say for the host as it was typed.
func (p *Plan) configure(files config.Files) {
	p.Warnings = append(p.Warnings, files.Complaints...)
	p.refuse(files.Unread)
	for _, line := range files.Blocks.For(p.Target.Host) {
		if err := p.take(line); err != nil {
			p.Warnings = append(p.Warnings, report.At(line.Place, err))
		}
	}
}

func (p *Plan) take(line config.Line) error {
	step, err := commands.Parse(line.Text, commands.ConfigFile)
	if err != nil {
		return err
	}
	if !step.Early() {
		step.Place = line.Place
		p.Steps = append(p.Steps, step)
		return nil
	}
	notes, err := step.Edit(p.Settings)
	for _, text := range notes {
		p.note(text)
	}
	return err
}
