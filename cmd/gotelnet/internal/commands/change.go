package commands

import (
	"gotelnet/cmd/gotelnet/internal/session"
	"gotelnet/cmd/gotelnet/internal/settings"
)

// change makes an edit and puts it into effect, or else changes nothing.
func (env settingEnv) change(edit edit) error {
	before, c := env.Settings.Clone(), env.live()
	defer env.Settings.At(env.position, settings.Scope{})()
	var had []session.Held
	if env.tellsDelivery() {
		had = env.connection.Holds(env.Location().Options)
	}
	changed, note, err := edit(env.Settings, env.source.layer(), c)
	if had != nil && changed != nil && (changed.SentBy != 0 || changed == settings.Private.Setting) {
		defer env.connection.ChangingLocation()()
	} else {
		had = nil
	}
	switch {
	case err != nil:
	case env.source == Prompt || c != nil:
		err = env.OpenFiles()
	default: // A later line may name another log, so a file's logs are opened only on connecting.
		env.Apply()
	}
	if err != nil {
		*env.Settings = *before
		return err
	}
	if note != "" {
		env.Print.Warn("%s", note)
	}
	if changed == nil {
		return nil
	}
	env.confirm("%s", env.confirmation(changed)+env.deliveries(changed, had))
	if c != nil {
		changed.Push(env.Settings, c)
	}
	return nil
}

// tellsDelivery reports whether a person is to be told if a change has reached the server.
func (env settingEnv) tellsDelivery() bool {
	return env.source == Prompt && env.Failures.Attended() && !settings.Quiet.In(env.Settings) && env.connection != nil
}

// deliveries says what has become of the setting's own option, and of any other whose value has changed.
func (env settingEnv) deliveries(changed *settings.Setting, had []session.Held) (text string) {
	if had == nil {
		return ""
	}
	others := ""
	for i, option := range env.Location().Options {
		switch {
		case option.Number == changed.SentBy && changed == settings.XRelay.Setting && env.Location().IsRelayed():
			text = " Once you are at the remote shell, enter 'xauth' here."
		case option.Number == changed.SentBy:
			text = " " + env.connection.Delivery(option, had[i])
		case option.Value != had[i].Value:
			others += "\n" + option.Title + ": " + env.connection.Delivery(option, had[i])
		}
	}
	return text + others
}

func (env settingEnv) confirmation(changed *settings.Setting) string {
	text := changed.Confirmation(env.Settings)
	if changed == settings.Location.Setting {
		if listed := env.Location().Listed; listed.Text != "" {
			text = `location is "` + listed.Text + `", from ` + listed.Source + "."
		}
	}
	if changed.NextConnection && env.connection != nil {
		return text + " That counts from the next connection."
	}
	return text
}
