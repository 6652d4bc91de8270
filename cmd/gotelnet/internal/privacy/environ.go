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
		if e.Exported = settings.AutoLogin.In(s); settings.AutoLogin.In(s) {
			if e.Value = settings.User.In(s); e.Value == "" {
				e.Value = OwnName()
			}
			defined = e.Value != ""
		}
	}
	if c, changed := s.Variables()[name]; changed && (name != "USER" || settings.User.In(s) == "" || !c.Exported) {
		e.Exported, defined = c.Exported, defined && !c.Removed
		if c.Value != nil && name != "DISPLAY" {
			e.Value, defined = *c.Value, true
		}
	}
	return e, defined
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

// The variables that hold a login's passwords.
const (
	PasswordVariable = "GOTELNET_PASSWORD"
	EnableVariable   = "GOTELNET_ENABLE_PASSWORD"
)

// All returns every variable but those two, by name.
func All(s *settings.Store, display string) []Entry {
	var names []string
	for _, pair := range os.Environ() {
		name, _, _ := strings.Cut(pair, "=")
		if name != PasswordVariable && name != EnableVariable {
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
