package main

import (
	"fmt"
	"os"
	"path/filepath"
)

// printTests measures how `fpub test` grows with the rules, the alerts and the payloads that it is given.
func (l *lab) printTests() {
	fpub := *work + "/bundle/bin/fpub"
	fmt.Println("\n| Work | fpub as | Time | Against | Ratio |\n|---|---|---|---|---|")
	for _, count := range []int{2000, 20000} {
		folder := fmt.Sprintf("rules%d", count)
		write(l.scratch, folder+"/rules.yaml", repeat(count,
			"- {rule: r%d, desc: d, output: o, priority: INFO, condition: evt.type = execve and proc.name = program_%[1]d}\n"))
		write(l.scratch, folder+"/tests/a.yaml", repeat(count,
			"- {rule: r%d, event: {evt.type: execve}, fires: {a: {proc.name: program_%[1]d}}, silent: {b: {proc.name: sh}}}\n"))
	}
	test := fpub + " test --rules rules.yaml -C "
	l.compare("20,000 rules, with two cases each", "the bundle", *runs, test+"rules20000", "2,000 rules", test+"rules2000")

	if *plugins == "" {
		fmt.Fprintln(os.Stderr, "left out: a test of payloads, which needs FPUB_FALCO_PLUGINS")
	} else {
		write(l.scratch, "payloads/a.yaml", "- {rule: Create Disallowed Namespace, silent: {log: {payloads: a.log}}}\n")
		writeAuditLog(filepath.Join(l.scratch, "payloads/a.log"), 100_000)
		flags := fmt.Sprintf(" --rules %s/k8saudit/rules/k8s_audit_rules.yaml --plugin %[1]s/k8saudit/libk8saudit.so --plugin %[1]s/json/libjson.so", *plugins)
		l.compare("100,000 payloads", "the bundle", 1, fpub+" test payloads/a.yaml"+flags, "`eval`", fpub+" eval --payloads payloads/a.log"+flags)
	}

	write(l.scratch, "alerts/rules.yaml", "- {rule: r, desc: d, output: o, priority: INFO, condition: evt.type = execve and proc.name = absent}\n")
	write(l.scratch, "alerts/tests/a.yaml", "- {rule: r, silent: {old: {alerts: a.json}}}\n")
	fmt.Println("\n| Alerts in a case | Peak MB |\n|---|---|")
	for _, count := range []int{10_000, 100_000, 500_000} {
		writeAlerts(filepath.Join(l.scratch, "alerts/tests/a.json"), count)
		fmt.Printf("| %d | %d |\n", count, l.peakMegabytes(l.silently(test+"alerts")))
	}
}
