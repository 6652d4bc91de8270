package expect

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"regexp/syntax"
	"slices"
	"strings"
	"unicode/utf8"
)

// automaton tells which of several regular expressions have matched. It looks at each byte once,
// however the text is split. Package regexp cannot pause, and would start again at each read.
// States are made as they are needed.
type automaton struct {
	program []syntax.Inst // The Arg of a match instruction is the number of its expression.
	starts  []uint32
	words   bool // Some expression has \b or \B.
	midLine bool // Some expression can begin in the middle of a line.
	states  map[string]*state
	size    int // the number of states, plus transitions on characters outside ASCII
	first   *state
	seen    []bool
}

// maxAutomaton bounds automaton.size. A state takes about 1 KiB.
const maxAutomaton = 4096

type state struct {
	ascii    [utf8.RuneSelf]*state
	wide     map[rune]*state
	threads  []uint32
	previous rune  // a character of the same kind as the last one; -1 at the start
	idle     bool  // No expression is partly matched, and few characters would begin one.
	found    []int // the expressions that matched just before the last character
	atEnd    []int // those that match if the text ends here
}

func compile(expr string) (*syntax.Prog, error) {
	parsed, err := syntax.Parse(expr, syntax.Perl)
	if err != nil {
		return nil, err
	}
	return syntax.Compile(parsed.Simplify())
}

// newAutomaton joins valid expressions into one program.
func newAutomaton(exprs ...string) *automaton {
	a := &automaton{states: map[string]*state{}}
	for number, expr := range exprs {
		program, _ := compile(expr)
		offset := uint32(len(a.program))
		for _, inst := range program.Inst {
			inst.Out += offset
			switch inst.Op {
			case syntax.InstAlt, syntax.InstAltMatch:
				inst.Arg += offset
			case syntax.InstMatch:
				inst.Arg = uint32(number)
			}
			a.program = append(a.program, inst)
		}
		a.starts = append(a.starts, offset+uint32(program.Start))
		a.midLine = a.midLine || program.StartCond()&(syntax.EmptyBeginLine|syntax.EmptyBeginText) == 0
		a.words = a.words || strings.Contains(expr, `\b`) || strings.Contains(expr, `\B`)
	}
	a.seen = make([]bool, len(a.program))
	return a
}

func (a *automaton) start() *state {
	if a.first == nil {
		a.first = a.state(nil, -1, nil)
	}
	return a.first
}

func (a *automaton) state(threads []uint32, previous rune, found []int) *state {
	key := fmt.Append(nil, previous, found)
	for _, pc := range threads {
		key = binary.AppendUvarint(key, uint64(pc))
	}
	s := a.states[string(key)]
	if s == nil {
		idle := len(threads) == 0 && found == nil && len(a.starts) < 8
		s = &state{threads: threads, previous: previous, found: found, idle: idle}
		_, s.atEnd = a.advance(s, -1)
		a.states[string(key)] = s
		a.size += 1 + len(threads)/128
	}
	return s
}

// advance returns the threads that take r, and the expressions that match before it.
func (a *automaton) advance(s *state, r rune) (next []uint32, found []int) {
	context := syntax.EmptyOpContext(s.previous, r)
	clear(a.seen)
	var follow func(pc uint32)
	follow = func(pc uint32) {
		if a.seen[pc] {
			return
		}
		a.seen[pc] = true
		switch inst := &a.program[pc]; inst.Op {
		case syntax.InstMatch:
			found = append(found, int(inst.Arg))
		case syntax.InstFail:
		case syntax.InstAlt, syntax.InstAltMatch:
			follow(inst.Out)
			follow(inst.Arg)
		case syntax.InstNop, syntax.InstCapture:
			follow(inst.Out)
		case syntax.InstEmptyWidth:
			if syntax.EmptyOp(inst.Arg)&^context == 0 {
				follow(inst.Out)
			}
		default:
			if r >= 0 && inst.MatchRune(r) {
				next = append(next, inst.Out)
			}
		}
	}
	for _, threads := range [][]uint32{s.threads, a.starts} {
		for _, pc := range threads {
			follow(pc)
		}
	}
	slices.Sort(next)
	return slices.Compact(next), found
}

// step works out a transition that is not in s.ascii.
func (a *automaton) step(s *state, r rune) *state {
	if next := s.wide[r]; next != nil {
		return next
	}
	if a.size > maxAutomaton {
		for _, old := range a.states {
			old.ascii, old.wide = [utf8.RuneSelf]*state{}, nil
		}
		clear(a.states)
		a.size, a.first = 0, nil
	}
	kind := ' '
	if r == '\n' {
		kind = '\n'
	} else if a.words && syntax.IsWordChar(r) {
		kind = 'a'
	}
	threads, found := a.advance(s, r)
	next := a.state(threads, kind, found)
	if r < utf8.RuneSelf {
		s.ascii[r] = next
		return next
	}
	if s.wide == nil {
		s.wide = map[rune]*state{}
	}
	s.wide[r] = next
	a.size++
	return next
}

// run returns the state after text, and how much of text it has used. It stops once it has found
// a match, and before a character that is not whole.
func (a *automaton) run(s *state, text []byte) (*state, int) {
	for i := 0; i < len(text); {
		if !a.midLine && s.idle && s.previous > '\n' { // Nothing can match before the next line.
			rest := bytes.IndexByte(text[i:], '\n')
			if rest < 0 {
				break
			}
			i += rest
		}
		// Staying in one state is the common case, and this loop has no load that waits for another.
		if s.idle {
			for i < len(text)-1 && text[i] < utf8.RuneSelf && s.ascii[text[i]] == s {
				i++
			}
		}
		var next *state
		if b := text[i]; b < utf8.RuneSelf {
			next = s.ascii[b]
		}
		if next != nil {
			i++
		} else if utf8.FullRune(text[i:]) {
			r, size := utf8.DecodeRune(text[i:])
			next, i = a.step(s, r), i+size
		} else {
			return s, i
		}
		s = next
		if s.found != nil {
			return s, i
		}
	}
	return s, len(text)
}
