package app

import (
	"fmt"
	"slices"

	"gotelnet/cmd/gotelnet/internal/commands"
	"gotelnet/cmd/gotelnet/internal/report"
)

// jobKind says where a job's steps come from. That decides what a failure does.
type jobKind uint8

const (
	configJob    jobKind = iota // The failure is reported, and the rest goes on.
	onConnectJob                // The rest is dropped.
	scriptJob                   // The run ends.
)

// job is a file of commands that is under way.
type job struct {
	kind  jobKind
	steps []commands.Step // those that are not yet done
	// resumed is set if the escape key has interrupted the first step, which then continues.
	resumed commands.Next
}

// control says who drives the connection.
type control uint8

const (
	byKeyboard           control = iota
	byScript                     // --script or --run
	byScriptThenKeyboard         // The script ends with interact.
)

// scripts holds the files of commands that are under way.
type scripts struct {
	control control
	jobs    []*job // The last one runs first.
}

// start puts a script in control.
func (s *scripts) start(steps []commands.Step) {
	s.control = byScript
	if slices.ContainsFunc(steps, commands.Step.HandsOver) {
		s.control = byScriptThenKeyboard
	}
	s.push(scriptJob, steps)
}

// handOver drops every job, and puts the keyboard in control.
func (s *scripts) handOver() { *s = scripts{} }

// dropJobs drops the steps that are not yet done.
func (s *scripts) dropJobs() { s.jobs = nil }

// driver is who gives the connection its input.
type driver uint8

const (
	person driver = iota // at a terminal
	pipe                 // or a file on stdin
	script               // or --run
)

func (a *app) driver() driver {
	switch {
	case a.scripts.control != byKeyboard:
		return script
	case a.terminal.Interactive():
		return person
	}
	return pipe
}

// takesKeys reports whether the keyboard is, or will be, joined to the connection.
func (s *scripts) takesKeys() bool { return s.control != byScript }

func (s *scripts) push(kind jobKind, steps []commands.Step) {
	if len(steps) > 0 {
		s.jobs = append(s.jobs, &job{kind: kind, steps: steps})
	}
}

// current returns the job whose first step is due, or nil.
func (s *scripts) current() *job {
	if len(s.jobs) == 0 {
		return nil
	}
	return s.jobs[len(s.jobs)-1]
}

// finishStep moves on from the step that was due.
func (s *scripts) finishStep(succeeded bool) {
	j := s.current()
	j.resumed = commands.Next{}
	j.steps = j.steps[1:]
	if len(j.steps) == 0 || j.kind == onConnectJob && !succeeded {
		s.jobs = s.jobs[:len(s.jobs)-1]
	}
}

// addsRuleNext reports whether the step that is due is an on command.
func (s *scripts) addsRuleNext() bool {
	j := s.current()
	return j != nil && j.steps[0].AddsRule()
}

// has reports whether any job, or the on-connect file of d, has a step for which is returns true.
func (s *scripts) has(d *destination, is func(commands.Step) bool) bool {
	inJob := func(j *job) bool { return slices.ContainsFunc(j.steps, is) }
	return slices.ContainsFunc(d.onConnect, is) || slices.ContainsFunc(s.jobs, inJob)
}

// unfinished returns a failure if the script has steps left.
func (s *scripts) unfinished() error {
	for _, j := range s.jobs {
		if j.kind == scriptJob {
			return fmt.Errorf("%s: the script was left unfinished here", j.steps[0].Position)
		}
	}
	return nil
}

// checkEncoding refuses a script that could not be sent as it is written, before connecting.
func (s *scripts) checkEncoding(encoding string) error {
	for _, j := range s.jobs {
		for _, step := range j.steps {
			if step.OnlySettings() {
				return nil // It may change the encoding. Later steps are checked as they run.
			}
			if err := step.CheckEncoding(encoding); err != nil {
				return report.At(step.Position, err)
			}
		}
	}
	return nil
}
