package privacy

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

// Entry is a variable and whether the server may read it.
type Entry struct {
	negotiation.Variable
	Exported bool
}

// Lookup returns one variable. display is DISPLAY as XDISPLOC would send it,
// which is the only form in which it ever leaves.
func Lookup(name string, s *settings.Store, display string) (e Entry, defined bool) {
	e.Name = name
	e.Value, defined = os.LookupEnv(name)
	switch name {
	case "DISPLAY":
		e.Value, defined, e.Exported = display, display != "", true
	case "PRINTER":
		e.Exported = !settings.Private.In(s)
	case "USER":
		e.Exported = settings.AutoLogin.In(s)
		if e.Exported {
			e.Value = settings.User.In(s)
			if e.Value == "" {
				e.Value = OwnName()
			}
			defined = e.Value != ""
		}
	}
	if c, changed := s.Variables()[name]; changed && !isOverridden(name, c, s) {
		e.Exported, defined = c.Exported, defined && !c.Removed
		if c.Value != nil && name != "DISPLAY" {
			e.Value, defined = *c.Value, true
		}
	}
	return e, defined
}

// isOverridden reports whether a setting counts for more than a change to the variable that it governs.
func isOverridden(name string, c settings.VariableChange, s *settings.Store) bool {
	switch {
	case name == "PRINTER":
		return c.Exported && c.IsForbiddenBy(settings.Private.Setting, s)
	case name != "USER":
		return false
	case c.Exported:
		return settings.User.In(s) != "" || c.IsForbiddenBy(settings.AutoLogin.Setting, s)
	}
	return settings.AutoLogin.In(s) && c.YieldsTo(settings.AutoLogin.Setting, s)
}

// unexported reports whether the environ command withholds a variable, and the setting that
// gives it does not come from somewhere stronger.
func unexported(name string, givenBy *settings.Setting, s *settings.Store) bool {
	c, changed := s.Variables()[name]
	return changed && !c.Exported && !c.YieldsTo(givenBy, s)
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

func entries(names []string, s *settings.Store, display string) (found []Entry) {
	names = slices.AppendSeq(append(names, "DISPLAY", "PRINTER", "USER"), maps.Keys(s.Variables()))
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		if e, defined := Lookup(name, s, display); defined {
			found = append(found, e)
		}
	}
	return found
}

// The variables that hold a login's secrets.
const (
	PasswordVariable  = "GOTELNET_PASSWORD"
	EnableVariable    = "GOTELNET_ENABLE_PASSWORD"
	ShareCodeVariable = "GOTELNET_SHARE_CODE"
)

// All returns every variable but those, by name.
func All(s *settings.Store, display string) []Entry {
	var names []string
	for _, pair := range os.Environ() {
		name, _, _ := strings.Cut(pair, "=")
		if name != PasswordVariable && name != EnableVariable && name != ShareCodeVariable {
			names = append(names, name)
		}
	}
	return entries(names, s, display)
}

// Exported returns the variables that the server may read.
func Exported(s *settings.Store, display string) (shared []negotiation.Variable) {
	for _, e := range entries(nil, s, display) {
		if e.Exported {
			shared = append(shared, e.Variable)
		}
	}
	return shared
}
