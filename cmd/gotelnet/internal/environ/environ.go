// Package environ decides which environment variables a server may read.
package environ

import (
	"cmp"
	"maps"
	"os"
	"os/user"
	"slices"
	"strings"

	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/negotiation"
)

// Table is the process's environment with the environ command's changes on top.
// The zero value has no changes.
type Table struct {
	// Changes made by config files are kept apart, to be dropped at the next open.
	fromFiles, fromUser map[string]change
}

type change struct {
	value    *string // nil leaves the value alone
	removed  bool
	exported bool
}

// Entry is a variable and whether the server may read it.
type Entry struct {
	negotiation.Variable
	Exported bool
}

func (t *Table) edit(name string, origin settings.Origin, edit func(*change)) {
	layer := &t.fromUser
	if origin == settings.FromFile {
		layer = &t.fromFiles
	}
	if *layer == nil {
		*layer = map[string]change{}
	}
	c := t.changes()[name]
	edit(&c)
	(*layer)[name] = c
}

func (t *Table) changes() map[string]change {
	all := map[string]change{}
	maps.Copy(all, t.fromFiles)
	maps.Copy(all, t.fromUser)
	return all
}

// Define sets a variable and, as in classic telnet, exports it.
func (t *Table) Define(name, value string, origin settings.Origin) {
	t.edit(name, origin, func(c *change) { *c = change{value: &value, exported: true} })
}

// Undefine removes a variable.
func (t *Table) Undefine(name string, origin settings.Origin) {
	t.edit(name, origin, func(c *change) { *c = change{removed: true} })
}

// Export lets the server read a variable, or stops that.
func (t *Table) Export(name string, on bool, origin settings.Origin) {
	t.edit(name, origin, func(c *change) { c.exported = on })
}

// ForgetFiles drops the changes made by config files.
func (t *Table) ForgetFiles() { t.fromFiles = nil }

// Lookup returns one variable. display is DISPLAY as XDISPLOC would send it,
// which is the only form in which it ever leaves.
func (t *Table) Lookup(name string, v *settings.Values, display string) (e Entry, defined bool) {
	e.Name = name
	e.Value, defined = os.LookupEnv(name)
	switch name {
	case "DISPLAY":
		e.Value, defined, e.Exported = display, display != "", true
	case "PRINTER":
		e.Exported = !v.Private
	case "USER":
		if e.Exported = v.AutoLogin; v.AutoLogin {
			e.Value = cmp.Or(v.User, e.Value, os.Getenv("LOGNAME"))
			if e.Value == "" {
				e.Value = accountName()
			}
			defined = e.Value != ""
		}
	}
	if c, changed := t.changes()[name]; changed && (name != "USER" || v.User == "" || !c.exported) {
		e.Exported, defined = c.exported, defined && !c.removed
		if c.value != nil && name != "DISPLAY" {
			e.Value, defined = *c.value, true
		}
	}
	return e, defined
}

func accountName() string {
	if u, err := user.Current(); err == nil {
		return u.Username
	}
	return ""
}

func (t *Table) entries(names []string, v *settings.Values, display string) (entries []Entry) {
	names = slices.AppendSeq(append(names, "DISPLAY", "PRINTER", "USER"), maps.Keys(t.changes()))
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		if e, defined := t.Lookup(name, v, display); defined {
			entries = append(entries, e)
		}
	}
	return entries
}

// All returns every variable, by name.
func (t *Table) All(v *settings.Values, display string) []Entry {
	var names []string
	for _, pair := range os.Environ() {
		name, _, _ := strings.Cut(pair, "=")
		names = append(names, name)
	}
	return t.entries(names, v, display)
}

// Exported returns the variables that the server may read.
func (t *Table) Exported(v *settings.Values, display string) (shared []negotiation.Variable) {
	for _, e := range t.entries(nil, v, display) {
		if e.Exported {
			shared = append(shared, e.Variable)
		}
	}
	return shared
}
