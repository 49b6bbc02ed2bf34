// Command linelog is a Falco plugin that makes an event of each line of a text file.
package main

import (
	"bufio"
	"context"
	"io"
	"os"

	"github.com/falcosecurity/plugin-sdk-go/pkg/sdk"
	"github.com/falcosecurity/plugin-sdk-go/pkg/sdk/plugins"
	"github.com/falcosecurity/plugin-sdk-go/pkg/sdk/plugins/extractor"
	"github.com/falcosecurity/plugin-sdk-go/pkg/sdk/plugins/source"
)

// The build sets this from the git tag.
var version = "0.1.0"

type linelog struct {
	plugins.BasePlugin
}

func init() {
	plugins.SetFactory(func() plugins.Plugin {
		plugin := &linelog{}
		source.Register(plugin)
		extractor.Register(plugin)
		return plugin
	})
}

func (*linelog) Info() *plugins.Info {
	return &plugins.Info{
		ID:          999, // for development; `fpub register` offers a free one
		Name:        "linelog",
		Description: "Reads the lines of a text file",
		Contact:     "https://example.com/linelog",
		Version:     version,
		EventSource: "linelog",
	}
}

func (*linelog) Init(string) error { return nil }

func (*linelog) Fields() []sdk.FieldEntry {
	return []sdk.FieldEntry{
		{Type: "string", Name: "line.text", Desc: "The line, without its end"},
		{Type: "uint64", Name: "line.length", Desc: "Its length in bytes"},
	}
}

func (*linelog) Extract(request sdk.ExtractRequest, event sdk.EventReader) error {
	line, err := io.ReadAll(event.Reader())
	if err != nil {
		return err
	}
	if request.Field() == "line.length" {
		request.SetValue(uint64(len(line)))
	} else {
		request.SetValue(string(line))
	}
	return nil
}

// Open takes the file's path, which is open_params in falco.yaml.
func (*linelog) Open(path string) (source.Instance, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	lines := bufio.NewScanner(file)
	next := func(_ context.Context, event sdk.EventWriter) error {
		if !lines.Scan() {
			if err := lines.Err(); err != nil {
				return err
			}
			return sdk.ErrEOF
		}
		_, err := event.Writer().Write(lines.Bytes())
		return err
	}
	return source.NewPullInstance(next, source.WithInstanceClose(func() { file.Close() }))
}

func main() {}
