package words

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Name is one spelling of a table entry.
type Name[T comparable] struct {
	Text  string
	Entry T
	// Classic is set if classic telnet has the name.
	Classic bool
}

// Miss is why a word matched no single entry.
type Miss struct {
	Ambiguous bool
	Nearest   []string
}

// Hint returns a suggestion for the user, or "".
func (m *Miss) Hint() string {
	if len(m.Nearest) == 0 {
		return ""
	}
	return "Did you mean " + Or(m.Nearest) + "?"
}

// Or lists alternatives in a sentence.
func Or(items []string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " or " + items[last]
}

// Match finds the entry that word names, in any letter case. A whole name wins. Classic
// telnet's names win a prefix that they share with others, so that its abbreviations keep their meaning.
func Match[T comparable](word string, names []Name[T]) (entry T, miss *Miss) {
	word = strings.ToLower(word)
	var begun []Name[T]
	for _, n := range names {
		switch {
		case n.Text == word:
			return n.Entry, nil
		case word != "" && strings.HasPrefix(n.Text, word):
			begun = append(begun, n)
		}
	}
	if len(begun) == 0 {
		all := make([]string, len(names))
		for i, n := range names {
			all[i] = n.Text
		}
		return entry, &Miss{Nearest: Suggest(word, all)}
	}
	candidates := slices.DeleteFunc(slices.Clone(begun), func(n Name[T]) bool { return !n.Classic })
	if len(candidates) == 0 {
		candidates = begun
	}
	first := candidates[0].Entry
	if !slices.ContainsFunc(candidates, func(n Name[T]) bool { return n.Entry != first }) {
		return first, nil
	}
	miss = &Miss{Ambiguous: true}
	for _, n := range begun {
		miss.Nearest = append(miss.Nearest, n.Text)
	}
	return entry, miss
}

// Nearest returns up to three names that word may be a typo for.
func Nearest(word string, names []string) []string {
	const longest = 64
	if len(word) > longest {
		return nil
	}
	distance := func(name string) int { return levenshtein.ComputeDistance(strings.ToLower(word), name) }
	near := slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		return distance(name) > min(2+len(word)/10, len(word)/2)
	})
	slices.SortStableFunc(near, func(a, b string) int { return cmp.Compare(distance(a), distance(b)) })
	near = slices.DeleteFunc(slices.Clone(near), func(name string) bool { return distance(name) > distance(near[0]) })
	return near[:min(len(near), 3)]
}

// Suggest returns the names that the user may have meant: the Nearest, and those that begin as word
// does. Failing that, it returns those that hold word or are held in it.
func Suggest(word string, names []string) []string {
	const shortest = 3
	bare := func(s string) string { return strings.ToLower(strings.TrimLeft(s, "-")) }
	bareWord := bare(word)
	related := func(holds func(whole, part string) bool) []string {
		found := slices.DeleteFunc(slices.Clone(names), func(name string) bool {
			isPart := len(bareWord) >= shortest && holds(bare(name), bareWord)
			isWhole := len(bare(name)) > shortest && holds(bareWord, bare(name))
			return !isPart && !isWhole
		})
		slices.SortStableFunc(found, func(a, b string) int { return len(a) - len(b) })
		return found[:min(len(found), 3)]
	}
	suggestions := Nearest(word, names)
	for _, name := range related(strings.HasPrefix) {
		if !slices.Contains(suggestions, name) {
			suggestions = append(suggestions, name)
		}
	}
	if len(suggestions) == 0 {
		return related(strings.Contains)
	}
	return suggestions
}

// Resembles reports whether word is name, or a likely typo for it.
func Resembles(word, name string) bool {
	letters := func(s string) []byte { return slices.Sorted(slices.Values([]byte(strings.ToLower(s)))) }
	return len(Nearest(word, []string{name})) > 0 || bytes.Equal(letters(word), letters(name))
}
