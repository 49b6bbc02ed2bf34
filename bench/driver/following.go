package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

const lastClient = 60_000

// printFollowing gives the nginx plugin's own attack patterns to a real Falco, makes each answer a case, and times both.
func (l *lab) printFollowing() {
	if *falco == "" || *nginx == "" {
		fmt.Fprintln(os.Stderr, "left out: following a log, which needs FALCO and FPUB_NGINX_PLUGIN")
		return
	}
	library, rules := *nginx+"/libnginx.so", *nginx+"/rules/nginx_rules.yaml"
	write(l.scratch, "falco.yaml", fmt.Sprintf(`engine: {kind: nodriver}
json_output: true
stdout_output: {enabled: true}
append_output: [{extra_fields: [nginx.remote_addr]}]
rules_files: [%q]
load_plugins: [nginx]
plugins: [{name: nginx, library_path: %q, open_params: access.log}]
`, rules, library))
	requests := nginxRequests()
	alerts, _ := l.followWithFalco(requests)
	var cases strings.Builder
	for i, request := range requests {
		if rule, fired := alerts[clientAddress(i)]; fired {
			fmt.Fprintf(&cases, "- {rule: %q, fires: {pattern %d: {lines: %q}}}\n", rule, i, request)
		} else {
			fmt.Fprintf(&cases, "- {rule: '*', silent: {pattern %d: {lines: %q}}}\n", i, request)
		}
	}
	write(l.scratch, "patterns.yaml", cases.String())

	fmt.Printf("\n| %d requests, of which %d alert | fpub test | Falco | Ratio | Falco with GOMAXPROCS=1 | Ratio |\n|---|---|---|---|---|---|\n", len(requests), len(alerts))
	for _, kind := range [][2]string{{"the package", "installed"}, {"the bundle", "bundle"}} {
		test := l.silently(fmt.Sprintf("%s/%s/bin/fpub test patterns.yaml --rules %s --plugin %s", *work, kind[1], rules, library))
		var own, other, tuned measurement
		l.run(test)
		for run := 0; run < *runs; run++ {
			own.times = append(own.times, l.run(test))
			_, taken := l.followWithFalco(requests)
			other.times = append(other.times, taken)
			// With one processor, the Go SDK keeps no thread spinning.
			_, taken = l.followWithFalco(requests, "GOMAXPROCS=1")
			tuned.times = append(tuned.times, taken)
		}
		fmt.Printf("| %s | %.2f s | %.2f s | **%.2f** | %.2f s | %.2f |\n", kind[0], own.median(),
			other.median(), own.median()/other.median(), tuned.median(), own.median()/tuned.median())
	}
	var alone measurement
	for _, request := range requests[:20] {
		_, taken := l.followWithFalco([]string{request})
		alone.times = append(alone.times, taken)
	}
	fmt.Printf("\nA Falco that is started for one request takes %.2f s.\n", alone.median())
}

// clientAddress tells a request's alert from the others.
func clientAddress(number int) string {
	return fmt.Sprintf("10.0.%d.%d", number/250, number%250+1)
}

func logLine(number int, query string) string {
	return fmt.Sprintf(`%s - - [07/Jan/2026:10:00:00 +0000] "GET /?q=%s HTTP/1.1" 200 612 "-" "k6/1.0"`, clientAddress(number), query)
}

func nginxRequests() (lines []string) {
	for _, file := range must(filepath.Glob(*nginx + "/e2e/patterns/*.json")) {
		var listed struct{ Patterns []struct{ Encoded string } }
		check(json.Unmarshal(must(os.ReadFile(file)), &listed))
		for _, pattern := range listed.Patterns {
			lines = append(lines, logLine(len(lines), pattern.Encoded))
		}
	}
	return lines
}

// followWithFalco returns the rule that alerted for each client, and the time from Falco's start to its last alert.
// One more attack marks the end, since a Falco that follows a log never exits.
func (l *lab) followWithFalco(requests []string, variables ...string) (map[string]string, time.Duration) {
	write(l.scratch, "access.log", "")
	started := time.Now()
	process := exec.Command(*falco, "-c", "falco.yaml", "--disable-source", "syscall", "--unbuffered")
	process.Dir, process.Env = l.scratch, append(os.Environ(), variables...)
	output, messages := must(process.StdoutPipe()), bufio.NewReader(must(process.StderrPipe()))
	check(process.Start())
	defer process.Wait()
	defer process.Process.Kill()
	for !strings.Contains(must(messages.ReadString('\n')), "Opened file") {
	}
	go io.Copy(io.Discard, messages)
	// The plugin seeks to the file's end just after it says so.
	time.Sleep(10 * time.Millisecond)
	log := must(os.OpenFile(filepath.Join(l.scratch, "access.log"), os.O_APPEND|os.O_WRONLY, 0))
	defer log.Close()
	must(log.WriteString(strings.Join(requests, "\n") + "\n" + logLine(lastClient, "SLEEP%285%29") + "\n"))

	alerts, decoder := map[string]string{}, json.NewDecoder(output)
	for {
		var alert struct {
			Rule   string
			Fields map[string]any `json:"output_fields"`
		}
		check(decoder.Decode(&alert))
		client := fmt.Sprint(alert.Fields["nginx.remote_addr"])
		if client == clientAddress(lastClient) {
			return alerts, time.Since(started)
		}
		alerts[client] = alert.Rule
	}
}
