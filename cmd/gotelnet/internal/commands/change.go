package commands

import (
	"gotelnet/cmd/gotelnet/internal/privacy"
	"gotelnet/cmd/gotelnet/internal/settings"
)

// change makes an edit and puts it into effect, or else changes nothing.
func (env *Env) change(edit edit) error {
	before, c := env.Settings.Clone(), env.live()
	defer env.Settings.At(env.place)()
	changed, note, err := edit(env.Settings, env.source.origin(), c)
	if env.tellsDelivery(changed) {
		defer env.connection.ChangingLocation()()
	}
	if err == nil {
		// A later line may name another log, so a file's logs are opened only on connecting.
		err = env.Apply(env.source == Prompt || c != nil)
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
	env.confirm("%s", env.confirmation(changed))
	if c != nil {
		changed.Push(env.Settings, c)
	}
	return nil
}

// tellsDelivery reports whether a person is to be told if a changed setting reached the server.
func (env *Env) tellsDelivery(changed *settings.Setting) bool {
	forPerson := env.source == Prompt && env.Failures.Attended() && !settings.Quiet.In(env.Settings)
	return forPerson && env.connection != nil && changed != nil && changed.SentBy != 0
}

func (env *Env) confirmation(changed *settings.Setting) string {
	text := changed.Confirmation(env.Settings)
	if changed == settings.Location.Setting {
		if listed := privacy.Listed(env.Settings, env.Facts()); listed.Text != "" {
			text = `location is "` + listed.Text + `", from ` + listed.Source + "."
		}
	}
	if changed.NextConnection && env.connection != nil {
		return text + " That counts from the next connection."
	}
	if env.tellsDelivery(changed) {
		for _, account := range privacy.Accounts(env.Settings, env.Facts()) {
			if account.Option == changed.SentBy {
				return text + " " + env.connection.Delivery(account)
			}
		}
	}
	return text
}
