package rig

import (
	"cmp"
	"fmt"
	"strings"
	"testing"
	"time"
)

func quoted[T comparable](v T) string { return fmt.Sprintf("%.3000q", fmt.Sprint(v)) }

// Equal fails the test if got is not want.
func Equal[T comparable](t testing.TB, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Fatalf("%s: got %s, want %s", what, quoted(got), quoted(want))
	}
}

// AtMost fails the test if got is more than limit.
func AtMost[T cmp.Ordered](t testing.TB, what string, got, limit T) {
	t.Helper()
	if got > limit {
		t.Fatalf("%s: got %v, want at most %v", what, got, limit)
	}
}

// AtLeast fails the test if got is less than limit.
func AtLeast[T cmp.Ordered](t testing.TB, what string, got, limit T) {
	t.Helper()
	if got < limit {
		t.Fatalf("%s: got %v, want at least %v", what, got, limit)
	}
}

// Same is Equal for long texts. It shows where they begin to differ.
func Same(t testing.TB, what, got, want string) {
	t.Helper()
	at := 0
	for at < min(len(got), len(want)) && got[at] == want[at] {
		at++
	}
	if got != want {
		t.Fatalf("%s: got %d bytes, want %d; from byte %d: got %.80q, want %.80q", what, len(got), len(want), at, got[at:], want[at:])
	}
}

// Contains fails the test unless text has each of wants in it.
func Contains(t testing.TB, text string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(text, want) {
			t.Fatalf("%s is missing from %s", quoted(want), quoted(text))
		}
	}
}

// Lacks fails the test if text has any of unwanted in it.
func Lacks(t testing.TB, text string, unwanted ...string) {
	t.Helper()
	for _, bad := range unwanted {
		if strings.Contains(text, bad) {
			t.Fatalf("%s is in %s", quoted(bad), quoted(text))
		}
	}
}

// Check fails the test on an error.
func Check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Eventually polls for a state that gives no event, such as another process's.
func Eventually(t testing.TB, what func() string, ready func() bool) {
	t.Helper()
	for limit := time.Now().Add(Timeout); !ready(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(limit) {
			t.Fatalf("waited in vain for %s", what())
		}
	}
}
