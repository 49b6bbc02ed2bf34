package main

import (
	"fmt"
	"os"
	"strings"
)

// printDeployments times `fpub check` on Helm values that install Falco's default rules, which the lock has cached.
func (l *lab) printDeployments() {
	if *defaultRules == "" {
		fmt.Fprintln(os.Stderr, "left out: the deployments, which need FPUB_CORPUS or -default-rules")
		return
	}
	write(l.scratch, "falco_rules.yaml", string(must(os.ReadFile(*defaultRules))))
	write(l.scratch, "own.yaml", ownRules(0))
	projects := map[string]int{"one": 1, "ten": 10}
	for folder, count := range projects {
		write(l.scratch, folder+"/fpub.yaml", "deployments:\n"+repeat(count, "  - {name: d%d, values: [values%[1]d.yaml], chart: 9.1.0}\n"))
		for i := 0; i <= count; i++ {
			write(l.scratch, fmt.Sprintf("%s/values%d.yaml", folder, i),
				"falco: {priority: notice, json_output: true}\ncustomRules:\n  own.yaml: |\n    "+strings.ReplaceAll(ownRules(i), "\n", "\n    "))
		}
	}
	bundle := *work + "/bundle/bin/fpub"
	l.run(l.silently(bundle + " push ghcr.io/falcosecurity/rules/falco-rules falco_rules.yaml --type rulesfile --version 5.1.0 --layout official"))
	for folder := range projects {
		l.run(l.silently(bundle + " update --layout ../official -C " + folder))
	}

	fmt.Println("\n| Work | fpub as | Time | Against | Ratio |\n|---|---|---|---|---|")
	for _, kind := range [][2]string{{"the package", "installed"}, {"the bundle", "bundle"}} {
		// The layout is empty, so a check that missed the cache would fail, and not ask ghcr.io.
		check := *work + "/" + kind[1] + "/bin/fpub check --layout none "
		l.compare("values", kind[0], 3**runs, check+"-C one values0.yaml --chart 9.1.0", "the same rules as files", check+"falco_rules.yaml own.yaml --standalone --falco 0.44")
		l.compare("ten deployments", kind[0], 3**runs, check+"-C ten", "one", check+"-C one")
	}
}

// ownRules differ for each deployment, so that no load can serve two of them.
func ownRules(deployment int) string {
	return fmt.Sprintf(`- required_engine_version: 0.57.0
- {macro: user_known_read_sensitive_files_activities, condition: proc.exepath = /opt/agent%d}
- {rule: Own, desc: d, condition: spawned_process and container and proc.name = tool%[1]d, output: Own, priority: WARNING}
`, deployment)
}
