package device

import (
	"context"
	"fmt"
	"io"

	"gotelnet/cmd/gotelnet/internal/features/device/worker"
)

// Copy returns the work of copying a file. shown names it in errors.
func (d *Device) Copy(o *Options, shown string, copyFile func(worker.Remote) error) func(context.Context) error {
	return d.task(o, func() error {
		if err := d.reachPrompt(false); err != nil {
			return err
		}
		if err := d.startWorker(shown); err != nil {
			return err
		}
		return d.withWorker(shown, copyFile)
	})
}

// withWorker runs requests that are not the user's commands, such as those of a copy. If one fails and the
// link is still usable, the error is Rejected.
func (d *Device) withWorker(purpose string, work func(worker.Remote) error) error {
	w := d.shell.worker
	var broken error
	err := work(worker.Remote{Worker: w, Exchange: func(b worker.Batch, out io.Writer) error {
		w.Begin(b)
		broken = d.carryOutInternal(purpose, out)
		return broken
	}})
	if err == nil || broken != nil {
		return broken
	}
	return Rejected{fmt.Errorf("%s failed: %w", purpose, err)}
}
