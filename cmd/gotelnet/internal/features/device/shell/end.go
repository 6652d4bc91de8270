package shell

import (
	"strings"

	"gotelnet/cmd/gotelnet/internal/features/device/worker"
)

// endWorker interrupts what the worker is running, and ends it. It reports whether that is confirmed.
func (s *Shell) endWorker() (ended bool) {
	e := ending{shell: s, worker: s.worker}
	defer s.console.Hide(false)
	e.isDown = s.goesDown && s.awaitSign("the reboot", Long) != nil
	s.worker = nil
	if e.worker.State() == worker.Loading { // The far end may be no shell at all.
		e.press("\x03", "Ctrl-C, to cancel our own line")
		return false
	}
	if !s.runsCommand { // Our own requests end by themselves. The worker then removes a half-copied file.
		if !e.worker.MayType() && e.isListening() {
			e.waitUntil(e.worker.MayType)
		}
		e.askToQuit()
	}
	e.interrupt("\x03", "Ctrl-C, to cancel our own command")
	e.interrupt("\x1c", `Ctrl-\, because Ctrl-C has not stopped our command`)
	e.askToQuit()
	s.console.Hide(false) // The prompt follows.
	return e.typeQuit() && e.worker.Gone
}

// ending is a worker that is being ended.
type ending struct {
	shell  *Shell
	worker *worker.Worker
	// isDown is set if the system has gone down for a reboot.
	isDown bool
}

// isListening reports whether keys would still reach the worker, and not a new boot or another shell.
func (e ending) isListening() bool { return !e.isDown && e.shell.watcher.sign() < newPrompt }

func (e ending) isIdle() bool { return e.worker.State() == worker.Finished }

// press types keys if the worker is listening, and reports whether they have gone.
func (e ending) press(keys, reason string) bool {
	return e.isListening() && e.shell.console.Type(keys, false, reason) == nil
}

func (e ending) typeQuit() bool {
	return e.isListening() && e.worker.MayType() && e.press(e.worker.QuitLine(), "the line that ends the worker")
}

func (e ending) askToQuit() {
	if !e.worker.Gone && e.typeQuit() {
		e.waitUntil(func() bool { return e.worker.Gone })
	}
}

// interrupt presses a key that stops a command, if one is running.
func (e ending) interrupt(key, reason string) {
	if !e.isIdle() && e.press(key, reason) {
		e.waitUntil(e.isIdle)
	}
}

// waitUntil reads the worker's output until a condition holds, or the far end falls silent.
func (e ending) waitUntil(holds func() bool) {
	s := e.shell
	for s.console.Alive(); !holds(); {
		output, _ := s.console.Await(Long) // The failure that led here is the one to report.
		if len(output) == 0 {
			return
		}
		afterCommand := e.isIdle() // Any output is then from a trap or a background job.
		got := e.worker.Read(output)
		s.watcher.read(output, got.Framed)
		s.showNoise(got.Noise...)
		if afterCommand {
			s.showNoise(strings.FieldsFunc(string(got.Output), func(r rune) bool { return r == '\n' })...)
		}
	}
}
