package main

import (
	"fmt"
	"os"
	"regexp"
	"strings"
)

var definition = regexp.MustCompile(`(?m)^- (rule|macro|list): *(.*?) *$`)

// printChecks times `fpub check` on Falco's default rules, with the package.
func (l *lab) printChecks() {
	if *defaultRules == "" {
		fmt.Fprintln(os.Stderr, "left out: the checks, which need FPUB_CORPUS or -default-rules")
		return
	}
	text := string(must(os.ReadFile(*defaultRules)))
	write(l.scratch, "ten.yaml", copies(text, 10))
	write(l.scratch, "hundred.yaml", copies(text, 100))
	// With no engine version and no plugin to narrow them, all releases are judged.
	write(l.scratch, "all.yaml", regexp.MustCompile(`(?s)- required_engine_version.*?\n\n- required_plugin_versions.*?\n\n`).ReplaceAllString(text, ""))
	var commands []command
	for _, name := range []string{"all", "ten", "hundred"} {
		commands = append(commands, command{folder: l.scratch, words: []string{*work + "/installed/bin/fpub", "check", "--standalone", name + ".yaml"}})
	}
	l.run(commands...)
	times := make([]measurement, len(commands))
	for run := 0; run < 3**runs; run++ {
		for i, each := range commands {
			times[i].times = append(times[i].times, l.run(each))
		}
	}
	fmt.Println("\n| `fpub check` on | Time |\n|---|---|")
	for i, name := range []string{"the default rules, for seven releases", "ten times the rules", "a hundred times the rules"} {
		fmt.Printf("| %s | %.2f s |\n", name, times[i].median())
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
