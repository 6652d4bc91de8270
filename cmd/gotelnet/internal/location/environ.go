package location

import (
	"cmp"
	"maps"
	"os"
	"os/user"
	"slices"
	"strings"

	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/negotiation"
	"gotelnet/term/shell"
)

// Variable is an environment variable, and whether the server may read it.
type Variable struct {
	negotiation.Variable
	Exported bool
}

// Lookup returns one variable. DISPLAY is as XDISPLOC sends it, which is the only form in which it ever leaves.
func (r *Result) Lookup(name string) (v Variable, defined bool) {
	chosen := r.variables[name]
	v.Name, v.Exported = name, chosen.Exported
	v.Value, defined = os.LookupEnv(name)
	switch {
	case name == "DISPLAY":
		v.Value, v.Exported = r.Display, true
		if r.Display == "" && r.Options[2].Sends() { // There is no connection yet, and so no address to put in.
			v.Value = settings.Display.In(r.store)
		}
		return v, v.Value != ""
	case name == "PRINTER" && !chosen.Exported:
		v.Exported = !chosen.Withheld && !r.facts.Route.Outside()
	case name == "USER" && settings.AutoLogin.In(r.store):
		if v.Value = settings.User.In(r.store); v.Value == "" {
			v.Value = OwnName()
		}
		defined = v.Value != ""
	}
	if chosen.Value != nil {
		v.Value, defined = *chosen.Value, true
	}
	return v, defined && !chosen.Removed
}

// OwnName returns the user's login name on this machine, without a Windows domain.
func OwnName() string {
	if name := cmp.Or(os.Getenv("USER"), os.Getenv("LOGNAME")); name != "" {
		return name
	}
	if u, err := user.Current(); err == nil {
		return u.Username[strings.LastIndexByte(u.Username, '\\')+1:]
	}
	return ""
}

// defined returns the variables that the settings know and those named, in order.
func (r *Result) defined(names []string) (found []Variable) {
	names = slices.AppendSeq(names, maps.Keys(r.variables))
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		if v, ok := r.Lookup(name); ok {
			found = append(found, v)
		}
	}
	return found
}

// Environment returns every variable but gotelnet's secrets, by name.
func (r *Result) Environment() []Variable {
	var names []string
	for _, pair := range shell.Environ() {
		name, _, _ := strings.Cut(pair, "=")
		names = append(names, name)
	}
	return r.defined(names)
}

// Exported returns the variables that the server may read.
func (r *Result) Exported() (shared []negotiation.Variable) {
	for _, v := range r.defined(nil) {
		if v.Exported {
			shared = append(shared, v.Variable)
		}
	}
	return shared
}
