package plan

import (
	"slices"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/address"
	"gotelnet/cmd/gotelnet/internal/settings"
)

func TestDefaultPortAndWhoOpensTheNegotiation(t *testing.T) {
	for _, c := range []struct {
		given   address.Target
		setting string
		want    address.Target
	}{
		{address.Target{}, "quiet off", address.Target{Port: 23, Negotiate: true}},
		{address.Target{}, "negotiate off", address.Target{Port: 23}},
		{address.Target{}, "tls on", address.Target{Port: 992}},
		{address.Target{}, "port -2003", address.Target{Port: 2003, Negotiate: true}},
		{address.Target{Port: 25}, "port 23", address.Target{Port: 25}},
	} {
		store := settings.NewStore()
		name, value, _ := strings.Cut(c.setting, " ")
		all := settings.All()
		named := all[slices.IndexFunc(all, func(s *settings.Setting) bool { return s.Name == name })]
		if _, err := store.Set(named, value, settings.FromFile); err != nil {
			t.Fatal(err)
		}
		if got := completeTarget(c.given, store); got != c.want {
			t.Errorf("%+v with %s: got %+v", c.given, c.setting, got)
		}
	}
}
