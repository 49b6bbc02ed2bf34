package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// The fields that Falco's default rules print most, and those that the container plugin adds.
var printed = strings.Fields(`evt.type evt.arg.flags evt.res user.name user.uid user.loginuid proc.name proc.exepath
	proc.pname proc.cmdline proc.tty proc.aname[2] proc.aname[3] fd.name container.id container.image.repository k8s.ns.name`)

// printEvaluation times tests and `fpub eval` on Falco's default rules, with the package and with the bundle.
func (l *lab) printEvaluation() {
	if *defaultRules == "" {
		fmt.Fprintln(os.Stderr, "left out: tests and eval, which need FPUB_CORPUS or -default-rules")
		return
	}
	settings := "registry: registry.example/falco\nbase: []\nrulesfiles: [{name: default-rules}]\n"
	for name, tests := range map[string]string{"untested": "", "tested": "tests: [tests]\n"} {
		write(l.scratch, name+"/fpub.yaml", settings+tests)
		write(l.scratch, name+"/rules/default_rules.yaml", string(must(os.ReadFile(*defaultRules))))
	}
	write(l.scratch, "tested/tests/shells.yaml", thousandCases())
	writeAlerts(filepath.Join(l.scratch, "100000.json"), 100_000)
	writeAlerts(filepath.Join(l.scratch, "1000000.json"), 1_000_000)

	fmt.Println("\n| Work | fpub as | Time | Against | Ratio |\n|---|---|---|---|---|")
	memory := "\n| `fpub eval` as | Peak MB for 100,000 alerts | For 1,000,000 |\n|---|---|---|\n"
	for _, kind := range [][2]string{{"the package", "installed"}, {"the bundle", "bundle"}} {
		fpub := *work + "/" + kind[1] + "/bin/fpub"
		eval := fpub + " eval -C untested --format json ../%s.json"
		l.compare("`check` with 1,000 cases", kind[0], 3**runs, fpub+" check -C tested", "without tests", fpub+" check -C untested")
		l.compare("`eval` of 100,000 alerts", kind[0], *runs, fmt.Sprintf(eval, "100000"), "`jq -c .`", "jq -c . 100000.json")
		memory += fmt.Sprintf("| %s | %d | %d |\n", kind[0],
			l.peakMegabytes(l.silently(fmt.Sprintf(eval, "100000"))), l.peakMegabytes(l.silently(fmt.Sprintf(eval, "1000000"))))
	}
	fmt.Print(memory)
}

func (l *lab) silently(line string) command {
	return command{folder: l.scratch, words: []string{"sh", "-c", "exec " + line + " >/dev/null"}}
}

func (l *lab) compare(title, kind string, runs int, line, otherTitle, otherLine string) {
	var own, other measurement
	l.run(l.silently(line))
	for run := 0; run < runs; run++ {
		own.times = append(own.times, l.run(l.silently(line)))
		other.times = append(other.times, l.run(l.silently(otherLine)))
	}
	fmt.Printf("| %s | %s | %.2f s | %s, %.2f s | **%.2f** |\n", title, kind, own.median(), otherTitle, other.median(), own.median()/other.median())
}

// thousandCases are fifty tests of twenty cases, half of which fire.
func thousandCases() string {
	var text strings.Builder
	for test := 0; test < 50; test++ {
		fmt.Fprintf(&text, "- rule: Terminal shell in container\n  event: {evt.type: execve, proc.name: bash, proc.pname: runc, proc.tty: %d, container.id: 4f1c09ab77de}\n", test+1)
		text.WriteString("  output: [process=bash]\n  fires:\n")
		for each := 0; each < 10; each++ {
			fmt.Fprintf(&text, "    as user %d: {user.uid: %d}\n", each, each)
		}
		text.WriteString("  silent:\n")
		for each := 0; each < 10; each++ {
			fmt.Fprintf(&text, "    tool %d: {proc.name: tool%d}\n", each, each)
		}
	}
	return text.String()
}

// writeAlerts repeats the recorded events as alerts, each with the fields and the text that a default rule would print.
func writeAlerts(path string, count int) {
	var alerts [][]byte
	for _, line := range strings.Split(strings.TrimSpace(string(must(os.ReadFile(*recordedEvents)))), "\n") {
		var record struct {
			Fields map[string]json.RawMessage `json:"output_fields"`
		}
		check(json.Unmarshal([]byte(line), &record))
		fields := map[string]json.RawMessage{"evt.time": json.RawMessage("1700000000000000000")}
		output := "22:13:20.000000000: Notice A shell was spawned in a container with an attached terminal |"
		for _, name := range printed {
			fields[name] = record.Fields[name]
			output += " " + name + "=" + strings.Trim(string(record.Fields[name]), `"`)
		}
		alerts = append(alerts, append(must(json.Marshal(map[string]any{
			"hostname": "node-1", "priority": "Notice", "rule": "Terminal shell in container", "source": "syscall",
			"tags": []string{"T1059", "container", "shell"}, "time": "2023-11-14T22:13:20.000000000Z",
			"output": output, "output_fields": fields,
		})), '\n'))
	}
	file := must(os.Create(path))
	defer file.Close()
	out := bufio.NewWriter(file)
	for i := 0; i < count; i++ {
		must(out.Write(alerts[i%len(alerts)]))
	}
	check(out.Flush())
}
