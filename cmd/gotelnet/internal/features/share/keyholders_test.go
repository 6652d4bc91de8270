package share

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

var (
	policyNames = map[string]policy{"grant": byGrant, "turns": byTurns, "everyone": everyone}
	roleNames   = map[role]string{
		watching:    "watches",
		typing:      "types",
		pausedByJob: "is paused",
		jobWaiting:  "waits",
		jobRunning:  "runs",
		jobEnding:   "ends",
	}
)

// happen plays one event, such as "join ann" or "policy turns". A guest whose name begins with job is a job.
func happen(k *keyholders[string], event string) {
	switch verb, object, _ := strings.Cut(event, " "); verb {
	case "join":
		if strings.HasPrefix(object, "job") {
			k.joinAsJob(object)
		} else {
			k.joinAsPerson(object)
		}
	case "leave":
		k.leave(object)
	case "stop":
		k.stop(object)
	case "grant":
		k.grant(object)
	case "revoke":
		k.revoke(object)
	case "turn":
		k.takeTurn(object)
	case "policy":
		k.setPolicy(policyNames[object])
	case "link":
		k.setLink(object == "up")
	case "move":
		k.endGrants()
	default:
		panic(event + " is no event")
	}
}

func TestWhoHoldsTheKeys(t *testing.T) {
	for _, c := range []struct{ policy, events, want string }{
		{"grant", "", "ann watches, bob watches"},
		{"grant", "turn ann", "ann watches, bob watches"},
		{"grant", "grant ann, grant bob", "ann types, bob types"},
		{"grant", "grant ann, revoke ann", "ann watches, bob watches"},
		{"grant", "grant ann, move", "ann watches, bob watches"},
		{"grant", "grant ann, policy turns", "ann watches, bob watches"},
		{"grant", "policy everyone", "ann types, bob types"},
		{"grant", "stop ann, grant ann", "bob watches"},

		{"turns", "turn ann", "ann types, bob watches"},
		{"turns", "turn ann, turn bob", "ann watches, bob types"},
		{"turns", "turn ann, grant bob", "ann watches, bob types"},
		{"turns", "turn ann, policy grant", "ann types, bob watches"},
		{"turns", "turn ann, join job1, turn bob", "ann is paused, bob watches, job1 runs"},
		{"turns", "turn ann, join job1, leave job1", "ann types, bob watches"},
		{"turns", "turn ann, join job1, grant bob", "ann watches, bob types"},

		{"everyone", "", "ann types, bob types"},
		{"everyone", "revoke ann, move", "ann types, bob types"},
		{"everyone", "policy grant", "ann watches, bob watches"},
		{
			"everyone", "join job1, join job2, join cy",
			"ann is paused, bob is paused, cy is paused, job1 runs, job2 waits",
		},
		{
			"everyone", "join job1, join job2, join job3, leave job1",
			"ann is paused, bob is paused, job2 runs, job3 waits",
		},
		{"everyone", "join job1, join job2, leave job2, leave job1", "ann types, bob types"},
		{"everyone", "join job1, join job2, stop job1", "ann is paused, bob is paused, job1 ends, job2 waits"},
		{"everyone", "join job1, revoke ann, leave job1", "ann watches, bob types"},
		{"everyone", "join job1, grant job1", "ann is paused, bob is paused, job1 runs"},
		{"everyone", "link down, join job1", "ann types, bob types, job1 waits"},
		{"everyone", "link down, join job1, link up", "ann is paused, bob is paused, job1 runs"},
	} {
		t.Run(c.policy+": "+c.events, func(t *testing.T) {
			k := newKeyholders[string](policyNames[c.policy])
			for event := range strings.SplitSeq(strings.TrimSuffix("link up, join ann, join bob, "+c.events, ", "),
				", ") {
				happen(k, event)
			}
			var got []string
			for _, name := range slices.Sorted(maps.Keys(k.roles)) {
				got = append(got, name+" "+roleNames[k.roles[name]])
			}
			rig.Equal(t, "the roles", strings.Join(got, ", "), c.want)
		})
	}
}
