package main

import (
	"bufio"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// printHosting times the real k8saudit plugin with its rules, in fpub and in a real Falco. Both print every alert as JSON.
func (l *lab) printHosting() {
	if *falco == "" || *plugins == "" {
		fmt.Fprintln(os.Stderr, "left out: running a plugin, which needs FALCO and FPUB_FALCO_PLUGINS")
		return
	}
	audit, json := *plugins+"/k8saudit/libk8saudit.so", *plugins+"/json/libjson.so"
	rules := *plugins + "/k8saudit/rules/k8s_audit_rules.yaml"
	writeAuditLog(filepath.Join(l.scratch, "100000.log"), 100_000)
	writeAuditLog(filepath.Join(l.scratch, "500000.log"), 500_000)
	// The Go SDK otherwise extracts on a thread that spins, which on two cores makes Falco many times slower.
	write(l.scratch, "falco.yaml", fmt.Sprintf(`engine: {kind: nodriver}
json_output: true
rule_matching: all
buffered_outputs: true
stdout_output: {enabled: true}
load_plugins: [k8saudit, json]
plugins:
  - {name: k8saudit, library_path: %q, open_params: 100000.log, init_config: {useAsync: false}}
  - {name: json, library_path: %q, init_config: {useAsync: false}}
`, audit, json))

	fmt.Println("\n| Work | fpub as | Time | Against | Ratio |\n|---|---|---|---|---|")
	memory := "\n| `fpub eval --open` as | Peak MB for 100,000 events | For 500,000 |\n|---|---|---|\n"
	for _, kind := range [][2]string{{"the package", "installed"}, {"the bundle", "bundle"}} {
		eval := func(log string) string {
			return fmt.Sprintf("%s/%s/bin/fpub eval --open %s --rules %s --plugin %s --plugin %s --plugin-timeout 600 --format json",
				*work, kind[1], log, rules, audit, json)
		}
		l.compare("100,000 audit events", kind[0], *runs, eval("100000.log"), "Falco", *falco+" -c falco.yaml --disable-source syscall -r "+rules)
		memory += fmt.Sprintf("| %s | %d | %d |\n", kind[0],
			l.peakMegabytes(l.silently(eval("100000.log"))), l.peakMegabytes(l.silently(eval("500000.log"))))
	}
	fmt.Print(memory)
}

const auditEvent = `{"kind":"Event","apiVersion":"audit.k8s.io/v1","level":"RequestResponse","auditID":"00000000-0000-4000-8000-%012d",
"stage":"ResponseComplete","requestURI":"/api/v1/namespaces/shop/%[2]s","verb":%[3]q,
"user":{"username":%[4]q,"groups":["system:authenticated"]},"sourceIPs":["192.0.2.7"],"userAgent":"kubectl/v1.33.0",
"objectRef":{"resource":%[2]q,"namespace":"shop","name":"web-%[1]d","apiVersion":"v1"},"responseStatus":{"metadata":{},"code":200},
%[5]s"requestReceivedTimestamp":"2026-01-05T10:00:00.000000Z","stageTimestamp":"2026-01-05T10:00:00.004000Z",
"annotations":{"authorization.k8s.io/decision":"allow","authorization.k8s.io/reason":"RBAC: allowed"}}`

const pod = `"requestObject":{"kind":"Pod","apiVersion":"v1","metadata":{"name":"web"},"spec":{"containers":[{"name":"web",
"image":"registry.example/shop/web:1.4","securityContext":{"privileged":true}}],"volumes":[{"name":"logs","hostPath":{"path":"/var/log"}}]}},`

// writeAuditLog writes mostly the routine requests of controllers. One in ten is a person's, and alerts.
func writeAuditLog(path string, count int) {
	file := must(os.Create(path))
	defer file.Close()
	out := bufio.NewWriter(file)
	for i := 0; i < count; i++ {
		resource, verb, user, body := []string{"leases", "configmaps", "endpoints"}[i%3], "get", "system:kube-controller-manager", ""
		if i%10 == 0 {
			resource, verb, user, body = "pods", "create", "ada", pod
		}
		must(fmt.Fprintln(out, strings.ReplaceAll(fmt.Sprintf(auditEvent, i, resource, verb, user, body), "\n", "")))
	}
	check(out.Flush())
}
