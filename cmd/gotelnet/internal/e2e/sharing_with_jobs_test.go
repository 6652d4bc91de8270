package e2e

import (
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func (o owner) startJob(t *testing.T, code string, flags ...string) *rig.Process {
	return start(t, withEnv("GOTELNET_SHARE_CODE="+code), append(flags, o.host, o.port)...)
}

func TestJobsTakeTurnsAtASharedConsoleAndHandTheKeysBack(t *testing.T) {
	t.Parallel()
	o := startOwner(t, onPipes, "--share-turns")
	person := o.join(t, "")
	person.Send("\x14")
	o.Err.Await("has taken the keys")
	show := []string{"--prompt", "r1#", "--run", "show", "--location", "CI runner 3"}
	first := o.startJob(t, shareCode, show...)
	o.Err.Await("job 2 has joined")
	second := o.startJob(t, shareCode, show...)
	o.Err.Await("job 3 has joined")
	o.startJob(t, shareCode, "--expect-timeout", "0.2", "--run", "late").Exit(124)

	person.Send("\x14lost\x17")
	person.Match(`job\r\n +CI runner 3\r\n3 .* job waits\r\n`)
	for _, job := range []*rig.Process{first, second} {
		rig.Lacks(t, o.server.Await("\x0c\x15"), "lost")
		o.server.Send("\r\nr1#")
		o.server.Await("show\r")
		o.server.Send("show\r\none\r\n")
		o.join(t, "").Close() // Its notices must not reach the job.
		o.server.Send("two\r\nr1#")
		job.Exit(0)
		rig.Equal(t, "the job's output", job.Out.Rest(), "one\ntwo\n")
	}
	o.Err.Await("job 3 has left")
	person.Send("mine")
	o.server.Await("mine")
}

func TestAJobThatCannotHaveTheKeysSaysWhy(t *testing.T) {
	t.Parallel()
	o := startOwner(t, onPipes)
	for code, why := range map[string]string{
		"":        "GOTELNET_SHARE_CODE",
		"guess":   "wrong code",
		shareCode: "--share-turns",
	} {
		job := o.startJob(t, code, "--run", "show")
		job.Exit(1)
		rig.Contains(t, job.Err.Rest(), why)
	}
}

func TestAWaitingJobSaysThatTheConsoleHasClosed(t *testing.T) {
	t.Parallel()
	o := startOwner(t, onPipes, "--share-turns")
	o.startJob(t, shareCode, "--run", "first")
	o.Err.Await("job 1 has joined")
	waiting := o.startJob(t, shareCode, "--run", "second")
	o.Err.Await("job 2 has joined")
	o.server.Close()
	waiting.Exit(1)
	rig.Contains(t, waiting.Err.Rest(), "closed before the job got its turn")
}

func TestAShellJobCopiesAndRunsThroughASharedConsole(t *testing.T) {
	t.Parallel()
	console := startConsole(t, "ash")
	o := owner{Process: start(t, onPipes,
		append(console, "--share", "0", "--share-code", shareCode, "--share-write", "--paste-wait", "--log", "log")...)}
	o.awaitSharing()
	how := withEnv("GOTELNET_SHARE_CODE=" + shareCode)
	how.Home = rig.Home(t, "f", noise(9000))
	person := o.join(t, "")
	out, _ := run(t, how, 3, "--private", "--put", "f=g", "--run", "echo $((6*7))",
		"--run", "cat g; exit 3", o.host, o.port)
	rig.Same(t, "the output", out, "42\n"+noise(9000))
	const told = "# put \"f=g\"\r\n$ echo $((6*7))\r\n42\r\n"
	rig.Lacks(t, person.Await(told), "stty", "   }")
	o.Err.Await("job 2 has left")
	rig.Contains(t, o.File("log"), told)
}
