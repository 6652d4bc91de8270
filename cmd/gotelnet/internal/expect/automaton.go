package expect

import (
	"fmt"
	"regexp/syntax"
	"slices"
	"strings"
	"unicode/utf8"
)

// automaton tells whether a regular expression has matched, looking at each
// byte once however the text is split. Package regexp cannot pause, and would
// have to start again at each read. States are made as they are needed.
type automaton struct {
	program *syntax.Prog
	words   bool // it has \b or \B
	states  map[string]*state
	size    int
	first   *state
}

// maxAutomaton bounds the states and the transitions on wide characters that are kept.
const maxAutomaton = 1024

type state struct {
	threads  []uint32
	previous rune // one like the last character; -1 at the start
	atEnd    bool // it matches if the text ends here
	ascii    [utf8.RuneSelf]*state
	wide     map[rune]*state
}

// matched is the state after a match.
var matched = new(state)

func newAutomaton(expr string) (*automaton, error) {
	parsed, err := syntax.Parse(expr, syntax.Perl)
	if err != nil {
		return nil, err
	}
	program, err := syntax.Compile(parsed.Simplify())
	words := strings.Contains(expr, `\b`) || strings.Contains(expr, `\B`)
	return &automaton{program: program, words: words, states: map[string]*state{}}, err
}

func (a *automaton) start() *state {
	if a.first == nil {
		a.first = a.state(nil, -1)
	}
	return a.first
}

func (a *automaton) state(threads []uint32, previous rune) *state {
	key := fmt.Sprint(previous, threads)
	s := a.states[key]
	if s == nil {
		s = &state{threads: threads, previous: previous, wide: map[rune]*state{}}
		_, s.atEnd = a.advance(s, -1)
		a.states[key] = s
	}
	return s
}

// advance returns the threads that take r, and whether one has matched before it.
func (a *automaton) advance(s *state, r rune) (next []uint32, found bool) {
	context := syntax.EmptyOpContext(s.previous, r)
	seen := make([]bool, len(a.program.Inst))
	for work := append(slices.Clone(s.threads), uint32(a.program.Start)); len(work) > 0; {
		pc := work[len(work)-1]
		work = work[:len(work)-1]
		if seen[pc] {
			continue
		}
		seen[pc] = true
		switch inst := &a.program.Inst[pc]; inst.Op {
		case syntax.InstMatch:
			return nil, true
		case syntax.InstFail:
		case syntax.InstAlt, syntax.InstAltMatch:
			work = append(work, inst.Out, inst.Arg)
		case syntax.InstNop, syntax.InstCapture:
			work = append(work, inst.Out)
		case syntax.InstEmptyWidth:
			if syntax.EmptyOp(inst.Arg)&^context == 0 {
				work = append(work, inst.Out)
			}
		default:
			if r >= 0 && inst.MatchRune(r) {
				next = append(next, inst.Out)
			}
		}
	}
	slices.Sort(next)
	return slices.Compact(next), false
}

func (a *automaton) step(s *state, r rune) *state {
	if next := s.wide[r]; next != nil {
		return next
	}
	if a.size++; a.size > maxAutomaton {
		for _, old := range a.states {
			old.ascii, old.wide = [utf8.RuneSelf]*state{}, map[rune]*state{}
		}
		clear(a.states)
		a.size, a.first = 0, nil
	}
	threads, found := a.advance(s, r)
	next := matched
	switch {
	case found:
	case r == '\n':
		next = a.state(threads, '\n')
	case a.words && syntax.IsWordChar(r):
		next = a.state(threads, 'a')
	default:
		next = a.state(threads, ' ')
	}
	if r < utf8.RuneSelf {
		s.ascii[r] = next
	} else {
		s.wide[r] = next
	}
	return next
}

// run returns the state after text, and how much it has used: it stops at a
// match, and before a character that is not whole.
func (a *automaton) run(s *state, text []byte) (*state, int) {
	i := 0
	for i < len(text) && s != matched {
		for i < len(text) && text[i] < utf8.RuneSelf && s.ascii[text[i]] == s {
			i++
		}
		switch {
		case i == len(text):
		case text[i] < utf8.RuneSelf && s.ascii[text[i]] != nil:
			s = s.ascii[text[i]]
			i++
		case !utf8.FullRune(text[i:]):
			return s, i
		default:
			r, size := utf8.DecodeRune(text[i:])
			s = a.step(s, r)
			i += size
		}
	}
	return s, i
}
