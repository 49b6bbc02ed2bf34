package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

const version = "1.2.3"

var architectures = []string{"amd64", "arm64"}

// lab holds the repositories that are released, and says how each program releases them.
type lab struct {
	scratch, release, monorepo string
	registry                   *registry
	paths                      int
}

func newLab(scratch string, registry *registry) *lab {
	l := &lab{scratch: scratch, registry: registry, release: filepath.Join(scratch, "release"), monorepo: filepath.Join(scratch, "monorepo")}
	text := string(must(os.ReadFile(*rules)))
	write(l.release, "rules/bucket_rules.yaml", text)
	write(l.release, "fpub.yaml", "plugins:\n  - files: build/*/libbucket.so\n")
	for _, architecture := range architectures {
		write(l.release, pluginPath(architecture), plugin(architecture))
	}
	project := "rulesfiles:\n"
	for _, name := range twelveNames() {
		write(l.monorepo, name+".yaml", text+"# "+name+"\n")
		project += fmt.Sprintf("  - {name: %s, files: %s.yaml}\n", name, name)
	}
	write(l.monorepo, "fpub.yaml", project)
	for _, folder := range []string{l.release, l.monorepo} {
		write(folder, ".gitignore", "*.so\n")
		l.run(command{folder: folder, words: []string{"sh", "-c", "git init -q && git add . && git -c user.name=b -c user.email=b@example.com commit -qm b && git tag " + version}})
	}
	return l
}

func write(folder, name, text string) {
	file := filepath.Join(folder, name)
	check(os.MkdirAll(filepath.Dir(file), 0o755))
	check(os.WriteFile(file, []byte(text), 0o644))
}

func pluginPath(architecture string) string {
	return "build/" + architecture + "/libbucket.so"
}

func plugin(architecture string) string {
	return string(must(os.ReadFile(filepath.Join(*work, architecture, "libbucket.so"))))
}

func twelveNames() (names []string) {
	for i := 1; i <= 12; i++ {
		names = append(names, fmt.Sprintf("set%d", i))
	}
	return names
}

// newBase gives a HOST/PATH that has no repositories yet, and removes the index of the last run.
func (l *lab) newBase() string {
	os.Remove(filepath.Join(l.release, "index.yaml"))
	os.Remove(filepath.Join(l.monorepo, "index.yaml"))
	l.paths++
	return fmt.Sprintf("%s/run%d", l.registry.host, l.paths)
}

func (l *lab) fpub(folder, arguments string) command {
	return command{folder: folder, words: append([]string{filepath.Join(*work, "bundle/bin/fpub")}, strings.Fields(arguments)...)}
}

// falcoctlPush is the Falco guide's command. Pushing reads no index, so it contacts the registry alone.
func (l *lab) falcoctlPush(folder, repository, arguments string) command {
	flags := fmt.Sprintf("registry push %s:%s --config /dev/null --version %s --tag latest --tag 1 --tag 1.2 %s", repository, version, version, arguments)
	return command{folder: folder, words: append([]string{*falcoctl}, strings.Fields(flags)...)}
}

func (l *lab) fpubRelease(base string) []command {
	return []command{l.fpub(l.release, "push --registry "+base)}
}

func (l *lab) falcoctlRelease(base string) []command {
	arguments := "--type plugin --name bucket --requires plugin_api_version:3.11.0 --depends-on bucket-rules:" + version
	for _, architecture := range architectures {
		arguments += " " + pluginPath(architecture) + " --platform linux/" + architecture
	}
	return []command{
		l.falcoctlPush(l.release, base+"/plugin/bucket", arguments),
		l.falcoctlPush(l.release, base+"/ruleset/bucket", "--type rulesfile --name bucket-rules rules/bucket_rules.yaml --depends-on bucket:"+version),
	}
}
