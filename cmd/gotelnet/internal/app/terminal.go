package app

import (
	"context"
	"errors"
)

// claimTerminal makes the terminal raw for the bridge, the prompt and questions. At other times a
// script leaves it alone, so that job control works as for any other command.
func (a *app) claimTerminal(raw bool) error {
	raw = raw || a.scripts.takesKeys()
	a.input.YieldToOthers(!raw)
	if raw {
		return a.terminal.MakeRaw()
	}
	return a.terminal.MakeCooked(a.keyboard.EscapeKey().Byte())
}

// askUser puts a device's question to the user. It runs in the task of a keyboard Watch.
func (a *app) askUser(ctx context.Context, question string, echo bool) (string, error) {
	if err := a.claimTerminal(true); err != nil {
		return "", err
	}
	answer, err := a.keyboard.Ask(ctx, question, echo)
	return answer, errors.Join(err, a.claimTerminal(false))
}
