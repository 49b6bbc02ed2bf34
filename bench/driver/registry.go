package main

import (
	"crypto/sha256"
	"crypto/tls"
	"encoding/base64"
	"encoding/pem"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"time"
)

const user, password = "bench", "bench"

var repositoryRoute = regexp.MustCompile(`^/v2/(.+?)/(blobs|manifests|tags|referrers)/`)

// traffic is what the proxy saw. Layers are the blobs of more than a megabyte.
type traffic struct {
	requests, writes int
	sent, layers     int64
}

// registry is a real docker-registry behind a proxy with TLS and tokens, which holds each request and counts it.
type registry struct {
	host, backend string
	process       *exec.Cmd

	lock  sync.Mutex
	delay time.Duration
	seen  traffic
	since time.Time
}

func startRegistry(scratch string) *registry {
	probe := must(net.Listen("tcp", "127.0.0.1:0"))
	address := probe.Addr().String()
	check(probe.Close())
	config := filepath.Join(scratch, "registry.yml")
	check(os.WriteFile(config, []byte(fmt.Sprintf(
		"version: 0.1\nlog: {level: error, accesslog: {disabled: true}}\nstorage: {filesystem: {rootdirectory: %s/storage}}\nhttp: {addr: '%s'}\n", scratch, address)), 0o644))

	r := &registry{backend: address, process: exec.Command("docker-registry", "serve", config)}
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
	front := httptest.NewUnstartedServer(http.HandlerFunc(func(response http.ResponseWriter, request *http.Request) {
		defer r.trace(request, time.Now())
		time.Sleep(r.count(request))
		if r.admits(response, request) {
			request.Header.Set("X-Forwarded-Proto", "https")
			proxy.ServeHTTP(response, request)
		}
	}))
	front.Config.ErrorLog = log.New(io.Discard, "", 0)
	front.EnableHTTP2 = true
	front.TLS = &tls.Config{NextProtos: []string{"h2", "http/1.1"}}
	front.StartTLS()
	r.host = front.Listener.Addr().String()

	// Both programs look for the registry's authority among the system's, as they do for ghcr.io's.
	authority := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: front.Certificate().Raw})
	write(scratch, "roots.pem", string(must(os.ReadFile("/etc/ssl/certs/ca-certificates.crt")))+string(authority))
	login := base64.StdEncoding.EncodeToString([]byte(user + ":" + password))
	write(scratch, ".docker/config.json", fmt.Sprintf(`{"auths":{%q:{"auth":%q}}}`, r.host, login))
	return r
}

// admits is a token server as ghcr.io has. A token names its repository and its rights, and each request needs one.
func (r *registry) admits(response http.ResponseWriter, request *http.Request) bool {
	if request.URL.Path == "/token" {
		if name, secret, _ := request.BasicAuth(); name != user || secret != password {
			response.WriteHeader(http.StatusForbidden)
			return false
		}
		fmt.Fprintf(response, `{"token":%q}`, strings.Join(request.URL.Query()["scope"], ";")+";")
		return false
	}
	scope := ""
	if route := repositoryRoute.FindStringSubmatch(request.URL.Path); route != nil {
		scope = "repository:" + route[1] + ":pull"
		if strings.HasPrefix(request.Method, "P") {
			scope += ",push"
		}
	}
	if token, found := strings.CutPrefix(request.Header.Get("Authorization"), "Bearer "); found && strings.Contains(token, scope) {
		return true
	}
	response.Header().Set("WWW-Authenticate", fmt.Sprintf(`Bearer realm="https://%s/token",service="bench",scope=%q`, r.host, scope))
	response.WriteHeader(http.StatusUnauthorized)
	return false
}

// addVersion writes a small rulesfile straight into the registry.
func (r *registry) addVersion(repository, version string) {
	base := "http://" + r.backend + "/v2" + strings.TrimPrefix(repository, r.host)
	send := func(method, address, mediaType, body string) string {
		request := must(http.NewRequest(method, address, strings.NewReader(body)))
		request.Header.Set("Content-Type", mediaType)
		answer := must(http.DefaultClient.Do(request))
		check(answer.Body.Close())
		if answer.StatusCode/100 != 2 {
			panic(address + ": " + answer.Status)
		}
		return answer.Header.Get("Location")
	}
	blob := func(part, body string) string {
		digest := fmt.Sprintf("sha256:%x", sha256.Sum256([]byte(body)))
		send("PUT", send("POST", base+"/blobs/uploads/", "", "")+"&digest="+digest, "application/octet-stream", body)
		return fmt.Sprintf(`{"mediaType":"application/vnd.cncf.falco.rulesfile.%s","digest":%q,"size":%d}`, part, digest, len(body))
	}
	const image = "application/vnd.oci.image.manifest.v1+json"
	send("PUT", base+"/manifests/"+version, image, fmt.Sprintf(`{"schemaVersion":2,"mediaType":%q,"config":%s,"layers":[%s]}`,
		image, blob("config.v1+json", `{"name":"rules","version":"`+version+`"}`), blob("layer.v1+tar.gz", tarGz(1, 0))))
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

// trace prints when a request came and when it was answered, in milliseconds since the run began.
func (r *registry) trace(request *http.Request, came time.Time) {
	if *trace {
		r.lock.Lock()
		defer r.lock.Unlock()
		fmt.Fprintf(os.Stderr, "%5d %5d %-4s %.64s\n", came.Sub(r.since).Milliseconds(), time.Since(r.since).Milliseconds(), request.Method, request.URL.Path)
	}
}

// reset sets the delay, and returns the traffic since the last call.
func (r *registry) reset(delay time.Duration) traffic {
	r.lock.Lock()
	defer r.lock.Unlock()
	seen := r.seen
	r.delay, r.seen, r.since = delay, traffic{}, time.Now()
	return seen
}

func (r *registry) stop() {
	r.process.Process.Kill()
	r.process.Wait()
}
