package rig

import (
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
