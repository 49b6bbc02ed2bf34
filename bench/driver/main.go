// Command driver times fpub and falcoctl on the same pushes, and prints the tables of docs/performance.md.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"strings"
)

var (
	work     = flag.String("work", "", "the folder that bench/run prepared")
	falcoctl = flag.String("falcoctl", "", "the falcoctl program")
	rules    = flag.String("rules", "", "the rules file to publish")
	chart    = flag.String("chart", "", "where to write the chart")
	runs     = flag.Int("runs", 5, "timed runs of each program for each row")
	parts    = flag.String("parts", "time,action,checks,deployments,evaluation,tuning,tests,hosting,following,growth,memory,limits", "which tables to make")
	only     = flag.String("only", "", "time only the rows whose name has this text")
	trace    = flag.Bool("trace", false, "print when each request came and when it was answered")

	recordedEvents = flag.String("recorded-events", "", "the events that the alerts are made from")
	defaultRules   = flag.String("default-rules", "", "Falco's default rules")
	falco          = flag.String("falco", os.Getenv("FALCO"), "the Falco program")
	plugins        = flag.String("plugins", os.Getenv("FPUB_FALCO_PLUGINS"), "the plugins/ folder of falcosecurity/plugins, with k8saudit and json built")
	nginx          = flag.String("nginx", os.Getenv("FPUB_NGINX_PLUGIN"), "a checkout of takaosgb3/falco-plugin-nginx, with libnginx.so built")
)

func main() {
	flag.Parse()
	defer func() {
		if cause := recover(); cause != nil {
			log.Fatal(cause)
		}
	}()
	for _, name := range strings.Split(*parts, ",") {
		runPart(name)
	}
}

var tables = map[string]func(*lab){
	"time":        (*lab).printTimesAndChart,
	"action":      (*lab).printAction,
	"checks":      (*lab).printChecks,
	"deployments": (*lab).printDeployments,
	"evaluation":  (*lab).printEvaluation,
	"tuning":      (*lab).printTuning,
	"tests":       (*lab).printTests,
	"hosting":     (*lab).printHosting,
	"following":   (*lab).printFollowing,
	"growth":      (*lab).printGrowth,
	"memory":      (*lab).printMemory,
	"limits":      (*lab).printLimits,
}

// runPart gives each table a registry and a scratch folder of its own, so that their files do not add up.
func runPart(name string) {
	printTable, known := tables[name]
	if !known {
		panic("there is no part named " + name + "; `bench/run -h` lists them")
	}
	scratch := must(os.MkdirTemp("", "fpub-bench"))
	defer os.RemoveAll(scratch)
	registry := startRegistry(scratch)
	defer registry.stop()
	printTable(newLab(scratch, registry))
}

func (l *lab) printTimesAndChart() {
	results := l.timeRows()
	printTimes(results)
	check(os.WriteFile(*chart, []byte(drawChart(results)), 0o644))
	fmt.Printf("\nThe chart is in %s\n", *chart)
}

// check panics, so that the registry is stopped and the scratch folder removed.
func check(err error) {
	if err != nil {
		panic(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}
