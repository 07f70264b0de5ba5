// Package static holds what the server sends as it is: the style sheets, the icon, and the
// scripts that esbuild bundles from web/src.
package static

import "embed"

// Files is served under static/, beside the pages.
//
//go:embed css js icon.svg
var Files embed.FS
