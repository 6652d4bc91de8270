// Package rules runs a command whenever a text appears in the server's output.
package rules

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"gotelnet/cmd/gotelnet/internal/features/expect"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/term"
)

// Rule is a command to run whenever a pattern appears in the server's output.
type Rule struct {
	// Name is for messages. A Rule replaces another of the same Name.
	Name string
	// Line is the command that has made the Rule, as it was written.
	Line    string
	Pattern expect.Pattern
	Once    bool
	// Idle, if set, takes the place of Pattern. The rule fires whenever SinceInput has reached it.
	Idle       time.Duration
	SinceInput func() time.Duration
	// KeepOnReconnect rules outlive the connection.
	KeepOnReconnect bool
	// Reply is the text that Do sends, if any. Its echo may fire a rule again.
	Reply string
	// Exits is set if the run is to end, with Status, after Do.
	Exits  bool
	Status report.Status
	// Do runs on a goroutine of the Set's, in the order of the matches.
	Do func()
}

type activeRule struct {
	Rule

	// number counts the rules as they are armed.
	number   int
	loop     loop
	finished bool
}

// Set is an output.Sink that watches the output on its way to the matcher of scripts.
// Add, Arm, List and Forget belong to one goroutine.
type Set struct {
	then     *expect.Buffer
	failures *report.Failures
	layout   func() term.Layout
	added    []Rule
	exit     chan report.Status
	exiting  atomic.Bool

	mu    sync.Mutex
	armed []*activeRule
	// watcher has the patterns of armed, in the same order.
	watcher   expect.Watcher
	idle      []*activeRule
	made      int
	reads     int
	lastReply string // of the rule that fired last
	actions   chan Rule
}

// NewSet returns a Set with no rules.
func NewSet(then *expect.Buffer, failures *report.Failures, layout func() term.Layout) *Set {
	return &Set{then: then, failures: failures, layout: layout, exit: make(chan report.Status, 1)}
}

// Add adds a Rule. It starts at the next Arm, so that rules on adjacent lines see the same output.
func (s *Set) Add(r Rule) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.armed)+len(s.idle)+len(s.added) >= maxRules {
		return fmt.Errorf("there can be at most %d rules", maxRules)
	}
	s.added = append(s.added, r)
	return nil
}

// Arm starts the rules that were added, on the output that no step has used up.
func (s *Set) Arm() {
	if len(s.added) == 0 {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.actions == nil {
		s.actions = make(chan Rule, maxWaiting)
		go s.runActions()
	}
	var fresh []*activeRule
	var earlier expect.Watcher
	for _, r := range s.added {
		s.remove(func(old *activeRule) bool { return old.Name == r.Name })
		s.made++
		active := &activeRule{Rule: r, number: s.made}
		if r.Idle > 0 {
			s.startIdle(active)
			continue
		}
		fresh = append(fresh, active)
		earlier.Add(r.Pattern)
	}
	s.watch(&earlier, fresh, []byte(s.then.Last(math.MaxInt)))
	if len(s.armed) == 0 {
		s.watcher = earlier // It can finish a match that the output so far has begun.
	} else {
		for _, r := range fresh {
			s.watcher.Add(r.Pattern)
		}
	}
	s.armed, s.added = append(s.armed, fresh...), nil
	s.remove(isFinished)
}

func isFinished(r *activeRule) bool { return r.finished }

func (s *Set) remove(unwanted func(*activeRule) bool) {
	s.idle = slices.DeleteFunc(s.idle, unwanted)
	for i := len(s.armed) - 1; i >= 0; i-- {
		if unwanted(s.armed[i]) {
			s.armed = slices.Delete(s.armed, i, i+1)
			s.watcher.Remove(i)
		}
	}
}

// List returns the rules that are in force, in the order of their making.
func (s *Set) List() (all []Rule) {
	s.Arm()
	s.mu.Lock()
	defer s.mu.Unlock()
	active := slices.DeleteFunc(slices.Concat(s.armed, s.idle), isFinished)
	slices.SortFunc(active, func(a, b *activeRule) int { return cmp.Compare(a.number, b.number) })
	for _, r := range active {
		all = append(all, r.Rule)
	}
	return all
}

// Remove drops the rule of a Name.
func (s *Set) Remove(name string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.remove(func(r *activeRule) bool { return r.Name == name })
}

// Forget drops the rules that belong to the last connection.
func (s *Set) Forget() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.remove(func(r *activeRule) bool { return !r.KeepOnReconnect })
	s.watcher = expect.Watcher{}
	for _, r := range s.armed {
		s.watcher.Add(r.Pattern)
	}
}

// Exiting reports whether a rule has decided to end the run.
func (s *Set) Exiting() bool { return s.exiting.Load() }

// Exit yields the status, once the commands before that rule's are done.
func (s *Set) Exit() <-chan report.Status { return s.exit }

// Watch runs the rules on text that goes no further.
func (s *Set) Watch(p []byte) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.armed) > 0 {
		s.watch(&s.watcher, s.armed, p)
		s.remove(isFinished)
	}
}

// Write checks the rules, then passes the output on to scripts. Once a rule has decided to
// exit, nothing is passed on, so the script cannot run further.
func (s *Set) Write(p []byte) (int, error) {
	s.Watch(p)
	if s.Exiting() {
		return len(p), nil
	}
	return s.then.Write(p)
}

// End does nothing: the next connection starts with Forget.
func (s *Set) End() {}

func (s *Set) watch(watcher *expect.Watcher, rules []*activeRule, output []byte) {
	s.reads++
	layout := s.layout()
	// A match starts a new search in the rest of its piece, so pieces are short.
	for piece := range slices.Chunk(output, 4<<10) {
		for _, match := range watcher.Write(piece, layout) {
			r := rules[match.Pattern]
			r.loop.count(s.reads, match.Text, r.Pattern.In([]byte(s.lastReply)))
			s.lastReply = r.Reply
			s.fire(r)
		}
	}
}

func (s *Set) fire(r *activeRule) {
	if r.finished || s.Exiting() {
		return
	}
	action := r.Rule
	r.finished = r.Once
	// One place in the queue is kept for each rule, for the action that stops it.
	if r.loop.endless() || len(s.actions) >= maxWaiting-len(s.armed) {
		r.finished = true
		action = Rule{Exits: !s.failures.Attended(), Status: report.Failed, Do: func() {
			s.failures.Add(fmt.Errorf("%s: the rule is stopped: it feeds itself, or fires faster than the server takes input", r.Name))
		}}
	}
	select {
	case s.actions <- action:
		s.exiting.Store(action.Exits)
	default:
		s.failures.Add(report.ErrShown) // The queue is full of actions that say so.
	}
}

func (s *Set) runActions() {
	for action := range s.actions {
		var bug error
		func() {
			defer report.Recover(&bug)
			action.Do()
		}()
		if bug != nil {
			s.failures.Add(bug)
		}
		if action.Exits {
			s.exit <- action.Status
		}
	}
}
