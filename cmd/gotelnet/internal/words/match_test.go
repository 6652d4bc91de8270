package words

import (
	"slices"
	"testing"
)

func TestOnlyAClassicNameWinsASharedPrefix(t *testing.T) {
	names := []Name[string]{
		{Text: "login", Entry: "login"},
		{Text: "logout", Entry: "logout", Classic: true},
		{Text: "keepalive", Entry: "keepalive"},
		{Text: "keep-going", Entry: "keep-going"},
	}
	if got, miss := Match("lo", names); got != "logout" || miss != nil {
		t.Errorf("lo gives %q, %v", got, miss)
	}
	_, miss := Match("keep", names)
	if miss == nil || !miss.Ambiguous || !slices.Equal(miss.Nearest, []string{"keepalive", "keep-going"}) {
		t.Errorf("keep gives %+v", miss)
	}
}
