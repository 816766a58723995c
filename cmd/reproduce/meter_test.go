package main

import "testing"

func TestANarrowTerminalKeepsTheTimeLeft(t *testing.T) {
	const text = "end-to-end, sample 5 of 24, 5.4 s left"
	for columns, want := range map[int]string{80: text, 50: "sample 5 of 24, 5.4 s left", 40: "5.4 s left", 10: ""} {
		if got := fitBesideBar(text, columns); got != want {
			t.Errorf("%d columns: got %q, want %q", columns, got, want)
		}
	}
}
