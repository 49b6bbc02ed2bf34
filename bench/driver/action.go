package main

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"time"
)

// printAction times the Action's step on a runner with an empty tool cache, with the bundle on loopback.
func (l *lab) printAction() {
	releases := httptest.NewServer(http.FileServer(http.Dir(filepath.Join(*work, "release"))))
	defer releases.Close()
	var cold, warm measurement
	l.registry.reset(100 * time.Millisecond)
	for run := 0; run < *runs; run++ {
		cache := must(os.MkdirTemp(l.scratch, "runner"))
		cold.times = append(cold.times, l.run(command{
			folder: l.release,
			words:  []string{filepath.Join(*work, "action/scripts/action")},
			environment: []string{
				"RUNNER_TOOL_CACHE=" + cache, "RUNNER_TEMP=" + cache,
				"FPUB_INPUT_DOWNLOAD_URL=" + releases.URL, "FPUB_INPUT_REGISTRY=" + l.newBase(),
			},
		}))
		check(os.RemoveAll(cache))
		warm.times = append(warm.times, l.run(l.fpubRelease(l.newBase())...))
	}
	fmt.Println("\n| A release, at 100 ms a request | The Action, cold | A warm push | The Action adds |\n|---|---|---|---|")
	fmt.Printf("| time | %.2f s | %.2f s | **%.2f s** |\n", cold.median(), warm.median(), cold.median()-warm.median())
}
