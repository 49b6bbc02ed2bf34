// Command faulty is a plugin of the Go SDK whose configuration chooses a mistake that its authors could have made.
package main

import (
	"encoding/json"
	"errors"
	"io"
	"strings"

	"github.com/falcosecurity/plugin-sdk-go/pkg/sdk"
	"github.com/falcosecurity/plugin-sdk-go/pkg/sdk/plugins"
	"github.com/falcosecurity/plugin-sdk-go/pkg/sdk/plugins/extractor"
	"github.com/falcosecurity/plugin-sdk-go/pkg/sdk/plugins/source"
)

type hello struct {
	plugins.BasePlugin
	Fault string
}

func init() {
	plugins.SetFactory(func() plugins.Plugin {
		plugin := &hello{}
		source.Register(plugin)
		extractor.Register(plugin)
		return plugin
	})
}

func (*hello) Info() *plugins.Info {
	return &plugins.Info{
		ID:          77,
		Name:        "hello",
		Description: "Reads requests",
		Contact:     "https://example.com/hello",
		Version:     "1.0.0",
		EventSource: "hello",
	}
}

func (*hello) InitSchema() *sdk.SchemaInfo {
	return &sdk.SchemaInfo{Schema: `{
		"$schema": "http://json-schema.org/draft-04/schema#",
		"$ref": "#/definitions/Config",
		"definitions": {"Config": {"additionalProperties": false, "properties": {"fault": {"type": "string"}}}}
	}`}
}

func (plugin *hello) Init(config string) error {
	err := json.Unmarshal([]byte(config), plugin)
	if plugin.Fault == "nil map" {
		var tenants map[string]int
		tenants["first"] = 1
	}
	if plugin.Fault == "nil pointer" {
		var other *hello
		plugin.Fault = other.Fault
	}
	return err
}

func (*hello) Fields() []sdk.FieldEntry {
	return []sdk.FieldEntry{
		{Type: "string", Name: "hello.verb", Desc: "The request's verb"},
		{Type: "uint64", Name: "hello.size", Desc: "Its size"},
	}
}

func (plugin *hello) Extract(request sdk.ExtractRequest, event sdk.EventReader) error {
	verb, err := io.ReadAll(event.Reader())
	switch {
	case request.Field() == "hello.size" && plugin.Fault == "wrong type":
		request.SetValue("six")
	case request.Field() == "hello.size":
		request.SetValue(uint64(len(verb)))
	case plugin.Fault == "lower case":
		request.SetValue(strings.ToLower(string(verb)))
	case plugin.Fault != "never extracted":
		request.SetValue(string(verb))
	}
	return err
}

func (*hello) Open(string) (source.Instance, error) {
	return nil, errors.New("no check opens a plugin")
}

func main() {}
