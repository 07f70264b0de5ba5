//go:build reference

package lessons

import "testing"

func TestReferenceLessons(t *testing.T) { tryLessons(t, 40, 1) }
