package config

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/words"
)

// maxIncludeDepth is how deeply files may include each other. It is ssh's limit too.
const maxIncludeDepth = 16

// isInclude tells an Include line from a block for a host called include, which a command follows.
func (p *parser) isInclude(line words.Line) bool {
	if !strings.EqualFold(line.Word(0), "include") || line.Uncommented(1).Len() < 2 {
		return false
	}
	return !p.files.IsCommand(line.From(1).Verbatim()) || len(p.expand(line.Word(1))) > 0
}

// expand returns the files that a word of an Include line names, in the order of their names. A relative
// path starts at the folder of the file that has the line.
func (p *parser) expand(word string) []string {
	pattern, _ := settings.ExpandHome(word) // Without a home it matches nothing.
	if !filepath.IsAbs(pattern) {
		pattern = filepath.Join(filepath.Dir(p.path), pattern)
	}
	if _, err := os.Lstat(pattern); !errors.Is(err, os.ErrNotExist) && !strings.ContainsAny(word, "*?[") {
		return []string{pattern}
	}
	paths, _ := filepath.Glob(pattern) // A malformed pattern matches nothing.
	return slices.DeleteFunc(paths, func(path string) bool {
		isHidden := filepath.Base(path)[0] == '.' && filepath.Base(pattern)[0] != '.' // as an editor's swap file is
		info, err := os.Stat(path)
		return isHidden || err == nil && info.IsDir()
	})
}

// include reads the files of an Include line. Their lines before any header belong to the open block, or to
// every host if there is none. Under an indented line, their own blocks count only where the open one does.
func (p *parser) include(line Line, split words.Line) {
	split, err := split.Uncommented(1).From(1).WithVariables()
	if err != nil {
		p.files.refuse(report.At(line.Position, err))
		return
	}
	outer, within := p.open, p.within
	if outer.whyIgnored == headless {
		outer = block{names: []string{everyHost}}
	}
	if line.Indented {
		within = &outer
	}
	for _, word := range split.Texts() {
		paths := p.expand(word)
		if len(paths) == 0 && !strings.ContainsAny(word, "*?[") {
			p.complain(line, fmt.Sprintf("there is no file %s to include", word))
		}
		for _, path := range paths {
			inner := parser{files: p.files, path: path, within: within, depth: p.depth + 1}
			if err := inner.parseIncluded(outer); err != nil {
				p.files.refuse(report.At(line.Position, report.FileError(report.Usage, "include", path, err)))
			}
			if p.files.Unread != nil {
				return
			}
		}
	}
	p.begin(p.open)
}

func (p *parser) parseIncluded(outer block) error {
	if info, err := os.Stat(p.path); err == nil && info.IsDir() {
		return errors.New("it is a folder; add /* to include its files")
	}
	if p.depth > maxIncludeDepth {
		return fmt.Errorf("files include each other more than %d deep", maxIncludeDepth)
	}
	data, err := readFile(p.path, maxCommands)
	if err != nil {
		return err
	}
	if p.files.included += len(data) + len(p.path); p.files.included > maxCommands<<20 {
		return fmt.Errorf("the included files are larger than %d MiB together", maxCommands)
	}
	lines, err := splitLines(p.path, data)
	if err != nil {
		return err
	}
	p.begin(outer)
	p.parse(lines)
	return nil
}
