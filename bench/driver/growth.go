package main

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// printGrowth measures work that must not grow faster than the repository.
func (l *lab) printGrowth() {
	fmt.Println("\n| Work | Measure | Result | Against |\n|---|---|---|---|")
	l.registry.reset(0)
	l.run(command{folder: l.scratch, words: strings.Fields("openssl ecparam -name prime256v1 -genkey -out signing.key")})

	// The versions are written into one repository, which is measured on the way.
	repository := l.newBase() + "/rules"
	written, requests := map[int]int64{}, map[int]int{}
	for _, step := range [][2]int{{0, 5}, {5, 50}, {50, 500}} {
		for patch := step[0]; patch < step[1]; patch++ {
			l.registry.addVersion(repository, fmt.Sprintf("0.1.%d", patch))
		}
		written[step[1]] = l.bytesWritten(l.fpub(l.scratch, fmt.Sprintf("copy --all %s usb.example/rules --to-layout usb%d", repository, step[1])))
		// The push that first makes the index demand a signature must look at every version, so the one after it counts.
		push := fmt.Sprintf("push %s release/rules --type rulesfile --sign-key signing.key --public-key signing.pub --index index%d.yaml --ignore signature-older-unsigned --version 0.1.%[2]d-", repository, step[1])
		l.run(l.fpub(l.scratch, push+"first"))
		l.registry.reset(0)
		l.run(l.fpub(l.scratch, push+"second"))
		requests[step[1]] = l.registry.reset(0).requests
	}
	fmt.Printf("| `copy --all` of 500 versions into a layout | bytes written to files | %d kB | 50 versions, %d kB |\n", written[500]/1000, written[50]/1000)
	fmt.Printf("| a signed push beside 500 versions | requests | %d | 5 versions, %d |\n", requests[500], requests[5])

	server := httptest.NewServer(http.HandlerFunc(serveManyTags))
	defer server.Close()
	processorTime := func(kind string) float64 {
		process, wait := l.fpub(l.scratch, "push "+strings.TrimPrefix(server.URL, "http://")+"/"+kind+" release/rules --type rulesfile --version 1.0.0 --dry-run --plain-http").start(l.scratch)
		wait()
		return (process.ProcessState.UserTime() + process.ProcessState.SystemTime()).Seconds()
	}
	fmt.Printf("| a push's plan beside 19,900 snapshot tags | processor time | %.2f s | other tags, %.2f s |\n", processorTime("snapshots"), processorTime("others"))
}

// bytesWritten is what a program has sent to the disk, from the kernel's last count before it ends.
func (l *lab) bytesWritten(c command) (bytes int64) {
	process, wait := c.start(l.scratch)
	for pid := strconv.Itoa(process.Process.Pid); recordPeaks(pid, map[string]int{}); time.Sleep(time.Millisecond) {
		counts, _ := os.ReadFile(filepath.Join("/proc", pid, "io"))
		if _, rest, found := strings.Cut(string(counts), "\nwrite_bytes:"); found {
			bytes = must(strconv.ParseInt(strings.Fields(rest)[0], 10, 64))
		}
	}
	wait()
	return bytes
}

func serveManyTags(response http.ResponseWriter, request *http.Request) {
	if !strings.HasSuffix(request.URL.Path, "/tags/list") {
		http.NotFound(response, request)
		return
	}
	format := `,"build-%012d"`
	if strings.Contains(request.URL.Path, "snapshots") {
		format = `,"0.1.0-snapshot.g%012d"`
	}
	fmt.Fprintf(response, `{"tags":[%s]}`, repeat(19900, format)[1:])
}
