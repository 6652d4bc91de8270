package share

import "slices"

// policy says which guests may type without the owner's help.
type policy uint8

const (
	byGrant  policy = iota // None may.
	byTurns                // One at a time may, and any may take the turn.
	everyone               // All may, at once.
)

// role is how one guest stands with the keys.
type role uint8

const (
	absent role = iota // It has not joined, or is on its way out.

	watching
	typing
	// pausedByJob is a person who types again once no job has the keys.
	pausedByJob

	jobWaiting
	// jobRunning has the keys to itself.
	jobRunning
	// jobEnding may type no more, and nobody else may until it has gone.
	jobEnding
)

// keyholders says who may type at a shared console. It does no I/O and has no lock. G identifies a guest.
//
// People type side by side or in turns, as the policy says. A job has the keys to itself. Jobs run in the order
// in which they came, while the link is up.
type keyholders[G comparable] struct {
	policy  policy
	linkUp  bool
	roles   map[G]role
	waiting []G // the jobs that wait, in order
	job     G   // the one that is running or ending, or else the zero G
}

func newKeyholders[G comparable](p policy) *keyholders[G] {
	return &keyholders[G]{policy: p, roles: map[G]role{}}
}

// heldBy reports whether a guest may type now.
func (k *keyholders[G]) heldBy(g G) bool { return k.roles[g] == typing || k.roles[g] == jobRunning }

// hasJob reports whether a job is keeping the people from typing.
func (k *keyholders[G]) hasJob() bool { return k.roles[k.job] != absent }

// takesJobs reports whether a guest could type without the owner's help.
func (k *keyholders[G]) takesJobs() bool { return k.policy != byGrant }

func (k *keyholders[G]) joinAsPerson(g G) {
	k.roles[g] = watching
	k.let(g, k.policy == everyone)
}

func (k *keyholders[G]) joinAsJob(g G) {
	k.roles[g], k.waiting = jobWaiting, append(k.waiting, g)
	k.startNextJob()
}

// stop takes the keys from a guest for good. If it is the running job, the others wait until it leaves.
func (k *keyholders[G]) stop(g G) {
	if g == k.job && k.hasJob() {
		k.roles[g] = jobEnding
		return
	}
	k.forget(g)
}

func (k *keyholders[G]) leave(g G) {
	k.forget(g)
	k.startNextJob()
}

func (k *keyholders[G]) forget(g G) {
	delete(k.roles, g)
	k.waiting = slices.DeleteFunc(k.waiting, func(other G) bool { return other == g })
}

// grant lets a person type, and ends any other guest's job. It returns that job, if there was one.
func (k *keyholders[G]) grant(g G) (stopped G, ok bool) {
	if k.policy == byTurns {
		k.letAll(false)
	}
	k.let(g, true)
	if stopped, ok = k.job, k.hasJob() && k.job != g; ok {
		k.leave(stopped)
	}
	return stopped, ok
}

// revoke undoes grant.
func (k *keyholders[G]) revoke(g G) { k.let(g, false) }

// takeTurn gives a person the keys at their own request, and reports whether the policy allows that now.
func (k *keyholders[G]) takeTurn(g G) (taken bool) {
	isPerson := k.roles[g] == watching || k.roles[g] == typing
	if taken = k.policy == byTurns && isPerson && !k.hasJob(); taken {
		k.grant(g)
	}
	return taken
}

// setPolicy ends the grants that the old policy has allowed. The one who has the turn keeps the keys if the
// owner goes back to granting them.
func (k *keyholders[G]) setPolicy(p policy) {
	old := k.policy
	if k.policy = p; p != old && (old != byTurns || p != byGrant) {
		k.letAll(p == everyone)
	}
}

// setLink says whether there is a connection. A job starts only while there is.
func (k *keyholders[G]) setLink(up bool) {
	if k.linkUp = up; up {
		k.startNextJob()
	}
}

// endGrants leaves each person with what the policy alone allows.
func (k *keyholders[G]) endGrants() { k.letAll(k.policy == everyone) }

func (k *keyholders[G]) letAll(mayType bool) {
	for g := range k.roles {
		k.let(g, mayType)
	}
}

// let changes a person's role. While a job has the keys, the change takes effect when that ends.
func (k *keyholders[G]) let(g G, mayType bool) {
	switch now := k.roles[g]; {
	case now != watching && now != typing && now != pausedByJob:
	case !mayType:
		k.roles[g] = watching
	case k.hasJob():
		k.roles[g] = pausedByJob
	default:
		k.roles[g] = typing
	}
}

// startNextJob gives the keys to the job that has waited longest, or else back to the people who had them.
func (k *keyholders[G]) startNextJob() {
	if k.roles[k.job] == jobRunning {
		return
	}
	k.forget(k.job)
	var none G
	if k.job = none; len(k.waiting) > 0 && k.linkUp {
		k.job, k.waiting = k.waiting[0], k.waiting[1:]
		k.roles[k.job] = jobRunning
	}
	for g, now := range k.roles {
		k.let(g, now != watching)
	}
}
