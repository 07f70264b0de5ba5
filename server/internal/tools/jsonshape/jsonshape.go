// Package jsonshape lets tests check that JSON documents keep their keys and types.
package jsonshape

import (
	"fmt"
	"slices"
)

// Shape maps the path of each value, such as "rows[].q", to its type. All
// elements of a list share one path.
type Shape map[string]string

const null = "<nil>"

// Add records a value that encoding/json has decoded into an any, and all that it holds.
func (s Shape) Add(path string, value any) {
	if value != nil || s[path] == "" {
		s[path] = fmt.Sprintf("%T", value)
	}
	switch value := value.(type) {
	case map[string]any:
		for key, member := range value {
			s.Add(path+"."+key, member)
		}
	case []any:
		for _, element := range value {
			s.Add(path+"[]", element)
		}
	}
}

// Lacks lists the paths of old that s does not have, or has with another type.
// A path that was only ever null in old may have any type.
func (s Shape) Lacks(old Shape) (paths []string) {
	for path, kind := range old {
		if got, ok := s[path]; !ok || kind != null && got != kind {
			paths = append(paths, fmt.Sprintf("%s (%s)", path, kind))
		}
	}
	slices.Sort(paths)
	return paths
}
