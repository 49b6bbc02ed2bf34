package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
)

const (
	noisyRule = "Read sensitive file untrusted"
	suggested = " container_id=%container.id container_name=%container.name container_image_repository=%container.image.repository" +
		" container_image_tag=%container.image.tag k8s_pod_name=%k8s.pod.name k8s_ns_name=%k8s.ns.name"
)

var placeholder = regexp.MustCompile(`%[\w.\[\]]+`)

// printTuning times `fpub tune` on alerts of one of Falco's default rules, to which the project has given an exception.
func (l *lab) printTuning() {
	if *defaultRules == "" {
		fmt.Fprintln(os.Stderr, "left out: tune, which needs FPUB_CORPUS or -default-rules")
		return
	}
	base := string(must(os.ReadFile(*defaultRules)))
	write(l.scratch, "base.yaml", base)
	write(l.scratch, "fpub.yaml", "base: [base.yaml]\nrulesfiles: [{name: own}]\n")
	write(l.scratch, "rules/own.yaml", "- {rule: "+noisyRule+", override: {exceptions: append}, exceptions: [{name: e, fields: [proc.exepath], values: [[/opt/tool0]]}]}\n")
	output := regexp.MustCompile(`(?s)- rule: ` + noisyRule + `\n.*?output: ([^\n]*)`).FindStringSubmatch(base)[1] + suggested
	log := func(name string, count, groups int) string {
		writeLog(filepath.Join(l.scratch, name), output, count, groups)
		return name
	}
	jsonLog, textLog := log("few.json", 100_000, 50), log("few.txt", 100_000, 50)

	fmt.Println("\n| Work | fpub as | Time | Against | Ratio |\n|---|---|---|---|---|")
	for _, kind := range [][2]string{{"the package", "installed"}, {"the bundle", "bundle"}} {
		tune := *work + "/" + kind[1] + "/bin/fpub tune "
		l.compare("100,000 JSON alerts", kind[0], *runs, tune+jsonLog, "`jq -c .`", "jq -c . "+jsonLog)
		l.compare("100,000 text alerts", kind[0], *runs, tune+textLog, "`jq -c .`", "jq -c . "+jsonLog)
	}

	fmt.Println("\n| Groups | Peak MB for 100,000 alerts | For 1,000,000 |\n|---|---|---|")
	peak := func(count, groups int) int {
		return l.peakMegabytes(l.silently(*work + "/bundle/bin/fpub tune " + log("memory.json", count, groups)))
	}
	fmt.Printf("| 50 | %d | %d |\n", peak(100_000, 50), peak(1_000_000, 50))
	fmt.Printf("| one for each alert | %d | %d |\n", peak(100_000, 100_000), peak(1_000_000, 1_000_000))
}

// writeLog writes alerts that all differ in their container, pod and command line, as JSON if the path ends so.
func writeLog(path, output string, count, groups int) {
	file := must(os.Create(path))
	defer file.Close()
	out := bufio.NewWriter(file)
	for i := 0; i < count; i++ {
		values := map[string]any{
			"fd.name": "/etc/shadow", "evt.type": "openat", "user.name": "root", "user.uid": 0, "user.loginuid": -1, "proc.tty": 0,
			"proc.name": "tool", "proc.exepath": fmt.Sprint("/opt/tool", i%groups), "proc.cmdline": fmt.Sprint("tool --job ", i),
			"proc.pname": "cron", "proc.aname[2]": "containerd-shim", "container.id": fmt.Sprintf("%012x", i), "container.name": "job",
			"container.image.repository": "acme/jobs", "container.image.tag": "1.4", "k8s.pod.name": fmt.Sprint("job-", i), "k8s.ns.name": "shop",
		}
		fields := map[string]any{"evt.time": 1700000000000000000}
		line := "22:13:20.000000000: Warning " + placeholder.ReplaceAllStringFunc(output, func(name string) string {
			value := values[name[1:]]
			fields[name[1:]] = value
			if value == nil {
				return "<NA>"
			}
			return fmt.Sprint(value)
		})
		if filepath.Ext(path) == ".json" {
			line = string(must(json.Marshal(map[string]any{
				"hostname": "node-1", "priority": "Warning", "rule": noisyRule, "source": "syscall", "tags": []string{"T1555", "container", "filesystem"},
				"time": "2023-11-14T22:13:20.000000000Z", "output": line, "output_fields": fields,
			})))
		}
		must(out.WriteString(line + "\n"))
	}
	check(out.Flush())
}
