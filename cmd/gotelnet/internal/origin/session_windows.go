package origin

// sessionLeader is no process, because Windows has no sessions.
func sessionLeader() int { return 0 }
