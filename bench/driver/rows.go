package main

import (
	"fmt"
	"os"
	"sort"
	"strings"
	"time"
)

// row is one comparison. With again set, the timed run repeats one that has already been made.
type row struct {
	name       string
	delay      time.Duration
	again      bool
	ours, peer func(base string) []command
}

type measurement struct {
	times     []time.Duration
	seen      traffic
	megabytes int
}

type result struct {
	row
	fpub, other measurement
}

func (m measurement) median() float64 {
	sort.Slice(m.times, func(i, j int) bool { return m.times[i] < m.times[j] })
	return m.times[len(m.times)/2].Seconds()
}

func (r result) ratio() float64 {
	return r.fpub.median() / r.other.median()
}

func (l *lab) rows() []row {
	const late = 100 * time.Millisecond
	const oneFile = "rules/bucket_rules.yaml --type rulesfile"
	return []row{
		{"release", late, false, l.fpubRelease, l.falcoctlRelease},
		{"release, no delay", 0, false, l.fpubRelease, l.falcoctlRelease},
		{"release again", late, true, l.fpubRelease, l.falcoctlRelease},
		{"one rules file", late, false, l.fpubOne(oneFile), l.falcoctlOne(oneFile)},
		{"one rules file, no delay", 0, false, l.fpubOne(oneFile), l.falcoctlOne(oneFile)},
		{"twelve rulesfiles", late, false,
			func(base string) []command {
				return []command{l.fpub(l.monorepo, "push --registry "+base)}
			},
			func(base string) (commands []command) {
				for _, name := range twelveNames() {
					commands = append(commands, l.falcoctlPush(l.monorepo, base+"/ruleset/"+name, name+".yaml --type rulesfile"))
				}
				return commands
			}},
	}
}

func (l *lab) fpubOne(arguments string) func(string) []command {
	return func(base string) []command {
		return []command{l.fpub(l.release, "push "+base+"/rules --version "+version+" "+arguments)}
	}
}

func (l *lab) falcoctlOne(arguments string) func(string) []command {
	return func(base string) []command { return []command{l.falcoctlPush(l.release, base+"/rules", arguments)} }
}

func (l *lab) timeRows() (results []result) {
	for _, each := range l.rows() {
		if !strings.Contains(each.name, *only) {
			continue
		}
		fmt.Fprintln(os.Stderr, "timing:", each.name)
		r := result{row: each}
		// The untimed runs for memory come first, and warm the caches.
		r.fpub.megabytes = l.peakMegabytes(l.prepared(each, each.ours, 0)...)
		r.other.megabytes = l.peakMegabytes(l.prepared(each, each.peer, 0)...)
		for run := 0; run < *runs; run++ {
			l.time(each, each.ours, &r.fpub)
			l.time(each, each.peer, &r.other)
		}
		results = append(results, r)
	}
	return results
}

func (l *lab) prepared(each row, program func(string) []command, delay time.Duration) []command {
	commands := program(l.newBase())
	if each.again {
		l.registry.reset(0)
		l.run(commands...)
	}
	l.registry.reset(delay)
	return commands
}

func (l *lab) time(each row, program func(string) []command, into *measurement) {
	into.times = append(into.times, l.run(l.prepared(each, program, each.delay)...))
	into.seen = l.registry.reset(0)
}
