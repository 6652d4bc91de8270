package worker

import (
	_ "embed" // for the scripts
	"regexp"
	"strings"
	"sync"

	"mvdan.cc/sh/v3/syntax"
)

var (
	//go:embed loader.sh
	loaderSource string
	//go:embed worker.sh
	workerSource string
	//go:embed announce.sh
	announceSource string
)

// scripts are the .sh files as they are typed: each on one line, with short names and no comments.
type scripts struct {
	loader, worker, announce string
	names                    map[string]string
}

var packed = sync.OnceValue(func() scripts {
	s := scripts{names: map[string]string{}}
	s.loader, s.worker, s.announce = s.pack(loaderSource), s.pack(workerSource), s.pack(announceSource)
	return s
})

// shorten replaces the long names. Those that begin with _ live beside the user's variables, so they keep a
// prefix. Those that begin with frame_ live in a process of their own.
func (s scripts) shorten(code string) string {
	const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	return regexp.MustCompile(`\b(frame)?_[a-z_]+`).ReplaceAllStringFunc(code, func(name string) string {
		if s.names[name] == "" {
			s.names[name] = string(letters[len(s.names)])
		}
		if name[0] == '_' {
			return "_g" + s.names[name]
		}
		return s.names[name]
	})
}

// inWorker returns code of ours with the names that the worker has for its variables.
func inWorker(code string) string { return packed().shorten(code) }

// pack also puts a backslash before each command, so that no alias of the user's can replace it.
func (s scripts) pack(source string) string {
	file, err := syntax.NewParser().Parse(strings.NewReader(s.shorten(source)), "")
	if err != nil {
		panic(err)
	}
	for node := range syntax.Preorder(file) {
		if call, isCall := node.(*syntax.CallExpr); isCall && len(call.Args) > 0 {
			if name := call.Args[0].Lit(); len(name) > 1 && name[0] != '_' {
				call.Args[0].Parts = []syntax.WordPart{&syntax.Lit{Value: `\` + name}}
			}
		}
	}
	var line strings.Builder
	_ = syntax.NewPrinter(syntax.SingleLine(true)).Print(&line, file) // It cannot fail.
	squeeze := strings.NewReplacer("\n", "", " ;; ", ";;", "; ", ";", " || ", "||", " && ", "&&", " | ", "|", "() {", "(){")
	return squeeze.Replace(line.String())
}
