//go:build reference

package lessons

import "testing"

func TestReferenceLessons(t *testing.T) { tryLessons(t, 40, 1) }

func TestReferenceChallenges(t *testing.T) { tryChallenges(t, 10) }
