// Command bucket is the benchmark's Falco plugin: one event for each object in an S3 bucket.
// With the AWS SDK it is as large as the official cloudtrail plugin, and compresses as real code does.
package main

import (
	"context"
	"io"
	"text/template"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/config"
	"github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/falcosecurity/plugin-sdk-go/pkg/sdk"
	"github.com/falcosecurity/plugin-sdk-go/pkg/sdk/plugins"
	"github.com/falcosecurity/plugin-sdk-go/pkg/sdk/plugins/extractor"
	"github.com/falcosecurity/plugin-sdk-go/pkg/sdk/plugins/source"
)

type bucket struct {
	plugins.BasePlugin
	line *template.Template
}

func init() {
	plugins.SetFactory(func() plugins.Plugin {
		plugin := &bucket{}
		source.Register(plugin)
		extractor.Register(plugin)
		return plugin
	})
}

func (*bucket) Info() *plugins.Info {
	return &plugins.Info{ID: 999, Name: "bucket", Description: "Lists a bucket", Contact: "https://example.com/bucket", Version: "1.2.3", EventSource: "bucket"}
}

// Init takes a template for an object's event, such as {{.Key}}.
func (b *bucket) Init(line string) (err error) {
	b.line, err = template.New("line").Parse(line)
	return err
}

func (*bucket) Fields() []sdk.FieldEntry {
	return []sdk.FieldEntry{{Type: "string", Name: "bucket.object", Desc: "The object, as the template shows it"}}
}

func (*bucket) Extract(request sdk.ExtractRequest, event sdk.EventReader) error {
	line, err := io.ReadAll(event.Reader())
	request.SetValue(string(line))
	return err
}

func (b *bucket) Open(name string) (source.Instance, error) {
	settings, err := config.LoadDefaultConfig(context.Background())
	if err != nil {
		return nil, err
	}
	pages := s3.NewListObjectsV2Paginator(s3.NewFromConfig(settings), &s3.ListObjectsV2Input{Bucket: aws.String(name)})
	page := &s3.ListObjectsV2Output{}
	return source.NewPullInstance(func(ctx context.Context, event sdk.EventWriter) error {
		for len(page.Contents) == 0 {
			if !pages.HasMorePages() {
				return sdk.ErrEOF
			}
			next, err := pages.NextPage(ctx)
			if err != nil {
				return err
			}
			page = next
		}
		object := page.Contents[0]
		page.Contents = page.Contents[1:]
		return b.line.Execute(event.Writer(), object)
	})
}

func main() {}
