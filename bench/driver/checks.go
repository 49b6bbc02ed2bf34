package main

import (
	"fmt"
	"os"
	"regexp"
	"strings"
)

var definition = regexp.MustCompile(`(?m)^- (rule|macro|list): *(.*?) *$`)

// printChecks times `fpub check` on Falco's default rules, against the last fpub that did not load rules.
// Both are the package, on the same JDK.
func (l *lab) printChecks() {
	if *defaultRules == "" {
		fmt.Fprintln(os.Stderr, "left out: the checks, which need FPUB_CORPUS or -default-rules")
		return
	}
	text := string(must(os.ReadFile(*defaultRules)))
	write(l.scratch, "once.yaml", text)
	write(l.scratch, "ten.yaml", copies(text, 10))
	write(l.scratch, "hundred.yaml", copies(text, 100))
	// With no engine version and no plugin to narrow them, all releases are judged.
	write(l.scratch, "all.yaml", regexp.MustCompile(`(?s)- required_engine_version.*?\n\n- required_plugin_versions.*?\n\n`).ReplaceAllString(text, ""))
	commands := []command{{folder: l.scratch, words: []string{*baseline, "check", "all.yaml"}}}
	for _, name := range []string{"all", "once", "ten", "hundred"} {
		commands = append(commands, command{folder: l.scratch, words: []string{*work + "/installed/bin/fpub", "check", "--standalone", name + ".yaml"}})
	}
	l.run(commands...)
	times := make([]measurement, len(commands))
	for run := 0; run < 3**runs; run++ {
		for i, each := range commands {
			times[i].times = append(times[i].times, l.run(each))
		}
	}
	fmt.Println("\n| `fpub check` on | Time | Against | Ratio | Target |\n|---|---|---|---|---|")
	for _, each := range []struct {
		name, against, target string
		timed, other          int
	}{
		{"the default rules, for seven releases", "without the loader", "1.25", 1, 0},
		{"ten times the rules", "once", "12", 3, 2},
		{"a hundred times the rules", "ten times", "12", 4, 3},
	} {
		timed, other := times[each.timed].median(), times[each.other].median()
		fmt.Printf("| %s | %.2f s | %s, %.2f s | **%.2f** | %s |\n", each.name, timed, each.against, other, timed/other, each.target)
	}
}

// copies repeats rules, and gives each copy's rules, macros and lists names of their own.
func copies(text string, count int) string {
	names := map[string]bool{}
	for _, match := range definition.FindAllStringSubmatch(text, -1) {
		names[match[2]] = match[1] != "rule"
	}
	// Some macros are named as an event type or a plugin is, so those places are matched whole and stay as they are.
	word := regexp.MustCompile(`evt\.type *(= *\w+|in *\([^)]*\))|name: \w+|[\w./%-]+:?`)
	var all strings.Builder
	for i := 0; i < count; i++ {
		renamed := word.ReplaceAllStringFunc(text, func(each string) string {
			if names[each] {
				return fmt.Sprintf("%s_%d", each, i)
			}
			return each
		})
		all.WriteString(regexp.MustCompile(`(?m)^- rule: `).ReplaceAllString(renamed, fmt.Sprintf("- rule: %d ", i)))
	}
	return all.String()
}
