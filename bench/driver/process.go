package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// command is a program to run in a folder. It must exit with the given code.
type command struct {
	folder      string
	words       []string
	environment []string
	exitCode    int
}

// start gives the program a home of its own, and nothing of the machine's logins, proxies or CI variables.
func (c command) start(home string) (*exec.Cmd, func()) {
	var output bytes.Buffer
	process := exec.Command(c.words[0], c.words[1:]...)
	process.Dir, process.Stdout, process.Stderr = c.folder, &output, &output
	process.Env = append([]string{"PATH=" + os.Getenv("PATH"), "JAVA_HOME=" + os.Getenv("JAVA_HOME"), "HOME=" + home, "SSL_CERT_FILE=" + home + "/roots.pem"}, c.environment...)
	check(process.Start())
	return process, func() {
		process.Wait()
		if process.ProcessState.ExitCode() != c.exitCode {
			panic(fmt.Sprintf("%v ended with %v:\n%s", c.words, process.ProcessState, output.String()))
		}
	}
}

func (l *lab) run(commands ...command) time.Duration {
	started := time.Now()
	for _, each := range commands {
		_, wait := each.start(l.scratch)
		wait()
	}
	return time.Since(started)
}

// peakMegabytes adds up the peaks of a program and its children, as if all came at once, and
// gives the highest among the commands. Watching costs time, so these runs are not the timed ones.
func (l *lab) peakMegabytes(commands ...command) (highest int) {
	for _, each := range commands {
		process, wait := each.start(l.scratch)
		peaks := map[string]int{}
		for recordPeaks(strconv.Itoa(process.Process.Pid), peaks) {
			time.Sleep(2 * time.Millisecond)
		}
		wait()
		kibibytes := 0
		for _, peak := range peaks {
			kibibytes += peak
		}
		if megabytes := kibibytes * 1024 / 1e6; megabytes > highest {
			highest = megabytes
		}
	}
	return highest
}

// recordPeaks reports whether the process is still running.
func recordPeaks(pid string, peaks map[string]int) bool {
	status, _ := os.ReadFile("/proc/" + pid + "/status")
	_, rest, running := strings.Cut(string(status), "VmHWM:")
	if !running {
		return false
	}
	// The last reading counts: before its exec, a child shows its parent's memory.
	peaks[pid] = must(strconv.Atoi(strings.Fields(rest)[0]))
	for _, list := range must(filepath.Glob("/proc/" + pid + "/task/*/children")) {
		children, _ := os.ReadFile(list)
		for _, child := range strings.Fields(string(children)) {
			recordPeaks(child, peaks)
		}
	}
	return true
}
