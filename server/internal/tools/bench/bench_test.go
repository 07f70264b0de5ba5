package main

import (
	"errors"
	"io"
	"strings"
	"testing"
)

func TestOnlyPicksOnePart(t *testing.T) {
	parts := []part{
		{"broken", func() ([]row, error) { return nil, errors.New("no compiler") }},
		{"sound", func() ([]row, error) { return []row{{"a case", "3 ns", "under 4"}}, nil }},
	}
	var table strings.Builder
	if err := printTable(&table, parts, "sound"); err != nil || !strings.HasSuffix(table.String(), "| --- |\n| a case | 3 ns | under 4 |\n") {
		t.Errorf("printed %q, error %v", table.String(), err)
	}
	for only, want := range map[string]string{"": "broken: no compiler", "other": `-only must be one of broken, sound, not "other"`} {
		if err := printTable(io.Discard, parts, only); err == nil || err.Error() != want {
			t.Errorf("-only %q gives the error %v", only, err)
		}
	}
}

func TestARaceNeedsTheSameWork(t *testing.T) {
	theirs := outcome{acceptance: 0.02, energy: -7}
	for ours, want := range map[outcome]bool{
		{acceptance: 0.022, energy: -7.1}: true,
		{acceptance: 0.016, energy: -7}:   false,
		{acceptance: 0.02, energy: -6.8}:  false,
		{}:                                false, // as when a key of the JSON is missing
	} {
		if sameWork(ours, theirs) != want {
			t.Errorf("%+v against %+v is not %v", ours, theirs, want)
		}
	}
}
