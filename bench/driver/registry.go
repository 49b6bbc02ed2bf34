package main

import (
	"fmt"
	"net"
	"net/http"
	"net/http/httputil"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"time"
)

// traffic is what the proxy saw. Layers are the blobs of more than a megabyte.
type traffic struct {
	requests, writes int
	sent, layers     int64
}

// registry is a real docker-registry behind a proxy that holds each request and counts it.
type registry struct {
	host    string
	process *exec.Cmd

	lock  sync.Mutex
	delay time.Duration
	seen  traffic
}

func startRegistry(scratch string) *registry {
	probe := must(net.Listen("tcp", "127.0.0.1:0"))
	address := probe.Addr().String()
	check(probe.Close())
	config := filepath.Join(scratch, "registry.yml")
	check(os.WriteFile(config, []byte(fmt.Sprintf(
		"version: 0.1\nlog: {level: error, accesslog: {disabled: true}}\nstorage: {filesystem: {rootdirectory: %s/storage}}\nhttp: {addr: '%s'}\n", scratch, address)), 0o644))

	front := must(net.Listen("tcp", "127.0.0.1:0"))
	r := &registry{host: front.Addr().String(), process: exec.Command("docker-registry", "serve", config)}
	check(r.process.Start())
	for tries := 0; ; tries++ {
		connection, err := net.Dial("tcp", address)
		if err == nil {
			connection.Close()
			break
		}
		if tries == 200 {
			r.stop()
			panic(err)
		}
		time.Sleep(50 * time.Millisecond)
	}

	proxy := httputil.NewSingleHostReverseProxy(&url.URL{Scheme: "http", Host: address})
	proxy.Transport = &http.Transport{MaxIdleConnsPerHost: 64}
	go http.Serve(front, http.HandlerFunc(func(response http.ResponseWriter, request *http.Request) {
		time.Sleep(r.count(request))
		proxy.ServeHTTP(response, request)
	}))
	return r
}

func (r *registry) count(request *http.Request) time.Duration {
	r.lock.Lock()
	defer r.lock.Unlock()
	r.seen.requests++
	if strings.HasPrefix(request.Method, "P") {
		r.seen.writes++
		r.seen.sent += request.ContentLength
	}
	if request.ContentLength > 1<<20 {
		r.seen.layers += request.ContentLength
	}
	return r.delay
}

// reset sets the delay, and returns the traffic since the last call.
func (r *registry) reset(delay time.Duration) traffic {
	r.lock.Lock()
	defer r.lock.Unlock()
	seen := r.seen
	r.delay, r.seen = delay, traffic{}
	return seen
}

func (r *registry) stop() {
	r.process.Process.Kill()
	r.process.Wait()
}
