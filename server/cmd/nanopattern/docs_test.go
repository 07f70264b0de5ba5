package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	codeBlock = regexp.MustCompile("(?s)```(\\w*)\n(.*?)```")
	codeSpan  = regexp.MustCompile("`([^`\n]+)`")
)

// manual returns the text of each page, by its path.
func manual(t *testing.T) map[string]string {
	t.Helper()
	pages := map[string]string{}
	for _, path := range append(must(filepath.Glob(repository+"/docs/*.md"))(t), repository+"/README.md") {
		pages[path] = string(must(os.ReadFile(path))(t))
	}
	return pages
}

// blocks returns a page's code blocks in one language.
func blocks(page, language string) (code []string) {
	for _, match := range codeBlock.FindAllStringSubmatch(page, -1) {
		if match[1] == language {
			code = append(code, match[2])
		}
	}
	return code
}

// quoted returns the lines of a page's shell blocks, and then the code within its sentences and tables.
func quoted(page string) (lines, spans []string) {
	lines = strings.Split(strings.ReplaceAll(strings.Join(blocks(page, "sh"), ""), "\\\n", " "), "\n")
	for _, match := range codeSpan.FindAllStringSubmatch(codeBlock.ReplaceAllString(page, ""), -1) {
		spans = append(spans, match[1])
	}
	return lines, spans
}

func TestManualLinksExist(t *testing.T) {
	link, heading := regexp.MustCompile(`\]\(([^)#:]*)(?:#([^)]*))?\)`), regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInAnchors := regexp.MustCompile(`[^\pL\d _-]`)
	for path, page := range manual(t) {
		for _, match := range link.FindAllStringSubmatch(page, -1) {
			target, anchor := path, match[2]
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(path), match[1])
			}
			text, err := os.ReadFile(target)
			hasAnchor := slices.ContainsFunc(heading.FindAllStringSubmatch(string(text), -1), func(title []string) bool {
				return anchor == strings.ReplaceAll(notInAnchors.ReplaceAllString(strings.ToLower(title[1]), ""), " ", "-")
			})
			if err != nil || anchor != "" && !hasAnchor {
				t.Errorf("%s: the link %s leads nowhere", path, match[0][1:])
			}
		}
	}
}

func TestManualNamesRealTargetsAndFiles(t *testing.T) {
	makefile := string(must(os.ReadFile(repository + "/Makefile"))(t))
	target := regexp.MustCompile(`^make ([\w-]+)`)
	source := regexp.MustCompile(`(?:^| \./)((?:sim|server|templates|web|\.ci)/[\w/.-]*\w)`)
	for path, page := range manual(t) {
		lines, spans := quoted(page)
		for _, code := range append(lines, spans...) {
			if match := target.FindStringSubmatch(code); match != nil && !strings.Contains(makefile, "\n"+match[1]+":") {
				t.Errorf("%s: the Makefile has no target for %q", path, code)
			}
			if match := source.FindStringSubmatch(code); match != nil {
				if _, err := os.Stat(filepath.Join(repository, match[1])); err != nil {
					t.Errorf("%s: %v", path, err)
				}
			}
		}
	}
}

// small returns a command of the manual with flags that make it quick, and its others as they are.
func small(command string) string {
	command, _, _ = strings.Cut(command, " #")
	command = regexp.MustCompile(`--steps \S+`).ReplaceAllString(command, "--steps 2e4")
	command = regexp.MustCompile(`--sweeps \S+`).ReplaceAllString(command, "--sweeps 8")
	command = regexp.MustCompile(`--size \S+`).ReplaceAllString(command, "--size 64")
	unless := func(flags, addition string) {
		if !regexp.MustCompile(`--(` + flags + `)\b`).MatchString(command) {
			command += " " + addition
		}
	}
	switch words := strings.Fields(command); {
	case words[1] == "paper":
		unless("quick", "--quick")
	case slices.Contains([]string{"run", "compare", "hysteresis", "sweep"}, words[1]) && !slices.Contains(words, "merge"):
		unless("size|from", "--size 64")
		unless("steps|sweeps|schedule anneal", "--sweeps 8")
		if words[1] == "compare" {
			unless("schedule quench", "--anneal-sweeps 32")
		}
	}
	return command
}

// Each page's commands run in order in one folder, since a later one may read what an earlier one wrote.
func TestManualCommandsRun(t *testing.T) {
	bin := t.TempDir()
	output(t, "go", "build -buildvcs=false -o", filepath.Join(bin, "nanopattern"), ".")
	// This stands in for Slurm: it runs the array's tasks one after another.
	const sbatch = `#!/bin/sh
for script; do :; done
for task in $(seq $(sed -n 's/^#SBATCH --array=1-//p' "$script")); do SLURM_ARRAY_TASK_ID=$task bash "$script" || exit; done`
	if err := os.WriteFile(filepath.Join(bin, "sbatch"), []byte(sbatch), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))

	ran := 0
	for path, page := range manual(t) {
		commands, spans := quoted(page)
		if filepath.Base(path) == "README.md" {
			commands = append(commands, slices.DeleteFunc(spans, func(span string) bool { return !strings.HasPrefix(span, "nanopattern ") })...)
		}
		if strings.Contains(page, "micrograph.tif") { // the reader's own file, which is read by its contents
			commands = slices.Insert(commands, 0, "nanopattern run --seed 1 --out own.png", "mv own.png micrograph.tif")
		}
		folder := t.TempDir()
		for _, command := range commands {
			command = strings.TrimPrefix(command, "bin/")
			switch program, arguments, _ := strings.Cut(command, " "); {
			case program == "" || program == "make" || program == "go":
				continue // TestManualNamesRealTargetsAndFiles checks these
			case program == "nanopattern" && strings.HasPrefix(arguments, "serve"):
				// It would listen beyond loopback and never end, so only its flags are checked.
				command = small(command) + " --help"
			case program == "nanopattern":
				command = small(command)
			}
			cmd := exec.CommandContext(t.Context(), "sh", "-c", command)
			cmd.Dir = folder
			if printed, err := cmd.CombinedOutput(); err != nil {
				t.Errorf("%s: %s: %v\n%s", path, command, err, printed)
			}
			ran++
		}
	}
	if ran < 20 {
		t.Errorf("only %d commands were found in the manual", ran)
	}
}

// pythonWithNumPy finds an interpreter. The system's may have NumPy when the first on the path does not.
func pythonWithNumPy(t *testing.T) string {
	t.Helper()
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		if exec.CommandContext(t.Context(), python, "-c", "import numpy").Run() == nil {
			return python
		}
	}
	t.Fatal("this test needs Python 3 with NumPy, which `make numpy` installs on Debian")
	return ""
}

func TestManualProgramsPrintWhatItSays(t *testing.T) {
	page := string(must(os.ReadFile(repository + "/docs/library.md"))(t))
	folder := t.TempDir()
	source, program := filepath.Join(folder, "main.go"), filepath.Join(folder, "scan")
	if err := os.WriteFile(source, []byte(blocks(page, "go")[0]), 0o600); err != nil {
		t.Fatal(err)
	}
	output(t, "go", "build -buildvcs=false -o", program, source)
	t.Chdir(folder)
	got := []string{string(output(t, program, "")), string(output(t, pythonWithNumPy(t), "-c", blocks(page, "python")[0]))}
	if want := blocks(page, "text"); !slices.Equal(got, want) {
		t.Errorf("the programs print %q, but the page says %q", got, want)
	}
}
