package commands

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"

	"gotelnet/cmd/gotelnet/internal/features/transfer"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/words"
)

func parsePipe(c *Command, line words.Line) (Step, error) {
	if line.Len() == 0 {
		return Step{}, usage(c.Name, c.Args)
	}
	return transferStep(toProgram, func(ctx context.Context, _ *Env, l transfer.Line) error {
		return l.Pipe(ctx, line.Verbatim())
	}), nil
}

func parseUpload(c *Command, line words.Line) (Step, error) {
	if line.Len() == 0 {
		return Step{}, usage(c.Name, c.Args)
	}
	return transferStep(toProgram, func(ctx context.Context, _ *Env, l transfer.Line) error {
		var paths []string
		for _, word := range line.Texts() {
			path, err := settings.ExpandHome(word)
			if err != nil {
				return err
			}
			matches, _ := filepath.Glob(path) // what is no pattern is a name
			if matches == nil {
				matches = []string{path}
			}
			paths = append(paths, matches...)
		}
		return l.Upload(ctx, paths)
	}), line.Err
}

func parseDownload(_ *Command, line words.Line) (Step, error) {
	value, badQuote := line.Value()
	dir, err := settings.ExpandHome(cmp.Or(value.Text, "."))
	return transferStep(toProgramIfSenderWaits, func(ctx context.Context, env *Env, l transfer.Line) error {
		return l.Download(ctx, dir, func(path string) { env.Print.Say("Saved %s", report.OneLine(path)) })
	}), cmp.Or(badQuote, err)
}

// heldOutputUse says who gets the output that has come while the prompt was up.
type heldOutputUse uint8

const (
	// toProgram gives it to the transfer's program.
	toProgram heldOutputUse = iota
	// toProgramIfSenderWaits does so only if it ends in a ZMODEM sender's first frame. Otherwise it is shown.
	toProgramIfSenderWaits
)

// transferStep returns a Step that runs a transfer. Cancelling it leaves the connection open.
func transferStep(held heldOutputUse, work func(context.Context, *Env, transfer.Line) error) Step {
	return Step{run: nothing, next: Next{Action: Transfer}, task: func(env *Env) Task {
		parts := env.families.Transfer
		// The far program's first bytes end no line, and must not become part of the next prompt.
		_, _ = parts.Expect.Write([]byte("\r\n"))
		line := transfer.Line{
			Session: env.connection.Session, Output: parts.Output,
			Progress: env.Print.ChildStderr(), Meter: env.Terminal.ShowsErrors(),
		}
		env.connection.Pause()
		line.SenderWaits, line.HoldScreen = parts.Tail.TakeSender(), parts.Hold.Start
		whole := true
		if held == toProgram || line.SenderWaits {
			line.Waiting, whole = parts.Hold.Take()
		} else {
			parts.Hold.Release()
		}
		return func(ctx context.Context) error {
			if !whole {
				return errors.New("the transfer was not started, because too much output came while the prompt was up")
			}
			defer env.connection.BorrowOutput()()
			return work(ctx, env, line)
		}
	}}
}
