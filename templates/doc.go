// Package templates renders the pages. They all sit at one depth and hold only relative
// addresses, so the app works under any sub-path.
package templates
