package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"strings"
)

// condition is one piece of source that can be switched off.
type condition struct {
	file       string
	line       int
	start, end int // offsets in the file
	text       string
	// forced is the value that takes the condition out of its decision: true for an operand of &&,
	// and otherwise false.
	forced bool
}

func (c condition) String() string {
	return fmt.Sprintf("%s:%d: %s -> %v", c.file, c.line, strings.Join(strings.Fields(c.text), " "), c.forced)
}

// mutate returns the file with the condition switched off. Its text stays, so that no name becomes unused.
func (c condition) mutate() ([]byte, error) {
	source, err := os.ReadFile(c.file)
	if err != nil {
		return nil, err
	}
	replacement := "(false && (" + c.text + "))"
	if c.forced {
		replacement = "(true || (" + c.text + "))"
	}
	return []byte(string(source[:c.start]) + replacement + string(source[c.end:])), nil
}

// conditionsIn returns the conditions of each if, and of each case of a switch with no tag. A
// condition that is made with && or || counts as its operands.
func conditionsIn(file string) (found []condition, err error) {
	source, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	files := token.NewFileSet()
	tree, err := parser.ParseFile(files, file, source, 0)
	if err != nil {
		return nil, err
	}
	var add func(e ast.Expr, forced bool)
	add = func(e ast.Expr, forced bool) {
		if both, ok := ast.Unparen(e).(*ast.BinaryExpr); ok && (both.Op == token.LAND || both.Op == token.LOR) {
			add(both.X, both.Op == token.LAND)
			add(both.Y, both.Op == token.LAND)
			return
		}
		start, end := files.Position(e.Pos()), files.Position(e.End())
		found = append(found, condition{file, start.Line, start.Offset, end.Offset, string(source[start.Offset:end.Offset]), forced})
	}
	for node := range ast.Preorder(tree) {
		for _, e := range decisions(node) {
			add(e, false)
		}
	}
	return found, nil
}

func decisions(node ast.Node) (all []ast.Expr) {
	switch n := node.(type) {
	case *ast.IfStmt:
		return []ast.Expr{n.Cond}
	case *ast.SwitchStmt:
		if n.Tag == nil {
			for _, clause := range n.Body.List {
				all = append(all, clause.(*ast.CaseClause).List...)
			}
		}
	}
	return all
}
