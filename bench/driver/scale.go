package main

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// printMemory releases the plugin with copies of itself appended, which it loads with all the same.
func (l *lab) printMemory() {
	fmt.Println("\n| Plugin, for each of two platforms | fpub's time | Peak MB |\n|---|---|---|")
	for _, size := range []int{16e6, 160e6, 320e6} {
		written := 0
		for _, architecture := range architectures {
			code := plugin(architecture)
			file := must(os.Create(filepath.Join(l.release, pluginPath(architecture))))
			for written = 0; written == 0 || written+len(code)/2 < size; {
				written += must(file.WriteString(code))
			}
			check(file.Close())
		}
		l.registry.reset(0)
		megabytes := l.peakMegabytes(l.fpubRelease(l.newBase())...)
		fmt.Printf("| %d MB | %.1f s | %d |\n", written/1e6, l.run(l.fpubRelease(l.newBase())...).Seconds(), megabytes)
	}
}

func (l *lab) printLimits() {
	server := httptest.NewServer(http.HandlerFunc(serveLargeRepository))
	defer server.Close()
	host := strings.TrimPrefix(server.URL, "http://") + "/"
	fmt.Println("\n| Input, in a 128 MB heap | Result | Time |\n|---|---|---|")
	try := func(name, arguments string, exitCode int) {
		c := l.fpub(l.scratch, arguments)
		c.environment, c.exitCode = []string{"FPUB_JAVA_OPTS=-Xmx128m"}, exitCode
		fmt.Printf("| %s | %s | %.2f s |\n", name, map[bool]string{true: "works", false: "refused"}[exitCode == 0], l.run(c).Seconds())
	}
	for _, count := range []int{2000, 20000} {
		try(fmt.Sprintf("%d tags, 50 a page", count), fmt.Sprintf("push %s%d release/rules --type rulesfile --version 1.0.0-a --dry-run --plain-http", host, count), 0)
	}
	for _, count := range []int{1000, 10000} {
		write(l.scratch, "large.yaml", repeat(count, "- name: n%[1]d\n  type: asset\n  registry: r.example\n  repository: n%[1]d\n  description: An entry of ordinary size\n  home: https://example.com/%[1]d\n  keywords: [a, b]\n  license: MIT\n  maintainers:\n    - {name: A, email: a@example.com}\n"))
		try(fmt.Sprintf("an index of %d entries", count), "index --file large.yaml --remove n1", 0)
	}
	laughs := "- &a0 [x, x]\n"
	macros, lists := "- {macro: m0, condition: proc.pid = 1}\n", ""
	for i := 1; i <= 40; i++ {
		macros += fmt.Sprintf("- {macro: m%d, condition: m%[2]d or m%[2]d}\n", i, i-1)
		lists += fmt.Sprintf("- {list: l%d, items: [l%[2]d, l%[2]d]}\n", i-1, i)
		laughs += fmt.Sprintf("- &a%d [*a%d, *a%d]\n", i, i-1, i-1)
	}
	for _, yaml := range [][2]string{
		{"YAML of 100 MB", strings.Repeat("# padding\n", 1e7)}, {"YAML of a million values", repeat(1e6, "- value%d\n")},
		{"YAML 100000 deep", strings.Repeat("[", 1e5)}, {"YAML aliases that double 40 times", laughs},
		{"macros that double 40 times", macros}, {"lists that double 40 times", lists + "- {macro: m, condition: proc.name in (l0)}\n"},
		{"brackets 10000 deep", "- macro: m\n  condition: " + strings.Repeat("(", 1e4) + "proc.pid = 1" + strings.Repeat(")", 1e4)},
	} {
		write(l.scratch, "hostile.yaml", yaml[1])
		try(yaml[0], "check hostile.yaml", 1)
	}
	rule := "- {rule: r%[1]d, desc: Detects the thing, output: Seen by %%user.name, priority: INFO, condition: evt.type = open and "
	shared := "- {list: big, items: [" + repeat(25000, "item_%d, ") + "last]}\n"
	for _, rules := range []struct {
		name, text string
		exitCode   int
	}{
		{"1000 undefined macros beside 1000 of a like name", repeat(1000, "- {macro: a_long_macro_name_%d, condition: proc.pid = 1}\n") + repeat(1000, rule+"a_long_macro_nmae_%[1]d}\n"), 0},
		{"a list of 25000 items in 100 rules", shared + repeat(100, rule+"proc.name in (big)}\n"), 0},
		{"a list of 25000 items in 2500 rules", shared + repeat(2500, rule+"proc.name in (big)}\n"), 1},
		{"20000 rules", repeat(20000, rule+"proc.name = program_%[1]d}\n"), 0},
		{"45000 rules", repeat(45000, rule+"proc.name = program_%[1]d}\n"), 1},
	} {
		write(l.scratch, "many.yaml", rules.text)
		try(rules.name, "check many.yaml", rules.exitCode)
	}
	for _, archive := range []struct {
		name        string
		count, size int64
	}{{"an archive of 20000 entries", 20000, 0}, {"a rules archive that unpacks to 100 MB", 100, 1e6}} {
		write(l.scratch, "hostile.tar.gz", tarGz(archive.count, archive.size))
		try(archive.name, "push localhost/a hostile.tar.gz --type rulesfile --version 1.0.0 --layout out", 1)
	}
	for _, megabytes := range []int{4, 10} {
		rules := repeat(megabytes*3600, "- {rule: r%d, desc: "+strings.Repeat("word ", 36)+", condition: evt.type = open and proc.name = a, output: o, priority: INFO}\n")
		write(l.scratch, "old.yaml", rules)
		write(l.scratch, "new.yaml", strings.ReplaceAll(rules, "= a", "= b"))
		try(fmt.Sprintf("`diff` of two rules files of %d MB", megabytes), "diff old.yaml new.yaml", megabytes/10)
	}
	try("a manifest of 100 MB", "inspect --plain-http "+host+"huge", 3)
	try("tag pages without end", "tags --plain-http "+host+"999999999", 3)
}

// serveLargeRepository lists as many tags as the repository's name says.
func serveLargeRepository(response http.ResponseWriter, request *http.Request) {
	count, _ := strconv.Atoi(strings.Split(request.URL.Path, "/")[2])
	from, _ := strconv.Atoi(request.URL.Query().Get("from"))
	switch {
	case count == 0:
		response.Write(make([]byte, 100e6))
	case strings.HasSuffix(request.URL.Path, "/tags/list"):
		if from+50 < count {
			response.Header().Set("Link", fmt.Sprintf("<?from=%d>; rel=next", from+50))
		}
		fmt.Fprintf(response, `{"tags":[%s]}`, repeat(50, fmt.Sprintf(`,"1.%d.%%d"`, from/50))[1:])
	default:
		http.NotFound(response, request)
	}
}

func repeat(count int, format string) string {
	var text strings.Builder
	for i := 0; i < count; i++ {
		fmt.Fprintf(&text, format, i)
	}
	return text.String()
}

func tarGz(count, size int64) string {
	var packed bytes.Buffer
	compressor := gzip.NewWriter(&packed)
	archive := tar.NewWriter(compressor)
	for i := int64(0); i < count; i++ {
		check(archive.WriteHeader(&tar.Header{Name: fmt.Sprintf("%d.yaml", i), Size: size}))
		must(archive.Write(make([]byte, size)))
	}
	check(archive.Close())
	check(compressor.Close())
	return packed.String()
}
