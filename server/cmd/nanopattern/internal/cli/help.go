package cli

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/nanopattern/nanopattern/sim"
)

const helpWidth = 100

// printHelp lists a command's own flags ahead of the many model parameters, which would bury them.
func printHelp(cmd *cobra.Command, _ []string) {
	out := cmd.OutOrStdout()
	section := func(title, body string) {
		if body != "" {
			fmt.Fprintf(out, "\n%s:\n%s\n", title, strings.TrimRight(body, "\n"))
		}
	}
	var commands strings.Builder
	for _, sub := range cmd.Commands() {
		if sub.IsAvailableCommand() {
			fmt.Fprintf(&commands, "  %-12s %s\n", sub.Name(), sub.Short)
		}
	}
	var own, model pflag.FlagSet
	cmd.LocalFlags().SortFlags = false
	cmd.Flags().SortFlags = false
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if _, isParam := flag.Annotations[paramAnnotation]; isParam {
			model.AddFlag(flag)
		} else {
			own.AddFlag(flag)
		}
	})

	fmt.Fprintln(out, cmp.Or(cmd.Long, cmd.Short))
	section("Usage", "  "+cmd.UseLine())
	section("Examples", cmd.Example)
	section("Commands", commands.String())
	section("Flags", own.FlagUsagesWrapped(helpWidth))
	section("Model parameters", model.FlagUsagesWrapped(helpWidth))
	if cmd.HasAvailableSubCommands() {
		fmt.Fprintf(out, "\nRun '%s COMMAND --help' for more about a command.\n", cmd.CommandPath())
	}
}

// explainFlagError adds what the user probably meant to a complaint about a flag.
func explainFlagError(cmd *cobra.Command, err error) error {
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		if fault, ok := errors.AsType[*sim.ParamError](invalid.Unwrap()); ok {
			return fmt.Errorf("--%w", fault) // its message starts with the name
		}
		return fmt.Errorf("--%s: %w", invalid.GetFlag().Name, invalid.Unwrap())
	}
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		// "-beta" arrives as a group of one-letter flags.
		typed, _, _ := strings.Cut(cmp.Or(unknown.GetSpecifiedShortnames(), unknown.GetSpecifiedName()), "=")
		if hint := flagHint(cmd, typed); hint != "" {
			return fmt.Errorf("%w; %s", err, hint)
		}
	}
	return fmt.Errorf("%w; see '%s --help'", err, cmd.CommandPath())
}

func flagHint(cmd *cobra.Command, typed string) string {
	var names []string
	cmd.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
	var owners, hints []string
	for _, other := range cmd.Root().Commands() {
		if other.Flags().Lookup(typed) != nil {
			owners = append(owners, other.Name())
		}
	}
	if len(owners) > 0 {
		hints = append(hints, "it is a flag of: "+strings.Join(owners, ", "))
	}
	if name := closest(typed, names); name != "" {
		hints = append(hints, "did you mean --"+name+"?")
	}
	return strings.Join(hints, "; ")
}

// closest returns the name that typed is most likely a slip for, or "" if none is near.
func closest(typed string, names []string) string {
	typed = strings.ToLower(typed)
	best, bestDistance := "", min(len(typed)/2, 2)+1
	for _, name := range names {
		distance := levenshtein.ComputeDistance(typed, name)
		if len(typed) >= 3 && strings.HasPrefix(name, typed) {
			distance = min(distance, 1)
		}
		if distance < bestDistance {
			best, bestDistance = name, distance
		}
	}
	return best
}

// noArguments is cobra.NoArgs with a message that fits a command without subcommands.
func noArguments(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	return fmt.Errorf("unexpected argument %q: %s takes only flags, as in --preset discs; see '%s --help'",
		args[0], cmd.Name(), cmd.CommandPath())
}
