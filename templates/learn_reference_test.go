//go:build reference

package templates

import "testing"

func TestReferenceLessons(t *testing.T) { tryLessons(t, 40, 1) }
